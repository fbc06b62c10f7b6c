-- name: EarlyWebhookInsert :exec
INSERT INTO early_webhooks (club_id, waits_for, event_id, event, created_at) VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING;

-- name: EarlyWebhookTake :many
DELETE FROM early_webhooks WHERE club_id = @club_id AND waits_for = ANY(@waits_for::text[]) RETURNING event;

-- name: EarlyWebhookDeleteOld :exec
DELETE FROM early_webhooks WHERE created_at < @before;
