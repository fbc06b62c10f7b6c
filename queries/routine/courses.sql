-- name: CourseInsert :exec
INSERT INTO courses (id, user_id, title) VALUES ($1, $2, $3);

-- name: CourseList :many
SELECT * FROM courses WHERE user_id = $1 ORDER BY lower(title), id;

-- name: CourseRename :one
UPDATE courses SET title = $3 WHERE user_id = $1 AND id = $2 RETURNING *;

-- name: CourseDelete :one
DELETE FROM courses WHERE user_id = $1 AND id = $2 RETURNING *;
