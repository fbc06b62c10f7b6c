-- name: AbsenceInsert :exec
INSERT INTO absences (club_id, registration_id, occurrence_id, make_up_id, created_at) VALUES ($1, $2, $3, $4, $5);

-- name: AbsenceList :many
SELECT * FROM absences WHERE registration_id = $1;

-- name: AbsenceDelete :many
DELETE FROM absences WHERE registration_id = @registration_id AND occurrence_id = ANY(@occurrence_ids::uuid[]) RETURNING *;

-- Leaving a course and joining it again gives no more make-ups.
-- name: AbsenceCountMakeUps :one
SELECT count(*)::int FROM absences b JOIN registrations r ON r.id = b.registration_id
WHERE r.user_id = @user_id::uuid AND r.root_id = @root_id AND b.make_up_id IS NOT NULL;

-- name: AbsenceMakeUpIsUsed :one
SELECT (sum(amount - consumed) = 0)::boolean FROM credit_batches WHERE user_id = @user_id::uuid AND (id = @batch_id::uuid OR replaces_id = @batch_id::uuid);
