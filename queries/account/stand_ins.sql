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
WHERE i.club_id = @club_id AND m.role <= @up_to_role AND NOT EXISTS (
    SELECT FROM invitations v WHERE v.club_id = i.club_id AND v.email = u.email AND v.expires_at > @now AND v.role >= m.role
)
ORDER BY u.id;

-- name: StandInUnmute :exec
UPDATE users SET muted_topics = '{}' WHERE email = @email AND stand_in_for = @club_id::uuid;

-- A booking that the account has too stays behind, to be cancelled. A date that the account coaches elsewhere at the
-- same time stops blocking its coach.
-- name: StandInHandOver :exec
WITH joined AS (
    INSERT INTO club_members (club_id, user_id, role, joined_at)
    SELECT m.club_id, @account_id::uuid, m.role, m.joined_at FROM club_members m WHERE m.user_id = @stand_in_id::uuid
    ON CONFLICT (club_id, user_id) DO UPDATE
    SET role = greatest(club_members.role, excluded.role), joined_at = least(club_members.joined_at, excluded.joined_at)
), booked AS (
    UPDATE registrations r SET user_id = @account_id::uuid
    WHERE r.user_id = @stand_in_id::uuid AND (r.status = 'CANCELLED' OR NOT EXISTS (
        SELECT FROM registrations own
        WHERE own.user_id = @account_id::uuid AND own.status <> 'CANCELLED' AND own.root_id = r.root_id
          AND own.occurrence_id IS NOT DISTINCT FROM r.occurrence_id
    ))
), run AS (
    UPDATE events e SET coach_id = CASE WHEN e.coach_id = @stand_in_id::uuid THEN @account_id::uuid ELSE e.coach_id END,
                        hired_by = CASE WHEN e.hired_by = @stand_in_id::uuid THEN @account_id::uuid ELSE e.hired_by END
    WHERE e.club_id = @club_id AND @stand_in_id::uuid IN (e.coach_id, e.hired_by)
), coached AS (
    UPDATE occurrences o SET coach_id = @account_id::uuid WHERE o.coach_id = @stand_in_id::uuid RETURNING o.id
), claimed AS (
    UPDATE claims c SET holder_id = @account_id::uuid, is_blocking = c.is_blocking AND NOT EXISTS (
        SELECT FROM claims own
        WHERE own.holder_id = @account_id::uuid AND own.is_blocking AND tstzrange(own.starts_at, own.ends_at) && tstzrange(c.starts_at, c.ends_at)
    )
    WHERE c.holder_id = @stand_in_id::uuid AND c.occurrence_id IN (SELECT id FROM coached)
), bought AS (
    UPDATE orders o SET user_id = CASE WHEN o.user_id = @stand_in_id::uuid THEN @account_id::uuid ELSE o.user_id END,
                        for_user_id = CASE WHEN o.for_user_id = @stand_in_id::uuid THEN @account_id::uuid ELSE o.for_user_id END
    WHERE o.user_id = @stand_in_id::uuid OR o.for_user_id = @stand_in_id::uuid
), subscribed AS (
    UPDATE memberships s SET user_id = @account_id::uuid WHERE s.user_id = @stand_in_id::uuid
), credited AS (
    UPDATE credit_batches b SET user_id = @account_id::uuid WHERE b.user_id = @stand_in_id::uuid
), told AS (
    UPDATE notices n SET user_id = @account_id::uuid WHERE n.user_id = @stand_in_id::uuid
)
INSERT INTO imported_members (club_id, user_id, credits, tier_id, member_till, role)
SELECT i.club_id, @account_id::uuid, i.credits, i.tier_id, i.member_till, i.role FROM imported_members i WHERE i.user_id = @stand_in_id::uuid
ON CONFLICT (club_id, user_id) DO UPDATE
SET credits = excluded.credits, tier_id = excluded.tier_id, member_till = excluded.member_till, role = excluded.role,
    is_vouched = true, membership_waits = false, waiting_credits = 0;
