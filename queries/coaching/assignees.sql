-- It returns those who did not have the assignment.
-- name: AssigneeAdd :many
INSERT INTO assignees (club_id, assignment_id, user_id) SELECT @club_id, @assignment_id, unnest(@ids::uuid[])
ON CONFLICT (assignment_id, user_id) DO UPDATE SET is_removed = false, applied_version = 0 WHERE assignees.is_removed
RETURNING user_id;

-- name: AssigneeRemove :many
UPDATE assignees SET is_removed = true, applied_version = 0
WHERE assignment_id = @assignment_id AND user_id = ANY(@ids::uuid[]) AND NOT is_removed RETURNING user_id;

-- Gives the open assignments of classes to those who have joined since. Without a user, it looks at everybody.
-- name: AssigneeAddJoiners :many
INSERT INTO assignees (club_id, assignment_id, user_id)
SELECT DISTINCT a.club_id, a.id, m.user_id FROM assignments a
JOIN clubs c ON c.id = a.club_id
JOIN registrations r ON r.root_id = a.root_id AND r.status = 'CONFIRMED'
JOIN club_members m ON m.club_id = r.club_id AND m.user_id = r.user_id
LEFT JOIN occurrences o ON o.id = r.occurrence_id
WHERE NOT a.is_withdrawn AND (a.due IS NULL OR a.due >= timezone(c.timezone, @now::timestamptz)::date)
  AND (o.id IS NULL OR o.ends_at > @now::timestamptz) AND m.user_id = coalesce(sqlc.narg(user_id), m.user_id)
ON CONFLICT DO NOTHING RETURNING assignment_id, user_id;

-- name: AssigneeList :many
SELECT assignment_id, user_id FROM assignees WHERE assignment_id = ANY(@ids::uuid[]) AND NOT is_removed;

-- name: AssigneeListOfUser :many
SELECT sqlc.embed(a), sqlc.embed(p), c.name AS club_name, c.timezone, coalesce(author.name, c.name)::text AS set_by,
       EXISTS (SELECT FROM plan_shares s WHERE s.club_id = p.club_id AND s.user_id = p.user_id) AS is_shared
FROM assignees p JOIN assignments a ON a.id = p.assignment_id JOIN clubs c ON c.id = a.club_id
LEFT JOIN users author ON author.id = a.created_by
WHERE p.user_id = @user_id AND a.id = coalesce(sqlc.narg(id), a.id) ORDER BY a.id DESC LIMIT @row_limit::int;

-- The people who share, and whose plan has not followed a change or is newer than an open assignment.
-- name: AssigneeListOutdated :many
SELECT p.assignment_id, p.user_id FROM assignees p
JOIN plan_shares s ON s.club_id = p.club_id AND s.user_id = p.user_id
JOIN assignments a ON a.id = p.assignment_id JOIN clubs c ON c.id = a.club_id JOIN users u ON u.id = p.user_id
WHERE u.active_plan_id IS NOT NULL AND p.user_id = coalesce(sqlc.narg(user_id), p.user_id) AND a.id = coalesce(sqlc.narg(id), a.id)
  AND (p.applied_version < a.version OR p.applied_plan_id IS DISTINCT FROM u.active_plan_id AND NOT a.is_withdrawn
       AND (a.due IS NULL OR a.due >= timezone(c.timezone, @now::timestamptz)::date))
ORDER BY a.due, a.id;

-- name: AssigneeMarkApplied :exec
UPDATE assignees p SET applied_version = @version, applied_plan_id = (SELECT u.active_plan_id FROM users u WHERE u.id = p.user_id)
WHERE p.assignment_id = @assignment_id AND p.user_id = @user_id;

-- name: AssigneeExists :one
SELECT EXISTS (SELECT FROM assignees WHERE user_id = $1);
