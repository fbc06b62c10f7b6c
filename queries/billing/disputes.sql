-- Changes no row for an event that is old or repeated. A lost dispute is final here, even if the bank later relents.
-- name: DisputeAdvance :execrows
INSERT INTO disputes (club_id, provider_dispute_id, order_id, state) VALUES ($1, $2, $3, $4)
ON CONFLICT (club_id, provider_dispute_id) DO UPDATE SET state = excluded.state
WHERE disputes.state = 'open' AND excluded.state <> 'open';
