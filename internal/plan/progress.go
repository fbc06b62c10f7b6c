package plan

import (
	"maps"
	"slices"

	"dayloom/internal/span"
)

// Tally counts sessions. One that was made up is left out, as others stand for it.
type Tally struct {
	Planned, Completed int
}

// Rate is in whole percent.
func (t Tally) Rate() int {
	if t.Planned == 0 {
		return 0
	}
	return (200*t.Completed + t.Planned) / (2 * t.Planned)
}

func (t *Tally) count(s Session) {
	if !s.IsMadeUp {
		t.Planned++
	}
	if s.Status == Done {
		t.Completed++
	}
}

// Week is seven days of a plan, counted from its first day.
type Week struct {
	Tally
	Number      int // from 1
	First, Last span.Date
}

// Progress is how a plan is going. A streak counts days with a session done. A day with nothing planned does not break
// it, and nor does today.
type Progress struct {
	Tally
	Weeks                        []Week
	CurrentWeek                  int
	CurrentStreak, LongestStreak int
}

// WeekOf is the number of the week that has this date, or of the nearest one.
func (p *Plan) WeekOf(date span.Date) int {
	first, last := p.Period()
	return min(max(date, first), last).Sub(first)/7 + 1
}

func (p *Plan) Progress() Progress {
	first, last := p.Period()
	progress := Progress{CurrentWeek: p.WeekOf(p.Today())}
	for day := first; day <= last; day += 7 {
		progress.Weeks = append(progress.Weeks, Week{Number: len(progress.Weeks) + 1, First: day, Last: min(day+6, last)})
	}
	studied := map[span.Date]bool{}
	for _, s := range p.Sessions {
		day := p.DateOf(s.StartsAt)
		progress.count(s)
		progress.Weeks[p.WeekOf(day)-1].count(s)
		studied[day] = studied[day] || s.Status == Done
	}
	today := p.Today()
	for _, day := range slices.Sorted(maps.Keys(studied)) {
		switch {
		case day <= today && studied[day]:
			progress.CurrentStreak++
			progress.LongestStreak = max(progress.LongestStreak, progress.CurrentStreak)
		case day < today:
			progress.CurrentStreak = 0
		}
	}
	return progress
}

// Day is one date's sessions.
type Day struct {
	Date     span.Date
	Sessions []Session
}

// Days lists the dates of a week that have sessions. The first and last weeks also get any outside the period.
func (p *Plan) Days(week int) []Day {
	var days []Day
	for _, s := range p.Sessions {
		date := p.DateOf(s.StartsAt)
		if p.WeekOf(date) != week {
			continue
		}
		if len(days) == 0 || days[len(days)-1].Date != date {
			days = append(days, Day{Date: date})
		}
		days[len(days)-1].Sessions = append(days[len(days)-1].Sessions, s)
	}
	return days
}
