-- name: MemberInsert :execrows
INSERT INTO club_members (club_id, user_id, role, joined_at) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING;

-- name: MemberGet :one
SELECT sqlc.embed(users), m.role FROM club_members m JOIN users ON users.id = m.user_id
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

-- name: MemberSearch :many
SELECT sqlc.embed(users), m.role FROM club_members m JOIN users ON users.id = m.user_id
WHERE m.club_id = @club_id AND strpos(lower(users.name || ' ' || users.email), lower(@search)) > 0
ORDER BY m.role DESC, lower(users.name), users.id
LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: MemberListTeam :many
SELECT sqlc.embed(users), m.role FROM club_members m JOIN users ON users.id = m.user_id
WHERE m.club_id = $1 AND m.role > 'member'
ORDER BY lower(users.name), users.id;

-- name: MemberLock :one
SELECT role FROM club_members WHERE club_id = $1 AND user_id = $2 FOR NO KEY UPDATE;
