-- name: NextDatesList :many
SELECT o.* FROM occurrences o JOIN events e ON e.id = o.source_id
WHERE o.root_id = @root_id AND o.starts_at > @after AND o.cancelled_at IS NULL AND (e.is_public OR NOT @public_only::boolean)
ORDER BY o.starts_at
LIMIT @row_limit::int;
