package plan

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/i18n"
	"dayloom/internal/placement"
)

// GoalProgress is how one goal is going. Its Minutes are the whole of it, also for a habit without an amount.
type GoalProgress struct {
	placement.Goal
	Placed, Done   int // minutes of work
	UnitsDone      int
	Days, DaysDone int // those of a habit

	// Spare is how many more minutes of it would fit by its last day. It is nil for a goal that is finished or a habit,
	// and without an Outlook.
	Spare   *int
	IsTight bool // It fits, but one bad day would change that.

	RealUnitSeconds int // the pace of its timed sessions, if that differs enough from the plan's
	Unreviewed      int // sessions to come whose spaced reviews all found no room
}

func (p *Plan) GoalProgress() []GoalProgress {
	accounts := p.ledger()
	goals, timed := make([]GoalProgress, len(accounts)), make([]pace, len(accounts))
	for i, a := range accounts {
		goals[i] = p.progressOf(i, a)
	}
	isReviewed := map[uuid.UUID]bool{}
	for _, s := range slices.Backward(p.Sessions) {
		for _, id := range s.Revisits {
			isReviewed[id] = true
		}
		if !s.isStudy() {
			continue
		}
		g := &goals[s.Item]
		g.countDay(s, accounts[s.Item].goal)
		timed[s.Item].count(s)
		if g.IsSpaced && !isReviewed[s.ID] && s.StartsAt.After(p.Now) && p.DateOf(s.StartsAt) < g.LastDay(p.Schedule().Last) {
			g.Unreviewed++
		}
	}
	for i, a := range accounts {
		if a.goal.HasUnits() && a.left() > 0 {
			goals[i].RealUnitSeconds = timed[i].unitSeconds(a.goal)
		}
	}
	return goals
}

func (p *Plan) progressOf(index int, a goalAccount) GoalProgress {
	g, left := GoalProgress{Goal: a.goal}, placement.MinutesFor(a.left())
	g.Placed, g.Done = g.Minutes-a.missingMinutes(), g.Minutes-left
	if g.HasUnits() {
		g.UnitsDone = (g.Work().Seconds() - a.left()) / g.UnitSeconds
	}
	if p.Outlook.spare != nil && left > 0 && g.Daily == 0 {
		g.Spare = new(p.Outlook.spare[index])
		if a.missing() > 0 {
			g.Spare = new(-a.missingMinutes())
		}
		g.IsTight = a.missing() == 0 && *g.Spare < comfortableMargin(left)
	}
	return g
}

// comfortableMargin is a tenth of the minutes that are left.
func comfortableMargin(left int) int { return (left + 9) / 10 }

func (g *GoalProgress) countDay(s Session, goal placement.Goal) {
	if goal.Daily > 0 {
		g.Days++
	}
	if goal.IsEndless() {
		g.Minutes, g.Placed = g.Minutes+s.Minutes(), g.Placed+s.Minutes()
	}
	if goal.Daily > 0 && s.Status == Done {
		g.DaysDone++
	}
	if goal.IsEndless() && s.Status == Done {
		g.Done += s.Minutes()
	}
}

// Text is "15 of 420 problems, 6 h to spare".
func (g GoalProgress) Text(l *i18n.Locale) string {
	text := l.T("plan.part_of", "part", l.Duration(minutes(g.Done)), "whole", l.Duration(minutes(g.Minutes)))
	switch {
	case g.HasUnits():
		text = l.T("plan.part_of", "part", l.Number(g.UnitsDone), "whole", g.Unit.Count(l, g.Units))
	case g.Daily > 0:
		text = l.T("plan.part_of", "part", l.Number(g.DaysDone), "whole", l.N("common.days", g.Days))
	}
	switch {
	case g.Spare == nil:
		return text
	case *g.Spare < 0:
		return l.T("plan.progress_short", "progress", text, "time", l.Duration(minutes(-*g.Spare)))
	}
	return l.T("plan.progress_spare", "progress", text, "time", l.Duration(roughly(*g.Spare)))
}

// Warning is for a goal that IsTight.
func (g GoalProgress) Warning(l *i18n.Locale) string {
	if *g.Spare <= 0 {
		return l.T("plan.no_margin", "title", g.Title)
	}
	return l.T("plan.margin_running_out", "title", g.Title, "time", l.Duration(roughly(*g.Spare)))
}

// roughly drops the minutes from a margin of several hours, which is an estimate.
func roughly(spare int) time.Duration {
	if spare >= 3*60 {
		return minutes(spare).Truncate(time.Hour)
	}
	return minutes(spare)
}

// pace adds up a goal's latest timed sessions, in seconds.
type pace struct {
	sessions, work, spent int
}

const (
	paceSessions  = 5
	paceTolerance = 15 // percent
)

func (p *pace) count(s Session) {
	if s.Status == Done && s.MinutesSpent != nil && p.sessions < paceSessions {
		p.sessions, p.work, p.spent = p.sessions+1, p.work+s.work().Seconds(), p.spent+*s.MinutesSpent*60
	}
}

// unitSeconds is a round figure, or 0 if it is close to the goal's.
func (p pace) unitSeconds(goal placement.Goal) int {
	if p.work == 0 || max(p.spent-p.work, p.work-p.spent)*100 < p.work*paceTolerance {
		return 0
	}
	exact, step := time.Duration(goal.UnitSeconds*p.spent/p.work)*time.Second, time.Second
	switch {
	case exact >= 10*time.Minute || goal.Unit.IsNeverCut():
		step = time.Minute
	case exact >= 2*time.Minute:
		step = 15 * time.Second
	case exact >= 30*time.Second:
		step = 5 * time.Second
	}
	seconds := int(min(max(exact.Round(step), step), 24*time.Hour).Seconds())
	if seconds == goal.UnitSeconds {
		return 0
	}
	return seconds
}
