package plan

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/account"
	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

var lives = flag.Int("lives", 6, "how many whole plans to live through")

// life is one student's plan in memory, from its first day to its last. It takes the same steps as the service, which
// adds only loading and saving; TestPlansStaySoundUnderAnyUse covers those.
type life struct {
	*testing.T
	*rand.Rand
	plan    *Plan
	busy    []span.Span
	emptied []span.Span // skipped, or moved away from
	step    string
}

func TestAPlanStaysTrueThroughAWholeLife(t *testing.T) {
	t.Parallel()
	for seed := range *lives {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			v := &life{T: t, Rand: rand.New(rand.NewPCG(uint64(seed), 16))}
			v.begin()
			steps := []func() *layout{v.finish, v.finish, v.finish, v.skip, v.unmark, v.move, v.miss, v.catchUp, v.book, v.grow, v.edit}
			for _, last := v.plan.Period(); v.plan.Today() <= last; {
				l := steps[v.IntN(len(steps))]()
				if l != nil {
					l.keepIdentities()
					v.check(l)
					v.checkUndo(l)
					v.plan = l.Plan
				}
			}
		})
	}
}

func oneOf[T any](v *life, choices ...T) T { return choices[v.IntN(len(choices))] }

func (v *life) begin() {
	first := span.NewDate(2027, time.March, 1) // The clocks go forward on the 14th.
	in := Input{Input: availability.Input{
		Timezone: "America/New_York", Period: availability.Period{Start: first.String(), End: first.AddDays(13 + v.IntN(14)).String()},
		StudyHours: oneOf(v, availability.Hours{Start: "18:00", End: "22:00"}, availability.Hours{Start: "20:00", End: "01:00", EndsNextDay: true}),
	}}
	in.Pacing = placement.PacingInput{
		Spread: oneOf(v, placement.Even, placement.ByFreeTime), ReviewEvery: oneOf(v, 0, 0, 3), MaxDaily: oneOf(v, 0, 0, 180), MaxBlock: oneOf(v, nil, new(60)),
	}
	for i := range 1 + v.IntN(3) {
		goal := oneOf(v,
			placement.GoalInput{Units: 100 + v.IntN(200), UnitMinutes: oneOf(v, 2, 3, 7), FirstUnit: 1 + v.IntN(50)},
			placement.GoalInput{Units: 600 + v.IntN(600), Unit: placement.Words, UnitSeconds: oneOf(v, 20, 37, 45), DailyMinutes: oneOf(v, 0, 40)},
			placement.GoalInput{Units: 8 + v.IntN(8), Unit: placement.Lessons, UnitMinutes: oneOf(v, 20, 40, 55)},
			placement.GoalInput{TotalMinutes: 300 + v.IntN(900)},
		)
		goal.Title, goal.SpacedReview = fmt.Sprint("Goal ", i), v.IntN(3) == 0
		goal.Due = oneOf(v, "", first.AddDays(12).String())
		goal.PreferredHours = oneOf(v, nil, nil, &availability.Hours{Start: "20:30", End: "22:00"})
		in.Goals = append(in.Goals, Goal{GoalInput: goal})
	}
	v.plan = &Plan{Now: first.In(span.Zone(in.Timezone)).Start}
	v.plan.setInput(in.withDefaults(account.User{}))
	l := v.open("create")
	l.placeAfresh()
	v.check(l)
	v.plan = l.Plan
}

// open is newLayout without a database, on a copy of the plan.
func (v *life) open(step string) *layout {
	sp, err := v.plan.Input.check()
	if err != nil {
		v.Fatal(err)
	}
	v.step = step
	l := (&layout{Plan: v.plan, spec: sp, busy: span.Merge(v.busy), stored: map[uuid.UUID]Session{}}).fork()
	for _, s := range l.Sessions {
		l.stored[s.ID] = s
	}
	return l
}

// pick leans towards the first of the sessions that match.
func (v *life) pick(matches func(Session) bool) (Session, bool) {
	found := slices.DeleteFunc(slices.Clone(v.plan.Sessions), func(s Session) bool { return !matches(s) })
	if len(found) == 0 {
		return Session{}, false
	}
	return found[v.IntN(min(len(found), oneOf(v, 1, 4, len(found))))], true
}

func isPlanned(s Session) bool { return s.Status == Planned }

func (v *life) change(step string, s Session, change Change) *layout {
	l := v.open(step)
	if err := l.changeSession(s.ID, change); fault.As(err) != nil {
		return nil
	} else if err != nil {
		v.Fatal(err)
	}
	return l
}

