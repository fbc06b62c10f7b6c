-- name: InstanceEnsure :one
INSERT INTO instance (secret) VALUES ($1)
ON CONFLICT (singleton) DO UPDATE SET secret = instance.secret
RETURNING secret;

-- name: InstanceLock :exec
SELECT FROM instance FOR UPDATE;

-- name: InstanceSecret :one
SELECT secret FROM instance;
