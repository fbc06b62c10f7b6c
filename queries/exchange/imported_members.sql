-- Each address's account and its stand-in in this club. The lock keeps an address
-- from being verified while the import decides what must wait for that.
-- name: ImportedMemberResolve :many
SELECT u.email, u.id, u.name, (u.stand_in_for IS NOT NULL)::boolean AS is_stand_in, (u.verified_at IS NOT NULL)::boolean AS is_verified,
       coalesce(m.role::text, '')::text AS role
FROM users u
LEFT JOIN club_members m ON m.club_id = @club_id AND m.user_id = u.id
WHERE u.email = ANY(@emails::text[]) AND (u.stand_in_for = @club_id OR u.stand_in_for IS NULL)
ORDER BY u.id FOR SHARE OF u;

-- name: ImportedMemberList :many
SELECT * FROM imported_members WHERE club_id = @club_id AND user_id = ANY(@user_ids::uuid[]);

-- It never lowers a role.
-- name: ImportedMemberAdmitMany :exec
INSERT INTO club_members (club_id, user_id, role, joined_at, role_given_by)
SELECT @club_id::uuid, given.user_id, given.role, @now::timestamptz, CASE WHEN given.role > 'member' THEN @given_by::uuid END
FROM (SELECT unnest(@user_ids::uuid[]) AS user_id, unnest(@roles::text[])::role AS role) given
ON CONFLICT (club_id, user_id) DO UPDATE SET role = excluded.role, role_given_by = excluded.role_given_by
WHERE club_members.role < excluded.role;

-- name: ImportedMemberSetWaitingRole :exec
UPDATE club_members SET waiting_role = @role::role, role_given_by = @given_by::uuid WHERE club_id = @club_id AND user_id = @user_id;

-- Every column in table order, so that an ImportedMember converts straight to the parameters.
-- name: ImportedMemberUpsert :exec
INSERT INTO imported_members (
    club_id, user_id, credits, tier_id, member_till, role, is_vouched, membership_waits, waiting_credits, waiting_credit_months,
    detail_digests
) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
ON CONFLICT (club_id, user_id) DO UPDATE SET
    credits = $3, tier_id = $4, member_till = $5, role = $6, is_vouched = $7, membership_waits = $8, waiting_credits = $9,
    waiting_credit_months = $10, detail_digests = $11;

-- name: ImportedMemberLockWaiting :many
SELECT i.* FROM imported_members i JOIN club_members m ON m.club_id = i.club_id AND m.user_id = i.user_id
WHERE i.user_id = $1 AND NOT i.is_vouched ORDER BY i.club_id FOR UPDATE OF i;

-- name: ImportedMemberGiveWaitingRoles :exec
UPDATE club_members SET role = greatest(role, waiting_role), waiting_role = NULL WHERE user_id = $1 AND waiting_role IS NOT NULL;

-- ImportedMemberResolve for keys, which come back in place of the address.
-- name: ImportedMemberResolveKeys :many
SELECT k.key AS email, u.id, u.name, (u.stand_in_for IS NOT NULL)::boolean AS is_stand_in,
       (u.verified_at IS NOT NULL OR u.email LIKE '%@guest.invalid')::boolean AS is_verified, coalesce(m.role::text, '')::text AS role
FROM import_keys k JOIN users u ON u.id = k.user_id
LEFT JOIN club_members m ON m.club_id = k.club_id AND m.user_id = u.id
WHERE k.club_id = @club_id AND k.key = ANY(@keys::text[]);

-- name: ImportedMemberListWithoutAddress :many
SELECT u.id, u.name, (u.stand_in_for IS NOT NULL)::boolean AS is_stand_in, m.role, coalesce(m.birth_date, u.birth_date)::date AS birth_date,
       ARRAY(SELECT g.email FROM users g WHERE g.id = ANY(u.guardian_ids))::text[] AS guardian_emails
FROM club_members m JOIN users u ON u.id = m.user_id
WHERE m.club_id = $1 AND u.email LIKE '%@guest.invalid' ORDER BY u.id;

-- A file names a guardian by an address, so the link waits until an account has shown that address to be its own.
-- name: ImportedMemberGiveWaitingDependants :exec
UPDATE guardianships g SET is_agreed = true FROM users d
WHERE g.guardian_id = @guardian_id AND NOT g.is_agreed AND d.id = g.dependant_id
  AND d.stand_in_for = coalesce(sqlc.narg(club_id)::uuid, d.stand_in_for);
