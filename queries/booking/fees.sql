-- name: OrderLockFees :many
SELECT * FROM orders WHERE registration_id = ANY(@registration_ids::uuid[]) AND kind = 'fee' AND status IN ('DUE', 'PAID')
ORDER BY id FOR NO KEY UPDATE;

-- name: OrderLockFeesOfDates :many
SELECT o.* FROM orders o JOIN registrations r ON r.id = o.registration_id
WHERE r.root_id = @root_id AND o.kind = 'fee' AND o.status IN ('DUE', 'PAID')
  AND (r.occurrence_id = ANY(@occurrence_ids::uuid[]) OR r.occurrence_id IS NULL AND o.priced_at = ANY(@starts::timestamptz[]))
ORDER BY o.id FOR NO KEY UPDATE OF o;

-- name: AttendanceIsNoShow :one
SELECT EXISTS (SELECT FROM attendance WHERE occurrence_id = $1 AND registration_id = $2 AND NOT attended);
