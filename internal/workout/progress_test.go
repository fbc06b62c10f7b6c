package workout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

var monday = span.NewDate(2027, 1, 4)

// trainee lives through a programme, one workout at a time.
type trainee struct {
	Programme
	course Course
	next   int
}

func newTrainee(t *testing.T, in Input, preferences Preferences) *trainee {
	t.Helper()
	in.Level, in.Minutes, in.Weeks = cmp.Or(in.Level, Beginner), 45, 52
	p := &trainee{Programme: mustNewWith(t, in, Options{Preferences: preferences})}
	p.course = Course{First: monday, Today: monday, Sessions: map[int]Session{}}
	for i, w := range p.Workouts {
		p.course.Sessions[i] = Session{Date: monday.AddDays((w.Week-1)*7 + w.Day), Asked: &w}
	}
	return p
}

func (p *trainee) workout() Workout { return p.Follow(p.course)[p.next] }

// step is the next workout's first of a movement.
func (p *trainee) step(m Movement) Step {
	steps := p.workout().Steps
	return steps[slices.IndexFunc(steps, func(s Step) bool { return Find(s.Exercise).Movement == m })]
}

// log does a movement's planned sets, with the last so many repetitions or seconds short.
func (p *trainee) log(m Movement, weight Weight, short, effort int) {
	step, session := p.step(m), p.course.Sessions[p.next]
	sets := slices.Repeat([]Set{{Reps: step.Reps, Seconds: step.Seconds, Weight: cmp.Or(step.Weight, weight)}}, step.Sets)
	if step.Reps > 0 {
		sets[step.Sets-1].Reps -= short
	} else {
		sets[step.Sets-1].Seconds -= short
	}
	session.Outcome, session.Entry = Logged, &Entry{session.Date, effort, Performances{{step.Exercise, sets, step.Target()}}}
	p.course.Log, p.course.Sessions[p.next] = append(p.course.Log, *session.Entry), session
	p.next++
}

func (p *trainee) pass(workouts int, outcome Outcome) {
	for range workouts {
		session := p.course.Sessions[p.next]
		session.Outcome = outcome
		p.course.Sessions[p.next] = session
		p.next++
	}
}

// live takes a story with a letter for each workout: made, failed by one repetition, skipped, or ticked without a log.
func (p *trainee) live(story string, m Movement, weight Weight) {
	for _, letter := range story {
		switch letter {
		case 'm':
			p.log(m, weight, 0, 0)
		case 'f':
			p.log(m, weight, 1, 0)
		case 's':
			p.pass(1, Missed)
		case 't':
			p.pass(1, Ticked)
		}
	}
}

func TestAWeightFollowsTheLog(t *testing.T) {
	for _, c := range []struct {
		equipment   Equipment
		unit        Unit
		first       float64
		story, want string
	}{
		{Barbell, Kilograms, 60, "", "8 × 0 kg: first_time"},
		{Barbell, Kilograms, 60, "sssssssssssssss", "8 × 0 kg: first_time"},
		{Barbell, Kilograms, 60, "m", "9 × 60 kg: add_rep"},
		{Barbell, Kilograms, 60, "mmmm", "12 × 60 kg: add_rep"},
		{Barbell, Kilograms, 60, "mmmmm", "8 × 62.5 kg: add_weight"},
		{Barbell, Kilograms, 61, "mmmmm", "8 × 62.5 kg: add_weight"},
		{Barbell, Pounds, 135, "mmmmm", "8 × 140 lb: add_weight"},
		{Dumbbells, Kilograms, 6, "mmmmm", "8 × 7 kg: add_weight"},
		{Dumbbells, Kilograms, 16, "mmmmm", "8 × 18 kg: add_weight"},
		{Dumbbells, Kilograms, 17.5, "mmmmm", "8 × 20 kg: add_weight"},
		{Kettlebell, Kilograms, 16, "mmmmm", "8 × 20 kg: add_weight"},
		{Barbell, Kilograms, 60, "mf", "9 × 60 kg: hold"},
		{Barbell, Kilograms, 60, "fmf", "9 × 60 kg: hold"},
		{Barbell, Kilograms, 60, "mff", "9 × 55 kg: misses"},
		{Barbell, Kilograms, 60, "mfff", "9 × 55 kg: hold"},
		{Barbell, Kilograms, 60, "mffm", "10 × 55 kg: add_rep"},
		{Kettlebell, Kilograms, 12, "mmff", "9 × 12 kg: misses"},
		{Barbell, Kilograms, 100, "mssss", "9 × 100 kg: add_rep"},
		{Barbell, Kilograms, 100, "msssss", "8 × 90 kg: time_off"},
		{Barbell, Kilograms, 100, "mssssst", "8 × 90 kg: time_off"},
		{Barbell, Kilograms, 100, "msssssm", "9 × 90 kg: add_rep"},
		{Barbell, Kilograms, 100, "mtttttttttttttt", "9 × 100 kg: add_rep"},
		{Barbell, Kilograms, 100, "m" + strings.Repeat("s", 24), "8 × 80 kg: time_off"},
	} {
		p := newTrainee(t, Input{Goal: Strength, Equipment: []Equipment{c.equipment}, DaysPerWeek: 3}, Preferences{Unit: c.unit})
		p.live(c.story, squat, WeightOf(c.first, c.unit))
		step := p.step(squat)
		if got := fmt.Sprintf("%d × %s: %s", step.Reps, step.Weight.Text(i18n.English, c.unit), step.Reason); got != c.want {
			t.Errorf("%s, %q: got %s, want %s", c.equipment, c.story, got, c.want)
		}
	}
}