func (v *life) finish() *layout {
	s, found := v.pick(isPlanned)
	if !found {
		return nil
	}
	change := Change{Status: new(Done), WasHard: new(v.IntN(6) == 0), MinutesSpent: oneOf(v, nil, new(10+v.IntN(80)))}
	if s.isStudy() && s.Unit != "" && v.IntN(2) == 0 {
		change.ReachedUnit = new(s.FirstUnit + v.IntN(2*(s.LastUnit-s.FirstUnit+1)))
	}
	l := v.change("finish", s, change)
	if l == nil || change.ReachedUnit == nil {
		return l
	}
	for unit := s.FirstUnit; unit <= *change.ReachedUnit; unit++ {
		hasIt := func(other Session) bool {
			return other.isStudy() && other.Item == s.Item && other.Status == Done && other.FirstUnit <= unit && unit <= other.LastUnit
		}
		if !slices.ContainsFunc(l.Sessions, hasIt) || l.find(s.ID).LastUnit > *change.ReachedUnit {
			v.Fatalf("reached %d, but at unit %d the session is %+v", *change.ReachedUnit, unit, l.find(s.ID))
		}
	}
	return l
}

func (v *life) skip() *layout {
	s, found := v.pick(isPlanned)
	if !found {
		return nil
	}
	v.emptied = append(v.emptied, s.Span())
	return v.change("skip", s, Change{Status: new(Skipped)})
}

func (v *life) unmark() *layout {
	s, found := v.pick(func(s Session) bool { return s.Status != Planned && !s.IsClosed() })
	if !found {
		return nil
	}
	l := v.change("unmark", s, Change{Status: new(Planned)})
	if l != nil {
		v.emptied = slices.DeleteFunc(v.emptied, s.Span().Overlaps)
	}
	return l
}

func (v *life) move() *layout {
	s, found := v.pick(isPlanned)
	if !found {
		return nil
	}
	starts := v.open("move").suggest(s)
	if len(starts) == 0 {
		return nil
	}
	start := oneOf(v, starts...)
	l := v.change("move", s, Change{Start: &start})
	if l == nil {
		v.Fatalf("%+v cannot move to %v, which was suggested", s, start)
	}
	v.emptied = append(v.emptied, s.Span())
	return l
}

func (v *life) miss() *layout {
	v.plan.Now = v.plan.Now.Add(time.Duration(10+v.IntN(50)) * time.Hour)
	return nil
}

func (v *life) catchUp() *layout {
	l := v.open("catch up")
	l.catchUp()
	if owed := l.OwedMinutes(); owed > 0 {
		v.Fatalf("%d minutes are still owed", owed)
	}
	return l
}

func (v *life) book() *layout {
	s, found := v.pick(func(s Session) bool { return s.mayMove(v.plan.Now) })
	if !found {
		return nil
	}
	v.busy = append(v.busy, s.Span().Widen(minutes(v.IntN(30))))
	l := v.open("book")
	l.placeDisplaced()
	return l
}

func (v *life) revise(step string, change func(*Input)) *layout {
	in := v.plan.Input
	in.Goals = slices.Clone(in.Goals)
	change(&in)
	l := v.open(step)
	after, err := in.check()
	if err != nil {
		return nil
	}
	before := l.spec
	successors := matchGoals(before.goals, after.goals, l.Input.Goals, in.Goals)
	l.setInput(in)
	l.spec = after
	l.revise(before, successors)()
	return l
}

func (v *life) grow() *layout {
	l := v.revise("grow", func(in *Input) {
		goal := &in.Goals[v.IntN(len(in.Goals))]
		goal.Units, goal.TotalMinutes = goal.Units*103/100, goal.TotalMinutes*103/100
	})
	l.keepIdentities()
	moved := 0
	for id, was := range l.stored {
		if is := l.find(id); was.Kind == placement.Study && (is == nil || !is.StartsAt.Equal(was.StartsAt)) {
			moved++
		}
	}
	if moved > 2 {
		v.Fatalf("3%% more moved %d sessions", moved)
	}
	return l
}

func (v *life) edit() *layout {
	return v.revise("edit", func(in *Input) {
		switch goal := &in.Goals[v.IntN(len(in.Goals))]; v.IntN(5) {
		case 0:
			goal.Units, goal.TotalMinutes = goal.Units*4/5, goal.TotalMinutes*4/5
		case 1:
			if goal.Unit != placement.Lessons && goal.Units > 0 {
				goal.UnitMinutes, goal.UnitSeconds = 0, oneOf(v, 30, 50, 130, 180)
			}
		case 2:
			in.Pacing.Break = new(5 * v.IntN(3))
		case 3:
			goal.SpacedReview = !goal.SpacedReview
		default:
			slices.Reverse(in.Goals)
		}
	})
}

