-- name: ClassMarkGet :one
SELECT kind FROM class_marks WHERE root_id = $1;

-- name: ClassMarkSet :exec
INSERT INTO class_marks (root_id, club_id, kind) VALUES ($1, $2, $3) ON CONFLICT (root_id) DO UPDATE SET kind = excluded.kind;

-- name: ClassMarkDelete :exec
DELETE FROM class_marks WHERE root_id = $1;

-- Without a coach, it finds any event of the club.
-- name: ClassMarkGetEvent :one
SELECT e.root_id, (e.event_type <> 'BLOCK' AND NOT e.is_hire)::boolean AS is_class FROM events e
WHERE e.club_id = @club_id AND e.id = @id AND e.deleted_at IS NULL AND (sqlc.narg(coach_id)::uuid IS NULL
    OR EXISTS (SELECT FROM occurrences o WHERE o.root_id = e.root_id AND o.coach_id = sqlc.narg(coach_id)));

-- The dates of marked classes on which a person has a confirmed place.
-- name: ClassMarkListBooked :many
SELECT o.id, o.starts_at, o.ends_at, e.title, m.kind, c.short_name AS club_short_name, c.name AS club_name,
       EXISTS (SELECT FROM attendance t WHERE t.registration_id = r.id AND t.occurrence_id = o.id AND NOT t.attended) AS was_missed
FROM registrations r
JOIN class_marks m ON m.root_id = r.root_id
JOIN occurrences o ON o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id)
JOIN events e ON e.id = o.source_id
JOIN clubs c ON c.id = r.club_id
WHERE r.user_id = @user_id::uuid AND r.status = 'CONFIRMED' AND o.cancelled_at IS NULL AND NOT o.all_day AND o.starts_at < o.ends_at
  AND o.starts_at >= @range_start AND o.starts_at < @range_end AND (r.occurrence_id IS NOT NULL OR o.ends_at > r.created_at)
  AND NOT EXISTS (SELECT FROM absences b WHERE b.registration_id = r.id AND b.occurrence_id = o.id)
ORDER BY o.starts_at, o.id;

-- The dates of marked classes in a person's clubs that have room for them. Somebody without a birth date counts as 18.
-- name: ClassMarkListOpen :many
SELECT o.id, o.starts_at, o.ends_at, e.title, m.kind, c.short_name AS club_short_name, c.name AS club_name, false AS was_missed
FROM club_members p
JOIN users u ON u.id = p.user_id
JOIN class_marks m ON m.club_id = p.club_id
JOIN occurrences o ON o.root_id = m.root_id
JOIN events e ON e.id = o.source_id
JOIN clubs c ON c.id = p.club_id
WHERE p.user_id = @user_id AND m.kind = ANY(@kinds::text[]) AND e.event_type = 'BOOKABLE'
  AND o.cancelled_at IS NULL AND NOT o.all_day AND o.starts_at < o.ends_at AND (o.capacity IS NULL OR o.taken < o.capacity)
  AND o.starts_at >= @range_start AND o.starts_at < @range_end
  AND coalesce(extract(year FROM age(o.starts_at, coalesce(p.birth_date, u.birth_date))), 18)
      BETWEEN coalesce(e.min_age, 0) AND coalesce(e.max_age, 200)
ORDER BY o.starts_at, o.id LIMIT @row_limit::int;
