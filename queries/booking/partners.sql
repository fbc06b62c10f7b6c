-- The hirer first.
-- name: RegistrationListPlayers :many
SELECT sqlc.embed(r), coalesce((SELECT u.name FROM users u WHERE u.id = r.user_id), '')::text AS name
FROM registrations r WHERE r.root_id = @root_id AND (r.status <> 'CANCELLED' OR r.cancel_reason = 'hire_ended')
ORDER BY r.is_partner, r.id;

-- name: MemberListNames :many
SELECT u.id, u.name FROM club_members m JOIN users u ON u.id = m.user_id
WHERE m.club_id = @club_id AND m.user_id = ANY(@user_ids::uuid[]) ORDER BY m.sort_name;

-- Those who have been on a hire with a person, the latest first.
-- name: RegistrationListEarlierPartners :many
SELECT other.user_id::uuid FROM registrations own
JOIN registrations other ON other.root_id = own.root_id AND other.user_id <> own.user_id AND (other.is_partner OR own.is_partner)
WHERE own.user_id = @user_id::uuid AND own.club_id = @club_id
  AND own.root_id IN (SELECT e.id FROM events e WHERE e.id = own.root_id AND e.is_hire)
GROUP BY other.user_id ORDER BY max(other.created_at) DESC LIMIT 8;

-- By name alone, and without other people's children.
-- name: MemberSearchPartners :many
SELECT m.user_id FROM club_members m JOIN users u ON u.id = m.user_id
WHERE m.club_id = @club_id AND strpos(replace(m.sort_name, 'n~', 'n'), folded(@search::text)) > 0 AND cardinality(u.guardian_ids) = 0
ORDER BY m.sort_name LIMIT 8;
