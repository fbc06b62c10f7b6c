-- name: RefundInsert :exec
INSERT INTO refunds (id, club_id, order_id, amount, status, problem, created_at, done_at) VALUES ($1, $2, $3, $4, $5, '', $6, $7);

-- name: RefundGet :one
SELECT * FROM refunds WHERE id = $1;

-- name: RefundClaim :execrows
UPDATE refunds SET busy_until = @until::timestamptz
WHERE id = @id AND status = 'PENDING' AND (busy_until IS NULL OR busy_until < @now::timestamptz);

-- name: RefundSetStatus :exec
UPDATE refunds SET status = $2, problem = $3, busy_until = NULL WHERE id = $1;

-- name: RefundFinish :exec
UPDATE refunds SET status = 'DONE', problem = '', busy_until = NULL, done_at = @now::timestamptz WHERE id = @id;

-- name: RefundRelease :exec
UPDATE refunds SET problem = $2, busy_until = NULL WHERE id = $1;

-- name: RefundListOfOrder :many
SELECT * FROM refunds WHERE order_id = $1 ORDER BY id;