func TestABlankWeightIsTheLastKnownOne(t *testing.T) {
	for _, c := range []struct {
		firstSet, want Weight
	}{{0, 60_000}, {65_000, 65_000}} {
		p := newTrainee(t, Input{Goal: Strength, Equipment: []Equipment{Barbell}, DaysPerWeek: 3}, Preferences{Unit: Kilograms})
		p.live("mmm", squat, 60_000)
		for _, entry := range p.course.Log[1:] {
			for i := range entry.Exercises[0].Sets {
				entry.Exercises[0].Sets[i].Weight = 0
			}
		}
		latest := p.course.Log[2].Exercises[0].Sets
		latest[0].Weight = c.firstSet
		if step := p.step(squat); step.Weight != c.want || step.Reps != 11 {
			t.Errorf("with %d g in the first set: got %d × %d g, want 11 × %d g", c.firstSet, step.Reps, step.Weight, c.want)
		}
		if latest[1].Weight != 0 {
			t.Error("the log itself was changed")
		}
	}
}

func TestBodyWeightClimbsThroughVariants(t *testing.T) {
	for _, c := range []struct {
		preferences Preferences
		story, want string
	}{
		{story: "mmmm", want: "incline_push_up × 12"},
		{story: "mmmmm", want: "knee_push_up × 8"},
		{story: "mmmmmmmmmmm", want: "push_up × 9"},
		{story: "mmmmmff", want: "incline_push_up × 8"},
		{story: strings.Repeat("s", 40), want: "incline_push_up × 8"},
		{story: strings.Repeat("t", 40), want: "push_up × 8"},
		{Preferences{}.WithBan("knee_push_up"), "mmmmm", "push_up × 8"},
		{Preferences{}.WithSwap("knee_push_up", "incline_push_up"), "mmmmm", "incline_push_up × 12"},
		{Preferences{}.WithSwap("incline_push_up", "push_up"), "m", "push_up × 9"},
	} {
		p := newTrainee(t, Input{Goal: Muscle, DaysPerWeek: 1}, c.preferences)
		p.live(c.story, chestPress, 0)
		if step := p.step(chestPress); fmt.Sprint(step.Exercise, " × ", step.Reps) != c.want {
			t.Errorf("%+v, %q: got %+v, want %s", c.preferences, c.story, step, c.want)
		}
	}
}

func TestWhatCountsAsTheWorkingSets(t *testing.T) {
	for name, c := range map[string]struct {
		done Performance
		want string
	}{
		"a ramp-up is left out": {Performance{Sets: []Set{{Reps: 5, Weight: 30_000}, {Reps: 8, Weight: 60_000}, {Reps: 8, Weight: 60_000}}, Target: Target{Sets: 2, Amount: 8}}, "9 × 60"},
		"more than was asked":   {Performance{Sets: []Set{{Reps: 11, Weight: 60_000}, {Reps: 10, Weight: 60_000}}, Target: Target{Sets: 2, Amount: 8}}, "11 × 60"},
		"a set was left out":    {Performance{Sets: []Set{{Reps: 8, Weight: 60_000}}, Target: Target{Sets: 2, Amount: 8}}, "8 × 60"},
		"an unplanned workout":  {Performance{Sets: []Set{{Reps: 10, Weight: 50_000}}}, "11 × 50"},
		"a heavier programme's": {Performance{Sets: []Set{{Reps: 4, Weight: 100_000}}, Target: Target{Sets: 1, Amount: 4}}, "8 × 90"},
	} {
		p := newTrainee(t, Input{Goal: Muscle, Equipment: []Equipment{Barbell}, DaysPerWeek: 3}, Preferences{})
		c.done.Exercise = "back_squat"
		p.course.Log = []Entry{{Date: monday - 2, Exercises: Performances{c.done}}}
		if step := p.step(squat); fmt.Sprint(step.Reps, " × ", step.Weight.In(Kilograms)) != c.want {
			t.Errorf("%s: got %+v, want %s", name, step, c.want)
		}
	}
}

