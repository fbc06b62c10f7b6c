package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// Detail is one occurrence, cancelled or not, with everything about it, and the reader's role in its club.
type Detail struct {
	Entry
	Source    sqlc.Event // the series, or this date's override; zero when Reserved
	CoachName string
	Actor     club.Actor

	// HiredResource names the court or room of a hire.
	HiredResource string
}

// MayManage reports whether the reader may change the event.
func (d *Detail) MayManage() bool { return MayManage(d.Actor, d.Type, d.CoachID) }

// RunsIt reports whether the reader may see and change the roster.
func (d *Detail) RunsIt() bool { return d.Actor.Is(club.Staff) || Coaches(d.Actor, d.CoachID) }

// AsOneDate treats a date of a course as if it were booked by itself, which is how a make-up is booked.
func (d *Detail) AsOneDate() Detail {
	single := *d
	single.RegistrationType = PerInstance
	return single
}

// IsOneDateOfCourse reports whether it came from AsOneDate.
func (d *Detail) IsOneDateOfCourse() bool {
	return d.Source.RegistrationType == PerSeries && d.RegistrationType == PerInstance
}

// Zone is the one in which to word the date: the club's, or an all-day event's own.
func (d *Detail) Zone() *time.Location {
	if d.AllDay {
		return span.Zone(d.Timezone)
	}
	return d.Actor.Zone()
}

// Path is the occurrence's page.
func (d *Detail) Path() string { return OccurrencePath(d.Actor.Club, d.ID) }

func OccurrencePath(c club.Club, id uuid.UUID) string { return club.Path(c) + "/o/" + id.String() }

// LoadUnmasked is for rules that need the whole occurrence, whoever acts. Show only what AsSeen gives.
func LoadUnmasked(ctx context.Context, q *sqlc.Queries, user account.User, id uuid.UUID) (Detail, error) {
	row, err := db.Found(q.OccurrenceGet(ctx, user.ID, id))
	if err != nil {
		return Detail{}, fault.During("read the date", err)
	}
	detail := detailOf(club.NewActor(row.Club, user, club.Role(row.Role)), row.Occurrence, row.Event)
	detail.CoachName, detail.HiredResource = row.CoachName, row.HiredResource
	if detail.IsHire && detail.Actor.Is(club.Member) && !detail.isHiredForFamilyOf(user) {
		detail.hasReaderAsPartner, err = q.OccurrenceHasPartner(ctx, detail.RootID, account.Household(user))
	}
	return detail, fault.During("look for the reader among the partners", err)
}

func detailOf(actor club.Actor, occurrence Occurrence, source sqlc.Event) Detail {
	return Detail{Actor: actor, Source: source, Entry: Entry{
		Occurrence: occurrence, Title: source.Title, Colors: Colors{source.Color, source.BackgroundColor}, Type: source.EventType,
		RegistrationType: source.RegistrationType, IsPublic: source.IsPublic, Timezone: source.Timezone,
		IsHire: source.IsHire, IsClosure: source.IsClosure, hiredBy: source.HiredBy,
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

// SeriesOf is the event whose rule gives the occurrence. If it is a part of a split series, its rule ends as the whole
// series does.
func (s *Service) SeriesOf(ctx context.Context, d Detail) (Event, error) {
	if d.Reserved || d.Source.ParentEventID == nil && d.Source.RRule == "" {
		return Event{Event: d.Source}, nil
	}
	parts, err := listParts(ctx, s.db.Queries, d.RootID)
	if err != nil {
		return Event{}, err
	}
	at := slices.IndexFunc(parts, func(part Event) bool { return part.ID == d.EventID })
	if at < 0 {
		return Event{}, fault.ErrNotFound
	}
	own := parts[at]
	if own.DeletedAt == nil {
		own.RRule = joinedRule(own, liveParts(parts))
	}
	return own, nil
}
