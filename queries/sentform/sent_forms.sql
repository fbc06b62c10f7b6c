-- name: SentFormClaim :execrows
INSERT INTO sent_forms (fingerprint, sent_at) VALUES ($1, $2) ON CONFLICT DO NOTHING;

-- name: SentFormLedTo :one
SELECT led_to FROM sent_forms WHERE fingerprint = $1;

-- name: SentFormFinish :exec
UPDATE sent_forms SET led_to = @led_to::text WHERE fingerprint = @fingerprint;

-- name: SentFormRelease :exec
DELETE FROM sent_forms WHERE fingerprint = $1;

-- name: SentFormDeleteOld :exec
DELETE FROM sent_forms WHERE sent_at < $1;
