-- name: TrainingLogSave :exec
INSERT INTO training_logs (id, user_id, session_id, focus, date, effort, note, exercises, created_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
ON CONFLICT (id) DO UPDATE SET date = excluded.date, effort = excluded.effort, note = excluded.note, exercises = excluded.exercises;

-- name: TrainingLogGet :one
SELECT * FROM training_logs WHERE user_id = $1 AND id = $2;

-- name: TrainingLogOfSession :one
SELECT * FROM training_logs WHERE user_id = @user_id AND session_id = @session_id::uuid;

-- name: TrainingLogList :many
SELECT * FROM training_logs WHERE user_id = @user_id ORDER BY date DESC, id DESC LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: TrainingLogListWithExercise :many
SELECT * FROM training_logs
WHERE user_id = @user_id AND exercises @> jsonb_build_array(jsonb_build_object('exercise', @exercise::text))
ORDER BY date DESC, id DESC;

-- name: TrainingLogCount :one
SELECT count(*)::int FROM training_logs WHERE user_id = $1;

-- name: TrainingLogDelete :exec
DELETE FROM training_logs WHERE user_id = $1 AND id = $2;
