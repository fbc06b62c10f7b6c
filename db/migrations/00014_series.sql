-- +goose Up
ALTER TABLE events
    ADD cancellation_id uuid, -- shared by the parts of a split series that were deleted together, to restore them together
    ADD closed_from     date, -- with closed_to, the whole days of the closure that this block was cut from
    ADD closed_to       date,
    ADD CHECK ((closed_from IS NULL) = (closed_to IS NULL));

-- A block that was cut from a closure runs between a midnight and the edge of something else on its resource.
UPDATE events e
SET closed_from = e.local_start::date, closed_to = ((e.ends_at - interval '1 second') AT TIME ZONE e.timezone)::date
WHERE e.event_type = 'BLOCK' AND NOT e.all_day AND e.rrule = '' AND e.parent_event_id IS NULL AND e.coach_id IS NULL
  AND e.is_blocking AND e.starts_at < e.ends_at
  AND CASE WHEN e.timezone IN (SELECT name FROM pg_timezone_names) THEN EXISTS (
      SELECT FROM event_resources r JOIN claims c ON c.holder_id = r.resource_id AND c.is_blocking
      WHERE r.event_id = e.id
        AND (c.ends_at = e.starts_at AND c.starts_at <= e.created_at AND (e.ends_at AT TIME ZONE e.timezone)::time = '00:00'
             OR c.starts_at = e.ends_at AND e.local_start::time = '00:00')
  ) END;
