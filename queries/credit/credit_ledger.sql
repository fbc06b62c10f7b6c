-- What an order has taken from each batch and not yet given back, to that batch or to one that replaces it.
-- name: CreditLedgerSpentOn :many
SELECT sqlc.embed(b), spent.credits::int AS credits,
       EXISTS (SELECT FROM credit_ledger w WHERE w.batch_id = b.id AND w.kind = 'withdrawn') AS is_withdrawn
FROM (
    SELECT CASE WHEN l.kind = 'returned' AND l.order_id = r.returned_from THEN r.replaces_id ELSE r.id END AS batch_id,
           -sum(l.change) AS credits
    FROM credit_ledger l JOIN credit_batches r ON r.id = l.batch_id
    WHERE l.order_id = @order_id::uuid AND l.kind IN ('spent', 'returned')
    GROUP BY 1
) spent JOIN credit_batches b ON b.id = spent.batch_id
WHERE spent.credits > 0 ORDER BY b.expires_at, b.id;

-- name: CreditLedgerListOfUser :many
SELECT l.kind, l.change, l.reason, l.created_at, l.order_id, b.source, coalesce(o.title, '') AS title
FROM credit_ledger l JOIN credit_batches b ON b.id = l.batch_id LEFT JOIN orders o ON o.id = l.order_id
WHERE b.user_id = @user_id::uuid AND b.club_id = @club_id
ORDER BY l.id DESC LIMIT @page_limit::int OFFSET @page_offset::int;
