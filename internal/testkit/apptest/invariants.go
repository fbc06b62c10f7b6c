package apptest

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
)

// invariants are queries for rows that must not exist. They recount from the rows themselves, trusting no counter or
// constraint. $1 is the present.
var invariants = map[string]string{ //nolint:gosec // "Credits" are no credentials.
	"a resource or a coach is in two blocking occurrences at once": `
		SELECT FROM occurrences a JOIN occurrences b ON a.id < b.id AND a.starts_at < b.ends_at AND b.starts_at < a.ends_at
		WHERE a.is_blocking AND b.is_blocking AND a.cancelled_at IS NULL AND b.cancelled_at IS NULL
		  AND (a.resource_ids && b.resource_ids OR a.coach_id = b.coach_id)`,
	"claims do not match their occurrence": `
		SELECT FROM occurrences o WHERE (SELECT count(*) FROM claims c WHERE c.occurrence_id = o.id
			AND (c.starts_at, c.ends_at, c.is_blocking) = (o.starts_at, o.ends_at, o.is_blocking))
		  <> CASE WHEN o.cancelled_at IS NULL THEN cardinality(o.resource_ids) + (o.coach_id IS NOT NULL)::int ELSE 0 END`,
	"a date's count of places is wrong, or past its capacity": `
		SELECT FROM occurrences o, LATERAL (SELECT count(*) AS n FROM registrations r WHERE r.root_id = o.root_id
			AND coalesce(r.occurrence_id, o.id) = o.id AND r.status IN ('CONFIRMED', 'HELD', 'OFFERED') AND NOT r.is_partner
			AND NOT EXISTS (SELECT FROM absences b WHERE b.registration_id = r.id AND b.occurrence_id = o.id)) real
		WHERE o.cancelled_at IS NULL AND o.starts_at > $1 AND (real.n <> o.taken OR real.n > o.capacity)`,
	"someone has two live registrations for one date": `
		SELECT FROM registrations WHERE status <> 'CANCELLED' AND user_id IS NOT NULL
		GROUP BY user_id, coalesce(occurrence_id, root_id) HAVING count(*) > 1`,
	"someone is registered for a cancelled date": `
		SELECT FROM registrations r JOIN occurrences o ON o.id = r.occurrence_id
		WHERE r.status <> 'CANCELLED' AND o.cancelled_at < o.starts_at`,
	"someone waits while a place is free that they could take": `
		SELECT FROM (` + bookingsToCome + `) r
		WHERE r.status = 'WAITLISTED'
		  AND NOT EXISTS (SELECT FROM occurrences o WHERE o.root_id = r.root_id AND coalesce(r.occurrence_id, o.id) = o.id
			AND o.cancelled_at IS NULL AND o.starts_at > $1 AND o.taken >= o.capacity)
		  AND NOT (` + isPassedOver + `)`,
	"a coaching slot blocks without people, or has people without blocking": `
		SELECT FROM occurrences o JOIN events e ON e.id = o.source_id
		WHERE e.event_type = 'COACHING_SLOT' AND o.cancelled_at IS NULL AND o.is_blocking <> (o.taken > 0)`,
	"a place has no order, or the wrong kind": `
		SELECT FROM registrations r LEFT JOIN orders o ON o.registration_id = r.id
		WHERE r.status = 'CONFIRMED' AND (o.id IS NULL OR o.status = 'PENDING') OR r.status = 'HELD' AND o.status IS DISTINCT FROM 'PENDING'
		   OR r.status = 'CANCELLED' AND o.status = 'PENDING'`,
	"someone has paid for a place that they never got, and has no refund": `
		SELECT FROM orders o JOIN registrations r ON r.id = o.registration_id WHERE o.status = 'PAID' AND r.confirmed_at IS NULL`,
	"an order's refunds do not add up": `
		SELECT FROM orders o WHERE o.refunded <> (SELECT coalesce(sum(amount), 0) FROM refunds r WHERE r.order_id = o.id AND r.status IN ('PENDING', 'DONE'))`,
	"a batch differs from its ledger": `
		SELECT FROM credit_batches b
		WHERE b.amount - b.consumed <> (SELECT coalesce(sum(change), 0) FROM credit_ledger l WHERE l.batch_id = b.id AND l.kind <> 'expired')`,
	"an order's credits differ from the ledger": `
		SELECT FROM orders o JOIN registrations r ON r.id = o.registration_id,
		     LATERAL (SELECT -coalesce(sum(change), 0) AS spent FROM credit_ledger l WHERE l.order_id = o.id) l
		WHERE o.method = 'credits' AND CASE WHEN o.status <> 'PAID' THEN spent <> 0
		  WHEN r.occurrence_id IS NULL THEN spent NOT BETWEEN 1 AND o.credits ELSE spent <> o.credits END`,
}

