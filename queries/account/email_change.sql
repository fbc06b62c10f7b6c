-- The caller marks the new address as verified, as it would any other for the first time.
-- name: EmailChangeApply :exec
WITH no_links AS (DELETE FROM account_links WHERE user_id = @user_id::uuid)
UPDATE users SET email = @email, verified_at = NULL WHERE id = @user_id::uuid;

-- What was meant for a verified address follows its owner. An import that still has the old address finds them by it. An
-- invitation stays behind if a stand-in waits with it, or if the new address has its own.
-- name: EmailChangeFollow :exec
WITH keyed AS (
    INSERT INTO import_keys (club_id, key, user_id)
    SELECT m.club_id, @old_email::text, m.user_id FROM club_members m
    WHERE m.user_id = @user_id::uuid AND NOT EXISTS (SELECT FROM users s WHERE s.email = @old_email::text AND s.stand_in_for = m.club_id)
    ON CONFLICT DO NOTHING
), to_families AS (
    UPDATE family_invitations f SET email = @new_email::text
    WHERE f.email = @old_email::text AND f.kind = 'guardian'
      AND NOT EXISTS (SELECT FROM family_invitations own WHERE own.dependant_id = f.dependant_id AND own.email = @new_email::text)
)
UPDATE invitations v SET email = @new_email::text
WHERE v.email = @old_email::text
  AND NOT EXISTS (SELECT FROM invitations own WHERE own.club_id = v.club_id AND own.email = @new_email::text)
  AND NOT EXISTS (SELECT FROM users s WHERE s.email = @old_email::text AND s.stand_in_for = v.club_id);

-- Roles, holdings and children that waited for the old address to be verified were meant for whoever owns that address.
-- Verifying another one must not release them.
-- name: EmailChangeDropWaiting :exec
WITH no_roles AS (
    UPDATE club_members m SET waiting_role = NULL WHERE m.user_id = @user_id::uuid AND m.waiting_role IS NOT NULL
), no_holdings AS (
    DELETE FROM imported_members i WHERE i.user_id = @user_id::uuid AND NOT i.is_vouched RETURNING i.club_id
), no_keys AS (
    DELETE FROM import_keys k WHERE k.user_id = @user_id::uuid AND k.club_id IN (SELECT club_id FROM no_holdings)
)
DELETE FROM guardianships g USING users d
WHERE g.guardian_id = @user_id::uuid AND NOT g.is_agreed AND d.id = g.dependant_id AND d.stand_in_for IS NOT NULL;

-- name: EmailChangeGetPending :one
SELECT new_email FROM account_links WHERE user_id = @user_id AND purpose = 'new_email' AND expires_at > @now;

-- name: EmailChangeCancel :exec
DELETE FROM account_links WHERE user_id = $1 AND purpose = 'new_email';
