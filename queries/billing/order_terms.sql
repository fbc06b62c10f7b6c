-- A renewal has the terms of the order before it, as it has that order's price.
-- name: OrderTermsRecord :exec
INSERT INTO order_terms (order_id, club_id, validity_days, credits_per_month, includes, covers_dependants)
SELECT o.id, o.club_id, coalesce(p.validity_days, 0), coalesce((
    SELECT terms.credits_per_month FROM orders earlier JOIN order_terms terms ON terms.order_id = earlier.id
    WHERE earlier.for_user_id = o.for_user_id AND earlier.membership_id = o.membership_id ORDER BY earlier.id DESC LIMIT 1
), t.credits_per_month, 0), t.includes, coalesce(t.covers_dependants, p.covers_dependants)
FROM orders o LEFT JOIN products p ON p.id = o.product_id LEFT JOIN tiers t ON t.id = o.tier_id
WHERE o.id = $1 AND (t.id IS NOT NULL OR p.category = 'CREDIT_PACK');

-- name: OrderTermsGet :one
SELECT * FROM order_terms WHERE order_id = $1;

-- Whether the order's pack or tier has been given other terms since.
-- name: OrderTermsAreOutdated :one
SELECT EXISTS (
    SELECT FROM order_terms terms JOIN orders o ON o.id = terms.order_id
    LEFT JOIN products p ON p.id = o.product_id LEFT JOIN tiers t ON t.id = o.tier_id
    WHERE terms.order_id = $1
      AND (p.credits <> o.credits OR p.validity_days <> terms.validity_days OR t.credits_per_month <> terms.credits_per_month)
);

-- name: OrderTermsSetForMembership :exec
UPDATE order_terms terms SET period_ends_at = sqlc.narg(period_ends_at), withdrawal_scale = t.refund_scale
FROM orders o JOIN tiers t ON t.id = o.tier_id WHERE terms.order_id = @order_id AND o.id = terms.order_id;
