-- name: BookZones :many
SELECT DISTINCT timezone FROM book_entries WHERE club_id = @club_id AND moved_at >= @since AND moved_at < @until;

-- name: BookSums :many
SELECT e.currency, e.way, e.tax_percent,
       coalesce(sum(e.amount) FILTER (WHERE e.amount > 0), 0)::bigint AS money_in,
       coalesce(-sum(e.amount) FILTER (WHERE e.amount < 0), 0)::bigint AS money_out, sum(e.tax)::bigint AS tax
FROM book_entries e
JOIN (SELECT unnest(@zones::text[]) AS zone, unnest(@starts::timestamptz[]) AS since, unnest(@ends::timestamptz[]) AS until) days
    ON days.zone = e.timezone AND e.moved_at >= days.since AND e.moved_at < days.until
WHERE e.club_id = @club_id GROUP BY 1, 2, 3 ORDER BY 1, 3 DESC;

-- name: BookEntries :many
SELECT sqlc.embed(e), o.title, coalesce(u.name, '') AS payer
FROM book_entries e
JOIN (SELECT unnest(@zones::text[]) AS zone, unnest(@starts::timestamptz[]) AS since, unnest(@ends::timestamptz[]) AS until) days
    ON days.zone = e.timezone AND e.moved_at >= days.since AND e.moved_at < days.until
JOIN orders o ON o.id = e.order_id LEFT JOIN users u ON u.id = o.user_id
WHERE e.club_id = @club_id ORDER BY e.moved_at, e.is_refund, e.number LIMIT @row_limit::int;

-- What is open with each payer today, the oldest first. The total is that of all the rows of its kind and currency.
-- name: BookOpenItems :many
WITH items AS (
    SELECT false AS is_refund, o.id, o.user_id, o.currency, o.amount, o.created_at FROM orders o
    WHERE o.club_id = @club_id AND o.status = 'DUE'
    UNION ALL
    SELECT true, o.id, o.user_id, o.currency, r.amount, r.created_at FROM refunds r JOIN orders o ON o.id = r.order_id
    WHERE r.club_id = @club_id AND r.status = 'PENDING'
), payers AS (
    SELECT is_refund, user_id, currency, count(DISTINCT id) AS orders, sum(amount) AS amount, min(created_at) AS since,
           sum(sum(amount)) OVER (PARTITION BY is_refund, currency) AS total,
           row_number() OVER (PARTITION BY is_refund, currency ORDER BY min(created_at), user_id) AS position
    FROM items GROUP BY is_refund, user_id, currency
)
SELECT p.is_refund::boolean AS is_refund, u.id AS user_id, coalesce(u.name, '') AS name, p.currency::text AS currency,
       p.orders::int AS orders, p.amount::bigint AS amount, p.since::timestamptz AS since, p.total::bigint AS total
FROM payers p LEFT JOIN users u ON u.id = p.user_id WHERE p.position <= @row_limit::int ORDER BY p.since, p.position;
