-- name: AccountLinkInsert :exec
INSERT INTO account_links (token_hash, user_id, purpose, expires_at) VALUES ($1, $2, $3, $4);

-- name: AccountLinkLock :one
SELECT user_id FROM account_links WHERE token_hash = @token_hash AND purpose = @purpose AND expires_at > @now FOR UPDATE;

-- name: AccountLinkDeleteResets :exec
DELETE FROM account_links WHERE user_id = $1 AND purpose = 'reset';

-- name: AccountLinkDeleteExpired :exec
DELETE FROM account_links WHERE expires_at <= @now;
