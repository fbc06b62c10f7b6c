-- The price that most of the club's classes have for somebody without credits, with what they take in credits.
-- name: ProductGetDropIn :one
SELECT p.price_in_cents, p.currency, e.credit_cost::int AS credits
FROM events e JOIN products p ON p.id = e.product_id
WHERE e.club_id = $1 AND e.deleted_at IS NULL AND NOT e.is_hire AND e.registration_type = 'PER_INSTANCE'
  AND e.credit_cost > 0 AND e.credit_pack_id IS NULL AND p.is_active AND p.price_in_cents > 0
GROUP BY 1, 2, 3 ORDER BY count(*) DESC, 1 LIMIT 1;

-- The classes to come that are booked a date at a time and have a price.
-- name: EventListPricedClasses :many
SELECT e.id, e.title, e.product_id::uuid AS product_id, (e.credit_cost IS NOT NULL)::boolean AS takes_credits
FROM events e
WHERE e.club_id = @club_id AND e.parent_event_id IS NULL AND e.deleted_at IS NULL AND NOT e.is_hire
  AND e.event_type = 'BOOKABLE' AND e.registration_type = 'PER_INSTANCE' AND e.product_id IS NOT NULL
  AND EXISTS (SELECT FROM occurrences o WHERE o.root_id = e.root_id AND o.event_id = e.id AND o.starts_at > @now::timestamptz AND o.cancelled_at IS NULL)
ORDER BY e.title, e.id;

-- name: RegistrationHasAnyInClub :one
SELECT EXISTS (SELECT FROM registrations WHERE user_id = @user_id::uuid AND club_id = @club_id AND status = 'CONFIRMED');

-- name: OrderAnyTakesCredits :one
SELECT EXISTS (
    SELECT FROM orders o JOIN registrations r ON r.id = o.registration_id
    LEFT JOIN occurrences d ON d.id = r.occurrence_id
    JOIN events e ON e.root_id = r.root_id AND (d.id IS NULL OR e.id = d.source_id)
    WHERE o.id = ANY(@ids::uuid[]) AND o.kind = 'sale' AND o.status = 'DUE' AND e.credit_cost IS NOT NULL
);
