-- name: AuditInsert :exec
INSERT INTO audit_entries (id, club_id, created_at, actor_id, action, person_id, subject, fields, by_import)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9);

-- name: AuditListClubsOfPerson :many
SELECT club_id FROM club_members WHERE user_id = $1;

-- name: AuditList :many
SELECT sqlc.embed(e), coalesce(actor.name, '')::text AS actor_name, coalesce(person.name, '')::text AS person_name
FROM audit_entries e LEFT JOIN users actor ON actor.id = e.actor_id LEFT JOIN users person ON person.id = e.person_id
WHERE e.club_id = @club_id AND e.action = ANY(@actions::text[])
  AND (@search::text = '' OR strpos(folded(concat_ws(' ', actor.name, person.name, e.subject)), folded(@search::text)) > 0)
ORDER BY e.created_at DESC, e.id DESC
LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: AuditListOfUser :many
SELECT sqlc.embed(e), c.short_name FROM audit_entries e JOIN clubs c ON c.id = e.club_id
WHERE e.actor_id = @user_id::uuid OR e.person_id = @user_id::uuid
ORDER BY e.created_at, e.id;

-- name: AuditDeleteOld :exec
DELETE FROM audit_entries WHERE created_at < @before;
