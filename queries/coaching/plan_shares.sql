-- name: ShareInsert :exec
INSERT INTO plan_shares (club_id, user_id, created_at) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING;

-- name: ShareDelete :exec
DELETE FROM plan_shares WHERE club_id = $1 AND user_id = $2;

-- name: ShareListClubs :many
SELECT sqlc.embed(c), (s.user_id IS NOT NULL)::boolean AS is_shared
FROM club_members m JOIN clubs c ON c.id = m.club_id
LEFT JOIN plan_shares s ON s.club_id = m.club_id AND s.user_id = m.user_id
WHERE m.user_id = $1 ORDER BY c.name, c.id;

-- In DB.AsCoach, this brings one person's private rows into view if they share, or are the coach, and otherwise nobody's.
-- name: ShareOpenPlan :one
SELECT (set_config('dayloom.user_id', CASE
    WHEN @user_id::uuid = current_setting('dayloom.coach_id')::uuid OR is_shared(@club_id::uuid, @user_id::uuid) THEN (@user_id::uuid)::text
    ELSE '' END, true) <> '')::boolean;

-- The people whom a coach looks after, or with ids those among them.
-- name: ShareListStudents :many
SELECT u.id, u.name, u.active_plan_id, (s.user_id IS NOT NULL)::boolean AS is_shared
FROM club_members m JOIN users u ON u.id = m.user_id
LEFT JOIN plan_shares s ON s.club_id = m.club_id AND s.user_id = m.user_id
WHERE m.club_id = @club_id AND (sqlc.narg(ids)::uuid[] IS NULL OR m.user_id = ANY(sqlc.narg(ids)::uuid[]))
  AND looks_after(@coach_id::uuid, m.club_id, m.user_id, @now::timestamptz)
ORDER BY m.sort_name, m.user_id LIMIT @row_limit::int;
