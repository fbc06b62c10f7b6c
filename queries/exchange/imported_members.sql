-- Whom each address stands for in a club: its stand-in, or an account that has shown the address to be its own.
-- name: ImportedMemberResolve :many
SELECT DISTINCT ON (u.email) u.email, u.id, u.name, (u.stand_in_for IS NOT NULL)::boolean AS is_stand_in,
       (u.verified_at IS NOT NULL)::boolean AS is_verified, coalesce(m.role::text, '')::text AS role,
       coalesce(i.credits, 0)::int AS credits, i.tier_id, i.member_till
FROM users u
LEFT JOIN club_members m ON m.club_id = @club_id AND m.user_id = u.id
LEFT JOIN imported_members i ON i.club_id = @club_id AND i.user_id = u.id
WHERE u.email = ANY(@emails::text[])
  AND (u.stand_in_for = @club_id OR u.stand_in_for IS NULL AND (u.verified_at IS NOT NULL OR i.user_id IS NOT NULL))
ORDER BY u.email, u.stand_in_for NULLS LAST;

-- It never lowers a role.
-- name: ImportedMemberAdmitMany :exec
WITH given AS (
    SELECT unnest(@user_ids::uuid[]) AS user_id, unnest(@roles::text[])::role AS role
), admitted AS (
    INSERT INTO club_members (club_id, user_id, role, joined_at) SELECT @club_id::uuid, given.user_id, given.role, @now::timestamptz FROM given
    ON CONFLICT (club_id, user_id) DO UPDATE SET role = excluded.role WHERE club_members.role < excluded.role
)
INSERT INTO imported_members (club_id, user_id, credits) SELECT @club_id::uuid, given.user_id, 0 FROM given ON CONFLICT DO NOTHING;

-- name: ImportedMemberSetHoldings :exec
UPDATE imported_members SET credits = $3, tier_id = $4, member_till = $5 WHERE club_id = $1 AND user_id = $2;
