-- name: RefreshTokenInsert :exec
INSERT INTO refresh_tokens (token_hash, session_id) VALUES ($1, $2);

-- name: RefreshTokenLock :one
SELECT * FROM refresh_tokens WHERE token_hash = $1 FOR UPDATE;

-- name: RefreshTokenMarkUsed :exec
UPDATE refresh_tokens SET used_at = @now::timestamptz WHERE token_hash = @token_hash;

-- name: RefreshTokenDeleteUsed :exec
DELETE FROM refresh_tokens WHERE used_at < @before::timestamptz;
