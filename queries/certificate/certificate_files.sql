-- name: CertificateFileSet :exec
INSERT INTO certificate_files (path, sealed, modified_at) VALUES ($1, $2, $3)
ON CONFLICT (path) DO UPDATE SET sealed = $2, modified_at = $3;

-- name: CertificateFileGet :one
SELECT * FROM certificate_files WHERE path = $1;

-- name: CertificateFileList :many
SELECT path FROM certificate_files WHERE starts_with(path, @prefix::text) ORDER BY modified_at DESC, path;

-- A path may also name a folder.
-- name: CertificateFileDelete :exec
DELETE FROM certificate_files WHERE path = @path::text OR starts_with(path, @path::text || '/');
