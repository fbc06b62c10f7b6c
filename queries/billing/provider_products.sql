-- name: ProviderProductUpsert :exec
INSERT INTO provider_products (club_id, provider, item_id, provider_product_id, provider_price_id, problem)
VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (club_id, provider, item_id) DO UPDATE SET provider_product_id = $4, provider_price_id = $5, problem = $6;

-- name: ProviderProductList :many
SELECT * FROM provider_products WHERE club_id = $1 AND provider = $2;
