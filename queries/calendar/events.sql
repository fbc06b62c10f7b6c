-- Every column in table order, so that an Event converts straight to the parameters.
-- name: EventUpsert :exec
INSERT INTO events (
    id, club_id, uid, root_id, parent_event_id, recurrence_id, title, description, starts_at, ends_at, local_start,
    all_day, timezone, rrule, exdates, color, background_color, event_type, is_blocking, is_public, max_participants,
    registration_type, coach_id, created_by, version, created_at, updated_at, deleted_at,
    opens_before_min, closes_before_min, free_cancel_min, is_hire, hired_by, product_id, credit_cost, credit_pack_id,
    members_only, cancellation_id, closed_from, closed_to, min_age, max_age, is_closure, lesson_min, gap_min
) VALUES (
    $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25,
    $26, $27, $28, $29, $30, $31, $32, $33, $34, $35, $36, $37, $38, $39, $40, $41, $42, $43, $44, $45
) ON CONFLICT (id) DO UPDATE SET
    uid = $3, title = $7, description = $8, starts_at = $9, ends_at = $10,
    local_start = $11, all_day = $12, timezone = $13, rrule = $14, exdates = $15, color = $16, background_color = $17,
    event_type = $18, is_blocking = $19, is_public = $20, max_participants = $21, registration_type = $22,
    coach_id = $23, version = $25, updated_at = $27, deleted_at = $28, opens_before_min = $29, closes_before_min = $30,
    free_cancel_min = $31, product_id = $34, credit_cost = $35, credit_pack_id = $36, members_only = $37,
    cancellation_id = $38, closed_from = $39, closed_to = $40, min_age = $41, max_age = $42,
    is_closure = $43, lesson_min = $44, gap_min = $45;

-- Not part of the upsert: naming a unique key's columns there would make it wait for each booking that refers to the event.
-- name: EventSetOverrideKey :exec
UPDATE events SET parent_event_id = $2, recurrence_id = $3 WHERE id = $1;

-- name: EventGet :one
SELECT * FROM events WHERE club_id = $1 AND id = $2;

-- Whoever changes a series' dates or its league members takes this lock before those on its occurrences.
-- name: EventLockRoot :exec
SELECT FROM events WHERE id = $1 FOR NO KEY UPDATE;

-- name: EventListSeries :many
SELECT sqlc.embed(events),
       ARRAY(SELECT resource_id FROM event_resources r WHERE r.event_id = events.id ORDER BY resource_id)::uuid[] AS resource_ids
FROM events WHERE events.club_id = @club_id AND (events.id = @id OR events.parent_event_id = @id)
ORDER BY events.recurrence_id NULLS FIRST;

-- The events that a series has been split into, deleted ones too.
-- name: EventListParts :many
SELECT * FROM events WHERE root_id = $1 AND parent_event_id IS NULL ORDER BY starts_at, id;

-- The series that have whole days on this zone's calendar, and the blocks that were cut from such days.
-- name: EventListWithWholeDays :many
SELECT DISTINCT coalesce(parent_event_id, id)::uuid AS id FROM events
WHERE club_id = @club_id AND timezone = @timezone AND (all_day OR closed_from IS NOT NULL)
  AND (rrule <> '' OR ends_at > @ends_after)
ORDER BY 1;

-- name: EventListRecurring :many
SELECT * FROM events WHERE club_id = $1 AND rrule <> '' AND deleted_at IS NULL ORDER BY created_at, id;

-- name: EventSearch :many
SELECT sqlc.embed(events),
       ARRAY(SELECT resource_id FROM event_resources r WHERE r.event_id = events.id ORDER BY resource_id)::uuid[] AS resource_ids
FROM events
WHERE events.club_id = @club_id AND parent_event_id IS NULL AND NOT is_hire AND (deleted_at IS NOT NULL) = @deleted::boolean
  AND strpos(lower(title), lower(@search)) > 0
  AND (sqlc.narg(coach_id)::uuid IS NULL OR coach_id = sqlc.narg(coach_id))
ORDER BY updated_at DESC, events.id
LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: EventSetRegistrationType :exec
UPDATE events SET registration_type = $2, version = version + 1 WHERE root_id = $1 AND registration_type <> $2;

-- name: EventDeleteOverrides :exec
DELETE FROM events WHERE club_id = @club_id AND id = ANY(@ids::uuid[]) AND parent_event_id IS NOT NULL;
