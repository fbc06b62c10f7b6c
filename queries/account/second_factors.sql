-- name: SecondFactorBegin :exec
INSERT INTO second_factors (user_id, sealed_secret, begun_in) VALUES ($1, $2, $3)
ON CONFLICT (user_id) DO UPDATE SET sealed_secret = excluded.sealed_secret, begun_in = excluded.begun_in, last_step = 0;

-- name: SecondFactorGet :one
SELECT * FROM second_factors WHERE user_id = $1;

-- name: SecondFactorUseStep :execrows
UPDATE second_factors SET last_step = @step WHERE user_id = @user_id AND last_step < @step;

-- name: SecondFactorTurnOn :exec
WITH passed AS (UPDATE sessions SET passed_second_factor = true WHERE sessions.id = @session_id)
UPDATE users SET has_second_factor = true WHERE users.id = @user_id;

-- name: SecondFactorTurnOff :exec
WITH forgotten AS (DELETE FROM second_factors WHERE user_id = $1)
UPDATE users SET has_second_factor = false WHERE id = $1;

-- name: RecoveryCodeReplaceAll :exec
WITH old AS (DELETE FROM recovery_codes WHERE user_id = @user_id::uuid)
INSERT INTO recovery_codes (user_id, code_hash) SELECT @user_id::uuid, unnest(@code_hashes::bytea[]);

-- name: RecoveryCodeUse :execrows
DELETE FROM recovery_codes WHERE user_id = $1 AND code_hash = $2;

-- name: RecoveryCodeCount :one
SELECT count(*)::int FROM recovery_codes WHERE user_id = $1;
