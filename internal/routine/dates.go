package routine

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/booking"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	// maxDates bounds what one person's routines may add up to in a window. A hundred daily rules fit in two years.
	maxDates = 100_000

	// OverlapWeeks is how far ahead overlaps are looked for.
	OverlapWeeks = 8
)

var errTooManyDates = fault.New(fault.Invalid, "TOO_MANY_DATES", i18n.N("routine.too_many_dates", maxDates))

// Date is one time that a routine comes round.
type Date struct {
	span.Span
	Routine *Routine
}

// Day is the date on the routine's own clock.
func (d Date) Day() span.Date { return span.DateOf(d.Start.In(d.Routine.Zone())) }

func byStart(a, b Date) int { return a.Start.Compare(b.Start) }

// DatesOf lists, by start, the dates of a person's running routines that overlap the window. tx must run as that person.
func DatesOf(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Date, error) {
	routines, err := list(ctx, tx, userID, Filter{IsEnabled: new(true), IsArchived: new(false)})
	if err != nil {
		return nil, err
	}
	var dates []Date
	for i := range routines {
		r := &routines[i]
		for _, rule := range r.Rules {
			found, err := rule.Series(r.Zone()).Between(window.Start.Add(-rule.Duration()), window.End, maxDates-len(dates))
			if err != nil {
				return nil, errTooManyDates
			}
			for _, instance := range found {
				if date := r.dateAt(instance.At, rule); date.Overlaps(window) && !r.Skips(date.Day()) {
					dates = append(dates, date)
				}
			}
		}
	}
	slices.SortStableFunc(dates, byStart)
	return dates, nil
}

func (r *Routine) dateAt(start time.Time, rule Rule) Date {
	return Date{span.Span{Start: start, End: start.Add(rule.Duration())}, r}
}

// Next is the first n dates at or after from, skipped ones included.
func (r Routine) Next(from time.Time, n int) []Date {
	var dates []Date
	for _, rule := range r.Rules {
		for _, instance := range rule.Series(r.Zone()).Next(from, n) {
			dates = append(dates, r.dateAt(instance.At, rule))
		}
	}
	slices.SortStableFunc(dates, byStart)
	return dates[:min(n, len(dates))]
}

func (r Routine) fallsOn(day span.Date) bool {
	next := r.Next(day.In(r.Zone()).Start, 1)
	return len(next) > 0 && next[0].Day() == day
}

// Overlap is another routine, something booked, or a time of its own that a routine runs into.
type Overlap struct {
	Title string
	Path  string
	First span.Span // the other's first date that it meets
	Count int
	IsOwn bool // Two of the routine's own rules meet.
}

// OverlapWindow is the time in which overlaps are looked for.
func OverlapWindow(now time.Time) span.Span {
	return span.Span{Start: now, End: now.AddDate(0, 0, 7*OverlapWeeks)}
}

// Among picks out the routine's own dates.
func (r Routine) Among(dates []Date) (own []span.Span) {
	for _, date := range dates {
		if date.Routine.ID == r.ID {
			own = append(own, date.Span)
		}
	}
	return own
}

// overlapWithItself takes the routine's dates by start, and is empty if none begins before another has ended.
func (r Routine) overlapWithItself(own []span.Span) (found []Overlap) {
	var busyUntil time.Time
	for _, date := range own {
		if date.Start.Before(busyUntil) {
			if found == nil {
				found = []Overlap{{Title: r.Title, Path: r.Path() + "/edit", First: date, IsOwn: true}}
			}
			found[0].Count++
		}
		if date.End.After(busyUntil) {
			busyUntil = date.End
		}
	}
	return found
}

// Overlaps takes the dates that DatesOf gives for OverlapWindow. They are only warnings: nothing stops a routine from
// being saved.
func (r Routine) Overlaps(ctx context.Context, tx *db.Tx, dates []Date) ([]Overlap, error) {
	own, overlaps := span.Merge(r.Among(dates)), r.overlapWithItself(r.Among(dates))
	seen := map[uuid.UUID]int{}
	note := func(id uuid.UUID, other Overlap) {
		if id == r.ID || !span.OverlapsAny(own, other.First) {
			return
		}
		if _, isKnown := seen[id]; !isKnown {
			seen[id], overlaps = len(overlaps), append(overlaps, other)
		}
		overlaps[seen[id]].Count++
	}
	for _, date := range dates {
		note(date.Routine.ID, Overlap{Title: date.Routine.Title, Path: date.Routine.Path(), First: date.Span})
	}
	booked, err := booking.DatesOf(ctx, tx.Queries, r.UserID, OverlapWindow(tx.Now), tx.Now)
	for i := range booked {
		note(booked[i].Registration.RootID, Overlap{Title: booked[i].Title, Path: booked[i].Path(), First: booked[i].Span()})
	}
	return overlaps, err
}
