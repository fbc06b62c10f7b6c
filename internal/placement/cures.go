package placement

import (
	"slices"
	"sort"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

type CureKind string

const (
	LaterDue        CureKind = "later_due"          // Move the goal's due date to Date.
	LongerPeriod    CureKind = "longer_period"      // Move the period's end, and the goal's due date, to Date.
	HigherCap       CureKind = "higher_cap"         // Set the daily cap to Minutes.
	ShorterBlocks   CureKind = "shorter_blocks"     // Set the shortest block to Minutes.
	ShorterBreaks   CureKind = "shorter_breaks"     // Set the break to Minutes.
	ShorterBuffer   CureKind = "shorter_buffer"     // Set the goal's buffer to Days.
	CutUnits        CureKind = "cut_units"          // Set the longest block to Minutes, which cuts the goal's units.
	LayOutAgain     CureKind = "lay_out_again"      // Catch up, which may move all the sessions to come.
	NoReviews       CureKind = "no_reviews"         // Turn review days off.
	MoreHours       CureKind = "more_hours"         // Free Minutes more by Date, which includes the breaks.
	MoreHoursAndCap CureKind = "more_hours_and_cap" // The same, and the cap has to rise as well.
)

// Cure is one change that makes a goal fit.
type Cure struct {
	Kind    CureKind  `json:"kind"`
	Date    span.Date `json:"date,omitzero"`
	Minutes int       `json:"minutes"`
	Days    int       `json:"days,omitempty"`
}

func (c Cure) Text(l *i18n.Locale) string {
	if c.Kind == ShorterBuffer && c.Days > 0 {
		return l.N("placement.finish_days_early", c.Days)
	}
	return l.T("placement.cure_"+string(c.Kind), "date", l.Date(c.Date), "time", l.Duration(time.Duration(c.Minutes)*time.Minute))
}

// Advice is what would cure a shortfall. Any one of its cures is enough.
type Advice struct {
	Shortfall
	Cures []Cure `json:"cures"`
}

// trialsFor bounds the plans that Advise makes: the larger each is, the fewer.
func trialsFor(p problem, plan Plan) int {
	const mostTrials, budget = 40, 100_000
	return min(budget/(1+len(plan.Sessions)+len(p.days)*len(p.Goals)/10), mostTrials)
}

// Advise suggests cures for each shortfall of plan, which is Place(r).
//
// A cure that changes a setting has been tried: with it, Place fits the whole goal, and every goal that fitted before.
// That takes many times as long as Place, so the most important goals come first and the last may get fewer cures.
func Advise(r Request, plan Plan) []Advice {
	if len(plan.Unplaced) == 0 {
		return nil
	}
	a := adviser{
		problem: problem{r, r.Schedule.Days(nil)}, plan: plan, laterDays: r.Schedule.LaterDays(nil),
		forecasts: map[trial][]bool{}, outcomes: map[trial][]bool{},
	}
	a.fitted, a.trialsLeft = a.fits(plan), trialsFor(a.problem, plan)
	advice := make([]Advice, len(plan.Unplaced))
	for i, shortfall := range plan.Unplaced {
		advice[i].Shortfall = shortfall
	}
	slices.SortStableFunc(advice, func(x, y Advice) int { return r.Goals[y.Goal].Priority - r.Goals[x.Goal].Priority })
	for i := range advice {
		advice[i].Cures = a.curesFor(advice[i].Shortfall)
	}
	slices.SortFunc(advice, func(x, y Advice) int { return x.Goal - y.Goal })
	return advice
}

type adviser struct {
	problem
	plan       Plan
	laterDays  []availability.Day
	fitted     []bool // by goal
	trialsLeft int

	// By trial and then by goal, whether it fits: at a quick guess, and in fact.
	forecasts, outcomes map[trial][]bool
}

// trial is a cure with the goal that it changes, or none, so that goals can share what they learn.
type trial struct {
	Cure
	goal int
}

func (a *adviser) curesFor(shortfall Shortfall) []Cure {
	var dates, caps, blocks, breaks, reviews []Cure
	for date := a.Goals[shortfall.Goal].LastDay(a.Schedule.Last) + 1; date <= a.Schedule.Last.AddDays(len(a.laterDays)); date++ {
		if date <= a.Schedule.Last {
			dates = append(dates, Cure{Kind: LaterDue, Date: date})
		} else {
			dates = append(dates, Cure{Kind: LongerPeriod, Date: date})
		}
	}
	for minutes := roundUp(a.Pacing.MaxDaily+1, 15); a.Pacing.MaxDaily > 0 && minutes <= minutesPerDay; minutes += 15 {
		caps = append(caps, Cure{Kind: HigherCap, Minutes: minutes})
	}
	for minutes := roundDown(a.Pacing.MinBlock-1, roundMinutes); minutes >= ShortestBlock; minutes -= roundMinutes {
		blocks = append(blocks, Cure{Kind: ShorterBlocks, Minutes: minutes})
	}
	for minutes := roundUp(a.Pacing.Break, roundMinutes) - roundMinutes; minutes >= 0; minutes -= roundMinutes {
		breaks = append(breaks, Cure{Kind: ShorterBreaks, Minutes: minutes})
	}
	var buffers, cuts []Cure
	goal := a.Goals[shortfall.Goal]
	for days := goal.Buffer - 1; days >= 0; days-- {
		buffers = append(buffers, Cure{Kind: ShorterBuffer, Days: days})
	}
	for parts := 2; parts <= 4 && goal.UnitSeconds/60/parts >= a.Pacing.MinBlock; parts++ {
		cuts = append(cuts, Cure{Kind: CutUnits, Minutes: ceilDiv(goal.UnitSeconds/60, parts)})
	}
	if !a.Pacing.Reviews.IsZero() {
		reviews = []Cure{{Kind: NoReviews}}
	}
	cures := []Cure{}
	for _, candidates := range [][]Cure{buffers, dates, caps, blocks, breaks, reviews, cuts} {
		if cure, found := a.mildest(candidates, shortfall.Goal); found {
			cures = append(cures, cure)
		}
	}
	if cure, found := a.moreHours(shortfall); found && goal.Daily == 0 {
		cures = append(cures, cure)
	}
	return cures
}

// mildest finds an early one of candidates that works. The forecast says where to begin trying.
func (a *adviser) mildest(candidates []Cure, goal int) (Cure, bool) {
	trialOf := func(i int) trial {
		if candidates[i].Kind != ShorterBuffer && (candidates[i].Date.IsZero() || a.Goals[goal].Due.IsZero()) {
			return trial{candidates[i], none}
		}
		return trial{candidates[i], goal}
	}
	first := sort.Search(len(candidates), func(i int) bool { return a.isCure(a.forecastOf(trialOf(i)), goal) })
	if first == len(candidates) {
		return Cure{}, false
	}
	for _, further := range []int{0, 1, 3, 7, 21} {
		if i := min(first+further, len(candidates)-1); a.isCure(a.outcomeOf(trialOf(i)), goal) {
			return candidates[i], true
		}
	}
	return Cure{}, false
}

func (a *adviser) isCure(fits []bool, goal int) bool {
	for i := range fits {
		if !fits[i] && (i == goal || a.fitted[i]) {
			return false
		}
	}
	return fits != nil
}

// forecastOf is nil for a new trial once they are used up.
func (a *adviser) forecastOf(t trial) []bool {
	if a.forecasts[t] == nil && a.trialsLeft > 0 {
		p := a.with(t)
		free := p.freeTime()
		for _, session := range a.plan.Sessions {
			if session.Kind == Training {
				free.reserve(session)
			}
		}
		left := p.remainders(nil)
		b := newBoard(free, p.Goals, left)
		for goal, admitted := range b.forecast(b.likelyCapacity).admitted {
			// A short last piece may find room where no whole block does.
			a.forecasts[t] = append(a.forecasts[t], left[goal].minutes-admitted < p.Pacing.MinBlock)
		}
	}
	return a.forecasts[t]
}

// outcomeOf is nil once the trials are used up.
func (a *adviser) outcomeOf(t trial) []bool {
	if a.outcomes[t] == nil && a.trialsLeft > 0 {
		a.trialsLeft--
		a.outcomes[t] = a.fits(a.with(t).place())
	}
	return a.outcomes[t]
}

func (a *adviser) fits(plan Plan) []bool {
	fits := slices.Repeat([]bool{true}, len(a.Goals))
	for _, shortfall := range plan.Unplaced {
		fits[shortfall.Goal] = false
	}
	return fits
}

func (a *adviser) with(t trial) problem {
	p := a.problem
	if t.goal != none {
		p.Goals = slices.Clone(p.Goals)
		p.Goals[t.goal].Due = max(p.Goals[t.goal].Due, t.Date)
	}
	switch t.Kind {
	case LongerPeriod:
		p.days = slices.Concat(p.days, a.laterDays[:t.Date.Sub(p.Schedule.Last)])
	case HigherCap:
		p.Pacing.MaxDaily = t.Minutes
	case ShorterBlocks:
		p.Pacing.MinBlock = t.Minutes
	case ShorterBreaks:
		p.Pacing.Break = t.Minutes
	case ShorterBuffer:
		p.Goals[t.goal].Buffer = t.Days
	case CutUnits:
		p.Pacing.MaxBlock, p.Pacing.IsMaxDefault = t.Minutes, false
	case NoReviews:
		p.Pacing.Reviews = availability.ReviewDays{}
	default:
	}
	return p
}

// moreHours is not offered when the goal's days that are still to come do not have that many hours in them.
func (a *adviser) moreHours(shortfall Shortfall) (Cure, bool) {
	goal, free := a.Goals[shortfall.Goal], a.freeTime()
	for _, session := range a.plan.Sessions {
		free.reserve(session)
	}
	sizes, underCap, unscheduled := goal.sizes(a.Pacing), 0, 0
	from, to := free.studyDays(goal)
	for day := max(from, free.dayOf(a.Now)); day < to; day++ {
		if open := free.days[day]; !open.isReview {
			unscheduled += max(minutesPerDay-a.days[day].StudyMinutes, 0)
			underCap += max(sizes.capacity(minutesPerDay, open.capLeft), min(open.capLeft/shortfall.Minutes, 1)*shortfall.Minutes)
		}
	}
	cure := Cure{Kind: MoreHours, Date: goal.LastStudyDay(a.Schedule.Last)}
	cure.Minutes = shortfall.Minutes + ceilDiv(shortfall.Minutes, sizes.most)*a.Pacing.Break
	if a.Pacing.MaxDaily > 0 && underCap < shortfall.Minutes {
		cure.Kind = MoreHoursAndCap
	}
	return cure, cure.Minutes <= unscheduled
}
