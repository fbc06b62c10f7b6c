-- name: PushSubscribe :exec
INSERT INTO push_subscriptions (id, user_id, endpoint, p256dh, auth, created_at) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (endpoint) DO UPDATE SET
    id = excluded.id, user_id = excluded.user_id, p256dh = excluded.p256dh, auth = excluded.auth, created_at = excluded.created_at;

-- name: PushKeepNewest :exec
DELETE FROM push_subscriptions WHERE id IN (
    SELECT s.id FROM push_subscriptions s WHERE s.user_id = @user_id ORDER BY s.id DESC OFFSET @kept::int
);

-- name: PushGet :one
SELECT * FROM push_subscriptions WHERE id = $1;

-- name: PushList :many
SELECT * FROM push_subscriptions WHERE user_id = ANY(@ids::uuid[]) ORDER BY id;

-- name: PushUnsubscribe :execrows
DELETE FROM push_subscriptions WHERE user_id = $1 AND id = $2;

-- name: PushUnsubscribeAll :exec
DELETE FROM push_subscriptions WHERE user_id = $1;
