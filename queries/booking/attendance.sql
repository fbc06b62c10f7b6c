-- name: AttendanceSet :exec
INSERT INTO attendance (club_id, occurrence_id, registration_id, attended) VALUES ($1, $2, $3, $4)
ON CONFLICT (occurrence_id, registration_id) DO UPDATE SET attended = excluded.attended;

-- name: AttendanceDelete :exec
DELETE FROM attendance WHERE occurrence_id = $1 AND registration_id = $2;

-- name: AttendanceGet :one
SELECT attended FROM attendance WHERE occurrence_id = $1 AND registration_id = $2;
