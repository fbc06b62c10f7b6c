-- name: RegistrationInsert :exec
INSERT INTO registrations (id, club_id, user_id, root_id, occurrence_id, status, expires_at, created_at, confirmed_at, needs_membership,
                           is_make_up, is_partner, guest_fee, guests)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14);

-- name: RegistrationSetStatus :exec
UPDATE registrations
SET status = $2, expires_at = $3, confirmed_at = $4, cancelled_at = $5, cancel_reason = $6, needs_membership = $7
WHERE id = $1;

-- name: RegistrationGet :one
SELECT * FROM registrations WHERE id = $1;

-- All that one person has had on a date, or with a null date in a league, cancelled ones too.
-- name: RegistrationListOfAttendee :many
SELECT * FROM registrations
WHERE user_id = @user_id::uuid AND root_id = @root_id AND occurrence_id IS NOT DISTINCT FROM sqlc.narg(occurrence_id)::uuid;

-- An inventory is known by its occurrence's id or, for a league, by its root's.
-- name: RegistrationListWaiting :many
SELECT * FROM registrations
WHERE coalesce(occurrence_id, root_id) = @inventory_id::uuid AND status = 'WAITLISTED'
ORDER BY id;

-- name: RegistrationInventoryState :one
SELECT EXISTS (
    SELECT FROM events e JOIN occurrences o ON o.source_id = e.id
    WHERE o.id = @occurrence_id AND e.id = @source_id AND e.version = @version
) AS is_current, EXISTS (
    SELECT FROM registrations r WHERE coalesce(r.occurrence_id, r.root_id) = @inventory_id::uuid AND r.expires_at <= @now::timestamptz
) AS has_lapsed;

-- name: RegistrationListLapsedOf :many
SELECT * FROM registrations
WHERE coalesce(occurrence_id, root_id) = @inventory_id::uuid AND expires_at <= @now::timestamptz
ORDER BY id;

-- name: RegistrationListCancelledAt :many
SELECT * FROM registrations
WHERE root_id = @root_id AND cancelled_at = @cancelled_at::timestamptz AND cancel_reason = @cancel_reason
ORDER BY confirmed_at NULLS LAST, id;

-- name: RegistrationListLapsed :many
SELECT * FROM registrations WHERE expires_at <= @now::timestamptz ORDER BY expires_at LIMIT 1000;

-- name: RegistrationListLiveOn :many
SELECT * FROM registrations
WHERE root_id = @root_id AND (occurrence_id IS NULL OR occurrence_id = ANY(@occurrence_ids::uuid[])) AND status <> 'CANCELLED'
ORDER BY id;

-- name: RegistrationCountLeague :one
SELECT count(*)::int FROM registrations
WHERE root_id = $1 AND occurrence_id IS NULL AND status <> 'CANCELLED' AND status <> 'WAITLISTED';

-- name: RegistrationExistsToCome :one
SELECT EXISTS (
    SELECT FROM registrations r LEFT JOIN occurrences o ON o.id = r.occurrence_id
    WHERE r.root_id = @root_id AND r.status <> 'CANCELLED' AND (o.id IS NULL OR o.starts_at > @now)
);

-- name: RegistrationCountHires :one
SELECT count(*)::int FROM registrations r JOIN occurrences o ON o.id = r.occurrence_id JOIN events e ON e.id = o.source_id
WHERE r.user_id = @user_id::uuid AND r.club_id = @club_id AND r.status <> 'CANCELLED' AND NOT r.is_partner
  AND e.is_hire AND o.ends_at > @now;

-- A league member is on the roster of each date that they had joined by, and had not left before.
-- name: RegistrationListRoster :many
SELECT sqlc.embed(r), coalesce(u.name, '') AS name, coalesce(u.email, '') AS email, a.attended,
       EXISTS (SELECT FROM absences b WHERE b.registration_id = r.id AND b.occurrence_id = @occurrence_id::uuid) AS is_excused
FROM registrations r
LEFT JOIN users u ON u.id = r.user_id
LEFT JOIN attendance a ON a.registration_id = r.id AND a.occurrence_id = @occurrence_id::uuid
WHERE r.root_id = @root_id AND r.cancel_reason <> 'merged' AND (
    r.occurrence_id = @occurrence_id::uuid
    OR r.occurrence_id IS NULL AND r.created_at < @ends_at AND (r.cancelled_at IS NULL OR r.cancelled_at > @starts_at::timestamptz)
)
ORDER BY r.id;

