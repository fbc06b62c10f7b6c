-- name: HistoryInsert :exec
INSERT INTO history (id, club_id, root_id, registration_id, actor_id, action, detail, created_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8);

-- name: HistoryList :many
SELECT h.action, h.detail, h.created_at, coalesce(u.name, '') AS actor_name
FROM history h LEFT JOIN users u ON u.id = h.actor_id
WHERE h.club_id = @club_id AND (h.root_id = @subject_id::uuid OR h.registration_id = @subject_id::uuid)
ORDER BY h.id DESC LIMIT 500;
