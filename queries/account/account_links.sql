-- name: AccountLinkInsert :exec
INSERT INTO account_links (token_hash, user_id, purpose, expires_at, new_email) VALUES ($1, $2, $3, $4, $5);

-- name: AccountLinkLock :one
SELECT user_id FROM account_links WHERE token_hash = @token_hash AND purpose = @purpose AND expires_at > @now FOR UPDATE;

-- Sign-ins that wait for a code, and changes of address, go with the reset links.
-- name: AccountLinkDeleteResets :exec
DELETE FROM account_links WHERE user_id = $1 AND purpose <> 'verify';

-- name: AccountLinkDelete :execrows
DELETE FROM account_links WHERE token_hash = $1;

-- name: AccountLinkDeleteExpired :exec
DELETE FROM account_links WHERE expires_at <= @now;
