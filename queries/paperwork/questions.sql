-- Every column in table order, so that a Question converts straight to the parameters.
-- name: QuestionUpsert :exec
INSERT INTO questions (id, club_id, label, kind, choices, is_required, on_roster) VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (id) DO UPDATE SET label = $3, choices = $5, is_required = $6, on_roster = $7;

-- name: QuestionList :many
SELECT * FROM questions WHERE club_id = $1 ORDER BY id;

-- name: QuestionDelete :execrows
DELETE FROM questions WHERE club_id = $1 AND id = $2;

-- name: AnswerSet :exec
INSERT INTO answers (club_id, user_id, question_id, value) VALUES ($1, $2, $3, $4)
ON CONFLICT (user_id, question_id) DO UPDATE SET value = excluded.value;

-- name: AnswerDelete :exec
DELETE FROM answers WHERE user_id = $1 AND question_id = $2;

-- name: AnswerDeleteOfPerson :exec
DELETE FROM answers WHERE club_id = $1 AND user_id = $2;

-- name: AnswerList :many
SELECT * FROM answers WHERE club_id = @club_id AND user_id = ANY(@user_ids::uuid[]);
