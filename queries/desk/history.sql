-- name: DeskHistory :many
SELECT h.action, h.created_at, h.registration_id::uuid AS registration_id, e.title, coalesce(u.name, '') AS actor_name
FROM registrations r
JOIN history h ON h.registration_id = r.id
JOIN events e ON e.id = coalesce((SELECT o.source_id FROM occurrences o WHERE o.id = r.occurrence_id), r.root_id)
LEFT JOIN users u ON u.id = h.actor_id
WHERE r.club_id = @club_id AND r.user_id = @user_id::uuid
ORDER BY h.id DESC LIMIT @row_limit::int;
