package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// CourtDay is one day of everything that a club has for hire. It is the same for every reader, so it can be shared.
type CourtDay struct {
	Date   span.Date
	Courts []Court
}

// Court is one resource's part of a CourtDay.
type Court struct {
	Resource
	Product *sqlc.Product // the price of an hour; nil if it is free
	Open    []span.Span
	Taken   []Occupant // by start
	// Steps are the times still to come at which a hire may start if the court is free.
	Steps []time.Time

	vacant []span.Span
}

// Occupant is whatever blocks a court. Only SeenBy tells what it is.
type Occupant struct {
	entry Entry
	hirer string
}

func (o *Occupant) Span() span.Span { return o.entry.Span() }

// SeenBy is the entry with only what the actor may know. It is Reserved if they may know no more than that the court is
// taken, or why it is closed.
func (o *Occupant) SeenBy(actor club.Actor) Entry {
	entry := o.entry
	if !entry.showTo(actor) {
		entry.blank()
	}
	if o.hirer != "" && actor.Is(club.Staff) {
		entry.Title = o.hirer
	}
	return entry
}

// MaySeeCourts reports whether the actor may know when the club's courts are free.
func MaySeeCourts(actor club.Actor) error {
	if actor.Club.IsOpen {
		return nil
	}
	return actor.Require(club.Member)
}

// CourtDay reads a day with the same few queries however many courts there are. The caller asks MaySeeCourts.
func (s *Service) CourtDay(ctx context.Context, c club.Club, date span.Date) (CourtDay, error) {
	day := CourtDay{Date: date}
	resources, err := loadResources(ctx, s.db.Queries, c.ID)
	if err != nil {
		return day, fault.During("list the courts", err)
	}
	products, err := s.db.ProductList(ctx, c.ID)
	if err != nil {
		return day, fault.During("list the prices", err)
	}
	window := CourtDayWindow(c, date)
	rows, err := s.db.OccurrenceListInRange(ctx, sqlc.OccurrenceListInRangeParams{ClubID: c.ID, RangeStart: window.Start, RangeEnd: window.End})
	if err != nil {
		return day, fault.During("list what is on the courts", err)
	}
	taken := map[uuid.UUID][]Occupant{}
	for _, row := range byStart(rows) {
		if !row.Occurrence.IsBlocking || SpanOf(row.Occurrence).IsEmpty() {
			continue
		}
		for _, id := range row.Occurrence.ResourceIDs {
			taken[id] = append(taken[id], Occupant{entryOf(row), row.HirerName})
		}
	}
	for _, resource := range (Facilities{Resources: resources}).Hireable() {
		court := Court{
			Resource: resource, Open: resource.Hours.Open(window, club.Zone(c)), Taken: taken[resource.ID],
			Steps: openStarts(c, resource, date, 1, s.db.Now()),
		}
		if at := slices.IndexFunc(products, func(p sqlc.Product) bool { return same(&p.ID, resource.HireProductID) }); at >= 0 {
			court.Product = &products[at]
		}
		court.findVacant()
		day.Courts = append(day.Courts, court)
	}
	return day, nil
}

// CourtDayWindow is the time that a CourtDay is read from.
func CourtDayWindow(c club.Club, date span.Date) span.Span {
	return hireWindow(c, date, c.HireLongestMin)
}

func (c *Court) findVacant() {
	taken := make([]span.Span, len(c.Taken))
	for i := range c.Taken {
		taken[i] = c.Taken[i].Span()
	}
	c.vacant = span.Subtract(c.Open, span.Merge(taken))
}

// Free takes a hire off the day, as it will be when that is moved.
func (d *CourtDay) Free(occurrenceID uuid.UUID) {
	for i := range d.Courts {
		court := &d.Courts[i]
		court.Taken = slices.DeleteFunc(court.Taken, func(o Occupant) bool { return o.entry.ID == occurrenceID })
		court.findVacant()
	}
}

// Fitting returns those of the lengths, which are in rising order, for which the court can be hired from start.
func (c *Court) Fitting(lengths []int, start time.Time) []int {
	_, isStep := slices.BinarySearchFunc(c.Steps, start, time.Time.Compare)
	for _, vacant := range c.vacant {
		if isStep && !start.Before(vacant.Start) && start.Before(vacant.End) {
			count, _ := slices.BinarySearch(lengths, int(vacant.End.Sub(start)/time.Minute)+1)
			return lengths[:count]
		}
	}
	return nil
}

// Court returns nil for a resource that is not for hire.
func (d *CourtDay) Court(id uuid.UUID) *Court {
	for i := range d.Courts {
		if d.Courts[i].ID == id {
			return &d.Courts[i]
		}
	}
	return nil
}

// Steps are those of all the courts, in order.
func (d *CourtDay) Steps() []time.Time {
	var steps []time.Time
	for i := range d.Courts {
		steps = append(steps, d.Courts[i].Steps...)
	}
	slices.SortFunc(steps, time.Time.Compare)
	return slices.CompactFunc(steps, time.Time.Equal)
}

// UsualHireLength is the length that a club allows which is nearest to an hour without being under it, or else its longest.
func UsualHireLength(c club.Club) int {
	lengths := HireLengths(c)
	at, _ := slices.BinarySearch(lengths, 60)
	return lengths[min(at, len(lengths)-1)]
}
