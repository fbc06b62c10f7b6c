-- name: RateLimitCount :one
INSERT INTO rate_limits AS r (key_hash, attempts, expires_at) VALUES (@key_hash, 1, @expires_at)
ON CONFLICT (key_hash) DO UPDATE SET
    attempts   = CASE WHEN r.expires_at <= @now THEN 1 ELSE r.attempts + 1 END,
    expires_at = CASE WHEN r.expires_at <= @now THEN excluded.expires_at ELSE r.expires_at END
RETURNING attempts, expires_at;

-- name: RateLimitUncount :exec
UPDATE rate_limits SET attempts = attempts - 1 WHERE key_hash = $1 AND attempts > 0;

-- name: RateLimitDeleteExpired :exec
DELETE FROM rate_limits WHERE expires_at <= @now;
