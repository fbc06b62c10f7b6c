-- name: ClubInsert :one
INSERT INTO clubs (id, short_name, name, timezone, currency, first_weekday, is_open, horizon, created_at, kind, parts, brand_color, about, address, phone)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15)
RETURNING *;

-- name: ClubUpdate :one
UPDATE clubs SET name = $2, timezone = $3, currency = $4, first_weekday = $5, is_open = $6, short_name = $7, kind = $8, parts = $9,
    brand_color = $10, about = $11, address = $12, phone = $13
WHERE id = $1 RETURNING *;

-- name: ClubSetEmbedSites :exec
UPDATE clubs SET embed_sites = $2 WHERE id = $1;

-- name: ClubSetHorizon :exec
UPDATE clubs SET horizon = $2 WHERE id = $1;

-- name: ClubGet :one
SELECT * FROM clubs WHERE id = $1;

-- name: ClubGetWithRole :one
SELECT sqlc.embed(clubs), coalesce(m.role::text, '')::text AS role
FROM clubs LEFT JOIN club_members m ON m.club_id = clubs.id AND m.user_id = @user_id
WHERE clubs.short_name = @short_name;

-- name: ClubGetByIDWithRole :one
SELECT sqlc.embed(clubs), coalesce(m.role::text, '')::text AS role
FROM clubs LEFT JOIN club_members m ON m.club_id = clubs.id AND m.user_id = @user_id
WHERE clubs.id = @id;

-- The weaker row lock lets others go on inserting rows that refer to the club.
-- name: ClubLock :one
SELECT * FROM clubs WHERE id = $1 FOR NO KEY UPDATE;

-- Keeps ClubLock away, and lets others have this lock too.
-- name: ClubLockShared :one
SELECT * FROM clubs WHERE id = $1 FOR SHARE;

-- name: ClubListOfUser :many
SELECT sqlc.embed(clubs), m.role FROM clubs JOIN club_members m ON m.club_id = clubs.id
WHERE m.user_id = $1 ORDER BY lower(clubs.name);

-- name: ClubListOpen :many
SELECT * FROM clubs WHERE is_open ORDER BY lower(name) LIMIT 100;

-- name: ClubList :many
SELECT * FROM clubs ORDER BY id;

-- name: ClubListWithOwners :many
SELECT c.short_name, c.name, (SELECT count(*) FROM club_members m WHERE m.club_id = c.id)::int AS people,
       ARRAY(
           SELECT u.email FROM club_members m JOIN users u ON u.id = m.user_id WHERE m.club_id = c.id AND m.role = 'owner' ORDER BY u.email
       )::text[] AS owners
FROM clubs c ORDER BY lower(c.name) LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: ClubMarkDemo :exec
UPDATE clubs SET is_demo = true WHERE id = $1;

-- name: ClubSetRules :one
UPDATE clubs SET free_cancel_min = $2, offer_min = $3, remind_min = $4, hire_step_min = $5, hire_shortest_min = $6,
    hire_longest_min = $7, hire_days_ahead = $8, hire_max_held = $9,
    tells_arrivals = $10, missing_after_min = $11, make_up_limit = $12, make_up_notice_min = $13, make_up_days = $14,
    has_make_ups = has_make_ups OR $12 > 0,
    hire_members_only = $15, hire_one_at_a_time = $16, hire_member_days_ahead = $17,
    late_cancel_fee_in_cents = $18, no_show_fee_in_cents = $19, fee_currency = $20
WHERE id = $1 RETURNING *;

-- name: ClubSetPayment :one
UPDATE clubs SET payment_provider = $2, free_checkout = $3, hold_min = $4 WHERE id = $1 RETURNING *;

-- name: ClubSetHasPaperwork :exec
UPDATE clubs SET has_paperwork = true WHERE id = $1 AND NOT has_paperwork;

-- name: ClubSetRequiresSecondFactor :one
UPDATE clubs SET requires_second_factor = $2 WHERE id = $1 RETURNING *;
