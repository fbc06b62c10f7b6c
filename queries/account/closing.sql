-- name: ClosingLockClubs :many
SELECT sqlc.embed(clubs)
FROM clubs JOIN club_members m ON m.club_id = clubs.id WHERE m.user_id = $1 ORDER BY clubs.id FOR NO KEY UPDATE OF clubs;

-- name: ClosingOtherAdminExists :one
SELECT EXISTS (SELECT FROM users WHERE is_admin AND id <> $1);

-- Takes away the name and every way in. The row goes once what the person held has been given up.
-- name: ClosingScrub :many
WITH scrubbed AS (
    UPDATE users SET email = @placeholder, name = '', is_admin = false, verified_at = NULL, feed_generation = feed_generation + 1,
                     birth_date = NULL, phone = '', has_second_factor = false
    WHERE users.id = @user_id
), no_password AS (
    DELETE FROM passwords WHERE passwords.user_id = @user_id
), no_second_factor AS (
    DELETE FROM second_factors WHERE second_factors.user_id = @user_id
), no_sessions AS (
    DELETE FROM sessions WHERE sessions.user_id = @user_id
), no_keys AS (
    DELETE FROM api_keys WHERE api_keys.user_id = @user_id
), no_links AS (
    DELETE FROM account_links WHERE account_links.user_id = @user_id
), left_now AS (
    DELETE FROM club_members WHERE club_members.user_id = @user_id RETURNING club_id, role
), audited AS (
    INSERT INTO audit_entries (id, club_id, created_at, action, subject, fields, by_import)
    SELECT gen_random_uuid(), l.club_id, @now::timestamptz, 'person_removed', '',
           jsonb_build_array(jsonb_build_object('name', 'role', 'from', l.role, 'to', '')), false
    FROM left_now l WHERE l.role > 'member'
)
-- A club that they left a moment ago may not have released what they held there yet.
SELECT club_id FROM left_now
UNION SELECT club_id FROM registrations WHERE registrations.user_id = @user_id AND status <> 'CANCELLED'
UNION SELECT club_id FROM memberships WHERE memberships.user_id = @user_id AND is_active;

-- An event's history has its coaches' names as text.
-- name: ClosingForgetName :exec
WITH no_invitations AS (
    DELETE FROM invitations WHERE invitations.email = @email AND invitations.club_id = ANY(@club_ids::uuid[])
)
UPDATE history h SET detail = jsonb_set(h.detail, '{fields}', (
    SELECT jsonb_agg(CASE WHEN f ->> 'field' <> 'coach' THEN f
        ELSE f || jsonb_build_object('from', coalesce(nullif(f ->> 'from', @name::text), ''), 'to', coalesce(nullif(f ->> 'to', @name::text), '')) END)
    FROM jsonb_array_elements(h.detail -> 'fields') AS f
))
WHERE h.club_id = ANY(@club_ids::uuid[]) AND h.root_id IS NOT NULL AND h.detail @> '{"fields": [{"field": "coach"}]}';

-- name: ClosingForgetDetails :exec
WITH no_claims AS (
    DELETE FROM claims WHERE holder_id = @user_id::uuid AND occurrence_id IN (SELECT o.id FROM occurrences o WHERE o.coach_id = @user_id::uuid)
), no_customer AS (
    UPDATE memberships SET customer_id = '' WHERE memberships.user_id = @user_id::uuid
)
UPDATE orders SET note = '', answer = '', customer_id = '', checkout_url = '' WHERE orders.user_id = @user_id::uuid;

-- Leaving each club has already spoiled the calendars that showed the person, so their own changes can go.
-- name: ClosingPurge :exec
WITH no_changes AS (DELETE FROM calendar_changes WHERE subject_id = @user_id::uuid)
DELETE FROM users WHERE users.id = @user_id::uuid;

-- What is open between a person and each club. A booking counts as owed if cancelling it now would not be free, and as
-- money to return if it was paid at the desk and would be.
-- name: ClosingListBalances :many
WITH own AS (
    SELECT o.*, CASE
        WHEN r.id IS NULL THEN o.settled_at IS NULL AND (o.status = 'DUE' OR p.category = 'COACHING_SESSION')
        ELSE r.status <> 'CANCELLED' AND @now::timestamptz < greatest(o.free_cancel_until, (
            SELECT min(d.starts_at) FROM occurrences d
            WHERE d.root_id = r.root_id AND d.id = coalesce(r.occurrence_id, d.id) AND d.cancelled_at IS NULL
        ) - make_interval(mins => o.free_cancel_min))
    END IS TRUE AS will_be_undone
    FROM orders o LEFT JOIN registrations r ON r.id = o.registration_id LEFT JOIN products p ON p.id = o.product_id
    WHERE o.user_id = @user_id::uuid AND o.method = 'desk'
), entries AS (
    SELECT club_id, currency, amount AS owed, 0 AS to_return, 0 AS credits FROM own WHERE status = 'DUE' AND NOT will_be_undone
    UNION ALL
    SELECT club_id, currency, 0, amount - refunded, 0 FROM own WHERE status = 'PAID' AND will_be_undone
    UNION ALL
    SELECT own.club_id, own.currency, 0, f.amount, 0 FROM own JOIN refunds f ON f.order_id = own.id AND f.status = 'PENDING'
    UNION ALL
    SELECT b.club_id, c.currency, 0, 0, b.amount - b.consumed FROM credit_batches b JOIN clubs c ON c.id = b.club_id
    WHERE b.user_id = @user_id::uuid AND b.is_active AND b.expires_at > @now::timestamptz AND b.consumed < b.amount
)
SELECT c.name AS club, e.currency::text AS currency,
       sum(e.owed)::bigint AS owed, sum(e.to_return)::bigint AS to_return, sum(e.credits)::int AS credits
FROM entries e JOIN clubs c ON c.id = e.club_id
GROUP BY c.id, e.currency ORDER BY lower(c.name), e.currency;

-- This is a statement of its own, because its trigger changes the row that ClosingScrub does.
-- name: ClosingEndGuardianships :exec
DELETE FROM guardianships WHERE guardian_id = @user_id::uuid OR dependant_id = @user_id::uuid;

-- The places that somebody else goes on holding need a payer who can be charged and refunded. That is the attendee's
-- first guardian, or else the attendee.
-- name: ClosingPassOnOrders :exec
UPDATE orders o SET user_id = coalesce(u.guardian_ids[1], u.id), customer_id = ''
FROM users u, registrations r
WHERE o.user_id = @user_id::uuid AND u.id = o.for_user_id AND u.id <> @user_id::uuid AND u.name <> ''
  AND r.id = o.registration_id AND r.status = 'CONFIRMED' AND EXISTS (
    SELECT FROM occurrences d WHERE d.root_id = r.root_id AND d.id = coalesce(r.occurrence_id, d.id) AND d.ends_at > @now::timestamptz
  );
