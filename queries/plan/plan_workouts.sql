-- Takes the mark off workouts that have ended without being done or skipped, and gives their owners.
-- name: PlanWorkoutTakeMissed :many
UPDATE plan_sessions s SET workout = s.workout - 'ahead'
FROM (
    SELECT id FROM plan_sessions WHERE status = 'planned' AND workout @> '{"ahead": true}' AND ends_at <= @now::timestamptz
    ORDER BY ends_at LIMIT @row_limit::int FOR UPDATE SKIP LOCKED
) missed
WHERE s.id = missed.id
RETURNING s.user_id;
