-- A new id on conflict makes the earlier link stop working. An open invitation to a role above up_to_role stays, and no row
-- is returned.
-- name: InvitationUpsert :one
INSERT INTO invitations (id, club_id, email, role, expires_at, invited_by) VALUES (@id, @club_id, @email, @role, @expires_at, @invited_by)
ON CONFLICT (email, club_id) DO UPDATE
SET id = excluded.id, role = excluded.role, expires_at = excluded.expires_at, invited_by = excluded.invited_by
WHERE invitations.role <= @up_to_role::role OR invitations.expires_at <= @now::timestamptz
RETURNING *;

-- name: InvitationGet :one
SELECT sqlc.embed(invitations), sqlc.embed(clubs) FROM invitations JOIN clubs ON clubs.id = invitations.club_id
WHERE invitations.id = @id AND expires_at > @now;

-- name: InvitationListForEmail :many
SELECT sqlc.embed(invitations), sqlc.embed(clubs) FROM invitations JOIN clubs ON clubs.id = invitations.club_id
WHERE email = @email AND expires_at > @now ORDER BY invitations.id;

-- name: InvitationList :many
SELECT * FROM invitations WHERE club_id = @club_id AND expires_at > @now AND role <= @up_to_role ORDER BY email;

-- name: InvitationDelete :execrows
DELETE FROM invitations WHERE club_id = @club_id AND id = @id AND role <= @up_to_role;

-- name: InvitationDeleteForUser :exec
DELETE FROM invitations WHERE club_id = @club_id AND email = (SELECT u.email FROM users u WHERE u.id = @user_id);

-- name: InvitedCoachEnd :one
UPDATE club_members m SET role = 'member', role_given_by = NULL FROM users u
WHERE m.club_id = @club_id AND u.id = m.user_id AND u.email = @email AND u.stand_in_for = m.club_id AND m.role = 'coach'
RETURNING m.user_id, (
    u.name <> split_part(u.email, '@', 1) OR EXISTS (SELECT FROM orders o WHERE o.for_user_id = u.id OR o.user_id = u.id)
    OR EXISTS (SELECT FROM imported_members i WHERE i.user_id = u.id)
)::boolean AS has_records;
