-- Every column in table order, so that a Document converts straight to the parameters.
-- name: DocumentUpsert :exec
INSERT INTO documents (id, club_id, title, version, is_active) VALUES ($1, $2, $3, $4, $5)
ON CONFLICT (id) DO UPDATE SET title = $3, version = $4, is_active = $5;

-- name: DocumentVersionInsert :exec
INSERT INTO document_versions (document_id, version, body, created_at) VALUES ($1, $2, $3, $4);

-- name: DocumentList :many
SELECT sqlc.embed(d), v.body, v.created_at AS changed_at
FROM documents d JOIN document_versions v ON v.document_id = d.id AND v.version = d.version
WHERE d.club_id = $1 ORDER BY d.is_active DESC, d.id;

-- name: AcceptanceInsert :exec
INSERT INTO acceptances (id, club_id, document_id, version, user_id, actor_id, on_paper, accepted_at) VALUES ($1, $2, $3, $4, $5, $6, $7, $8);

-- name: AcceptanceList :many
SELECT sqlc.embed(a), d.title, coalesce(u.name, '') AS actor_name
FROM acceptances a JOIN documents d ON d.id = a.document_id LEFT JOIN users u ON u.id = a.actor_id
WHERE a.club_id = @club_id AND a.user_id = ANY(@user_ids::uuid[]) ORDER BY a.id DESC;

-- name: AcceptanceGet :one
SELECT sqlc.embed(a), d.title, v.body, person.name, coalesce(u.name, '') AS actor_name
FROM acceptances a JOIN documents d ON d.id = a.document_id
JOIN document_versions v ON v.document_id = a.document_id AND v.version = a.version
JOIN users person ON person.id = a.user_id LEFT JOIN users u ON u.id = a.actor_id
WHERE a.club_id = $1 AND a.id = $2;

-- What a booking needs to know about a person, in one round trip.
-- name: PaperworkLacking :one
SELECT coalesce((SELECT m.birth_date FROM club_members m WHERE m.club_id = @club_id AND m.user_id = u.id), u.birth_date)::date AS birth_date,
       EXISTS (
           SELECT FROM questions q WHERE q.club_id = @club_id AND q.is_required
             AND NOT EXISTS (SELECT FROM answers a WHERE a.user_id = u.id AND a.question_id = q.id)
       ) AS lacks_answers,
       ARRAY(
           SELECT d.title FROM documents d WHERE d.club_id = @club_id AND d.is_active
             AND NOT EXISTS (SELECT FROM acceptances a WHERE a.user_id = u.id AND a.document_id = d.id AND a.version = d.version)
           ORDER BY d.id
       )::text[] AS unaccepted
FROM users u WHERE u.id = @user_id;

-- name: PaperworkListWaiting :many
SELECT DISTINCT r.user_id::uuid FROM registrations r
WHERE r.club_id = @club_id AND r.status = 'WAITLISTED' AND r.user_id IS NOT NULL AND EXISTS (
    SELECT FROM occurrences o WHERE o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id) AND o.starts_at > @now
);