// chargeInvariants say that people are charged for what they hold or have forfeited, and for nothing else.
var chargeInvariants = map[string]string{ //nolint:gosec // "Credits" are no credentials.
	"a place that is gone is still charged for, though it was not forfeited": `
		SELECT FROM (` + standingSales + `) s
		WHERE s.place_status = 'CANCELLED' AND s.occurrence_id IS NOT NULL AND s.forfeited_at IS NULL AND s.settled_at IS NULL`,
	"a place is both held and forfeited": `
		SELECT FROM (` + standingSales + `) s WHERE s.place_status <> 'CANCELLED' AND s.forfeited_at IS NOT NULL`,
	"one place is charged for twice": `
		SELECT FROM (` + standingSales + `) s WHERE s.occurrence_id IS NOT NULL
		GROUP BY s.for_user_id, s.occurrence_id HAVING count(*) > 1`,
	"a hire is charged for more than its length, at the price of its sale": `
		SELECT FROM (` + standingSales + `) s JOIN occurrences o ON o.id = s.occurrence_id
		WHERE s.hourly_amount > 0 AND s.place_status = 'CONFIRMED' AND s.hire_rates IS NULL
		  AND NOT EXISTS (SELECT FROM products p WHERE p.id = s.product_id AND p.guest_fee_in_cents > 0)
		  AND (SELECT sum(amount - refunded) FROM orders WHERE registration_id = s.registration_id AND status IN ('DUE', 'PAID'))
			> ceil(s.hourly_amount * extract(epoch FROM o.ends_at - o.starts_at) / 3600)`,
	"a deleted account has a debt, a refund at the desk or credits": `
		SELECT FROM orders o WHERE o.user_id IS NULL AND (o.status = 'DUE'
			OR o.method = 'desk' AND EXISTS (SELECT FROM refunds r WHERE r.order_id = o.id AND r.status = 'PENDING'))
		UNION ALL
		SELECT FROM credit_batches WHERE user_id IS NULL AND is_active AND expires_at > $1 AND consumed < amount`,
	"someone is absent from a date that has not begun": `
		SELECT FROM attendance a JOIN occurrences o ON o.id = a.occurrence_id
		WHERE NOT a.attended AND o.starts_at > $1 AND o.cancelled_at IS NULL`,
}

// standingInvariants say that nothing live rests on something that is gone.
var standingInvariants = map[string]string{ //nolint:gosec // "Credits" are no credentials.
	"someone who is not in the club has a booking to come": `
		SELECT FROM (` + bookingsToCome + `) r WHERE NOT ` + isInClub + ` AND ` + releasesAreDone,
	"a booking rests on a membership that was ended early": `
		SELECT FROM (` + bookingsToCome + `) r
		WHERE r.needs_membership AND r.members_only AND NOT ` + hasMembership + ` AND ` + releasesAreDone + `
		  AND EXISTS (SELECT FROM memberships m WHERE m.user_id = r.user_id AND m.club_id = r.club_id
			AND m.ended_at >= r.created_at AND m.current_period_end > r.starts_at)`,
	"a booking rests on the credits of a refunded pack": `
		SELECT FROM (` + bookingsToCome + `) r
		JOIN orders sale ON sale.registration_id = r.id AND sale.status = 'PAID'
		JOIN credit_ledger l ON l.order_id = sale.id JOIN credit_batches b ON b.id = l.batch_id
		JOIN orders pack ON pack.id = b.order_id AND pack.status = 'REFUNDED'
		WHERE b.source = 'pack' AND ` + releasesAreDone + ` GROUP BY r.id HAVING sum(l.change) < 0`,
	"the credits of a refunded pack can be spent": `
		SELECT FROM credit_batches b JOIN orders pack ON pack.id = b.order_id AND pack.status = 'REFUNDED'
		WHERE b.source = 'pack' AND b.is_active AND b.expires_at > $1 AND b.consumed < b.amount`,
	"a hire to come has no court, or a date is on a court that is gone": `
		SELECT FROM occurrences o JOIN events e ON e.id = o.source_id
		WHERE o.cancelled_at IS NULL AND o.starts_at > $1 AND (e.is_hire AND o.resource_ids = '{}'
			OR cardinality(o.resource_ids) <> (SELECT count(*) FROM resources WHERE id = ANY(o.resource_ids)))`,
}

// BrokenInvariants says which of the database's promises do not hold.
func BrokenInvariants(ctx context.Context, pool *pgxpool.Pool, now time.Time) (broken []string) {
	for _, group := range []map[string]string{invariants, chargeInvariants, bookInvariants, standingInvariants} {
		for promise, query := range group {
			var count int
			err := pool.QueryRow(ctx, "SELECT count(*) FROM ("+query+") bad WHERE $1::timestamptz IS NOT NULL", now).Scan(&count)
			if err != nil || count > 0 {
				broken = append(broken, fmt.Sprintf("%s (%d rows, error %v)", promise, count, err))
			}
		}
	}
	return broken
}

func (w *World) CheckInvariants() {
	w.T.Helper()
	for _, broken := range BrokenInvariants(w.T.Context(), w.DB.Pool, w.Clock.Now()) {
		w.T.Error(broken)
	}
}
