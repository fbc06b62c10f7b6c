-- name: GuardianshipInsert :exec
INSERT INTO guardianships (guardian_id, dependant_id, is_agreed, created_at) VALUES ($1, $2, $3, $4)
ON CONFLICT (dependant_id, guardian_id) DO UPDATE SET is_agreed = true WHERE excluded.is_agreed AND NOT guardianships.is_agreed;


-- name: GuardianshipDelete :execrows
DELETE FROM guardianships WHERE dependant_id = $1 AND guardian_id = $2;

-- name: GuardianshipListOfDependants :many
SELECT g.dependant_id, g.is_agreed, sqlc.embed(u) FROM guardianships g JOIN users u ON u.id = g.guardian_id
WHERE g.dependant_id = ANY(@ids::uuid[]) ORDER BY g.position;

-- A new guardian joins the clubs that the dependant and whoever invited them are both in.
-- name: GuardianJoinClubs :exec
INSERT INTO club_members (club_id, user_id, role, joined_at)
SELECT m.club_id, @guardian_id::uuid, 'member', @now::timestamptz
FROM club_members m JOIN club_members inviter ON inviter.club_id = m.club_id AND inviter.user_id = @invited_by::uuid
WHERE m.user_id = @dependant_id::uuid
ON CONFLICT DO NOTHING;

-- name: DependantSetDetails :one
UPDATE users SET name = $2, birth_date = $3 WHERE id = $1 RETURNING *;

-- name: DependantSetEmail :exec
UPDATE users SET email = $2, stand_in_for = NULL, muted_topics = '{}' WHERE id = $1;

-- The club that made the dependant keeps its records, but no longer decides who their guardians are.
-- name: DependantLeaveClubsCare :one
UPDATE users u
SET stand_in_for = NULL,
    birth_date = coalesce((SELECT m.birth_date FROM club_members m WHERE m.user_id = u.id AND m.club_id = u.stand_in_for), u.birth_date)
WHERE u.id = $1 RETURNING *;

-- name: DependantBirthDates :many
SELECT user_id, max(birth_date)::date AS birth_date FROM club_members
WHERE user_id = ANY(@ids::uuid[]) AND birth_date IS NOT NULL GROUP BY user_id;
