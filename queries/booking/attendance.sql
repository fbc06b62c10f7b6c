-- name: AttendanceSet :exec
INSERT INTO attendance (club_id, occurrence_id, registration_id, attended) VALUES ($1, $2, $3, $4)
ON CONFLICT (occurrence_id, registration_id) DO UPDATE SET attended = excluded.attended;

-- name: AttendanceDelete :exec
DELETE FROM attendance WHERE occurrence_id = $1 AND registration_id = $2;

-- name: AttendanceGet :one
SELECT attended FROM attendance WHERE occurrence_id = $1 AND registration_id = $2;

-- name: AttendanceDeleteToCome :execrows
DELETE FROM attendance a USING occurrences o
WHERE a.registration_id = @registration_id AND a.occurrence_id = o.id AND o.root_id = @root_id AND o.starts_at > @now
  AND NOT (a.attended AND @keeps_arrivals::boolean);

-- A mark that the other registration has too is dropped.
-- name: AttendanceMove :exec
WITH old AS (DELETE FROM attendance a WHERE a.registration_id = @from_id::uuid AND a.occurrence_id IN (
    SELECT o.id FROM occurrences o WHERE o.root_id = @root_id
) RETURNING a.club_id, a.occurrence_id, a.attended)
INSERT INTO attendance (club_id, occurrence_id, registration_id, attended)
SELECT club_id, occurrence_id, @to_id::uuid, attended FROM old
ON CONFLICT (occurrence_id, registration_id) DO UPDATE SET attended = attendance.attended OR excluded.attended;

-- name: AttendanceNoticeClaim :execrows
INSERT INTO attendance_notices (occurrence_id, registration_id, has_arrived) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING;

-- The dependants who are overdue at a date that is under way. Until somebody there has been marked, nobody is known to
-- be missing.
-- name: AttendanceListMissing :many
SELECT r.id, r.user_id, sqlc.embed(o), e.title, sqlc.embed(c)
FROM clubs c
JOIN occurrences o ON o.club_id = c.id AND o.cancelled_at IS NULL AND tstzrange(o.starts_at, o.ends_at) @> @now::timestamptz
JOIN events e ON e.id = o.source_id
JOIN registrations r ON r.root_id = o.root_id AND (r.occurrence_id = o.id OR r.occurrence_id IS NULL)
JOIN users u ON u.id = r.user_id
WHERE c.missing_after_min > 0 AND o.starts_at + make_interval(mins => c.missing_after_min) <= @now::timestamptz
  AND r.status = 'CONFIRMED' AND r.confirmed_at < o.starts_at AND cardinality(u.guardian_ids) > 0
  AND EXISTS (SELECT FROM attendance a WHERE a.occurrence_id = o.id)
  AND NOT EXISTS (SELECT FROM attendance a WHERE a.occurrence_id = o.id AND a.registration_id = r.id AND a.attended)
  AND NOT EXISTS (SELECT FROM absences b WHERE b.occurrence_id = o.id AND b.registration_id = r.id)
  AND NOT EXISTS (SELECT FROM attendance_notices n WHERE n.occurrence_id = o.id AND n.registration_id = r.id AND NOT n.has_arrived)
ORDER BY o.id, r.id;

-- name: AttendanceWasMissing :one
SELECT EXISTS (SELECT FROM attendance_notices WHERE occurrence_id = $1 AND registration_id = $2 AND NOT has_arrived);
