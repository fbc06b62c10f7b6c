-- name: PaymentAccountUpsert :exec
INSERT INTO payment_accounts (club_id, provider, sealed_access_token, sealed_webhook_secret) VALUES ($1, $2, $3, $4)
ON CONFLICT (club_id, provider) DO UPDATE SET sealed_access_token = $3, sealed_webhook_secret = $4, last_webhook = 'none';

-- name: PaymentAccountGet :one
SELECT * FROM payment_accounts WHERE club_id = $1 AND provider = $2;

-- A club's payment events are applied one at a time, so that none can miss what another is storing.
-- name: PaymentAccountLock :exec
SELECT FROM payment_accounts WHERE club_id = $1 AND provider = $2 FOR UPDATE;

-- It writes only a change, so that a usual webhook takes no lock here.
-- name: PaymentAccountNoteWebhook :exec
UPDATE payment_accounts SET last_webhook = @outcome WHERE club_id = @club_id AND provider = @provider AND last_webhook <> @outcome;

-- name: PaymentAccountListAll :many
SELECT sqlc.embed(a), c.name AS club_name FROM payment_accounts a JOIN clubs c ON c.id = a.club_id ORDER BY c.name, a.provider;
