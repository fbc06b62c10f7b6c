-- name: EventResourcesReplace :exec
WITH dropped AS (
    DELETE FROM event_resources WHERE event_id = @event_id AND resource_id <> ALL(@resource_ids::uuid[])
)
INSERT INTO event_resources (club_id, event_id, resource_id)
SELECT @club_id, @event_id, unnest(@resource_ids::uuid[])
ON CONFLICT DO NOTHING;
