-- name: PasswordSet :exec
INSERT INTO passwords (user_id, hash) VALUES ($1, $2)
ON CONFLICT (user_id) DO UPDATE SET hash = excluded.hash;

-- name: PasswordGetByEmail :one
SELECT sqlc.embed(users), passwords.hash FROM users JOIN passwords ON passwords.user_id = users.id WHERE users.email = $1;
