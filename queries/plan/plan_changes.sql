-- name: PlanChangeInsert :exec
INSERT INTO plan_changes (id, user_id, plan_id, cause, summary, undo, created_at, position)
VALUES ($1, $2, $3, $4, $5, $6, $7, (SELECT coalesce(max(c.position), 0) + 1 FROM plan_changes c WHERE c.plan_id = $3));

-- name: PlanChangeDeleteOld :exec
DELETE FROM plan_changes old WHERE old.plan_id = @plan_id
  AND old.position <= (SELECT max(c.position) FROM plan_changes c WHERE c.plan_id = @plan_id) - @kept::int;

-- name: PlanChangeList :many
SELECT id, cause, summary, created_at, (undo IS NOT NULL)::boolean AS has_undo FROM plan_changes
WHERE user_id = $1 AND plan_id = $2 ORDER BY position DESC;

-- name: PlanChangeTakeLast :one
DELETE FROM plan_changes
WHERE id = (SELECT c.id FROM plan_changes c WHERE c.user_id = $1 AND c.plan_id = $2 ORDER BY c.position DESC LIMIT 1)
RETURNING id, undo;

-- name: PlanChangeDropUndo :exec
UPDATE plan_changes SET undo = NULL WHERE user_id = $1 AND plan_id = $2 AND undo IS NOT NULL;
