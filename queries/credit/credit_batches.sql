-- Issues the batches whose once_key is new, each with its ledger row. The nil UUID and the empty key stand for null.
-- name: CreditBatchIssue :execrows
WITH issued AS (
    INSERT INTO credit_batches (id, club_id, user_id, source, amount, expires_at, product_id, order_id, membership_id, once_key, created_at)
    SELECT unnest(@ids::uuid[]), unnest(@club_ids::uuid[]), unnest(@user_ids::uuid[]), unnest(@sources::text[])::credit_source,
           unnest(@amounts::int[]), unnest(@expiries::timestamptz[]),
           nullif(unnest(@product_ids::uuid[]), '00000000-0000-0000-0000-000000000000'),
           nullif(unnest(@order_ids::uuid[]), '00000000-0000-0000-0000-000000000000'),
           nullif(unnest(@membership_ids::uuid[]), '00000000-0000-0000-0000-000000000000'),
           nullif(unnest(@once_keys::text[]), ''), @now::timestamptz
    ON CONFLICT (club_id, once_key) WHERE once_key IS NOT NULL DO NOTHING
    RETURNING id, club_id, amount, order_id
)
INSERT INTO credit_ledger (club_id, batch_id, kind, change, order_id, actor_id, reason, created_at)
SELECT club_id, id, 'issued', amount, order_id, sqlc.narg(actor_id)::uuid, @reason::text, @now::timestamptz FROM issued;

-- name: CreditBatchList :many
SELECT * FROM credit_batches WHERE user_id = @user_id::uuid AND club_id = @club_id ORDER BY expires_at, id;

-- In the order of spending, which is also the order of locking.
-- name: CreditBatchLock :many
SELECT * FROM credit_batches WHERE user_id = @user_id::uuid AND club_id = @club_id AND is_active ORDER BY expires_at, id FOR NO KEY UPDATE;

-- What a person can spend: their own batches, and their guardians' that cover dependants.
-- name: CreditBatchListUsable :many
SELECT b.* FROM users u JOIN credit_batches b ON b.user_id = ANY(u.guardian_ids || u.id)
WHERE u.id = @user_id AND b.club_id = @club_id AND (b.user_id = u.id OR credits_are_shared(b.order_id, b.product_id, b.membership_id))
ORDER BY b.expires_at, b.id;

-- name: CreditBatchLockUsable :many
SELECT b.* FROM users u JOIN credit_batches b ON b.user_id = ANY(u.guardian_ids || u.id)
WHERE u.id = @user_id AND b.club_id = @club_id AND b.is_active
  AND (b.user_id = u.id OR credits_are_shared(b.order_id, b.product_id, b.membership_id))
ORDER BY b.expires_at, b.id FOR NO KEY UPDATE OF b;

-- Changes a batch's count and writes the ledger, so that neither can happen alone.
-- name: CreditBatchChange :exec
WITH changed AS (
    UPDATE credit_batches SET consumed = consumed - @change::int WHERE credit_batches.id = @batch_id RETURNING id, club_id
)
INSERT INTO credit_ledger (club_id, batch_id, kind, change, order_id, actor_id, reason, created_at)
SELECT club_id, id, @kind::ledger_kind, @change::int, sqlc.narg(order_id)::uuid, sqlc.narg(actor_id)::uuid, @reason::text, @now::timestamptz
FROM changed;

-- Frees its key, so that a period that is refunded and bought again has a batch again.
-- name: CreditBatchDeactivate :exec
UPDATE credit_batches SET is_active = false, once_key = NULL WHERE id = $1;

-- name: CreditBatchDeactivateExpired :one
WITH expired AS (
    UPDATE credit_batches SET is_active = false
    WHERE id IN (SELECT b.id FROM credit_batches b WHERE b.is_active AND b.expires_at <= @now LIMIT @row_limit::int FOR NO KEY UPDATE SKIP LOCKED)
    RETURNING id, club_id, consumed - amount AS change, expires_at
), recorded AS (
    INSERT INTO credit_ledger (club_id, batch_id, kind, change, reason, created_at)
    SELECT club_id, id, 'expired', change, '', expires_at FROM expired WHERE change <> 0
)
SELECT count(*)::int FROM expired;

-- Gives an order's credits back as a new batch, which is like the old one in all but its size and its expiry.
-- name: CreditBatchReplace :exec
WITH made AS (
    INSERT INTO credit_batches (
        id, club_id, user_id, source, amount, expires_at, product_id, order_id, membership_id, created_at, replaces_id, returned_from
    )
    SELECT @id, b.club_id, b.user_id, b.source, @amount, @expires_at, b.product_id, b.order_id, b.membership_id, @now, b.id, @order_id::uuid
    FROM credit_batches b WHERE b.id = @replaces_id
    RETURNING id, club_id, amount, returned_from, created_at
)
INSERT INTO credit_ledger (club_id, batch_id, kind, change, order_id, reason, created_at)
SELECT club_id, id, 'returned', amount, returned_from, '', created_at FROM made;

-- name: CreditBatchWriteOff :exec
WITH open AS (
    SELECT id, club_id, consumed - amount AS change FROM credit_batches
    WHERE user_id = @user_id::uuid AND is_active AND expires_at > @now AND consumed < amount
    ORDER BY expires_at, id FOR NO KEY UPDATE
), emptied AS (
    UPDATE credit_batches SET consumed = amount, is_active = false WHERE id IN (SELECT id FROM open)
)
INSERT INTO credit_ledger (club_id, batch_id, kind, change, reason, created_at)
SELECT club_id, id, 'written_off', change, '', @now FROM open;