func TestAWeekOfRunningIsRepeated(t *testing.T) {
	for name, c := range map[string]struct {
		thirdWeek func(*trainee)
		stage     int
		reason    Reason
	}{
		"done":             {func(p *trainee) { p.live("mmm", steady, 0) }, 3, ""},
		"one run missed":   {func(p *trainee) { p.live("mst", steady, 0) }, 3, ""},
		"two runs missed":  {func(p *trainee) { p.live("mss", steady, 0) }, 2, RepeatMissed},
		"two weeks missed": {func(p *trainee) { p.live("ssssss", steady, 0) }, 1, StepBack},
		"too hard":         {func(p *trainee) { p.log(steady, 0, 0, TooHard); p.pass(2, Ticked) }, 2, RepeatHard},
		"broken off":       {func(p *trainee) { p.log(steady, 0, 600, 0); p.pass(2, Ticked) }, 2, RepeatHard},
	} {
		p := newTrainee(t, Input{Goal: Run5K, DaysPerWeek: 3}, Preferences{})
		p.pass(6, Ticked)
		c.thirdWeek(p)
		if step := p.step(steady); step.RunSeconds != runAndWalk[c.stage].RunSeconds || step.Reason != c.reason {
			t.Errorf("%s: got %+v", name, step)
		}
	}
}

func TestAProgrammeThatIsPlacedLateBeginsAtItsBeginning(t *testing.T) {
	p := newTrainee(t, Input{Goal: Run5K, DaysPerWeek: 3}, Preferences{})
	for ; p.next < 6; p.next++ {
		delete(p.course.Sessions, p.next)
	}
	if step := p.step(steady); step.RunSeconds != runAndWalk[0].RunSeconds || step.Reason != "" {
		t.Errorf("got %+v", step)
	}
}

func TestARampUpStartsNoLowerThanTheEmptyBar(t *testing.T) {
	for grams, want := range map[Weight]string{100_000: "40 kg × 5, 60 kg × 3, 80 kg × 2", 30_000: "20 kg × 5, 3, 25 kg × 2", 15_000: "15 kg × 5, 3, 2"} {
		sets := Step{Exercise: "overhead_press", Weight: grams, RampUpSets: 3}.RampUp(Kilograms)
		if got := SetsText(i18n.English, sets, Kilograms); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRecords(t *testing.T) {
	lifts := []Set{{Reps: 10, Weight: 60_000}, {Reps: 1, Weight: 75_000}, {Reps: 0, Weight: 90_000}}
	runs := []Set{{Seconds: 1800, Metres: 5000}, {Seconds: 60, Metres: 400}, {Seconds: 2400}}
	for measure, want := range map[Measure]string{
		OneRepMax: "80 kg", Heaviest: "75 kg", MostReps: "10 reps", Longest: "40 min", Farthest: "5 km", Fastest: "6:00 /km",
	} {
		if got := measure.Text(i18n.English, measure.Of(slices.Concat(lifts, runs)), Kilograms); got != want {
			t.Errorf("%s: got %s, want %s", measure, got, want)
		}
	}
}

func BenchmarkFollowAYear(b *testing.B) {
	p := mustNew(b, Input{Level: Advanced, Goal: Muscle, Equipment: AllEquipment, DaysPerWeek: 6, Minutes: 75, Weeks: MaxWeeks})
	course := Course{First: monday, Today: monday, Sessions: map[int]Session{}}
	for i, w := range p.Workouts {
		session := Session{Date: monday.AddDays((w.Week-1)*7 + w.Day)}
		if i < len(p.Workouts)/2 {
			session.Outcome, session.Entry = Logged, &Entry{Date: session.Date}
			for _, step := range w.Steps {
				sets := slices.Repeat([]Set{{Reps: step.Reps, Seconds: step.Seconds, Weight: 50_000}}, step.Sets)
				session.Entry.Exercises = append(session.Entry.Exercises, Performance{step.Exercise, sets, step.Target()})
			}
			course.Log = append(course.Log, *session.Entry)
		}
		course.Sessions[i] = session
	}
	for b.Loop() {
		p.Follow(course)
	}
}
