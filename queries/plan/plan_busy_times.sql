-- name: PlanBusyTimeGet :one
SELECT * FROM plan_busy_times WHERE user_id = $1 AND plan_id = $2;

-- name: PlanBusyTimeSet :exec
INSERT INTO plan_busy_times (plan_id, user_id, starts, ends, clashing) VALUES ($1, $2, $3, $4, $5)
ON CONFLICT (plan_id) DO UPDATE SET starts = excluded.starts, ends = excluded.ends, clashing = excluded.clashing;

-- The dates of RegistrationListDates, with only what planning needs, and with one row for all that share their details.
-- name: PlanListBookedDates :many
WITH mine AS MATERIALIZED (
    SELECT id, root_id, occurrence_id, created_at FROM registrations
    WHERE user_id = @user_id::uuid AND status <> 'CANCELLED' AND (expires_at IS NULL OR expires_at > @now::timestamptz)
), dates AS (
    SELECT o.id, o.source_id, o.all_day, o.starts_at, o.ends_at, o.cancelled_at FROM mine JOIN occurrences o ON o.id = mine.occurrence_id
    UNION ALL
    SELECT o.id, o.source_id, o.all_day, o.starts_at, o.ends_at, o.cancelled_at
    FROM mine JOIN occurrences o ON o.root_id = mine.root_id AND o.ends_at > mine.created_at
    WHERE mine.occurrence_id IS NULL AND NOT EXISTS (SELECT FROM absences b WHERE b.registration_id = mine.id AND b.occurrence_id = o.id)
), grouped AS (
    SELECT source_id, all_day, array_agg(id) AS ids, array_agg(starts_at) AS starts, array_agg(ends_at) AS ends FROM dates
    WHERE cancelled_at IS NULL AND starts_at < @range_end::timestamptz AND ends_at > @range_start::timestamptz
    GROUP BY source_id, all_day
)
SELECT e.title, e.timezone, c.short_name AS club_short_name, g.all_day,
       g.ids::uuid[] AS ids, g.starts::timestamptz[] AS starts, g.ends::timestamptz[] AS ends
FROM grouped g JOIN events e ON e.id = g.source_id JOIN clubs c ON c.id = e.club_id ORDER BY e.id;
