-- name: ResourceInsert :exec
INSERT INTO resources (id, club_id, resource_type_id, title, description, color, background_color, position, is_active, is_hireable, hire_product_id, setting)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12);

-- name: ResourceUpdate :execrows
UPDATE resources
SET resource_type_id = $3, title = $4, description = $5, color = $6, background_color = $7, position = $8, is_active = $9,
    is_hireable = $10, hire_product_id = $11, setting = $12
WHERE id = $1 AND club_id = $2;

-- name: ResourceDelete :execrows
DELETE FROM resources WHERE club_id = $1 AND id = $2;

-- name: ResourceList :many
SELECT sqlc.embed(resources), sqlc.embed(resource_types)
FROM resources JOIN resource_types ON resource_types.id = resources.resource_type_id
WHERE resources.club_id = $1 ORDER BY resources.position, resources.id;

-- name: ResourceNextPosition :one
SELECT (coalesce(max(position), 0) + 1)::int FROM resources WHERE club_id = $1;

-- name: ResourceLock :one
SELECT * FROM resources WHERE club_id = $1 AND id = $2 FOR NO KEY UPDATE;
