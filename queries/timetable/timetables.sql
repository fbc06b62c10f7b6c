-- Every column in table order, so that a Timetable converts straight to the parameters.
-- name: TimetableUpsert :exec
INSERT INTO timetables (id, user_id, name, timezone, sealed_url, host, etag, last_modified, warnings, failure, read_at, refresh_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
ON CONFLICT (id) DO UPDATE SET timezone = $4, etag = $7, last_modified = $8, warnings = $9, failure = $10, read_at = $11, refresh_at = $12;

-- name: TimetableGet :one
SELECT * FROM timetables WHERE user_id = $1 AND id = $2;

-- Changes to one person's timetables take turns.
-- name: TimetableLockOwner :exec
SELECT pg_advisory_xact_lock(hashtextextended('timetables ' || sqlc.arg(user_id)::uuid::text, 0));

-- name: TimetableList :many
SELECT sqlc.embed(t), (SELECT count(*) FROM timetable_dates d WHERE d.timetable_id = t.id AND d.ends_at > @now)::int AS dates_to_come
FROM timetables t WHERE t.user_id = @user_id ORDER BY t.id;

-- name: TimetableDelete :execrows
DELETE FROM timetables WHERE user_id = $1 AND id = $2;

-- name: TimetableTakeDue :many
UPDATE timetables SET refresh_at = @retry_at WHERE refresh_at <= @now RETURNING id, user_id;

-- name: TimetableFileUpsert :exec
INSERT INTO timetable_files (timetable_id, content) VALUES ($1, $2)
ON CONFLICT (timetable_id) DO UPDATE SET content = excluded.content WHERE timetable_files.content <> excluded.content;

-- name: TimetableFileGet :one
SELECT content FROM timetable_files WHERE timetable_id = $1;

-- name: TimetableDatesOf :many
SELECT * FROM timetable_dates WHERE timetable_id = $1 ORDER BY starts_at, ends_at, title COLLATE "C";

-- name: TimetableDatesDelete :exec
DELETE FROM timetable_dates WHERE timetable_id = $1;

-- name: TimetableDatesInsert :copyfrom
INSERT INTO timetable_dates (user_id, timetable_id, title, starts_at, ends_at, all_day) VALUES ($1, $2, $3, $4, $5, $6);

-- name: TimetableDatesInRange :many
SELECT d.*, t.timezone FROM timetable_dates d JOIN timetables t ON t.id = d.timetable_id
WHERE d.user_id = @user_id AND d.ends_at > @range_start AND d.starts_at < @range_end ORDER BY d.starts_at;
