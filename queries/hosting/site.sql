-- name: SiteGet :one
SELECT base_url, domain, backup_problem FROM instance;

-- name: SiteSetAddress :exec
UPDATE instance SET base_url = $1, domain = $2;

-- name: SiteSetBackupProblem :exec
UPDATE instance SET backup_problem = $1;

-- name: SiteDescribeDatabase :one
SELECT (current_setting('server_version_num')::int / 10000)::int AS major, pg_database_size(current_database())::bigint AS bytes,
       (current_setting('transaction_read_only') = 'on')::boolean AS is_read_only;
