-- A new id on conflict makes the earlier link stop working.
-- name: FamilyInvitationUpsert :one
INSERT INTO family_invitations (id, dependant_id, invited_by, kind, email, expires_at) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (dependant_id, email) DO UPDATE SET id = $1, invited_by = $3, kind = $4, expires_at = $6
RETURNING *;

-- name: FamilyInvitationGet :one
SELECT sqlc.embed(i), d.name AS dependant_name, inviter.name AS inviter_name
FROM family_invitations i JOIN users d ON d.id = i.dependant_id JOIN users inviter ON inviter.id = i.invited_by
WHERE i.id = @id AND i.expires_at > @now;

-- name: FamilyInvitationList :many
SELECT * FROM family_invitations WHERE dependant_id = @dependant_id AND expires_at > @now ORDER BY id;

-- name: FamilyInvitationDelete :execrows
DELETE FROM family_invitations WHERE dependant_id = $1 AND id = $2;

-- name: FamilyInvitationDeleteSignIns :exec
DELETE FROM family_invitations WHERE dependant_id = $1 AND kind = 'sign_in';

-- name: FamilyInvitationDeleteExpired :exec
DELETE FROM family_invitations WHERE expires_at <= @now;
