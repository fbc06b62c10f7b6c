-- name: AppointmentUpsert :exec
INSERT INTO appointments (id, user_id, title, starts_at, ends_at, version) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (id) DO UPDATE SET title = $3, starts_at = $4, ends_at = $5, version = $6;

-- name: AppointmentGet :one
SELECT * FROM appointments WHERE user_id = $1 AND id = $2;

-- name: AppointmentList :many
SELECT * FROM appointments WHERE user_id = @user_id AND ends_at > @range_start AND starts_at < @range_end ORDER BY starts_at, id;

-- name: AppointmentCountAhead :one
SELECT count(*)::int FROM appointments WHERE user_id = $1 AND ends_at > $2;

-- name: AppointmentDelete :execrows
DELETE FROM appointments WHERE user_id = $1 AND id = $2;
