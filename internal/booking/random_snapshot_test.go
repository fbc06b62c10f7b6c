package booking_test

import (
	"slices"
	"time"

	"github.com/google/uuid"

	. "dayloom/internal/testkit/apptest"
)

// snapshot is the club at one moment, read from its rows without any of the app's code.
type snapshot struct {
	now     time.Time
	dates   []dateRow
	places  []placeRow
	people  []personRow
	notices []noticeRow
}

// step is one turn, with the club as it found it and as it left it.
type step struct {
	*turn
	before, after snapshot
}

// dateRow is a date, with the terms on which it is sold at that moment.
type dateRow struct {
	ID, RootID, Title             string
	Start, End                    time.Time
	CancelledAt                   *time.Time
	Courts                        string
	CoachID                       uuid.UUID
	IsHire, IsLesson, HasNoCoach  bool
	Price, Credits, FreeCancelMin int
	Currency                      string
}

func (d dateRow) isOn() bool { return d.ID != "" && d.CancelledAt == nil }

// isAsBefore reports whether the time, the place and the coach are the same.
func (d dateRow) isAsBefore(was dateRow) bool {
	return d.Start.Equal(was.Start) && d.End.Equal(was.End) && d.Courts == was.Courts && d.CoachID == was.CoachID
}

// placeRow is a registration, with what the books say of it.
type placeRow struct {
	ID, RootID, DateID, Status string
	UserID                     uuid.UUID
	IsMarked, IsDue            bool
	Money, Credits             int // paid or owed, less what has gone back
	Currencies                 string
	ReturnedUntil              *time.Time // when the first of the credits that came back last expire
}

func (p placeRow) isLive() bool   { return p.ID != "" && p.Status != "CANCELLED" }
func (p placeRow) isHeld() bool   { return p.Status == "CONFIRMED" }
func (p placeRow) isLeague() bool { return p.DateID == "" }

type personRow struct {
	ID      uuid.UUID
	Name    string
	Coaches bool
	Credits int
}

type noticeRow struct {
	ID     string
	UserID uuid.UUID
	Text   string
}

func takeSnapshot(w *World) snapshot {
	const nobody = "'00000000-0000-0000-0000-000000000000'"
	return snapshot{
		now: w.Clock.Now(),
		dates: rowsOf[dateRow](w, `
			SELECT o.id, o.root_id, e.title, o.starts_at, o.ends_at, o.cancelled_at, o.resource_ids::text, coalesce(o.coach_id, `+nobody+`),
			       e.is_hire, e.event_type = 'COACHING_SLOT',
			       e.event_type = 'COACHING_SLOT' AND NOT EXISTS (SELECT FROM club_members WHERE user_id = o.coach_id AND role > 'member'),
			       coalesce(p.price_in_cents, 0), coalesce(e.credit_cost, 0), coalesce(e.free_cancel_min, c.free_cancel_min),
			       coalesce(p.currency, '')
			FROM occurrences o JOIN events e ON e.id = o.source_id JOIN clubs c ON c.id = o.club_id
			LEFT JOIN products p ON p.id = e.product_id ORDER BY o.starts_at`),
		places: rowsOf[placeRow](w, `
			SELECT r.id, r.root_id, coalesce(r.occurrence_id::text, ''), r.status::text, r.user_id,
			       EXISTS (SELECT FROM attendance WHERE registration_id = r.id), coalesce(money.is_due, false),
			       coalesce(money.amount, 0)::int, coalesce(credits.spent, 0)::int, coalesce(money.currencies, ''), credits.returned_until
			FROM registrations r, LATERAL (
				SELECT bool_or(status = 'DUE') AS is_due, sum(amount - refunded) AS amount, string_agg(DISTINCT currency, ' ') AS currencies
				FROM orders WHERE registration_id = r.id AND status IN ('DUE', 'PAID') AND amount > 0
			) money, LATERAL (
				SELECT -sum(l.change) AS spent,
				       min(b.expires_at) FILTER (WHERE l.kind = 'returned' AND l.created_at = $1 AND pack.status IS DISTINCT FROM 'REFUNDED')
				         AS returned_until
				FROM orders o JOIN credit_ledger l ON l.order_id = o.id JOIN credit_batches b ON b.id = l.batch_id
				LEFT JOIN orders pack ON pack.id = b.order_id WHERE o.registration_id = r.id
			) credits
			WHERE r.user_id IS NOT NULL ORDER BY r.id`),
		people: rowsOf[personRow](w, `
			SELECT u.id, u.name, EXISTS (SELECT FROM club_members WHERE user_id = u.id AND role > 'member'),
			       (SELECT coalesce(sum(amount - consumed), 0)::int FROM credit_batches WHERE user_id = u.id AND is_active AND expires_at > $1)
			FROM users u`),
		notices: rowsOf[noticeRow](w, "SELECT id, user_id, subject || ' ' || body || ' ' || path FROM notices WHERE created_at = $1"),
	}
}

// find gives the zero value if nothing matches.
func find[T any](rows []T, matches func(T) bool) (found T) {
	if at := slices.IndexFunc(rows, matches); at >= 0 {
		return rows[at]
	}
	return found
}

func (s snapshot) date(id string) dateRow {
	return find(s.dates, func(d dateRow) bool { return d.ID == id })
}

func (s snapshot) place(id string) placeRow {
	return find(s.places, func(p placeRow) bool { return p.ID == id })
}

func (s snapshot) person(id uuid.UUID) personRow {
	return find(s.people, func(p personRow) bool { return p.ID == id })
}

// datesOf are a place's date, or all of its league's, by start. Cancelled ones are among them.
func (s snapshot) datesOf(p placeRow) []dateRow {
	return slices.DeleteFunc(slices.Clone(s.dates), func(d dateRow) bool {
		return d.RootID != p.RootID || !p.isLeague() && d.ID != p.DateID
	})
}

// isRemoval reports whether staff have taken a person's place away, rather than changed the date.
func (s step) isRemoval() bool {
	return s.action == "take off the roster" || s.action == "remove a member"
}
