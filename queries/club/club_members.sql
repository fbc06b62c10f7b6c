-- name: MemberInsert :execrows
INSERT INTO club_members (club_id, user_id, role, joined_at) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING;

-- name: MemberGet :one
SELECT sqlc.embed(users), m.role, m.birth_date, m.phone, m.notes FROM club_members m JOIN users ON users.id = m.user_id
WHERE m.club_id = $1 AND m.user_id = $2;

-- If an account that is not verified has joined beside the club's own stand-in, the address means the stand-in.
-- name: MemberGetByEmail :one
SELECT users.* FROM club_members m JOIN users ON users.id = m.user_id
WHERE m.club_id = $1 AND users.email = $2 ORDER BY users.stand_in_for NULLS LAST LIMIT 1;

-- name: MemberSetRole :execrows
UPDATE club_members SET role = $3, role_given_by = $4, waiting_role = NULL WHERE club_id = $1 AND user_id = $2;

-- name: MemberDelete :execrows
DELETE FROM club_members WHERE club_id = $1 AND user_id = $2;

-- name: MemberOwnerExists :one
SELECT EXISTS (
    SELECT FROM club_members m JOIN users ON users.id = m.user_id WHERE m.club_id = $1 AND m.role = 'owner' AND users.stand_in_for IS NULL
);

-- Every word must be somewhere in the name or the address. Korean sorts its own script first, and Spanish has ñ after n.
-- name: MemberSearch :many
WITH found AS (
    SELECT m.user_id, m.role, CASE
        WHEN @language::text = 'es' THEN m.sort_name
        WHEN @language::text = 'ko' AND m.sort_name >= '가' AND m.sort_name < '힤' THEN ' ' || m.sort_name
        ELSE replace(m.sort_name, 'n~', 'n') END COLLATE "C" AS sort_key
    FROM club_members m
    WHERE m.club_id = @club_id AND (
        m.search_text LIKE ALL (ARRAY(
            SELECT '%' || regexp_replace(word, '([%_\\])', '\\\1', 'g') || '%' FROM string_to_table(folded(@search::text), ' ') AS word
        ))
        OR @digits::text <> '' AND strpos(m.phone_digits, @digits::text) > 0
    )
    ORDER BY m.role DESC, sort_key, m.user_id
    LIMIT @page_limit::int OFFSET @page_offset::int
)
SELECT sqlc.embed(users), m.role, m.birth_date, m.phone, m.notes
FROM found JOIN users ON users.id = found.user_id JOIN club_members m ON m.club_id = @club_id AND m.user_id = found.user_id
ORDER BY found.role DESC, found.sort_key, found.user_id;

-- name: MemberListTeam :many
SELECT sqlc.embed(users), m.role, m.birth_date, m.phone, m.notes FROM club_members m JOIN users ON users.id = m.user_id
WHERE m.club_id = $1 AND m.role > 'member'
ORDER BY m.sort_name, users.id;

-- name: MemberLock :one
SELECT role FROM club_members WHERE club_id = $1 AND user_id = $2 FOR NO KEY UPDATE;

-- name: MemberListByID :many
SELECT sqlc.embed(users), m.role, m.birth_date, m.phone, m.notes FROM club_members m JOIN users ON users.id = m.user_id
WHERE m.club_id = @club_id AND m.user_id = ANY(@ids::uuid[]);

-- name: MemberSetDetails :exec
UPDATE club_members SET birth_date = $3, phone = $4, notes = $5 WHERE club_id = $1 AND user_id = $2;
