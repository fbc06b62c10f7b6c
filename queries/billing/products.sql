-- Every column in table order, so that a Product converts straight to the parameters.
-- name: ProductUpsert :exec
INSERT INTO products (id, club_id, category, name, description, price_in_cents, currency, credits, validity_days, is_active, created_by,
                      rates, guest_fee_in_cents, once_per_person, covers_dependants, is_pro_rata, refund_scale, tax_percent)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18)
ON CONFLICT (id) DO UPDATE SET
    name = $4, description = $5, price_in_cents = $6, currency = $7, credits = $8, validity_days = $9, is_active = $10,
    rates = $12, guest_fee_in_cents = $13, once_per_person = $14, covers_dependants = $15, is_pro_rata = $16, refund_scale = $17,
    tax_percent = $18;

-- name: ProductGet :one
SELECT * FROM products WHERE club_id = $1 AND id = $2;

-- name: ProductList :many
SELECT * FROM products WHERE club_id = $1 ORDER BY category, is_active DESC, lower(name), id;

-- name: ProductSetCoach :exec
UPDATE products SET created_by = @coach_id::uuid WHERE id = @id;
