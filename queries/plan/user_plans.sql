-- name: PlanInsert :exec
INSERT INTO user_plans (id, user_id, plan_data, plan_type, is_active, created_at, expires_at)
VALUES ($1, $2, $3, $4, true, $5, $6);

-- name: PlanGet :one
SELECT * FROM user_plans WHERE user_id = $1 AND id = $2;

-- The plan may have expired since the last upkeep.
-- name: PlanGetActive :one
SELECT * FROM user_plans WHERE user_id = $1 AND is_active;

-- name: PlanList :many
SELECT * FROM user_plans WHERE user_id = @user_id ORDER BY id DESC LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: PlanSetData :exec
UPDATE user_plans SET plan_data = $3, kept_free = $4 WHERE user_id = $1 AND id = $2;

-- name: PlanDeactivate :exec
UPDATE user_plans SET is_active = false WHERE user_id = $1 AND is_active;

-- name: PlanDelete :execrows
DELETE FROM user_plans WHERE user_id = $1 AND id = $2;

-- name: PlanCountDownload :exec
UPDATE user_plans SET download_count = download_count + 1 WHERE user_id = $1 AND id = $2 AND plan_type = 'paid';

-- Without a user, it upgrades everyone's.
-- name: PlanUpgrade :exec
UPDATE user_plans SET plan_type = 'paid', expires_at = (created_at AT TIME ZONE 'UTC' + interval '1 year') AT TIME ZONE 'UTC'
WHERE is_active AND plan_type = 'free' AND expires_at > @now AND user_id = coalesce(sqlc.narg(user_id), user_id);

-- name: PlanExpire :many
UPDATE user_plans SET is_active = false WHERE is_active AND expires_at <= @now RETURNING id;

-- name: PlanForgetActive :exec
UPDATE users SET active_plan_id = NULL WHERE active_plan_id = ANY(@ids::uuid[]);

-- name: PlanSetProfile :exec
UPDATE users SET active_plan_id = $2, has_free_plan_used = $3, free_plan_expires_at = $4 WHERE id = $1;

-- name: PlanLockOwner :exec
SELECT FROM users WHERE id = $1 FOR NO KEY UPDATE;

-- This lock also waits for, and holds up, the person's bookings, whose foreign keys share the row.
-- name: PlanLockOwnerAndBookings :exec
SELECT FROM users WHERE id = $1 FOR UPDATE;

-- name: PlanOwnersAmong :many
SELECT id FROM users WHERE id = ANY(@ids::uuid[]) AND active_plan_id IS NOT NULL;

-- For a person who has named no zone.
-- name: PlanLikelyZone :one
SELECT coalesce(
    (SELECT p.plan_data->>'timezone' FROM user_plans p WHERE p.user_id = $1 AND p.is_active),
    (SELECT c.timezone FROM club_members m JOIN clubs c ON c.id = m.club_id WHERE m.user_id = $1 ORDER BY c.id LIMIT 1),
    'UTC')::text;

-- name: PlanLimitsGet :one
SELECT plan_limits FROM instance;

-- name: PlanLimitsSet :exec
UPDATE instance SET plan_limits = $1;
