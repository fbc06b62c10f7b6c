-- name: WeeklyMailInsert :exec
INSERT INTO weekly_mails (user_id, send_at) VALUES ($1, $2) ON CONFLICT DO NOTHING;

-- name: WeeklyMailDelete :exec
DELETE FROM weekly_mails WHERE user_id = $1;

-- name: WeeklyMailExists :one
SELECT EXISTS (SELECT FROM weekly_mails WHERE user_id = $1);

-- name: WeeklyMailListDue :many
SELECT sqlc.embed(u) FROM weekly_mails w JOIN users u ON u.id = w.user_id WHERE w.send_at <= @now ORDER BY w.send_at LIMIT @row_limit::int;

-- Of two processes that found it due, only one changes the row.
-- name: WeeklyMailAdvance :execrows
UPDATE weekly_mails SET send_at = @next WHERE user_id = @user_id AND send_at <= @now;

-- name: WeeklyMailCountAttendance :one
SELECT count(*) FILTER (WHERE t.attended)::int AS attended, count(*) FILTER (WHERE NOT t.attended)::int AS missed
FROM registrations r JOIN attendance t ON t.registration_id = r.id JOIN occurrences o ON o.id = t.occurrence_id
WHERE r.user_id = @user_id::uuid AND o.starts_at >= @range_start AND o.starts_at < @range_end;
