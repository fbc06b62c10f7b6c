-- For each uid its live event, or failing that the one that was deleted last. An event that shared its uid with others in
-- a file is stored with a digest after it, and is found by the file's uid too.
-- name: ImportedEventList :many
SELECT DISTINCT ON (e.uid) e.uid, e.id, e.is_hire, e.starts_at,
       (CASE WHEN e.uid = ANY(@uids::text[]) THEN e.uid ELSE left(e.uid, -33) END)::text AS file_uid,
       (e.deleted_at IS NOT NULL)::boolean AS is_deleted, i.fingerprint, i.exdates,
       EXISTS (
           SELECT FROM events part
           WHERE part.root_id = e.root_id AND part.id <> e.id AND part.parent_event_id IS NULL AND part.deleted_at IS NULL
       ) AS is_split
FROM events e LEFT JOIN imported_events i ON i.event_id = e.id
WHERE e.club_id = @club_id AND e.parent_event_id IS NULL
  AND (e.uid = ANY(@uids::text[]) OR e.uid ~ '-[0-9a-f]{32}$' AND left(e.uid, -33) = ANY(@uids::text[]))
ORDER BY e.uid, e.deleted_at DESC NULLS FIRST;

-- name: ImportedEventUpsert :exec
INSERT INTO imported_events (club_id, event_id, fingerprint, exdates) VALUES ($1, $2, $3, $4)
ON CONFLICT (event_id) DO UPDATE SET fingerprint = excluded.fingerprint, exdates = excluded.exdates;
