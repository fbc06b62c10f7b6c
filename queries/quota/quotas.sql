-- Every column in table order, so that a Quota converts straight to the parameters.
-- name: QuotaUpsert :exec
INSERT INTO quotas (id, club_id, per, max_minutes, max_bookings, tier_ids, resource_ids, hours) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
ON CONFLICT (id) DO UPDATE SET per = $3, max_minutes = $4, max_bookings = $5, tier_ids = $6, resource_ids = $7, hours = $8;

-- name: QuotaList :many
SELECT * FROM quotas WHERE club_id = $1 ORDER BY id;

-- name: QuotaDelete :execrows
DELETE FROM quotas WHERE club_id = $1 AND id = $2;

-- name: ClubSetHasQuotas :exec
UPDATE clubs SET has_quotas = true WHERE id = $1;

-- The hires that these people hold or are partners in. Each OFFSET 0 makes the plan start from the people, even while
-- the statistics still say that the club has hardly any hires.
-- name: QuotaListHires :many
SELECT r.user_id::uuid AS user_id, o.id AS occurrence_id, o.starts_at, o.ends_at, o.resource_ids
FROM unnest(ARRAY(SELECT unnest(@user_ids::uuid[]))) AS person(id) -- with its length hidden, one plan is kept for all calls
CROSS JOIN LATERAL (SELECT * FROM registrations WHERE registrations.user_id = person.id OFFSET 0) r
CROSS JOIN LATERAL (SELECT * FROM occurrences WHERE occurrences.id = r.occurrence_id OFFSET 0) o
WHERE r.club_id = @club_id::uuid AND r.status <> 'CANCELLED' AND (r.expires_at IS NULL OR r.expires_at > @now::timestamptz)
  AND o.cancelled_at IS NULL AND o.ends_at > @since::timestamptz AND (SELECT e.is_hire FROM events e WHERE e.id = o.source_id);

-- name: QuotaListResourceIDs :many
SELECT id FROM resources WHERE club_id = $1;
