-- Affects no row if another club has or had the name.
-- name: ShortNameClaim :execrows
INSERT INTO club_short_names (short_name, club_id) VALUES ($1, $2)
ON CONFLICT (short_name) DO UPDATE SET club_id = excluded.club_id WHERE club_short_names.club_id = excluded.club_id;

-- name: ShortNameCount :one
SELECT count(*)::int FROM club_short_names WHERE club_id = $1;

-- name: ShortNameGetClub :one
SELECT club_id FROM club_short_names WHERE short_name = $1;

-- name: ClubGetOnly :one
SELECT * FROM clubs WHERE NOT EXISTS (SELECT FROM clubs other WHERE other.id <> clubs.id) LIMIT 1;

-- name: LogoGet :one
SELECT png FROM club_logos WHERE club_id = $1;

-- name: LogoSave :exec
WITH noted AS (UPDATE clubs SET logo_version = @version WHERE id = @club_id)
INSERT INTO club_logos (club_id, png) VALUES (@club_id, @png) ON CONFLICT (club_id) DO UPDATE SET png = excluded.png;

-- name: LogoDelete :exec
WITH noted AS (UPDATE clubs SET logo_version = '' WHERE id = @club_id::uuid)
DELETE FROM club_logos WHERE club_id = @club_id::uuid;

-- The club that a mail speaks for: that of the page or the order which it links to, or else the reader's only club, or
-- else the site's only one.
-- name: ClubGetOfMail :one
SELECT * FROM clubs WHERE id = coalesce(
    (SELECT n.club_id FROM club_short_names n WHERE n.short_name = @short_name::text),
    (SELECT o.club_id FROM orders o WHERE o.id = @order_id::uuid),
    (SELECT (array_agg(m.club_id))[1] FROM users u JOIN club_members m ON m.user_id = u.id WHERE u.email = @email::text HAVING count(DISTINCT m.club_id) = 1),
    (SELECT (array_agg(few.id))[1] FROM (SELECT id FROM clubs LIMIT 2) few HAVING count(*) = 1)
);
