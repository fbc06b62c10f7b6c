-- name: PaymentAccountUpsert :exec
INSERT INTO payment_accounts (club_id, provider, sealed_access_token, sealed_webhook_secret) VALUES ($1, $2, $3, $4)
ON CONFLICT (club_id, provider) DO UPDATE SET sealed_access_token = $3, sealed_webhook_secret = $4;

-- name: PaymentAccountGet :one
SELECT * FROM payment_accounts WHERE club_id = $1 AND provider = $2;

-- A club's payment events are applied one at a time, so that none can miss what another is storing.
-- name: PaymentAccountLock :exec
SELECT FROM payment_accounts WHERE club_id = $1 AND provider = $2 FOR UPDATE;