-- Each date that a person's live registrations cover, a league's one by one.
-- name: RegistrationListDates :many
WITH mine AS MATERIALIZED (
    SELECT id, root_id, occurrence_id, created_at FROM registrations
    WHERE user_id = @user_id::uuid AND status <> 'CANCELLED' AND (expires_at IS NULL OR expires_at > @now::timestamptz)
), dates AS MATERIALIZED (
    SELECT mine.id AS registration_id, single.id AS occurrence_id, single.starts_at FROM mine CROSS JOIN LATERAL (
        SELECT o.id, o.starts_at FROM occurrences o
        WHERE o.id = mine.occurrence_id AND o.cancelled_at IS NULL AND o.starts_at < @range_end::timestamptz AND o.ends_at > @range_start::timestamptz
        OFFSET 0 -- keeps this one index probe a row
    ) single
    UNION ALL
    SELECT mine.id, course.id, course.starts_at FROM mine CROSS JOIN LATERAL (
        SELECT o.id, o.starts_at FROM occurrences o
        WHERE o.root_id = mine.root_id AND o.ends_at > mine.created_at AND o.cancelled_at IS NULL
          AND o.starts_at < @range_end::timestamptz AND o.ends_at > @range_start::timestamptz
          AND NOT EXISTS (SELECT FROM absences b WHERE b.registration_id = mine.id AND b.occurrence_id = o.id)
        ORDER BY o.starts_at LIMIT @course_limit::int
    ) course
    WHERE mine.occurrence_id IS NULL
    ORDER BY starts_at, occurrence_id LIMIT @row_limit::int
)
SELECT sqlc.embed(r), sqlc.embed(o), e.title, c.short_name AS club_short_name, c.name AS club_name, c.timezone AS club_timezone,
       e.timezone AS event_timezone,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources
FROM dates
JOIN registrations r ON r.id = dates.registration_id
JOIN occurrences o ON o.id = dates.occurrence_id
JOIN events e ON e.id = o.source_id
JOIN clubs c ON c.id = r.club_id
ORDER BY o.starts_at, o.id;

-- Every registration once, a league with its nearest date.
-- name: RegistrationListOfUser :many
SELECT sqlc.embed(r), sqlc.embed(o), e.title, c.short_name AS club_short_name, c.name AS club_name, c.timezone AS club_timezone,
       e.timezone AS event_timezone,
       ARRAY(SELECT title FROM resources WHERE id = ANY(o.resource_ids) ORDER BY position, id)::text[] AS resources
FROM registrations r
JOIN occurrences o ON o.id = coalesce(r.occurrence_id, (
    SELECT n.id FROM occurrences n WHERE n.root_id = r.root_id
    ORDER BY n.cancelled_at IS NOT NULL, n.starts_at <= @now::timestamptz, abs(extract(epoch FROM n.starts_at - @now::timestamptz)) LIMIT 1
))
JOIN events e ON e.id = o.source_id
JOIN clubs c ON c.id = r.club_id
WHERE r.user_id = @user_id::uuid AND r.club_id = coalesce(sqlc.narg(club_id)::uuid, r.club_id)
ORDER BY r.id DESC
LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: RegistrationListLiveOfUser :many
SELECT * FROM registrations WHERE user_id = ANY(ARRAY(SELECT unnest(@user_ids::uuid[]))) AND club_id = @club_id AND status <> 'CANCELLED';

-- Someone who booked after the reminder was due has just had a confirmation, and gets none.
-- name: RegistrationListToRemind :many
SELECT r.id, r.user_id, sqlc.embed(o), e.title, sqlc.embed(c)
FROM clubs c
JOIN occurrences o ON o.club_id = c.id AND o.cancelled_at IS NULL AND o.starts_at > @now
    AND tstzrange(o.starts_at, o.ends_at) && tstzrange(@now, sqlc.arg(now)::timestamptz + make_interval(mins => c.remind_min), '[]')
JOIN events e ON e.id = o.source_id
JOIN registrations r ON r.root_id = o.root_id AND (r.occurrence_id = o.id OR r.occurrence_id IS NULL)
WHERE c.remind_min > 0 AND r.status = 'CONFIRMED' AND r.user_id IS NOT NULL
  AND r.confirmed_at < o.starts_at - make_interval(mins => c.remind_min)
  AND NOT EXISTS (SELECT FROM absences b WHERE b.registration_id = r.id AND b.occurrence_id = o.id)
  AND NOT EXISTS (SELECT FROM reminders s WHERE s.starts_at = o.starts_at AND s.subject_id = r.id)
