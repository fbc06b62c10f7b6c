-- A page of the memberships that may be due a bill. BillLockDue has the whole rule.
-- name: BillListCandidates :many
SELECT m.id FROM memberships m
WHERE m.id > @after_id AND m.is_active AND m.subscription_id = '' AND NOT m.cancel_at_period_end
  AND (m.next_tier_id IS NOT NULL OR m.current_period_end <= (
    SELECT sqlc.arg(now)::timestamptz + interval '24 hours' * nullif(t.bill_days_ahead, 0) FROM tiers t WHERE t.id = m.tier_id))
ORDER BY m.id LIMIT @row_limit::int;

-- The memberships whose next period is to be billed now, each with the tier that it is to renew as. One that is changing
-- type is billed even if its own type sends no bills. One that was over long before it could be billed is left to lapse,
-- unless that is because its last bill was paid late. An order that the holder has made already serves as the bill.
-- OFFSET 0 keeps each test a look-up, which the planner would otherwise make a join with a table that is growing.
-- name: BillLockDue :many
SELECT sqlc.embed(m), sqlc.embed(next), c.timezone, c.name AS club_name, c.payment_provider,
       coalesce(s.bank_details, '') AS bank_details, u.name AS holder, coalesce(m.payer_id, u.guardian_ids[1], u.id)::uuid AS payer_id
FROM memberships m
JOIN tiers t ON t.id = m.tier_id
JOIN tiers next ON next.id = coalesce(m.next_tier_id, m.tier_id)
JOIN clubs c ON c.id = m.club_id
JOIN users u ON u.id = m.user_id
LEFT JOIN book_settings s ON s.club_id = m.club_id
WHERE m.id = ANY(@ids::uuid[]) AND m.is_active AND m.subscription_id = '' AND NOT m.cancel_at_period_end
  AND (t.bill_days_ahead > 0 OR m.next_tier_id IS NOT NULL) AND u.name <> ''
  AND m.current_period_end <= sqlc.arg(now)::timestamptz + interval '24 hours' * coalesce(nullif(t.bill_days_ahead, 0), sqlc.arg(usual_days)::int)
  AND (coalesce(m.grace_until, m.current_period_end) > sqlc.arg(now)::timestamptz - interval '24 hours' * sqlc.arg(usual_days)::int
       OR m.current_period_end > sqlc.arg(now)::timestamptz - interval '28 days'
          AND EXISTS (SELECT FROM membership_bills b WHERE b.membership_id = m.id AND b.ends_at = m.current_period_end))
  AND NOT EXISTS (SELECT FROM membership_bills b WHERE b.membership_id = m.id AND b.starts_at = m.current_period_end OFFSET 0)
  AND NOT EXISTS (
    SELECT FROM memberships later
    WHERE later.user_id = m.user_id AND later.tier_id = next.id AND later.is_active
      AND (later.current_period_end, later.id) > (m.current_period_end, m.id) OFFSET 0)
  AND NOT EXISTS (
    SELECT FROM orders o
    WHERE o.for_user_id = m.user_id AND o.tier_id = next.id AND o.membership_id IS NULL AND o.status IN ('DUE', 'PENDING') OFFSET 0)
ORDER BY m.id FOR NO KEY UPDATE OF m;

-- It returns the orders that it made, which leaves out any period that another process has just billed.
-- name: BillInsertMany :many
WITH wanted AS (
    SELECT unnest(@order_ids::uuid[]) AS order_id, unnest(@membership_ids::uuid[]) AS membership_id,
           unnest(@club_ids::uuid[]) AS club_id, unnest(@tier_ids::uuid[]) AS tier_id,
           unnest(@payer_ids::uuid[]) AS payer_id, unnest(@holder_ids::uuid[]) AS holder_id,
           unnest(@amounts::bigint[]) AS amount, unnest(@currencies::text[]) AS currency,
           unnest(@starts::timestamptz[]) AS starts_at, unnest(@ends::timestamptz[]) AS ends_at
), billed AS (
    INSERT INTO membership_bills (membership_id, starts_at, ends_at, club_id, order_id, remind_at)
    SELECT membership_id, starts_at, ends_at, club_id, order_id, greatest(starts_at, @earliest_reminder::timestamptz) FROM wanted
    ON CONFLICT (membership_id, starts_at) DO NOTHING RETURNING order_id
), terms AS (
    INSERT INTO order_terms (order_id, club_id, validity_days, credits_per_month, includes, covers_dependants, withdrawal_scale)
    SELECT w.order_id, w.club_id, 0, t.credits_per_month, t.includes, t.covers_dependants, t.refund_scale
    FROM wanted w JOIN tiers t ON t.id = w.tier_id
    WHERE w.order_id = ANY(ARRAY(SELECT order_id FROM billed))
)
INSERT INTO orders (
    id, club_id, user_id, for_user_id, tier_id, membership_id, title, amount, currency, tax_percent, credits, refunded, method, status,
    checkout_id, checkout_url, provider_order_id, customer_id, note, answer, created_at
)
SELECT w.order_id, w.club_id, w.payer_id, w.holder_id, t.id, w.membership_id, t.name, w.amount, w.currency, t.tax_percent, 0, 0, 'desk', 'DUE',
       '', '', '', '', '', '', @now::timestamptz
