-- name: PlanSessionUpsert :batchexec
INSERT INTO plan_sessions (id, user_id, plan_id, kind, item, title, workout, unit, first_unit, last_unit, starts_at, ends_at,
                           status, is_pinned, is_made_up, clashes, version, remind_at, work_from, work_to, minutes_spent,
                           timer_started_at, is_moved, was_hard, may_resume, review_round, revisits, assignment_id, class)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25, $26, $27, $28, $29)
ON CONFLICT (id) DO UPDATE SET
    item = excluded.item, title = excluded.title, workout = excluded.workout, unit = excluded.unit,
    first_unit = excluded.first_unit, last_unit = excluded.last_unit, starts_at = excluded.starts_at, ends_at = excluded.ends_at,
    status = excluded.status, is_pinned = excluded.is_pinned, is_made_up = excluded.is_made_up, clashes = excluded.clashes,
    version = excluded.version, remind_at = excluded.remind_at, work_from = excluded.work_from, work_to = excluded.work_to,
    minutes_spent = excluded.minutes_spent, timer_started_at = excluded.timer_started_at, is_moved = excluded.is_moved,
    was_hard = excluded.was_hard, may_resume = excluded.may_resume, review_round = excluded.review_round, revisits = excluded.revisits,
    assignment_id = excluded.assignment_id, class = excluded.class;

-- name: PlanSessionDelete :exec
DELETE FROM plan_sessions WHERE user_id = @user_id AND id = ANY(@ids::uuid[]);

-- name: PlanSessionPlanID :one
SELECT plan_id FROM plan_sessions WHERE user_id = $1 AND id = $2;

-- name: PlanSessionList :many
SELECT * FROM plan_sessions WHERE user_id = $1 AND plan_id = $2 ORDER BY starts_at, id;

-- A class that stands in for a workout is left out, since its booking already takes that time.
-- name: PlanSessionListRunning :many
SELECT s.* FROM plan_sessions s JOIN user_plans p ON p.id = s.plan_id
WHERE p.user_id = @user_id AND p.is_active AND p.expires_at > @now AND NOT s.is_made_up AND s.class IS NULL
  AND s.starts_at < @range_end AND s.ends_at > @range_start
ORDER BY s.starts_at, s.id;

-- name: PlanSessionTakeDue :many
UPDATE plan_sessions s SET remind_at = NULL
FROM user_plans p, (
    SELECT id, remind_at FROM plan_sessions WHERE remind_at <= @now::timestamptz
    ORDER BY remind_at LIMIT @row_limit::int FOR UPDATE SKIP LOCKED
) due
WHERE s.id = due.id AND p.id = s.plan_id
RETURNING sqlc.embed(s), due.remind_at::timestamptz AS due_at, (p.is_active AND p.expires_at > @now)::boolean AS is_running,
    (p.plan_data->>'timezone')::text AS timezone;

-- name: PlanSessionDoneMinutes :one
SELECT coalesce(sum(CASE kind WHEN 'study' THEN work_to - work_from ELSE extract(epoch FROM ends_at - starts_at) END) / 60, 0)::int
FROM plan_sessions
WHERE user_id = $1 AND plan_id = $2 AND status = 'done' AND kind <> 'review' AND item >= 0;
