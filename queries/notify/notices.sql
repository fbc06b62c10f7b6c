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

-- It passes over an account that has been deleted since the readers were listed.
-- name: NoticeInsertForAll :exec
INSERT INTO notices (id, user_id, topic, subject, body, path, created_at)
SELECT n.id, n.user_id, @topic, @subject, @body, @path, @now
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@user_ids::uuid[]) AS user_id) n
WHERE EXISTS (SELECT FROM users u WHERE u.id = n.user_id);

-- These people and their guardians, each once.
-- name: NoticeListReaders :many
SELECT u.id, u.email, u.language, u.muted_topics FROM users u
WHERE u.id IN (SELECT unnest(p.guardian_ids || p.id) FROM users p WHERE p.id = ANY(@ids::uuid[]))
ORDER BY u.stand_in_for IS NOT NULL, u.id;
