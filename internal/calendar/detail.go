package calendar

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
)

// Detail is one occurrence, cancelled or not, with everything about it, and the reader's role in its club.
type Detail struct {
	Entry
	Source    sqlc.Event // the series, or this date's override; zero when Reserved
	CoachName string
	Actor     club.Actor
}

// MayManage reports whether the reader may change the event.
func (d *Detail) MayManage() bool { return MayManage(d.Actor, d.Type, d.CoachID) }

// RunsIt reports whether the reader may see and change the roster.
func (d *Detail) RunsIt() bool { return d.Actor.Is(club.Staff) || Coaches(d.Actor, d.CoachID) }

// Path is the occurrence's page.
func (d *Detail) Path() string { return OccurrencePath(d.Actor.Club, d.ID) }

func OccurrencePath(c club.Club, id uuid.UUID) string { return club.Path(c) + "/o/" + id.String() }

// LoadUnmasked is for rules that need the whole occurrence, whoever acts. Show only what AsSeen gives.
func LoadUnmasked(ctx context.Context, q *sqlc.Queries, user account.User, id uuid.UUID) (Detail, error) {
	row, err := db.Found(q.OccurrenceGet(ctx, user.ID, id))
	if err != nil {
		return Detail{}, fault.During("read the date", err)
	}
	detail := detailOf(club.Actor{Club: row.Club, User: user, Role: club.Role(row.Role)}, row.Occurrence, row.Event)
	detail.CoachName = row.CoachName
	return detail, nil
}

func detailOf(actor club.Actor, occurrence Occurrence, source sqlc.Event) Detail {
	return Detail{Actor: actor, Source: source, Entry: Entry{
		Occurrence: occurrence, Title: source.Title, Colors: Colors{source.Color, source.BackgroundColor}, Type: source.EventType,
		RegistrationType: source.RegistrationType, IsPublic: source.IsPublic, Timezone: source.Timezone,
		IsHire: source.IsHire, hiredBy: source.HiredBy,
	}}
}

// MarkIfLost sets Unavailable on an open coaching slot that can no longer be booked.
func (d *Detail) MarkIfLost(ctx context.Context, q *sqlc.Queries) error {
	entries := []Entry{d.Entry}
	err := markLostSlots(ctx, q, entries)
	d.Entry = entries[0]
	return fault.During("check the slot", err)
}

// AsSeen blanks what the reader may not know, and reports whether they may see the occurrence at all.
func (d *Detail) AsSeen() (Detail, bool) {
	seen := *d
	visible := seen.showTo(d.Actor)
	if seen.Reserved {
		seen.Source, seen.CoachName = sqlc.Event{}, ""
	}
	return seen, visible
}

// Detail returns fault.ErrNotFound for an occurrence that the user may not see.
func (s *Service) Detail(ctx context.Context, user account.User, id uuid.UUID) (Detail, error) {
	whole, err := LoadUnmasked(ctx, s.db.Queries, user, id)
	if err != nil {
		return Detail{}, err
	}
	detail, visible := whole.AsSeen()
	if !visible {
		return Detail{}, fault.ErrNotFound
	}
	err = detail.MarkIfLost(ctx, s.db.Queries)
	return detail, err
}

// SeriesOf is the event whose rule gives the occurrence.
func (s *Service) SeriesOf(ctx context.Context, d Detail) (Event, error) {
	if d.Reserved || d.Source.ParentEventID == nil {
		return Event{Event: d.Source}, nil
	}
	event, err := s.db.EventGet(ctx, d.ClubID, d.EventID)
	return Event{Event: event}, err
}
