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
