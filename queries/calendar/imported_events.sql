-- For each uid its live event, or failing that the one that was deleted last.
-- name: ImportedEventList :many
SELECT DISTINCT ON (e.uid) e.uid, e.id, e.is_hire, (e.deleted_at IS NOT NULL)::boolean AS is_deleted, i.fingerprint, i.exdates,
       EXISTS (
           SELECT FROM events part
           WHERE part.root_id = e.root_id AND part.id <> e.id AND part.parent_event_id IS NULL AND part.deleted_at IS NULL
       ) AS is_split
FROM events e LEFT JOIN imported_events i ON i.event_id = e.id
WHERE e.club_id = @club_id AND e.parent_event_id IS NULL AND e.uid = ANY(@uids::text[])
ORDER BY e.uid, e.deleted_at DESC NULLS FIRST;

-- name: ImportedEventUpsert :exec
INSERT INTO imported_events (club_id, event_id, fingerprint, exdates) VALUES ($1, $2, $3, $4)
ON CONFLICT (event_id) DO UPDATE SET fingerprint = excluded.fingerprint, exdates = excluded.exdates;
