-- name: MergeCount :one
SELECT (SELECT count(*) FROM registrations r WHERE r.club_id = @club_id AND r.user_id = @user_id::uuid AND r.status <> 'CANCELLED')::int AS bookings,
       (SELECT count(*) FROM orders o WHERE o.club_id = @club_id AND (o.user_id = @user_id::uuid OR o.for_user_id = @user_id::uuid)
          AND (o.amount > 0 OR o.credits > 0))::int AS orders,
       (SELECT coalesce(sum(b.amount - b.consumed), 0) FROM credit_batches b
        WHERE b.club_id = @club_id AND b.user_id = @user_id::uuid AND b.is_active AND b.expires_at > @now)::int AS credits,
       (SELECT count(*) FROM memberships m WHERE m.club_id = @club_id AND m.user_id = @user_id::uuid AND m.is_active)::int AS memberships,
       (SELECT count(*) FROM answers a WHERE a.club_id = @club_id AND a.user_id = @user_id::uuid)::int AS answers,
       (SELECT count(*) FROM acceptances a WHERE a.club_id = @club_id AND a.user_id = @user_id::uuid)::int AS acceptances;

-- name: MergeHasNothingBeyond :one
SELECT has_nothing_beyond(@user_id::uuid, @club_id::uuid)::boolean;

-- Pairs with the same name, the same address, or the same phone number and first word of their name. Two different birth
-- dates rule a pair out, and so does one being the other's guardian.
-- name: MergeListLikely :many
WITH traits AS (
    SELECT m.user_id, 'name ' || replace(replace(m.sort_name, '~', ''), ' ', '') AS trait FROM club_members m WHERE m.club_id = @club_id
    UNION ALL
    SELECT m.user_id, 'mail ' || split_part(m.search_text, ' ', -1) FROM club_members m
    WHERE m.club_id = @club_id AND strpos(m.search_text, '@') > 0
    UNION ALL
    SELECT m.user_id, 'phone ' || right(m.phone_digits, 9) || split_part(m.sort_name, ' ', 1) FROM club_members m
    WHERE m.club_id = @club_id AND length(m.phone_digits) > 6
), keyed AS (
    SELECT user_id, trait, row_number() OVER (PARTITION BY trait ORDER BY user_id) AS place FROM traits
), pairs AS (
    SELECT DISTINCT a.user_id AS first_id, b.user_id AS second_id FROM keyed a JOIN keyed b ON a.trait = b.trait AND a.place < b.place
    WHERE a.place <= 10 AND b.place <= 10
)
SELECT p.first_id::uuid AS first_id, p.second_id::uuid AS second_id FROM pairs p
JOIN users a ON a.id = p.first_id JOIN club_members am ON am.club_id = @club_id AND am.user_id = a.id
JOIN users b ON b.id = p.second_id JOIN club_members bm ON bm.club_id = @club_id AND bm.user_id = b.id
WHERE (sqlc.narg(user_id)::uuid IS NULL OR sqlc.narg(user_id)::uuid IN (a.id, b.id))
  AND coalesce(coalesce(am.birth_date, a.birth_date) = coalesce(bm.birth_date, b.birth_date), true)
  AND NOT a.id = ANY(b.guardian_ids || b.dependant_ids)
ORDER BY am.sort_name, a.id, b.id LIMIT @row_limit::int;

-- name: ImportKeySet :exec
INSERT INTO import_keys (club_id, key, user_id) VALUES ($1, $2, $3) ON CONFLICT (club_id, key) DO UPDATE SET user_id = excluded.user_id;
