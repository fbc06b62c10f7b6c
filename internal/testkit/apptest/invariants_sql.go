package apptest

// These are the parts that several invariants share. $1 is the present.

// bookingsToCome are the live registrations, each with its next date and that date's terms.
const bookingsToCome = `
	SELECT r.*, o.id AS date_id, o.starts_at, o.ends_at, o.coach_id, o.resource_ids, e.event_type, e.members_only,
	       e.credit_cost, e.credit_pack_id, e.product_id, e.opens_before_min, e.closes_before_min
	FROM registrations r
	CROSS JOIN LATERAL (
		SELECT * FROM occurrences o WHERE o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id)
		  AND o.cancelled_at IS NULL AND o.starts_at > $1 ORDER BY o.starts_at LIMIT 1
	) o
	JOIN events e ON e.id = o.source_id
	WHERE r.status <> 'CANCELLED'`

// standingSales are the bookings' orders that cost a living account something. One whose refund has failed waits for
// staff, so it is left out.
const standingSales = `
	SELECT o.*, r.status AS place_status, r.occurrence_id FROM orders o JOIN registrations r ON r.id = o.registration_id
	WHERE o.kind = 'sale' AND o.status IN ('DUE', 'PAID') AND o.amount + o.credits > 0 AND o.user_id IS NOT NULL
	  AND NOT EXISTS (SELECT FROM refunds f WHERE f.order_id = o.id AND f.status IN ('FAILED', 'WRITTEN_OFF'))`

// releasesAreDone is false while a job has yet to release somebody's bookings.
const releasesAreDone = `NOT EXISTS (
	SELECT FROM river_job WHERE kind IN ('member_left', 'entitlement_ended', 'account_closed') AND finalized_at IS NULL)`

// The conditions below are about r, a row of bookingsToCome.

const isInClub = `EXISTS (SELECT FROM club_members m WHERE m.club_id = r.club_id AND m.user_id = r.user_id)`

const hasMembership = `EXISTS (
	SELECT FROM memberships m WHERE m.club_id = r.club_id AND m.user_id = r.user_id AND m.is_active
	  AND m.current_period_start <= r.starts_at AND greatest(m.current_period_end, m.grace_until) > r.starts_at)`

const isOutsideBookingWindow = `EXISTS (
	SELECT FROM occurrences o WHERE o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id) AND o.cancelled_at IS NULL
	HAVING $1 < min(o.starts_at) - make_interval(mins => r.opens_before_min)
	    OR $1 >= min(o.starts_at) - make_interval(mins => r.closes_before_min))`

const isLostLesson = `r.event_type = 'COACHING_SLOT' AND (
	NOT EXISTS (SELECT FROM club_members m WHERE m.club_id = r.club_id AND m.user_id = r.coach_id AND m.role > 'member')
	OR EXISTS (SELECT FROM occurrences o WHERE o.id <> r.date_id AND o.is_blocking AND o.cancelled_at IS NULL
		AND o.starts_at < r.ends_at AND r.starts_at < o.ends_at AND (o.resource_ids && r.resource_ids OR o.coach_id = r.coach_id)))`

const cannotPay = `(r.credit_cost IS NOT NULL OR r.product_id IS NOT NULL)
	AND NOT EXISTS (SELECT FROM products p WHERE p.id = r.product_id AND p.is_active)
	AND NOT EXISTS (SELECT FROM credit_batches b WHERE b.club_id = r.club_id AND b.user_id = r.user_id AND b.is_active
		AND b.expires_at > $1 AND (r.credit_pack_id IS NULL OR b.product_id = r.credit_pack_id)
		HAVING sum(b.amount - b.consumed) >= r.credit_cost)`

// isPassedOver is true of somebody in line who could not take a place if it were offered.
const isPassedOver = `NOT ` + isInClub + ` OR r.members_only AND NOT ` + hasMembership +
	` OR ` + isOutsideBookingWindow + ` OR ` + isLostLesson + ` OR ` + cannotPay
