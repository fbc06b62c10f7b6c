-- Returns those that had not been claimed before.
-- name: ReminderClaim :many
INSERT INTO reminders (subject_id, starts_at)
SELECT unnest(@subject_ids::uuid[]), unnest(@starts::timestamptz[]) ORDER BY 2, 1
ON CONFLICT DO NOTHING
RETURNING *;

-- name: ReminderDeleteOld :exec
DELETE FROM reminders WHERE starts_at < @before;
