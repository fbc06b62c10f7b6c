-- name: CalendarSnapshot :one
SELECT pg_current_snapshot()::text;

-- Whether a transaction that had not ended at the snapshot has changed one of the subjects on these days. A database
-- that has been put back to an earlier state counts as changed. The subqueries keep the values from the planner, which
-- would otherwise plan this anew each time.
-- name: CalendarChangedSince :one
WITH since AS MATERIALIZED (SELECT sqlc.arg(since)::text::pg_snapshot AS snapshot)
SELECT pg_current_snapshot()::text AS snapshot,
       (pg_snapshot_xmax(pg_current_snapshot()) < pg_snapshot_xmax(since.snapshot) OR EXISTS (
           SELECT FROM calendar_changes
           WHERE xact >= pg_snapshot_xmin(since.snapshot) AND xact < pg_snapshot_xmax(pg_current_snapshot())
             AND NOT pg_visible_in_snapshot(xact, since.snapshot)
             AND subject_id = ANY(ARRAY(SELECT unnest(@subject_ids::uuid[])))
             AND days && (SELECT utc_days(@range_start::timestamptz, @range_end::timestamptz))
       ))::boolean AS has_changed
FROM since;

-- Replaces each subject's rows with one that covers them all, so that a page which has not seen them yet is still told.
-- name: CalendarCompactChanges :exec
WITH removed AS (
    DELETE FROM calendar_changes
    WHERE subject_id IN (SELECT subject_id FROM calendar_changes GROUP BY subject_id HAVING count(*) > 1)
    RETURNING subject_id, days
)
INSERT INTO calendar_changes (subject_id, days) SELECT subject_id, range_merge(range_agg(days)) FROM removed GROUP BY subject_id;
