-- Run this just before a person's role falls to new_role, in one club or in all. Leaving counts as falling to member.
-- It withdraws the invitations that they could no longer make, and the roles that they gave as an owner and that nobody has taken up.
-- A stand-in who is down to coach a date stays a coach. It also deletes the files and the notices that their role let
-- them see. It returns how many invitations and roles were withdrawn.
-- name: PowersEnd :one
WITH losing AS (
    SELECT m.club_id, m.role FROM club_members m
    WHERE m.user_id = @user_id::uuid AND m.club_id = coalesce(sqlc.narg(club_id)::uuid, m.club_id) AND m.role > @new_role::role
), uninvited AS (
    DELETE FROM invitations v USING losing l
    WHERE v.club_id = l.club_id AND CASE WHEN v.role = 'member'
        THEN v.invited_by = @user_id::uuid AND @new_role::role < 'staff'
        ELSE l.role = 'owner' AND coalesce(v.invited_by, @user_id::uuid) = @user_id::uuid END
    RETURNING v.expires_at
), unclaimed AS (
    SELECT m.club_id, m.user_id, m.role, CASE
        WHEN u.stand_in_for IS NULL THEN m.role
        WHEN EXISTS (SELECT FROM occurrences o WHERE o.coach_id = m.user_id AND o.ends_at > @now AND o.cancelled_at IS NULL)
            THEN least(m.role, 'coach')
        ELSE 'member' END::role AS kept_role
    FROM losing l JOIN club_members m ON m.club_id = l.club_id JOIN users u ON u.id = m.user_id
    WHERE l.role = 'owner' AND m.user_id <> @user_id::uuid AND coalesce(m.role_given_by, @user_id::uuid) = @user_id::uuid
), lowered AS (
    UPDATE club_members m SET role = c.kept_role, waiting_role = NULL FROM unclaimed c
    WHERE m.club_id = c.club_id AND m.user_id = c.user_id AND (m.role > c.kept_role OR m.waiting_role IS NOT NULL)
    RETURNING m.user_id
), audited AS (
    INSERT INTO audit_entries (id, club_id, created_at, actor_id, action, person_id, subject, fields, by_import)
    SELECT gen_random_uuid(), c.club_id, @now, @actor_id::uuid, 'role_changed', c.user_id, '',
           jsonb_build_array(jsonb_build_object('name', 'role', 'from', c.role, 'to', c.kept_role)), false
    FROM unclaimed c WHERE c.role > c.kept_role
), no_uploads AS (
    DELETE FROM uploads f USING losing l WHERE f.club_id = l.club_id AND f.user_id = @user_id::uuid AND @new_role::role < 'staff'
), no_notices AS (
    DELETE FROM notices n USING losing l, clubs c
    WHERE c.id = l.club_id AND n.user_id = @user_id::uuid AND n.topic = 'club'
      AND (@new_role::role = 'member' OR @new_role::role = 'coach' AND l.role >= 'staff')
      AND (substring(n.path FROM '^/c/([^/?]+)') IN (SELECT s.short_name FROM club_short_names s WHERE s.club_id = c.id)
        OR n.path IN (SELECT '/orders/' || o.id FROM orders o WHERE o.club_id = c.id))
)
SELECT ((SELECT count(*) FROM uninvited v WHERE v.expires_at > @now) + (SELECT count(*) FROM lowered))::int;