func (v *life) check(l *layout) {
	v.Helper()
	fail := func(s Session, problem string) {
		v.Helper()
		v.Fatalf("after %s at %v, a session %s\n%+v\nwas %+v", v.step, l.Now, problem, s, l.stored[s.ID])
	}
	for id, was := range l.stored {
		is := l.find(id)
		switch {
		case id == l.focus:
		case was.Status == Done && (is == nil || !is.Span().Equal(was.Span()) || is.FirstUnit != was.FirstUnit || is.LastUnit != was.LastUnit):
			fail(was, "that was done has changed")
		case was.IsMoved && is != nil && !is.StartsAt.Equal(was.StartsAt) && !span.OverlapsAny(l.busy, was.Span()):
			fail(was, "that was moved by hand has moved")
		}
	}
	var end time.Time
	for _, s := range l.Sessions {
		was, existed := l.stored[s.ID]
		isPlaced := s.ID != l.focus && (!existed || !s.StartsAt.Equal(was.StartsAt))
		switch {
		case s.IsMadeUp:
			continue
		case s.StartsAt.Before(end):
			fail(s, "overlaps another")
		case s.mayMove(l.Now) && span.OverlapsAny(l.busy, s.Span()):
			fail(s, "lies on a booking")
		case isPlaced && (s.StartsAt.Before(l.Now) || slices.ContainsFunc(v.emptied, s.Span().Overlaps)):
			fail(s, "was put into the past, or into time that was emptied by hand")
		case isPlaced && s.isStudy() && l.DateOf(s.StartsAt) > l.goals[s.Item].LastStudyDay(l.schedule.Last):
			fail(s, "is too late")
		case s.isOpenReview() && !isStudiedBefore(l, s):
			fail(s, "reviews what is not studied before it")
		}
		end = s.EndsAt
	}
	v.checkUnits(l)
}

func isStudiedBefore(l *layout, review Session) bool {
	for unit := review.FirstUnit; unit <= review.LastUnit; unit++ {
		i := slices.IndexFunc(l.Sessions, func(s Session) bool {
			return s.isStudy() && s.Item == review.Item && (unit == 0 || s.FirstUnit <= unit && unit <= s.LastUnit)
		})
		if review.ReviewRound != hardRound && (i < 0 || !l.Sessions[i].StartsAt.Before(review.StartsAt)) {
			return false
		}
		if i >= 0 {
			unit = max(unit, l.Sessions[i].LastUnit)
		}
	}
	return true
}

// checkUnits counts from the labels alone, as a student would.
func (v *life) checkUnits(l *layout) {
	v.Helper()
	reported := make([]int, len(l.goals))
	for _, shortfall := range l.Unplaced() {
		reported[shortfall.Goal] = shortfall.Minutes
	}
	for i, goal := range l.goals {
		seen, missing := map[int]bool{}, goal.Units
		for _, s := range l.Sessions {
			if s.Kind != placement.Study || s.Item != i || s.Status == Skipped || !goal.HasUnits() {
				continue
			}
			if s.Status == Planned && (s.LastUnit-s.FirstUnit)*goal.UnitSeconds > (s.Minutes()+1)*60 {
				v.Fatalf("after %s, %+v has more than its time holds", v.step, s)
			}
			for unit := s.FirstUnit; unit <= s.LastUnit; unit++ {
				isInGoal := goal.FirstUnit <= unit && unit < goal.FirstUnit+goal.Units
				if seen[unit] || !isInGoal && s.Status != Done {
					v.Fatalf("after %s, unit %d of %+v is wrongly in %+v", v.step, unit, goal, s)
				}
				if seen[unit] = true; isInGoal {
					missing--
				}
			}
		}
		if goal.HasUnits() && placement.MinutesFor(missing*goal.UnitSeconds) != reported[i] {
			v.Fatalf("after %s, %d units of %+v are in no session, and %d minutes are reported", v.step, missing, goal, reported[i])
		}
	}
}

func (v *life) checkUndo(l *layout) {
	_, back := l.compare()
	undone := l.fork()
	undone.setInput(v.plan.Input)
	undone.study, undone.busy = undone.checked, nil
	undone.restore(back)
	for _, s := range undone.Sessions {
		was := l.stored[s.ID]
		if !s.Span().Equal(was.Span()) || s.Status != was.Status || s.FirstUnit != was.FirstUnit || s.LastUnit != was.LastUnit {
			v.Fatalf("undoing %s gives %+v, not %+v", v.step, s, was)
		}
	}
	if len(undone.Sessions) != len(l.stored) {
		v.Fatalf("undoing %s gives %d sessions, not %d", v.step, len(undone.Sessions), len(l.stored))
	}
}
