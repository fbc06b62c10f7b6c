-- Records the resource as it stands, as how it was until now.
-- name: ResourceHistoryAdd :exec
INSERT INTO resource_history (club_id, resource_id, title, is_active, hours, ends_at)
SELECT r.club_id, r.id, r.title, r.is_active AND NOT @is_new::boolean,
       (SELECT coalesce(jsonb_agg(to_jsonb(h) - '{club_id,resource_id,position}'::text[]), '[]') FROM business_hours h WHERE h.resource_id = r.id),
       @now::timestamptz
FROM resources r WHERE r.club_id = @club_id AND r.id = @id;

-- name: ResourceHistoryKeepUses :exec
INSERT INTO former_resource_uses (club_id, occurrence_id, resource_id)
SELECT o.club_id, o.id, @id::uuid FROM occurrences o
WHERE o.club_id = @club_id AND o.starts_at <= @now AND @id::uuid = ANY(o.resource_ids);
