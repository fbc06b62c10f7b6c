package calendar

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// MaxRangeDays is the longest range that can be listed at once.
const MaxRangeDays = 366

// Entry is an occurrence as one actor may see it.
type Entry struct {
	Occurrence
	Title            string
	Colors           Colors // the event's own
	Type             EventType
	RegistrationType RegistrationType
	IsPublic         bool
	Timezone         string
	Reserved         bool // the actor may know only that the resource is taken, and the rest is blank
	IsHire           bool
	IsClosure        bool // its title is the reason, which stays when it is Reserved
	Unavailable      bool // an open coaching slot whose court or coach has been taken since, or one with HasNoCoach
	HasNoCoach       bool // a coaching slot whose coach is no longer on the club's team

	hasReaderAsPartner bool // or a dependant of theirs; known only for a single date
	hiredBy            *uuid.UUID
}

func (e *Entry) Span() span.Span { return SpanOf(e.Occurrence) }

// TitleIn is the title, or the word for what is only known to be taken.
func (e *Entry) TitleIn(l *i18n.Locale) string {
	switch {
	case e.IsClosure:
		return l.T("closure.closed_for", "reason", e.Title)
	case e.Reserved:
		return l.T("calendar.reserved")
	}
	return e.Title
}

// PlacesLeft is nil when there is no limit, or nothing to book.
func (e *Entry) PlacesLeft() *int {
	switch {
	case e.Unavailable:
		return new(0)
	case e.Capacity == nil || e.Type == Block:
		return nil
	}
	return new(*e.Capacity - e.Taken)
}

// showTo blanks what the actor may not know, and reports whether they may see the entry at all.
func (e *Entry) showTo(actor club.Actor) bool {
	switch {
	case e.IsPublic || actor.Is(club.Staff) || Coaches(actor, e.CoachID):
		return true
	case !actor.Is(club.Member):
		return false
	case e.Type != Block && (!e.IsHire || e.hasReaderAsPartner || e.isHiredForFamilyOf(actor.User)):
		return true
	}
	e.blank()
	return e.IsBlocking && len(e.ResourceIDs) > 0
}

// blank leaves only the time and the resources, and the reason for a closure.
func (e *Entry) blank() {
	e.CoachID, e.Capacity, e.Taken, e.CancelNote = nil, nil, 0, ""
	reserved := Entry{Occurrence: e.Occurrence, Type: Block, RegistrationType: PerInstance, Timezone: e.Timezone, Reserved: true}
	if e.IsClosure {
		reserved.Title, reserved.IsClosure = e.Title, true
	}
	*e = reserved
}

func (e *Entry) isHiredForFamilyOf(user account.User) bool {
	return e.hiredBy != nil && account.ActsFor(user, *e.hiredBy)
}

// Filter narrows a list. Its zero value lets through all that the reader's role may see.
type Filter struct {
	ResourceIDs []uuid.UUID // any of them; nil for all, and empty for none
	CoachID     uuid.UUID
	Type        EventType

	// WithClosures adds the closures that the visitors of an open club also see on its court grid.
	WithClosures bool
}

func (f Filter) admits(e *Entry) bool {
	return (f.Type == "" || e.Type == f.Type) && (f.CoachID == uuid.Nil || same(e.CoachID, &f.CoachID))
}

// CheckRange refuses a window that cannot be listed.
func CheckRange(window span.Span) error {
	switch {
	case window.IsEmpty():
		return fault.BadField("to", i18n.T("event.ends_before_start"))
	case window.Duration() > MaxRangeDays*24*time.Hour+time.Hour: // The hour is for a clock change.
		return fault.BadField("to", i18n.N("calendar.range_too_long", MaxRangeDays))
	}
	return nil
}

// Entries lists the live occurrences that overlap the window, by start.
func (s *Service) Entries(ctx context.Context, actor club.Actor, window span.Span, filter Filter) ([]Entry, error) {
	if err := CheckRange(window); err != nil {
		return nil, err
	}
	if err := s.Reach(ctx, actor.Club, window.End); err != nil {
		return nil, err
	}
	rows, err := s.listRows(ctx, actor, window, filter)
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, 0, len(rows))
	for _, row := range byStart(rows) {
		entry := entryOf(row)
		if row.HirerName != "" && actor.Is(club.Staff) {
			entry.Title += " · " + row.HirerName
		}
		isShown := entry.showTo(actor)
		if !isShown && entry.IsClosure && filter.WithClosures && actor.Club.IsOpen {
			entry.blank()
			isShown = true
		}
		if isShown && filter.admits(&entry) {
			entries = append(entries, entry)
		}
	}
	return s.withoutLostSlots(ctx, actor, entries)
}

func entryOf(row *sqlc.OccurrenceListInRangeRow) Entry {
	return Entry{
		Occurrence: row.Occurrence, Title: row.Title, Colors: Colors{row.Color, row.BackgroundColor}, Type: row.EventType,
		RegistrationType: row.RegistrationType, IsPublic: row.IsPublic, Timezone: row.Timezone,
		IsHire: row.IsHire, IsClosure: row.IsClosure, hiredBy: row.HiredBy,
	}
}

func byStart(rows []sqlc.OccurrenceListInRangeRow) []*sqlc.OccurrenceListInRangeRow {
	sorted := make([]*sqlc.OccurrenceListInRangeRow, len(rows))
	for i := range rows {
		sorted[i] = &rows[i]
	}
	slices.SortFunc(sorted, func(a, b *sqlc.OccurrenceListInRangeRow) int {
		return cmp.Or(a.Occurrence.StartsAt.Compare(b.Occurrence.StartsAt), bytes.Compare(a.Occurrence.ID[:], b.Occurrence.ID[:]))
	})
	return sorted
}

func (s *Service) listRows(ctx context.Context, actor club.Actor, window span.Span, filter Filter) ([]sqlc.OccurrenceListInRangeRow, error) {
	holderIDs, publicOnly := filter.ResourceIDs, !actor.Is(club.Member)
	if holderIDs == nil && filter.CoachID != uuid.Nil {
		holderIDs = []uuid.UUID{filter.CoachID}
	}
	if holderIDs == nil {
		return s.db.OccurrenceListInRange(ctx, sqlc.OccurrenceListInRangeParams{
			ClubID: actor.Club.ID, RangeStart: window.Start, RangeEnd: window.End, PublicOnly: publicOnly,
		})
	}
	found, err := s.db.OccurrenceListOfHolders(ctx, sqlc.OccurrenceListOfHoldersParams{
		ClubID: actor.Club.ID, HolderIds: holderIDs, RangeStart: window.Start, RangeEnd: window.End, PublicOnly: publicOnly,
	})
	rows := make([]sqlc.OccurrenceListInRangeRow, len(found))
	for i, row := range found {
		rows[i] = sqlc.OccurrenceListInRangeRow(row)
	}
	return rows, err
}
