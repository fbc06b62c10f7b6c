-- name: AssignmentUpsert :exec
INSERT INTO assignments (id, club_id, created_by, root_id, work, due, repeats, is_template, is_withdrawn, version, created_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
ON CONFLICT (id) DO UPDATE SET work = $5, due = $6, repeats = $7, is_template = $8, is_withdrawn = $9, version = $10;

-- name: AssignmentLock :one
SELECT * FROM assignments WHERE id = $1 FOR NO KEY UPDATE;

-- Without a coach, these are all of the club's. A coach has those that they set, and those of their classes.
-- name: AssignmentList :many
SELECT a.* FROM assignments a
WHERE a.club_id = @club_id AND a.id = coalesce(sqlc.narg(id), a.id)
  AND (sqlc.narg(coach_id)::uuid IS NULL OR a.created_by = sqlc.narg(coach_id)
       OR EXISTS (SELECT FROM events e WHERE e.root_id = a.root_id AND e.coach_id = sqlc.narg(coach_id)))
  AND (a.is_template OR NOT @only_templates::boolean)
ORDER BY a.is_withdrawn, a.id DESC LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: AssignmentListToRepeat :many
SELECT a.id, c.timezone FROM assignments a JOIN clubs c ON c.id = a.club_id
WHERE a.repeats AND a.due < timezone(c.timezone, @now::timestamptz)::date;

-- name: AssignmentListClasses :many
SELECT DISTINCT ON (e.title, e.root_id) e.root_id, e.title
FROM occurrences o JOIN events e ON e.id = o.event_id
WHERE o.club_id = @club_id AND o.ends_at > @now AND o.cancelled_at IS NULL AND e.event_type <> 'BLOCK' AND NOT e.is_hire
  AND o.starts_at < @range_end
  AND (sqlc.narg(coach_id)::uuid IS NULL OR o.coach_id = sqlc.narg(coach_id))
ORDER BY e.title, e.root_id LIMIT @row_limit::int;

-- name: AssignmentGetClass :one
SELECT e.root_id FROM events e
WHERE e.club_id = @club_id AND e.id = @id AND e.deleted_at IS NULL AND (sqlc.narg(coach_id)::uuid IS NULL
    OR EXISTS (SELECT FROM occurrences o WHERE o.root_id = e.root_id AND o.coach_id = sqlc.narg(coach_id)));

-- A class's people have a place in the whole of it, or on a date to come.
-- name: AssignmentListClassPeople :many
SELECT DISTINCT m.user_id FROM registrations r
JOIN club_members m ON m.club_id = r.club_id AND m.user_id = r.user_id
LEFT JOIN occurrences o ON o.id = r.occurrence_id
WHERE r.root_id = @root_id AND r.status = 'CONFIRMED' AND (o.id IS NULL OR o.ends_at > @now::timestamptz);

-- name: AssignmentListSessions :many
SELECT * FROM plan_sessions WHERE assignment_id = ANY(@ids::uuid[]) AND kind <> 'review' ORDER BY starts_at, id;

-- name: AssignmentListLogs :many
SELECT g.* FROM training_logs g JOIN plan_sessions s ON s.id = g.session_id
WHERE s.assignment_id = @id::uuid ORDER BY g.date DESC, g.id LIMIT @row_limit::int;
