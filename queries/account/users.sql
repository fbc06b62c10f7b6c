-- name: UserInsert :exec
INSERT INTO users (id, email, name, language, timezone, is_admin, verified_at, created_at, birth_date, stand_in_for)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10);

-- name: UserGet :one
SELECT * FROM users WHERE id = $1;

-- name: UserGetByEmail :one
SELECT * FROM users WHERE email = $1 AND stand_in_for IS NULL;

-- The subquery hides the number of ids from the planner, which would otherwise plan this anew for every notice.
-- name: UserListByID :many
SELECT * FROM users WHERE id = ANY(ARRAY(SELECT unnest(@ids::uuid[])));

-- name: UserSearch :many
SELECT * FROM users
WHERE strpos(lower(name || ' ' || email), lower(@search)) > 0
ORDER BY lower(name), id
LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: UserAdminExists :one
SELECT EXISTS (SELECT FROM users WHERE is_admin);

-- name: UserSetProfile :one
UPDATE users SET name = $2, language = $3, timezone = $4 WHERE id = $1 RETURNING *;

-- name: UserMarkVerified :exec
UPDATE users SET verified_at = @now::timestamptz WHERE id = @id AND verified_at IS NULL;

-- name: UserSetMutedTopics :exec
UPDATE users SET muted_topics = $2 WHERE id = $1;

-- name: UserMuteTopic :exec
UPDATE users SET muted_topics = array_append(array_remove(muted_topics, @topic::text), @topic::text) WHERE id = @id;

-- name: UserLock :one
SELECT * FROM users WHERE id = $1 FOR NO KEY UPDATE;

-- name: UserSetDetails :exec
UPDATE users SET birth_date = $2, phone = $3 WHERE id = $1;