FROM wanted w JOIN tiers t ON t.id = w.tier_id WHERE w.order_id = ANY(ARRAY(SELECT order_id FROM billed))
RETURNING id;

-- name: BillGetOfOrder :one
SELECT * FROM membership_bills WHERE order_id = $1;

-- name: BillListOpenOfHolder :many
SELECT sqlc.embed(b), sqlc.embed(o) FROM orders o JOIN membership_bills b ON b.order_id = o.id
WHERE o.club_id = @club_id AND o.for_user_id = @user_id::uuid AND o.status = 'DUE' ORDER BY o.id;

-- name: BillMove :exec
UPDATE membership_bills SET order_id = @to_order_id, remind_at = NULL WHERE order_id = @from_order_id;

-- name: BillDelete :exec
DELETE FROM membership_bills WHERE order_id = $1;

-- An unpaid bill is withdrawn when it no longer asks for the period that comes next.
-- name: BillWithdrawOutdated :many
WITH withdrawn AS (
    UPDATE orders o SET status = 'CANCELLED'
    FROM membership_bills b JOIN memberships m ON m.id = b.membership_id
    WHERE m.id = @membership_id AND o.id = b.order_id AND o.status = 'DUE'
      AND (m.ended_at IS NOT NULL OR m.cancel_at_period_end OR b.starts_at <> m.current_period_end
           OR o.tier_id <> coalesce(m.next_tier_id, m.tier_id))
    RETURNING o.id
)
DELETE FROM membership_bills WHERE order_id IN (SELECT id FROM withdrawn) RETURNING order_id;

-- name: BillTakeLate :many
WITH taken AS (
    UPDATE membership_bills SET remind_at = NULL
    WHERE order_id = ANY(ARRAY(
        SELECT late.order_id FROM membership_bills late WHERE late.remind_at <= @now::timestamptz
        LIMIT @row_limit::int FOR NO KEY UPDATE SKIP LOCKED))
    RETURNING order_id, membership_id, starts_at, ends_at
)
SELECT sqlc.embed(o), b.starts_at, b.ends_at, m.grace_until, c.timezone, c.name AS club_name, c.payment_provider,
       coalesce(s.bank_details, '') AS bank_details, coalesce(u.name, '') AS holder
FROM taken b JOIN orders o ON o.id = b.order_id JOIN memberships m ON m.id = b.membership_id JOIN clubs c ON c.id = o.club_id
LEFT JOIN users u ON u.id = o.for_user_id LEFT JOIN book_settings s ON s.club_id = o.club_id;

-- name: MembershipLockForGrace :many
SELECT * FROM memberships WHERE tier_id = $1 AND is_active AND subscription_id = '' AND NOT cancel_at_period_end
ORDER BY id FOR NO KEY UPDATE;

-- name: MembershipSetGrace :exec
UPDATE memberships m SET grace_until = nullif(given.grace_until, m.current_period_end)
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@ends::timestamptz[]) AS grace_until) given WHERE m.id = given.id;

-- A bill is superseded when its holder has another membership of that type, which had begun by then and lasts longer.
-- name: BillWithdrawSuperseded :many
WITH withdrawn AS (
    UPDATE orders o SET status = 'CANCELLED'
    FROM membership_bills b JOIN memberships m ON m.id = b.membership_id
    WHERE m.club_id = @club_id AND m.user_id = @user_id::uuid AND o.id = b.order_id AND o.status = 'DUE'
      AND EXISTS (
        SELECT FROM memberships later
        WHERE later.user_id = m.user_id AND later.tier_id = o.tier_id AND later.is_active AND later.current_period_start <= b.starts_at
          AND (later.current_period_end, later.id) > (m.current_period_end, m.id))
    RETURNING o.id
)
DELETE FROM membership_bills WHERE order_id IN (SELECT id FROM withdrawn) RETURNING order_id;
