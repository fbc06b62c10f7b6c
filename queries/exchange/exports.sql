-- name: ExportMembers :many
SELECT u.id, u.name, u.email, m.role, m.joined_at, (u.stand_in_for IS NULL AND u.email NOT LIKE '%@guest.invalid')::boolean AS has_account,
       coalesce(m.birth_date, u.birth_date)::date AS birth_date, coalesce(nullif(m.phone, ''), u.phone)::text AS phone,
       coalesce((
           SELECT g.email FROM users g JOIN club_members gm ON gm.user_id = g.id AND gm.club_id = m.club_id
           WHERE g.id = ANY(u.guardian_ids) ORDER BY array_position(u.guardian_ids, g.id) LIMIT 1
       ), '')::text AS guardian_email,
       coalesce(t.name, '') AS tier, s.current_period_end, (
           SELECT coalesce(sum(b.amount - b.consumed), 0) FROM credit_batches b
           WHERE b.user_id = u.id AND b.club_id = m.club_id AND b.is_active AND b.expires_at > @now AND b.source <> 'make_up'
       )::int AS credits
FROM club_members m JOIN users u ON u.id = m.user_id
LEFT JOIN memberships s ON s.id = (
    SELECT held.id FROM memberships held WHERE held.user_id = u.id AND held.club_id = m.club_id AND held.is_active AND held.current_period_end > @now
    ORDER BY held.current_period_end DESC LIMIT 1
)
LEFT JOIN tiers t ON t.id = s.tier_id
WHERE m.club_id = @club_id ORDER BY lower(u.name), u.id;

-- As on a roster, a league member is on each date that they had joined by, and had not left before.
-- name: ExportRosters :many
SELECT o.starts_at, o.ends_at, e.title, coalesce(u.name, '') AS name, coalesce(u.email, '') AS email, sqlc.embed(r), a.attended,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources
FROM occurrences o
JOIN events e ON e.id = o.source_id
JOIN LATERAL (
    SELECT d.id FROM registrations d WHERE d.root_id = o.root_id AND d.occurrence_id = o.id
    UNION ALL
    SELECT l.id FROM registrations l
    WHERE l.root_id = o.root_id AND l.occurrence_id IS NULL AND l.created_at < o.ends_at AND (l.cancelled_at IS NULL OR l.cancelled_at > o.starts_at)
) listed ON true
JOIN registrations r ON r.id = listed.id
LEFT JOIN users u ON u.id = r.user_id
LEFT JOIN attendance a ON a.occurrence_id = o.id AND a.registration_id = r.id
WHERE o.club_id = @club_id AND (o.cancelled_at IS NULL OR o.cancelled_at >= o.starts_at)
  AND o.starts_at >= @range_start AND o.starts_at < @range_end
  AND (sqlc.narg(occurrence_id)::uuid IS NULL OR o.id = sqlc.narg(occurrence_id))
ORDER BY o.starts_at, o.id, r.status, lower(u.name), r.id
LIMIT @row_limit::int;

-- name: ExportOwnClubs :many
SELECT c.short_name, c.name, m.role, m.joined_at FROM club_members m JOIN clubs c ON c.id = m.club_id WHERE m.user_id = $1 ORDER BY c.short_name;

-- name: ExportOwnAttendance :many
SELECT a.registration_id, o.starts_at, a.attended
FROM registrations r JOIN attendance a ON a.registration_id = r.id JOIN occurrences o ON o.id = a.occurrence_id
WHERE r.user_id = @user_id::uuid ORDER BY o.starts_at;

-- name: ExportOrders :many
SELECT sqlc.embed(o), coalesce(u.name, '') AS name, coalesce(u.email, '') AS email, coalesce(p.name, t.name, '') AS product
FROM orders o LEFT JOIN users u ON u.id = o.user_id LEFT JOIN products p ON p.id = o.product_id LEFT JOIN tiers t ON t.id = o.tier_id
WHERE o.club_id = @club_id AND (o.created_at >= @range_start AND o.created_at < @range_end OR o.paid_at >= @range_start AND o.paid_at < @range_end)
ORDER BY o.id LIMIT @row_limit::int;

