-- What an order has taken from each batch and not yet given back.
-- name: CreditLedgerSpentOn :many
SELECT l.batch_id, (-sum(l.change))::int AS credits
FROM credit_ledger l JOIN credit_batches b ON b.id = l.batch_id
WHERE l.order_id = @order_id::uuid AND l.kind IN ('spent', 'returned')
GROUP BY l.batch_id, b.expires_at HAVING sum(l.change) < 0 ORDER BY b.expires_at, l.batch_id;

-- name: CreditLedgerListOfUser :many
SELECT l.kind, l.change, l.reason, l.created_at, l.order_id, b.source, coalesce(o.title, '') AS title
FROM credit_ledger l JOIN credit_batches b ON b.id = l.batch_id LEFT JOIN orders o ON o.id = l.order_id
WHERE b.user_id = @user_id::uuid AND b.club_id = @club_id
ORDER BY l.id DESC LIMIT @page_limit::int OFFSET @page_offset::int;
