-- name: BusinessHoursInsert :exec
INSERT INTO business_hours (club_id, resource_id, position, weekdays, start_minute, end_minute) VALUES ($1, $2, $3, $4, $5, $6);

-- name: BusinessHoursDelete :exec
DELETE FROM business_hours WHERE club_id = $1 AND resource_id = $2;

-- name: BusinessHoursList :many
SELECT * FROM business_hours WHERE club_id = $1 ORDER BY resource_id, position;

-- name: BusinessHoursListOfResource :many
SELECT * FROM business_hours WHERE club_id = $1 AND resource_id = $2 ORDER BY position;