-- name: ExportLedger :many
SELECT l.created_at, l.kind, l.change, l.reason, b.source, b.expires_at, coalesce(u.name, '') AS name, coalesce(u.email, '') AS email,
       coalesce(o.title, '') AS title, coalesce(a.name, '') AS actor_name
FROM credit_ledger l JOIN credit_batches b ON b.id = l.batch_id
LEFT JOIN users u ON u.id = b.user_id LEFT JOIN orders o ON o.id = l.order_id LEFT JOIN users a ON a.id = l.actor_id
WHERE l.club_id = @club_id AND l.created_at >= @range_start AND l.created_at < @range_end
ORDER BY l.created_at, l.id LIMIT @row_limit::int;

-- name: ExportOwnOrders :many
SELECT c.short_name, sqlc.embed(o), terms.validity_days, terms.credits_per_month, p.starts_at AS period_start, p.ends_at AS period_end,
       ARRAY(SELECT d.state FROM disputes d WHERE d.order_id = o.id)::text[] AS disputes,
       coalesce((SELECT e.number FROM book_entries e WHERE e.order_id = o.id AND e.kind = 'payment'), 0)::int AS receipt_number,
       b.starts_at AS billed_from, b.ends_at AS billed_until
FROM orders o JOIN clubs c ON c.id = o.club_id
LEFT JOIN order_terms terms ON terms.order_id = o.id LEFT JOIN membership_periods p ON p.order_id = o.id
LEFT JOIN membership_bills b ON b.order_id = o.id
WHERE o.user_id = @user_id::uuid ORDER BY o.id;

-- name: ExportOwnMemberships :many
SELECT c.short_name, t.name AS tier, m.current_period_start, m.current_period_end, m.ended_at,
       ARRAY(SELECT p.starts_at FROM membership_pauses p WHERE p.membership_id = m.id ORDER BY p.starts_at)::timestamptz[] AS pause_starts,
       ARRAY(SELECT p.ends_at FROM membership_pauses p WHERE p.membership_id = m.id ORDER BY p.starts_at)::timestamptz[] AS pause_ends
FROM memberships m JOIN tiers t ON t.id = m.tier_id JOIN clubs c ON c.id = m.club_id WHERE m.user_id = @user_id::uuid ORDER BY m.id;

-- name: ExportOwnLedger :many
SELECT c.short_name, l.kind, l.change, l.reason, l.created_at, b.expires_at
FROM credit_batches b JOIN credit_ledger l ON l.batch_id = b.id JOIN clubs c ON c.id = b.club_id WHERE b.user_id = @user_id::uuid ORDER BY l.id;

-- name: ExportOwnDetails :many
SELECT c.short_name, m.birth_date, m.phone, m.notes FROM club_members m JOIN clubs c ON c.id = m.club_id
WHERE m.user_id = $1 AND (m.birth_date IS NOT NULL OR m.phone <> '' OR m.notes <> '') ORDER BY c.short_name;

-- name: ExportOwnAnswers :many
SELECT c.short_name, q.label, a.value FROM answers a JOIN questions q ON q.id = a.question_id JOIN clubs c ON c.id = a.club_id
WHERE a.user_id = $1 ORDER BY q.id;

-- name: ExportOwnAcceptances :many
SELECT c.short_name, d.title, a.version, v.body, a.on_paper, a.accepted_at
FROM acceptances a JOIN documents d ON d.id = a.document_id JOIN clubs c ON c.id = a.club_id
JOIN document_versions v ON v.document_id = a.document_id AND v.version = a.version
WHERE a.user_id = $1 ORDER BY a.id;

-- name: ExportOwnAbsences :many
SELECT c.short_name, e.title, o.starts_at, o.ends_at
FROM registrations r JOIN absences b ON b.registration_id = r.id JOIN occurrences o ON o.id = b.occurrence_id
JOIN events e ON e.id = o.source_id JOIN clubs c ON c.id = r.club_id
WHERE r.user_id = @user_id::uuid ORDER BY o.starts_at;
