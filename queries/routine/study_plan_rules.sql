-- name: RoutineRuleInsert :batchexec
INSERT INTO study_plan_rules (id, user_id, study_plan_id, rrule, start_time_local, duration_min, remind_before_min, starts_on, created_at, remind_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10);

-- name: RoutineRuleDeleteAll :exec
DELETE FROM study_plan_rules WHERE user_id = $1 AND study_plan_id = $2;

-- name: RoutineRuleList :many
SELECT * FROM study_plan_rules WHERE user_id = @user_id AND study_plan_id = ANY(@ids::uuid[]) ORDER BY id;

-- name: RoutineRuleLockDue :many
SELECT sqlc.embed(r), sqlc.embed(p)
FROM study_plan_rules r JOIN study_plans p ON p.id = r.study_plan_id
WHERE r.remind_at <= @now::timestamptz
ORDER BY r.remind_at LIMIT @row_limit::int FOR UPDATE OF r SKIP LOCKED;

-- name: RoutineRuleSetReminder :batchexec
UPDATE study_plan_rules SET remind_at = $2 WHERE id = $1;
