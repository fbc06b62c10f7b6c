-- Every column in table order, so that an Order converts straight to the parameters.
-- name: OrderInsert :exec
INSERT INTO orders (
    id, club_id, user_id, registration_id, product_id, tier_id, membership_id, title, amount, currency, credits, refunded,
    method, status, checkout_id, checkout_url, provider_order_id, customer_id, note, answer, created_at, paid_at, settled_at,
    for_user_id, kind, lead_order_id, free_cancel_min, free_cancel_until, forfeited_at, hire_minutes, hourly_amount, written_off_at,
    paid_by, covered_by_id, priced_at, hire_rates, late_cancel_fee, no_show_fee, refund_scale, was_scaled, tax_percent
) VALUES (
    $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23,
    $24, $25, $26, $27, $28, $29, $30, $31, $32, $33, $34, $35, $36, $37, $38, $39, $40, $41
);

-- name: OrderUpdate :exec
UPDATE orders SET membership_id = $2, amount = $3, currency = $4, refunded = $5, status = $6, checkout_id = $7, checkout_url = $8,
    provider_order_id = $9, customer_id = $10, answer = $11, paid_at = $12, settled_at = $13, registration_id = $14,
    free_cancel_until = $15, forfeited_at = $16, hire_minutes = $17, written_off_at = $18, paid_by = $19, method = $20, credits = $21,
    priced_at = $22, was_scaled = $23
WHERE id = $1;

-- name: OrderGet :one
SELECT * FROM orders WHERE id = $1;

-- name: OrderLock :one
SELECT * FROM orders WHERE id = $1 FOR NO KEY UPDATE;

-- name: OrderGetSale :one
SELECT * FROM orders WHERE registration_id = @registration_id::uuid AND kind = 'sale';

-- name: OrderLockSale :one
SELECT * FROM orders WHERE registration_id = @registration_id::uuid AND kind = 'sale' FOR NO KEY UPDATE;

-- Sales and other orders are read apart, because each has an index of its own.
-- name: OrderListOfRegistrations :many
SELECT * FROM orders WHERE registration_id = ANY(@ids::uuid[]) AND kind = 'sale'
UNION ALL
SELECT * FROM orders WHERE registration_id = ANY(@ids::uuid[]) AND kind <> 'sale';

-- name: OrderLockSupplements :many
SELECT * FROM orders WHERE registration_id = @registration_id::uuid AND kind = 'supplement' ORDER BY id DESC FOR NO KEY UPDATE;

-- name: OrderGetForfeited :one
SELECT * FROM orders
WHERE registration_id = ANY(@registration_ids::uuid[]) AND kind = 'sale' AND forfeited_at IS NOT NULL AND status IN ('DUE', 'PAID')
  AND NOT was_scaled
ORDER BY id DESC LIMIT 1;

-- name: OrderSetSettled :exec
UPDATE orders SET settled_at = sqlc.narg(settled_at) WHERE registration_id = @registration_id::uuid AND kind = 'sale';

-- name: OrderGetByCheckout :one
SELECT * FROM orders WHERE club_id = $1 AND checkout_id = $2 AND checkout_id <> '' AND lead_order_id IS NULL;

-- name: OrderGetByPayment :one
SELECT * FROM orders WHERE club_id = $1 AND provider_order_id = $2 AND provider_order_id <> '' AND lead_order_id IS NULL;

-- name: OrderListOfItem :many
SELECT * FROM orders WHERE for_user_id = @user_id::uuid AND coalesce(product_id, tier_id) = @item_id::uuid AND status <> 'CANCELLED';

-- name: OrderLatestCustomer :one
SELECT * FROM orders WHERE club_id = @club_id AND user_id = @user_id::uuid AND customer_id <> '' ORDER BY id DESC LIMIT 1;

-- name: OrderListOfUser :many
SELECT sqlc.embed(orders), clubs.name AS party, clubs.timezone, false AS refund_waits,
       coalesce((SELECT a.name FROM users a WHERE a.id = orders.for_user_id AND a.id <> orders.user_id), '')::text AS attendee
FROM orders JOIN clubs ON clubs.id = orders.club_id
WHERE user_id = @user_id::uuid ORDER BY orders.id DESC LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: OrderSearch :many
SELECT sqlc.embed(o), coalesce(u.name, '') AS party, @timezone::text AS timezone,
       EXISTS (SELECT FROM refunds r WHERE r.order_id = o.id AND r.status = 'PENDING') AS refund_waits,
       coalesce(a.name, '') AS attendee
FROM orders o LEFT JOIN users u ON u.id = o.user_id LEFT JOIN products p ON p.id = o.product_id
LEFT JOIN users a ON a.id = o.for_user_id AND a.id <> o.user_id
WHERE o.club_id = @club_id
  AND (@status::text = '' OR o.status::text = @status::text
       OR @status::text = 'REFUND_WAITS' AND EXISTS (SELECT FROM refunds r WHERE r.order_id = o.id AND r.status = 'PENDING')
       OR @status::text = 'TO_DELIVER' AND p.category = 'COACHING_SESSION' AND o.status IN ('DUE', 'PAID') AND o.settled_at IS NULL)
  AND (@with_free::boolean OR o.amount > 0 OR o.credits > 0 OR o.registration_id IS NULL)
  AND o.created_at >= @since AND o.created_at < @until
  AND strpos(lower(right(o.id::text, 8) || ' ' || o.title || ' ' || coalesce(u.name || ' ' || u.email, '') || coalesce(' ' || a.name, '')), lower(@search)) > 0
  AND (sqlc.narg(coach_id)::uuid IS NULL OR p.category = 'COACHING_SESSION' AND p.created_by = sqlc.narg(coach_id))
