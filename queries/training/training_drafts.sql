-- name: TrainingDraftGet :one
SELECT form FROM training_drafts WHERE user_id = $1 AND subject_id = $2;

-- name: TrainingDraftSave :exec
INSERT INTO training_drafts (user_id, subject_id, form, saved_at) VALUES ($1, $2, $3, $4)
ON CONFLICT (user_id, subject_id) DO UPDATE SET form = excluded.form, saved_at = excluded.saved_at;

-- name: TrainingDraftDelete :exec
DELETE FROM training_drafts WHERE user_id = $1 AND subject_id = $2;

-- name: TrainingDraftKeepLatest :exec
DELETE FROM training_drafts d WHERE d.user_id = @user_id AND d.subject_id NOT IN (
    SELECT k.subject_id FROM training_drafts k WHERE k.user_id = @user_id ORDER BY k.saved_at DESC LIMIT @kept::int
);
