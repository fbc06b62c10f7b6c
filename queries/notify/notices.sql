-- name: NoticeInsertMany :exec
INSERT INTO notices (id, user_id, topic, subject, body, path, created_at)
SELECT unnest(@ids::uuid[]), unnest(@user_ids::uuid[]), unnest(@topics::text[]), unnest(@subjects::text[]),
       unnest(@bodies::text[]), unnest(@paths::text[]), @now;

-- name: NoticeList :many
SELECT * FROM notices WHERE user_id = @user_id ORDER BY id DESC LIMIT @page_limit::int OFFSET @page_offset::int;

-- name: NoticeCountUnread :one
SELECT count(*)::int FROM notices WHERE user_id = $1 AND read_at IS NULL;

-- name: NoticeMarkRead :exec
UPDATE notices SET read_at = @now::timestamptz WHERE user_id = @user_id AND id = ANY(@ids::uuid[]) AND read_at IS NULL;
