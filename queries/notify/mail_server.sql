-- name: MailServerGet :one
SELECT sealed_mail_server FROM instance;

-- name: MailServerSet :exec
UPDATE instance SET sealed_mail_server = $1;
