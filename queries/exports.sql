-- name: ExportMembers :many
SELECT u.id, u.name, u.email, m.role, m.joined_at, (u.stand_in_for IS NULL)::boolean AS has_account
FROM club_members m JOIN users u ON u.id = m.user_id
WHERE m.club_id = $1 ORDER BY lower(u.name), u.id;

-- As on a roster, a league member is on each date that they had joined by, and had not left before.
-- name: ExportRosters :many
SELECT o.starts_at, o.ends_at, e.title, coalesce(u.name, '') AS name, coalesce(u.email, '') AS email, sqlc.embed(r), a.attended,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources
FROM occurrences o
JOIN events e ON e.id = o.source_id
JOIN LATERAL (
    SELECT d.id FROM registrations d WHERE d.family_id = o.family_id AND d.occurrence_id = o.id
    UNION ALL
    SELECT l.id FROM registrations l
    WHERE l.family_id = o.family_id AND l.occurrence_id IS NULL AND l.created_at < o.ends_at AND (l.cancelled_at IS NULL OR l.cancelled_at > o.starts_at)
) listed ON true
JOIN registrations r ON r.id = listed.id
LEFT JOIN users u ON u.id = r.user_id
LEFT JOIN attendance a ON a.occurrence_id = o.id AND a.registration_id = r.id
WHERE o.club_id = @club_id AND o.cancelled_at IS NULL AND o.starts_at >= @range_start AND o.starts_at < @range_end
  AND (sqlc.narg(occurrence_id)::uuid IS NULL OR o.id = sqlc.narg(occurrence_id))
ORDER BY o.starts_at, o.id, r.status, lower(u.name), r.id
LIMIT @row_limit::int;

-- name: ExportOwnClubs :many
SELECT c.short_name, c.name, m.role, m.joined_at FROM club_members m JOIN clubs c ON c.id = m.club_id WHERE m.user_id = $1 ORDER BY c.short_name;

-- name: ExportOwnAttendance :many
SELECT a.registration_id, o.starts_at, a.attended
FROM registrations r JOIN attendance a ON a.registration_id = r.id JOIN occurrences o ON o.id = a.occurrence_id
WHERE r.user_id = @user_id::uuid ORDER BY o.starts_at;
