package report

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
)

// Class sums the dates of one event that start in the period. Court hires are not classes.
type Class struct {
	EventID    uuid.UUID `json:"event_id"`
	Title      string    `json:"title"`
	Dates      int       `json:"dates"`
	Booked     int       `json:"booked"`
	Places     int       `json:"places"` // on the dates that have a limit
	Filled     int       `json:"filled"` // of those places
	Attended   int       `json:"attended"`
	NoShows    int       `json:"no_shows"`
	Waitlisted int       `json:"waitlisted"` // times that someone joined the line
	GotIn      int       `json:"got_in"`     // of those
	LastStart  time.Time `json:"last_start"` // of its last date in the period
}

func (c Class) Fill() Ratio { return Ratio{c.Filled, c.Places} }

// Absence counts only the people whom staff marked either way.
func (c Class) Absence() Ratio { return Ratio{c.NoShows, c.Attended + c.NoShows} }

// AllClasses sums the classes.
func (r *Report) AllClasses() Class {
	var all Class
	for _, c := range r.Classes {
		all.Dates, all.Booked, all.Places, all.Filled = all.Dates+c.Dates, all.Booked+c.Booked, all.Places+c.Places, all.Filled+c.Filled
		all.Attended, all.NoShows = all.Attended+c.Attended, all.NoShows+c.NoShows
		all.Waitlisted, all.GotIn = all.Waitlisted+c.Waitlisted, all.GotIn+c.GotIn
	}
	return all
}

func (s *Service) addClasses(ctx context.Context, c club.Club, report *Report) error {
	window := report.In(club.Zone(c))
	rows, err := s.db.ReportClasses(ctx, sqlc.ReportClassesParams{ClubID: c.ID, RangeStart: window.Start, RangeEnd: window.End})
	report.Classes = each(rows, func(row sqlc.ReportClassesRow) Class { return Class(row) })
	return err
}
