-- name: StandInInsertMany :exec
INSERT INTO users (id, email, name, language, timezone, is_admin, created_at, stand_in_for, muted_topics)
SELECT unnest(@ids::uuid[]), unnest(@emails::text[]), unnest(@names::text[]), @language, '', false, @now, @club_id::uuid, @muted_topics::text[]
ON CONFLICT (email, stand_in_for) DO UPDATE SET name = excluded.name;

-- name: StandInLock :many
SELECT sqlc.embed(users), coalesce(m.role, 'member')::role AS role
FROM users LEFT JOIN club_members m ON m.user_id = users.id AND m.club_id = users.stand_in_for
WHERE users.email = $1 AND users.stand_in_for IS NOT NULL ORDER BY users.id FOR UPDATE OF users;

-- name: StandInGet :one
SELECT * FROM users WHERE email = @email AND stand_in_for = @club_id::uuid;

-- name: StandInIsListed :one
SELECT EXISTS (
    SELECT FROM users u JOIN club_members m ON m.user_id = u.id AND m.club_id = u.stand_in_for
    WHERE u.email = @email AND u.stand_in_for = @club_id::uuid
);

-- Imported members who have had no mail yet, and those whose invitation has run out.
-- name: StandInListUninvited :many
SELECT u.id, u.email, m.role
FROM imported_members i
JOIN users u ON u.id = i.user_id AND u.stand_in_for = i.club_id
JOIN club_members m ON m.club_id = i.club_id AND m.user_id = i.user_id
WHERE i.club_id = @club_id AND m.role <= @up_to_role AND u.email NOT LIKE '%@guest.invalid' AND NOT EXISTS (
    SELECT FROM invitations v WHERE v.club_id = i.club_id AND v.email = u.email AND v.expires_at > @now AND v.role >= m.role
)
ORDER BY u.id;

-- name: StandInUnmute :exec
UPDATE users SET muted_topics = array_remove(muted_topics, '*') WHERE email = @email AND stand_in_for = @club_id::uuid;

-- name: StandInSetNameAndEmail :exec
UPDATE users SET name = $2, email = $3 WHERE id = $1 AND stand_in_for IS NOT NULL;

-- Whether the club's desk knows this address as somebody whom its owner has not taken over yet.
-- name: StandInIsKnownAtDesk :one
SELECT EXISTS (
    SELECT FROM users u JOIN club_members m ON m.user_id = u.id AND m.club_id = u.stand_in_for
    WHERE u.email = @email AND u.stand_in_for = @club_id::uuid AND m.role = 'member' AND (
        NOT EXISTS (SELECT FROM imported_members i WHERE i.user_id = u.id)
        OR EXISTS (SELECT FROM orders o WHERE o.for_user_id = u.id)
    )
);

-- name: StandInIsInvited :one
SELECT EXISTS (SELECT FROM invitations WHERE email = @email AND expires_at > @now);
