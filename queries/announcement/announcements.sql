-- Every column in table order, so that an Announcement converts straight to the parameters.
-- name: AnnouncementInsert :exec
INSERT INTO announcements (id, club_id, subject, body, members_only, tier_names, class_title, recipients, created_by, created_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10);

-- name: AnnouncementList :many
SELECT sqlc.embed(a), coalesce((SELECT u.name FROM users u WHERE u.id = a.created_by), '')::text AS author
FROM announcements a WHERE a.club_id = @club_id ORDER BY a.id DESC LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: AnnouncementListOfAuthor :many
SELECT * FROM announcements WHERE created_by = @user_id::uuid ORDER BY id;

-- name: AnnouncementListEverybody :many
SELECT user_id FROM club_members WHERE club_id = $1;

-- Those who have a membership, or are covered by a guardian's. A paused one counts. No tier_ids means any type.
-- name: AnnouncementListMembers :many
SELECT DISTINCT covered.id::uuid FROM memberships m
JOIN tiers t ON t.id = m.tier_id
JOIN users holder ON holder.id = m.user_id
CROSS JOIN LATERAL unnest(CASE WHEN t.covers_dependants THEN holder.dependant_ids ELSE '{}'::uuid[] END || holder.id) AS covered(id)
WHERE m.club_id = @club_id AND m.is_active
  AND m.current_period_start <= @now::timestamptz AND (m.current_period_end > @now OR m.grace_until > @now)
  AND (coalesce(cardinality(@tier_ids::uuid[]), 0) = 0 OR m.tier_id = ANY(@tier_ids::uuid[]));

-- Those who have a place in the whole of a class, or on a date of it that is not over.
-- name: AnnouncementListClassPeople :many
SELECT DISTINCT r.user_id::uuid FROM registrations r LEFT JOIN occurrences o ON o.id = r.occurrence_id
WHERE r.root_id = @root_id AND r.user_id IS NOT NULL AND (o.id IS NULL OR o.ends_at > @now::timestamptz)
  AND (r.status = 'CONFIRMED' OR r.status = 'HELD' AND r.expires_at > @now);

-- Each class that somebody has a place in, with its next date.
-- name: AnnouncementListClasses :many
SELECT DISTINCT ON (e.title, o.root_id) o.root_id, e.title, o.starts_at
FROM occurrences o JOIN events e ON e.id = o.event_id
WHERE o.club_id = @club_id AND o.cancelled_at IS NULL AND o.taken > 0 AND NOT e.is_hire
  AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@now::timestamptz, NULL)
ORDER BY e.title, o.root_id, o.starts_at LIMIT @row_limit::int;
