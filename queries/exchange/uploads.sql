-- name: UploadInsert :exec
INSERT INTO uploads (id, club_id, user_id, name, content, expires_at) VALUES ($1, $2, $3, $4, $5, $6);

-- name: UploadGet :one
SELECT * FROM uploads WHERE id = @id AND club_id = @club_id AND user_id = @user_id AND expires_at > @now;

-- name: UploadDelete :exec
DELETE FROM uploads WHERE id = $1;

-- name: UploadKeepLatest :exec
DELETE FROM uploads WHERE id IN (SELECT u.id FROM uploads u WHERE u.user_id = @user_id AND u.state <> 'running' ORDER BY u.id DESC OFFSET @kept::int);

-- name: UploadDeleteExpired :exec
DELETE FROM uploads WHERE expires_at <= @now;

-- name: UploadStart :execrows
UPDATE uploads SET state = 'running', kind = @kind, percent = 0, outcome = '', expires_at = @expires_at
WHERE id = @id AND state IN ('preview', 'failed');

-- name: UploadGetRunning :one
SELECT sqlc.embed(u), c.short_name FROM uploads u JOIN clubs c ON c.id = u.club_id WHERE u.id = $1 AND u.state = 'running';

-- name: UploadSetPercent :exec
UPDATE uploads SET percent = $2 WHERE id = $1 AND state = 'running';

-- The file is kept after a failure, so that it can be tried again.
-- name: UploadFinish :exec
UPDATE uploads SET state = @state, outcome = @outcome, content = CASE WHEN @state::import_state = 'done' THEN '' ELSE content END
WHERE id = @id;

-- name: UploadListStarted :many
SELECT id, name, kind, state, percent, outcome FROM uploads
WHERE club_id = @club_id AND user_id = @user_id AND state <> 'preview' AND expires_at > @now ORDER BY id DESC;
