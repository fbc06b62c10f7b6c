-- name: RoutineUpsert :exec
INSERT INTO study_plans (id, user_id, course_id, title, timezone, is_enabled, is_archived, skipped_dates, version, created_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
ON CONFLICT (id) DO UPDATE SET
    course_id = excluded.course_id, title = excluded.title, timezone = excluded.timezone, is_enabled = excluded.is_enabled,
    is_archived = excluded.is_archived, skipped_dates = excluded.skipped_dates, version = excluded.version;

-- name: RoutineGet :one
SELECT sqlc.embed(p), coalesce(c.title, '')::text AS course_title
FROM study_plans p LEFT JOIN courses c ON c.id = p.course_id
WHERE p.user_id = $1 AND p.id = $2;

-- name: RoutineList :many
SELECT sqlc.embed(p), coalesce(c.title, '')::text AS course_title
FROM study_plans p LEFT JOIN courses c ON c.id = p.course_id
WHERE p.user_id = @user_id
  AND (sqlc.narg(id)::uuid IS NULL OR p.id = sqlc.narg(id))
  AND (sqlc.narg(course_id)::uuid IS NULL OR p.course_id = sqlc.narg(course_id))
  AND (sqlc.narg(is_enabled)::boolean IS NULL OR p.is_enabled = sqlc.narg(is_enabled))
  AND (sqlc.narg(is_archived)::boolean IS NULL OR p.is_archived = sqlc.narg(is_archived))
ORDER BY CASE WHEN @newest_first::boolean THEN p.created_at END DESC, CASE WHEN @newest_first THEN p.id END DESC, p.created_at, p.id
LIMIT sqlc.narg(row_limit)::int;

-- name: RoutineDelete :exec
DELETE FROM study_plans WHERE user_id = $1 AND id = $2;