ORDER BY o.id DESC LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: OrderMoveSupplements :exec
UPDATE orders SET registration_id = @to_id::uuid WHERE registration_id = @from_id::uuid AND kind = 'supplement';

-- The orders that something is still to be done about: paying, handing money back at the desk, or delivering.
-- name: OrderListOpenOfPayer :many
SELECT o.id FROM orders o LEFT JOIN products p ON p.id = o.product_id
WHERE o.user_id = @user_id::uuid AND (
    o.status IN ('DUE', 'PENDING')
    OR o.method = 'desk' AND EXISTS (SELECT FROM refunds r WHERE r.order_id = o.id AND r.status = 'PENDING')
    OR o.status = 'PAID' AND p.category = 'COACHING_SESSION' AND o.settled_at IS NULL
)
ORDER BY o.id;

-- name: OrderListUndelivered :many
SELECT * FROM orders WHERE product_id = @product_id::uuid AND settled_at IS NULL AND status IN ('DUE', 'PAID') ORDER BY id;

-- name: OrderListFollowers :many
SELECT * FROM orders WHERE lead_order_id = @lead_order_id::uuid ORDER BY id;

-- name: OrderSetLead :exec
UPDATE orders SET lead_order_id = @lead_order_id::uuid
WHERE registration_id = ANY(@registration_ids::uuid[]) AND kind = 'sale' AND id <> @lead_order_id::uuid AND created_at = @now;

-- A person's orders in a club, as payer or as attendee. Free places are left out.
-- name: OrderListOfPerson :many
SELECT sqlc.embed(o), coalesce(u.name, '') AS party, @timezone::text AS timezone,
       EXISTS (SELECT FROM refunds r WHERE r.order_id = o.id AND r.status = 'PENDING') AS refund_waits,
       coalesce(a.name, '') AS attendee
FROM orders o LEFT JOIN users u ON u.id = o.user_id LEFT JOIN users a ON a.id = o.for_user_id AND a.id <> o.user_id
WHERE o.club_id = @club_id AND (o.user_id = @user_id::uuid OR o.for_user_id = @user_id::uuid)
  AND (o.status = 'DUE' OR NOT @only_due::boolean) AND (o.amount > 0 OR o.credits > 0 OR o.registration_id IS NULL)
ORDER BY o.id DESC LIMIT @row_limit::int;

-- name: OrderBalances :many
SELECT o.currency, coalesce(sum(o.amount) FILTER (WHERE o.status = 'DUE'), 0)::bigint AS owed,
       coalesce(sum((SELECT sum(r.amount) FROM refunds r WHERE r.order_id = o.id AND r.status = 'PENDING')), 0)::bigint AS to_return
FROM orders o WHERE o.club_id = @club_id AND o.user_id = @user_id::uuid AND o.method = 'desk'
GROUP BY o.currency ORDER BY o.currency;

-- What came in between two times, less what went back, by the way in which it was paid.
-- name: OrderTakings :many
WITH moved AS (
    SELECT o.paid_by, o.method, o.currency, o.amount FROM orders o
    WHERE o.club_id = @club_id AND o.amount > 0 AND o.paid_at >= @since::timestamptz AND o.paid_at < @until::timestamptz
    UNION ALL
    SELECT o.paid_by, o.method, o.currency, -r.amount FROM refunds r JOIN orders o ON o.id = r.order_id
    WHERE r.club_id = @club_id AND r.status = 'DONE' AND r.done_at >= @since::timestamptz AND r.done_at < @until::timestamptz
)
SELECT coalesce(paid_by::text, method::text)::text AS way, currency::text AS currency, sum(amount)::bigint AS amount
FROM moved GROUP BY 1, 2 ORDER BY min(paid_by), 1, 2;

-- A booking counts unless it was cancelled at no cost.
-- name: OrderHasHadProduct :one
SELECT EXISTS (
    SELECT FROM orders o JOIN registrations r ON r.id = o.registration_id
    WHERE o.for_user_id = @user_id::uuid AND o.product_id = @product_id::uuid AND o.kind = 'sale' AND o.covered_by_id IS NULL
      AND (o.forfeited_at IS NOT NULL OR r.status <> 'CANCELLED' AND (r.expires_at IS NULL OR r.expires_at > @now::timestamptz))
);

-- What a sale says of its place, when that is exchanged for another.
-- name: OrderSetPlace :exec
UPDATE orders SET title = $2, product_id = $3, covered_by_id = $4, hourly_amount = $5, hire_rates = $6, free_cancel_min = $7 WHERE id = $1;

-- name: OrderSumSupplements :one
SELECT coalesce(sum(amount - refunded), 0)::bigint FROM orders
WHERE registration_id = @registration_id::uuid AND kind = 'supplement' AND status IN ('DUE', 'PAID');

-- name: OrderSetCover :exec
UPDATE orders SET covered_by_id = @membership_id::uuid WHERE id = @id;

-- A person's free places under a price that is once for each person, but for the earliest of each price.
-- name: OrderListRepeatedOffers :many
SELECT taken.registration_id::uuid FROM (
    SELECT o.registration_id, o.amount, r.status, row_number() OVER (PARTITION BY o.product_id ORDER BY o.priced_at, o.id) AS turn
    FROM orders o JOIN products p ON p.id = o.product_id JOIN registrations r ON r.id = o.registration_id
    WHERE o.for_user_id = @user_id::uuid AND o.club_id = @club_id AND p.once_per_person AND o.kind = 'sale' AND o.covered_by_id IS NULL
      AND (o.forfeited_at IS NOT NULL OR r.status = 'CONFIRMED')
) taken
WHERE taken.turn > 1 AND taken.amount = 0 AND taken.status = 'CONFIRMED';
