-- name: APIKeyInsert :one
INSERT INTO api_keys (id, user_id, name, key_hash, created_at, passed_second_factor) VALUES ($1, $2, $3, $4, $5, $6) RETURNING *;

-- name: APIKeyList :many
SELECT * FROM api_keys WHERE user_id = $1 ORDER BY id;

-- name: APIKeyGetByHash :one
SELECT sqlc.embed(users), k.id AS key_id, k.last_used_at FROM api_keys k JOIN users ON users.id = k.user_id
WHERE k.key_hash = $1 AND (k.passed_second_factor OR NOT users.has_second_factor);

-- name: APIKeyMarkUsed :exec
UPDATE api_keys SET last_used_at = @now::timestamptz WHERE id = @id;

-- name: APIKeyDelete :execrows
DELETE FROM api_keys WHERE user_id = $1 AND id = $2;

-- name: APIKeyDeleteOfUser :exec
DELETE FROM api_keys WHERE user_id = $1;
