-- name: ResourceTypeInsert :exec
INSERT INTO resource_types (id, club_id, name, color, background_color) VALUES ($1, $2, $3, $4, $5);

-- name: ResourceTypeUpdate :execrows
UPDATE resource_types SET name = $3, color = $4, background_color = $5 WHERE id = $1 AND club_id = $2;

-- name: ResourceTypeDelete :execrows
DELETE FROM resource_types WHERE club_id = $1 AND id = $2;

-- name: ResourceTypeList :many
SELECT * FROM resource_types WHERE club_id = $1 ORDER BY lower(name);
