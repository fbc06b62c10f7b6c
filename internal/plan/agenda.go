package plan

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/availability"
	"dayloom/internal/calendar"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Sources that are part of the plan itself.
const (
	FromPlan      Source = "plan"
	FromClass     Source = "class"
	FromSelfStudy Source = "self_study"
	FromDayOff    Source = "day_off"
)

// Agenda is everything that a person has on in a window.
type Agenda struct {
	Items []Item // by start
	Plan  *Plan  // the running one, or nil; only Today's has the sessions outside the window
	Now   time.Time
}

// Item is a commitment or a part of the plan. Session is set for those FromPlan.
type Item struct {
	Commitment
	Session *Session
}

// Agenda words its titles in l. What lasts all day fills its own dates in zone, wherever it takes place.
func (s *Service) Agenda(ctx context.Context, userID uuid.UUID, window span.Span, zone *time.Location, l *i18n.Locale) (Agenda, error) {
	return s.agenda(ctx, userID, window, zone, l, loadWindow)
}

// A planReader reads what an agenda needs of a running plan, beyond its outline.
type planReader func(ctx context.Context, tx *db.Tx, p *Plan, window span.Span) error

func loadWindow(ctx context.Context, tx *db.Tx, p *Plan, window span.Span) error {
	rows, err := tx.PlanSessionListRunning(ctx, sqlc.PlanSessionListRunningParams{UserID: p.UserID, Now: p.Now, RangeStart: window.Start, RangeEnd: window.End})
	p.Sessions = sessionsOf(rows)
	return err
}

// loadWhole is for a page that also shows the plan's progress and its warnings.
func loadWhole(ctx context.Context, tx *db.Tx, p *Plan, _ span.Span) error {
	if err := p.loadSessions(ctx, tx); err != nil {
		return err
	}
	return p.loadOutlook(ctx, tx)
}

func (s *Service) agenda(ctx context.Context, userID uuid.UUID, window span.Span, zone *time.Location, l *i18n.Locale, read planReader) (Agenda, error) {
	if err := calendar.CheckRange(window); err != nil {
		return Agenda{}, err
	}
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Agenda, error) {
		agenda := Agenda{Now: tx.Now}
		p, err := runningOutline(ctx, tx, userID)
		if err != nil {
			return agenda, err
		}
		if p != nil {
			if err := read(ctx, tx, p, window); err != nil {
				return agenda, err
			}
			agenda.Plan, agenda.Items = p, p.items(window, zone, l)
		}
		found, err := commitments(ctx, tx, shownSources, userID, window, zone)
		agenda.Items = slices.Grow(agenda.Items, len(found))
		for _, c := range found {
			agenda.Items = append(agenda.Items, Item{Commitment: c})
		}
		slices.SortStableFunc(agenda.Items, func(a, b Item) int { return a.Start.Compare(b.Start) })
		return agenda, err
	})
}

func (p *Plan) items(window span.Span, zone *time.Location, l *i18n.Locale) []Item {
	var items []Item
	for i, s := range p.Sessions {
		if !s.IsMadeUp && s.Class == nil && s.Span().Overlaps(window) {
			items = append(items, Item{Commitment{Span: s.Span(), Source: FromPlan, Title: s.Name(l), Place: s.Portion(l), Path: s.Path()}, &p.Sessions[i]})
		}
	}
	around := window.Widen(span.MaxZoneGap)
	for _, f := range p.Schedule().Fixtures(p.DateOf(around.Start), p.DateOf(around.End)) {
		c := Commitment{Span: f.Span, Source: FromClass, Path: p.Path()}
		switch {
		case f.Exclusion != "":
			c.Source, c.Title, c.AllDay = FromDayOff, f.Exclusion.Name(l), true
			c.Span = f.SameDaysIn(p.Zone(), zone)
		case f.Use == availability.UseSelfStudy:
			c.Source, c.Title = FromSelfStudy, f.Name(l)
		default:
			c.Title = f.Name(l)
		}
		if c.Overlaps(window) {
			items = append(items, Item{Commitment: c})
		}
	}
	return items
}

// Zone is the one in which to show a person their days: their own, or else their plan's or their first club's.
func (s *Service) Zone(ctx context.Context, user account.User) (*time.Location, error) {
	if user.Timezone != "" {
		return span.Zone(user.Timezone), nil
	}
	name, err := db.GetAs(ctx, s.db, user.ID, func(tx *db.Tx) (string, error) { return tx.PlanLikelyZone(ctx, user.ID) })
	return span.Zone(name), err
}
