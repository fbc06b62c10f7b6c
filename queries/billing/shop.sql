-- The price that most of the club's classes have for somebody without credits, with what they take in credits.
-- name: ProductGetDropIn :one
SELECT p.price_in_cents, p.currency, e.credit_cost::int AS credits
FROM events e JOIN products p ON p.id = e.product_id
WHERE e.club_id = $1 AND e.deleted_at IS NULL AND NOT e.is_hire AND e.registration_type = 'PER_INSTANCE'
  AND e.credit_cost > 0 AND e.credit_pack_id IS NULL AND p.is_active AND p.price_in_cents > 0
GROUP BY 1, 2, 3 ORDER BY count(*) DESC, 1 LIMIT 1;
