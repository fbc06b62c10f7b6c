-- name: SessionInsert :exec
INSERT INTO sessions (id, user_id, created_at, expires_at, passed_second_factor) VALUES ($1, $2, $3, $4, $5);

-- name: SessionGet :one
SELECT sqlc.embed(users), sessions.expires_at
FROM sessions JOIN users ON users.id = sessions.user_id
WHERE sessions.id = @id AND sessions.expires_at > @now AND (sessions.passed_second_factor OR NOT users.has_second_factor);

-- name: SessionExtend :exec
UPDATE sessions SET expires_at = $2 WHERE id = $1;

-- name: SessionDelete :exec
DELETE FROM sessions WHERE id = $1;

-- name: SessionDeleteOthers :exec
DELETE FROM sessions WHERE user_id = @user_id AND id <> @keep_id;

-- name: SessionDeleteExpired :exec
DELETE FROM sessions WHERE expires_at <= @now;
