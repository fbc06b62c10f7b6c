-- name: TrainingPreferencesGet :one
SELECT * FROM training_preferences WHERE user_id = $1;

-- name: TrainingPreferencesSave :exec
INSERT INTO training_preferences (user_id, unit, swaps, bans) VALUES ($1, $2, $3, $4)
ON CONFLICT (user_id) DO UPDATE SET unit = excluded.unit, swaps = excluded.swaps, bans = excluded.bans;
