package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

const maxMessageLength = 5000

// Attendee is a line of a roster. Attended is nil until they are checked in or marked as a no-show.
type Attendee = sqlc.RegistrationListRosterRow

// Roster is who is down for one date.
type Roster struct {
	calendar.Detail
	Going     []Attendee // with a place that is confirmed or held, by name
	Waiting   []Attendee // in order, offers first
	Cancelled []Attendee
}

// requireRunner hides an occurrence from those who may not see it, and refuses the rest who do not run it.
func requireRunner(d calendar.Detail) error {
	if _, visible := d.AsSeen(); !visible && d.Actor.SignedIn() {
		return fault.ErrNotFound
	}
	if d.RunsIt() {
		return nil
	}
	return d.Actor.Require(club.Staff)
}

// Roster is for staff, and for the date's coach.
func (s *Service) Roster(ctx context.Context, user account.User, occurrenceID uuid.UUID) (Roster, error) {
	return loadRoster(ctx, s.db.Queries, user, occurrenceID, s.db.Now())
}

func loadRoster(ctx context.Context, q *sqlc.Queries, user account.User, occurrenceID uuid.UUID, now time.Time) (Roster, error) {
	d, err := calendar.LoadUnmasked(ctx, q, user, occurrenceID)
	if err != nil {
		return Roster{}, err
	}
	if err := requireRunner(d); err != nil {
		return Roster{}, err
	}
	rows, err := q.RegistrationListRoster(ctx, sqlc.RegistrationListRosterParams{
		OccurrenceID: d.ID, RootID: d.RootID, StartsAt: d.StartsAt, EndsAt: d.EndsAt,
	})
	if err != nil {
		return Roster{}, fault.During("list the roster", err)
	}
	roster := Roster{Detail: d}
	for _, row := range rows {
		r := &row.Registration
		r.Status = StatusAt(*r, now)
		leftLeagueSince := r.OccurrenceID == nil && r.ConfirmedAt != nil && r.CancelledAt != nil
		switch {
		case r.Status == Confirmed || r.Status == Held || leftLeagueSince:
			roster.Going = append(roster.Going, row)
		case r.Status == Cancelled:
			roster.Cancelled = append(roster.Cancelled, row)
		default:
			roster.Waiting = append(roster.Waiting, row)
		}
	}
	compare := i18n.From(ctx).Comparer()
	slices.SortStableFunc(roster.Going, func(a, b Attendee) int { return compare(a.Name, b.Name) })
	return roster, nil
}

// Message writes to everyone who has a place, and returns how many that is.
func (s *Service) Message(ctx context.Context, user account.User, occurrenceID uuid.UUID, text string) (int, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (int, error) {
		roster, err := loadRoster(ctx, tx.Queries, user, occurrenceID, tx.Now)
		if err != nil {
			return 0, err
		}
		var check fault.Check
		text = check.Paragraphs("text", text, maxMessageLength)
		if text == "" {
			check.Fail("text", i18n.T("invalid.required"))
		}
		if err := check.Err(); err != nil {
			return 0, err
		}
		var notices []notify.Notice
		for _, person := range roster.Going {
			if userID := person.Registration.UserID; userID != nil && !person.IsExcused {
				notices = append(notices, notify.Notice{
					UserID: *userID, Topic: notify.TopicMessage, Path: roster.Path(),
					Subject: i18n.T("notice.message_subject", "name", user.Name, "title", roster.Title),
					Body:    func(l *i18n.Locale) string { return text + "\n\n" + whenOf(roster.Actor.Club, roster.Occurrence)(l) },
				})
			}
		}
		return len(notices), s.notices.Send(ctx, tx, notices...)
	})
}
