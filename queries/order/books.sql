-- name: BookSettingsGet :one
SELECT * FROM book_settings WHERE club_id = $1;

-- name: BookSettingsUpsert :exec
INSERT INTO book_settings (club_id, legal_name, tax_id, legal_address, bank_details, fee_tax_percent) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (club_id) DO UPDATE SET legal_name = $2, tax_id = $3, legal_address = $4, bank_details = $5, fee_tax_percent = $6;

-- name: BookEntryListOfOrders :many
SELECT * FROM book_entries WHERE order_id = ANY(@order_ids::uuid[]) ORDER BY moved_at, is_refund, number;

-- name: OrderGetTaxPercent :one
SELECT tax_percent FROM orders WHERE id = $1;

-- name: RefundSetReturned :exec
UPDATE refunds SET returned_at = @now::timestamptz WHERE id = @id AND status = 'DONE';