LIMIT @row_limit::int;

-- Makes the bookings for each of these people take turns. Their guardians' turns are taken too, because a family may share
-- a membership. The order keeps two bookings from deadlocking.
-- name: RegistrationAwaitTurns :exec
SELECT pg_advisory_xact_lock(hashtextextended('booking ' || people.id::text, 0)) FROM (
    SELECT DISTINCT unnest(u.guardian_ids || u.id) AS id FROM users u WHERE u.id = ANY(ARRAY(SELECT unnest(@user_ids::uuid[]))) ORDER BY 1
) people;

-- One of those who wait for each date or league that has a place free. Nobody in those lines could take it so far.
-- name: RegistrationListWaitingWithRoom :many
SELECT DISTINCT ON (coalesce(r.occurrence_id, r.root_id)) r.id FROM registrations r LEFT JOIN occurrences d ON d.id = r.occurrence_id
WHERE r.status = 'WAITLISTED' AND CASE
    WHEN d.id IS NOT NULL THEN d.starts_at > @now::timestamptz AND (d.capacity IS NULL OR d.taken < d.capacity)
    ELSE (
        SELECT bool_and(o.capacity IS NULL OR o.taken < o.capacity) FROM occurrences o
        WHERE o.root_id = r.root_id AND o.starts_at > @now::timestamptz AND o.cancelled_at IS NULL
    )
END;

-- name: RegistrationListToCome :many
SELECT r.id FROM registrations r LEFT JOIN occurrences o ON o.id = r.occurrence_id
WHERE r.user_id = @user_id::uuid AND r.club_id = @club_id AND r.status <> 'CANCELLED' AND (o.id IS NULL OR o.starts_at > @now::timestamptz)
ORDER BY r.id;

-- A hire gets a new date each time, so an earlier one of the same court and time is found by those.
-- name: RegistrationListCancelledHires :many
SELECT r.id FROM registrations r JOIN occurrences o ON o.id = r.occurrence_id
WHERE r.user_id = @user_id::uuid AND r.status = 'CANCELLED'
  AND o.starts_at = @starts_at AND o.ends_at = @ends_at AND o.resource_ids = @resource_ids::uuid[];

-- The places that two people both have in a club.
-- name: RegistrationListShared :many
SELECT a.id AS first_id, b.id AS second_id FROM registrations a
JOIN registrations b ON b.user_id = @second_user_id::uuid AND b.root_id = a.root_id AND b.occurrence_id IS NOT DISTINCT FROM a.occurrence_id
WHERE a.user_id = @first_user_id::uuid AND a.club_id = @club_id AND a.status <> 'CANCELLED' AND b.status <> 'CANCELLED'
ORDER BY a.root_id, a.occurrence_id;

-- What the desk wants to know of each person on a roster. A visit is any earlier date that they had a place for, and
-- were not marked absent from.
-- name: RegistrationRosterFacts :many
SELECT u.id AS user_id, (
    SELECT coalesce(sum(b.amount - b.consumed), 0) FROM credit_batches b
    WHERE b.user_id = u.id AND b.club_id = @club_id AND b.is_active AND b.expires_at > @now AND b.source <> 'make_up'
)::int AS credits, NOT EXISTS (
    SELECT FROM registrations r JOIN occurrences o ON o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id)
    WHERE r.user_id = u.id AND r.club_id = @club_id AND r.confirmed_at IS NOT NULL AND o.cancelled_at IS NULL
      AND o.starts_at < @starts_at AND (r.occurrence_id IS NOT NULL OR o.ends_at > r.created_at)
      AND (r.cancelled_at IS NULL OR r.cancelled_at > o.starts_at)
      AND NOT EXISTS (SELECT FROM attendance a WHERE a.occurrence_id = o.id AND a.registration_id = r.id AND NOT a.attended)
      AND NOT EXISTS (SELECT FROM absences x WHERE x.occurrence_id = o.id AND x.registration_id = r.id)
) AS is_first_visit
FROM users u WHERE u.id = ANY(@user_ids::uuid[]);
