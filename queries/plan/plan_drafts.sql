-- name: PlanDraftGet :one
SELECT form FROM plan_drafts WHERE user_id = $1 AND plan_id = $2;

-- name: PlanDraftSave :exec
INSERT INTO plan_drafts (user_id, plan_id, form) VALUES ($1, $2, $3)
ON CONFLICT (user_id, plan_id) DO UPDATE SET form = excluded.form;

-- name: PlanDraftDelete :exec
DELETE FROM plan_drafts WHERE user_id = $1 AND plan_id = $2;
