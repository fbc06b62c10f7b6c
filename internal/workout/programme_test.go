package workout

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

func mustNew(tb testing.TB, in Input) Programme {
	tb.Helper()
	return mustNewWith(tb, in, Options{FirstDay: time.Monday})
}

func mustNewWith(tb testing.TB, in Input, options Options) Programme {
	tb.Helper()
	programme, err := New(in, options)
	if err != nil {
		tb.Fatal(err)
	}
	return programme
}

func TestCatalogue(t *testing.T) {
	for _, e := range catalogue {
		if Find(e.ID) != e {
			t.Errorf("%s is listed twice", e.ID)
		}
		if e.Level.rank() < 0 {
			t.Errorf("%s has no level", e.ID)
		}
		if e.harder != nil && (e.Weighted || e.harder.Movement != e.Movement || e.harder.easier != e) {
			t.Errorf("%s cannot lead to %s", e.ID, e.Harder)
		}
		if slices.ContainsFunc(e.Involves, func(a Avoidance) bool { return !slices.Contains(Avoidances, a) }) {
			t.Errorf("%s involves %v", e.ID, e.Involves)
		}
		for _, l := range i18n.Locales {
			if e.Name.In(l) == "" || e.Cue.In(l) == "" || strings.Contains(e.Movement.Name(l), i18n.MissingMark) {
				t.Errorf("%s lacks %s", e.ID, l.Code)
			}
		}
	}
}

func TestStoredWorkoutsReadInEveryLanguage(t *testing.T) {
	for i, in := range combinations(false) {
		if i%61 != 0 {
			continue
		}
		workouts := mustNew(t, in).Workouts
		stored, err := json.Marshal(workouts)
		var read []Workout
		if err = errors.Join(err, json.Unmarshal(stored, &read)); err != nil || !reflect.DeepEqual(read, workouts) {
			t.Fatalf("%+v does not survive JSON: %v", in, err)
		}
		last := read[len(read)-1]
		for _, l := range i18n.Locales {
			words := fmt.Sprint(last.Title(l), last.Lines(l), last.Steps[0].Why(l), in.Summary(l), Advice(l))
			for _, item := range in.Equipment {
				words += item.Name(l)
			}
			if strings.Contains(words, i18n.MissingMark) {
				t.Errorf("got %s", words)
			}
		}
	}
}

func TestErrorsComeTogether(t *testing.T) {
	_, err := New(Input{Equipment: []Equipment{"rope"}, DaysPerWeek: 8, Minutes: 5, Weeks: 53}, Options{})
	if refusal := fault.As(err); refusal == nil || len(refusal.Fields) != 6 || refusal.Fields[2].Path != "training.equipment[0]" {
		t.Errorf("got %v", err)
	}
}

func TestWishesThatCannotBeMetAreRefused(t *testing.T) {
	for name, change := range map[string]func(*Input){
		"training.weekdays: none such":        func(in *Input) { in.Weekdays = []int{1, 3, 7} },
		"training.weekdays: twice":            func(in *Input) { in.Weekdays = []int{1, 3, 3} },
		"training.weekdays: too few":          func(in *Input) { in.Weekdays = []int{1, 3} },
		"training.avoid: the goal":            func(in *Input) { in.Avoid = []Avoidance{Running} },
		"training.avoid[0]: unknown":          func(in *Input) { in.Avoid = []Avoidance{"effort"} },
		"training.preferred_time: unreadable": func(in *Input) { in.PreferredTime = "soon" },
		"training.cardio_min: negative":       func(in *Input) { in.CardioMinutes = new(-1) },
	} {
		in := Input{Level: Beginner, Goal: Run5K, DaysPerWeek: 3, Minutes: 45, Weeks: 9}
		change(&in)
		_, err := New(in, Options{})
		if refusal := fault.As(err); refusal == nil || len(refusal.Fields) != 1 || !strings.HasPrefix(name, refusal.Fields[0].Path+":") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestRunningPlansReachTheirDistance(t *testing.T) {
	couch := mustNew(t, Input{Level: Beginner, Goal: Run5K, DaysPerWeek: 3, Minutes: 45, Weeks: 12})
	if first := couch.Workouts[0].Steps[0]; first.RunSeconds != 60 || couch.LongestRun() < 30 || couch.Shortfall(i18n.English) != "" {
		t.Errorf("from %+v to %d minutes", first, couch.LongestRun())
	}
	hurried := mustNew(t, Input{Level: Beginner, Goal: Run10K, DaysPerWeek: 3, Minutes: 45, Weeks: 4, CardioMinutes: new(25)})
	needed := hurried.Needed()
	if hurried.Shortfall(i18n.English) == "" || mustNew(t, needed).LongestRun() < 60 {
		t.Errorf("%+v is said to be enough", needed)
	}
	needed.Weeks--
	if mustNew(t, needed).LongestRun() >= 60 {
		t.Errorf("%d weeks would do", needed.Weeks)
	}
}

func ExampleNew() {
	programme, _ := New(Input{Level: Advanced, Goal: Strength, Equipment: []Equipment{Barbell}, DaysPerWeek: 3, Minutes: 60, Weeks: 8}, Options{})
	for _, line := range programme.Workouts[0].Lines(i18n.English) {
		fmt.Println(line.Name+":", line.Dose)
	}
	// Output:
	// Warm-up: 6 min
	// Back squat: 3 × 4 reps · rest 3 min · after 2 ramp-up sets
	// Bench press: 3 × 4 reps · rest 3 min · after 2 ramp-up sets
	// Barbell row: 4 × 8 reps · rest 2 min · after 1 ramp-up set
	// Romanian deadlift: 3 × 8 reps · rest 2 min · after 1 ramp-up set
	// Overhead press: 3 × 4 reps · rest 3 min · after 2 ramp-up sets
	// Cool-down: 4 min
}

func BenchmarkYear(b *testing.B) {
	for b.Loop() {
		mustNew(b, Input{Level: Advanced, Goal: Muscle, Equipment: AllEquipment, DaysPerWeek: 6, Minutes: 75, Weeks: MaxWeeks})
	}
}
