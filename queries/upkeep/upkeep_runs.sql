-- name: UpkeepRunInsert :exec
INSERT INTO upkeep_runs (id, started_at) VALUES ($1, $2);

-- name: UpkeepRunFinish :exec
UPDATE upkeep_runs SET finished_at = @now::timestamptz, summary = @summary, problem = @problem WHERE id = @id;

-- An instance that was made since has nothing to catch up on.
-- name: UpkeepRunDoneSince :one
SELECT (EXISTS (SELECT FROM upkeep_runs WHERE started_at >= @since AND finished_at IS NOT NULL AND problem = '')
    OR EXISTS (SELECT FROM instance WHERE created_at >= @since))::boolean;

-- name: UpkeepRunList :many
SELECT * FROM upkeep_runs ORDER BY id DESC LIMIT 30;

-- name: UpkeepRunDeleteOld :exec
DELETE FROM upkeep_runs WHERE started_at < @before;
