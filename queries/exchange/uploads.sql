-- name: UploadInsert :exec
INSERT INTO uploads (id, club_id, user_id, name, content, expires_at) VALUES ($1, $2, $3, $4, $5, $6);

-- name: UploadGet :one
SELECT * FROM uploads WHERE id = @id AND club_id = @club_id AND user_id = @user_id AND expires_at > @now;

-- name: UploadDelete :exec
DELETE FROM uploads WHERE id = $1;

-- name: UploadKeepLatest :exec
DELETE FROM uploads WHERE id IN (SELECT u.id FROM uploads u WHERE u.user_id = @user_id ORDER BY u.id DESC OFFSET @kept::int);

-- name: UploadDeleteExpired :exec
DELETE FROM uploads WHERE expires_at <= @now;
