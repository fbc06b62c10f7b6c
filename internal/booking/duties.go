package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// Duties are what a person has to run, in the clubs where they coach or work.
type Duties struct {
	Clubs []Workplace
	Today []Duty
	Later []Duty // the first few of the week after today
}

// Workplace is a club with what waits for the person there.
type Workplace struct {
	sqlc.DutyListClubsRow
	ToHandOver int // events and coaching sessions that have lost their coach
}

func (w Workplace) Path() string { return club.Path(club.Club{ShortName: w.ShortName}) }

// IsNew reports whether the person runs the club, and it still lacks events or people.
func (w Workplace) IsNew() bool { return w.Role != club.Coach && (!w.HasEvents || !w.HasPeople) }

// Duty is a date whose roster the person may run. Person is its hirer, or its coach if that is someone else.
type Duty sqlc.DutyListDatesRow

func (d *Duty) Path() string {
	return calendar.OccurrencePath(club.Club{ShortName: d.ClubShortName}, d.Occurrence.ID)
}

// Duties is empty for someone who is only a member. Its today is date in zone.
func (s *Service) Duties(ctx context.Context, userID uuid.UUID, date span.Date, zone *time.Location, laterLimit int) (Duties, error) {
	var duties Duties
	clubs, err := s.db.DutyListClubs(ctx, userID)
	if err != nil || len(clubs) == 0 {
		return duties, fault.During("list the workplaces", err)
	}
	for _, row := range clubs {
		workplace := Workplace{DutyListClubsRow: row}
		if row.Role != club.Coach {
			handover, err := loadHandover(ctx, s.db.Queries, row.ID, s.db.Now())
			if err != nil {
				return duties, err
			}
			workplace.ToHandOver = handover.Count()
		}
		duties.Clubs = append(duties.Clubs, workplace)
	}
	// Another zone's all-day event may be today's, or a later day's, although it starts or ends well outside that day.
	today := date.In(zone)
	around := today.Widen(span.MaxZoneGap)
	near, err := s.listDuties(ctx, userID, around, time.Time{}, recur.MaxDates)
	if err != nil {
		return duties, err
	}
	far, err := s.listDuties(ctx, userID, span.Span{Start: around.End, End: today.End.AddDate(0, 0, 7)}, around.End, laterLimit)
	for _, duty := range byStartIn(zone, append(near, far...)) {
		switch when := calendar.SpanOf(duty.Occurrence); {
		case when.Overlaps(today):
			duties.Today = append(duties.Today, duty)
		case !when.Start.Before(today.End) && len(duties.Later) < laterLimit:
			duties.Later = append(duties.Later, duty)
		}
	}
	return duties, err
}

// byStartIn moves all-day duties to their own dates in zone, and sorts them all.
func byStartIn(zone *time.Location, duties []Duty) []Duty {
	for i := range duties {
		if o := &duties[i].Occurrence; o.AllDay {
			days := calendar.SpanOf(*o).SameDaysIn(span.Zone(duties[i].Timezone), zone)
			o.StartsAt, o.EndsAt = days.Start, days.End
		}
	}
	slices.SortStableFunc(duties, func(a, b Duty) int { return a.Occurrence.StartsAt.Compare(b.Occurrence.StartsAt) })
	return duties
}

func (s *Service) listDuties(ctx context.Context, userID uuid.UUID, window span.Span, notBefore time.Time, limit int) ([]Duty, error) {
	rows, err := s.db.DutyListDates(ctx, sqlc.DutyListDatesParams{
		UserID: userID, RangeStart: window.Start, RangeEnd: window.End, NotBefore: notBefore, RowLimit: limit,
	})
	duties := make([]Duty, len(rows))
	for i, row := range rows {
		duties[i] = Duty(row)
	}
	return duties, fault.During("list the duties", err)
}
