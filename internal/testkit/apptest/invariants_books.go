package apptest

// bookInvariants say that the books hold each movement of money once, under numbers without a gap.
var bookInvariants = map[string]string{
	"an order differs from its entries in the books": `
		SELECT FROM orders o, LATERAL (
			SELECT coalesce(sum(amount), 0) AS amount, coalesce(sum(tax), 0) AS tax, count(*) FILTER (WHERE kind = 'payment') AS payments,
			       bool_or(currency <> o.currency OR way <> coalesce(o.paid_by::text, o.method::text)) AS is_misfiled
			FROM book_entries WHERE order_id = o.id
		) booked, LATERAL (
			SELECT CASE WHEN o.paid_at IS NULL THEN 0 ELSE o.amount END - coalesce(sum(amount), 0) AS amount
			FROM refunds WHERE order_id = o.id AND status = 'DONE'
		) kept
		WHERE booked.amount <> kept.amount OR booked.payments <> (o.amount > 0 AND o.paid_at IS NOT NULL)::int OR booked.is_misfiled
		   OR booked.tax <> round(kept.amount * o.tax_percent::numeric / (100 + o.tax_percent::numeric))`,
	"the numbers of receipts or refunds have a gap": `
		SELECT FROM book_entries GROUP BY club_id, is_refund HAVING max(number) <> count(*)`,
	"a membership has two bills open": `
		SELECT FROM orders WHERE status = 'DUE' AND membership_id IS NOT NULL GROUP BY membership_id HAVING count(*) > 1`,
}
