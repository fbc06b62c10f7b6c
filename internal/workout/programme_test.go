package workout

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

func mustNew(tb testing.TB, in Input) Programme {
	tb.Helper()
	programme, err := New(in)
	if err != nil {
		tb.Fatal(err)
	}
	return programme
}

func TestCatalogue(t *testing.T) {
	used := map[string]bool{}
	for _, in := range combinations() {
		for _, w := range mustNew(t, in).Workouts[:in.DaysPerWeek] {
			for _, step := range w.Steps {
				used[step.Exercise] = true
			}
		}
	}
	for i, e := range catalogue {
		if findExercise(e.ID) != &catalogue[i] {
			t.Errorf("%s is listed twice", e.ID)
		}
		if !used[e.ID] {
			t.Errorf("%s is in no programme", e.ID)
		}
		if e.Level.rank() < 0 {
			t.Errorf("%s has no level", e.ID)
		}
		for _, l := range i18n.Locales {
			if e.Name.in(l) == "" || e.Cue.in(l) == "" {
				t.Errorf("%s lacks %s", e.ID, l.Code)
			}
		}
	}
}

// combinations has every level, goal and number of days, at the extremes and the middle of time. Every set of equipment
// comes up several times.
func combinations() []Input {
	random := rand.New(rand.NewPCG(5, 6))
	var all []Input
	for _, level := range Levels {
		for _, goal := range Goals {
			for days := 1; days <= 7; days++ {
				for _, minutes := range []int{MinMinutes, 16 + random.IntN(14), 30, 45, 60, 61 + random.IntN(60), MaxMinutes} {
					in := Input{Level: level, Goal: goal, DaysPerWeek: days, Minutes: minutes, Weeks: 1 + random.IntN(12)}
					for bit, item := range AllEquipment {
						if len(all)>>bit&1 == 1 {
							in.Equipment = append(in.Equipment, item)
						}
					}
					if len(all)%20 == 0 {
						in.Weeks = MaxWeeks
					}
					all = append(all, in)
				}
			}
		}
	}
	return all
}

func TestEveryProgramme(t *testing.T) {
	for _, in := range combinations() {
		workouts := mustNew(t, in).Workouts
		if len(workouts) != in.DaysPerWeek*in.Weeks {
			t.Fatalf("%+v: %d workouts", in, len(workouts))
		}
		for i, w := range workouts {
			if err := errors.Join(checkContent(in, w), checkRecovery(workouts[:i], w), checkProgress(in, workouts[:i], w)); err != nil {
				t.Fatalf("%+v: %+v: %v", in, w, err)
			}
		}
	}
}

func checkContent(in Input, w Workout) error {
	if len(w.Steps) == 0 || w.Minutes() > in.Minutes {
		return fmt.Errorf("takes %d minutes", w.Minutes())
	}
	if !w.IsLight && in.Minutes <= 60 && w.Minutes()*2 < in.Minutes {
		return fmt.Errorf("uses only %d minutes", w.Minutes())
	}
	for i, step := range w.Steps {
		e := findExercise(step.Exercise)
		switch {
		case e.Equipment != "" && !slices.Contains(in.Equipment, e.Equipment), e.Level.rank() > in.Level.rank():
			return fmt.Errorf("%s does not suit", e.ID)
		case step.Sets < 1, (step.Reps > 0) == (step.Seconds > 0), step.Reps > 20:
			return fmt.Errorf("%s has a bad dose", e.ID)
		case slices.ContainsFunc(w.Steps[:i], func(s Step) bool { return s.Exercise == e.ID }):
			return fmt.Errorf("%s comes twice", e.ID)
		}
	}
	return nil
}

func checkRecovery(earlier []Workout, w Workout) error {
	if len(earlier) == 0 {
		return nil
	}
	last := earlier[len(earlier)-1]
	if gap := (w.Week-last.Week)*7 + w.Day - last.Day; gap < 1 || gap == 1 && w.Strains().Overlaps(last.Strains()) {
		return errors.New("no recovery")
	}
	return nil
}

func checkProgress(in Input, earlier []Workout, w Workout) error {
	effort := func(w Workout) (total int) {
		for _, s := range w.Steps {
			total += s.Sets * (s.Reps*secondsPerRep + s.Seconds) * max(s.LoadPercent, 100)
		}
		return total
	}
	weeksAgo := func(n int) Workout { return earlier[len(earlier)-n*in.DaysPerWeek] }
	cycle := buildingWeeks(in.Level) + 1
	switch {
	case w.IsLight != (w.Week%cycle == 0):
		return errors.New("the wrong week is light")
	case w.Week == 1:
	case w.IsLight && effort(w) >= effort(weeksAgo(cycle-1)):
		return errors.New("no lighter than the cycle's first week")
	case !w.IsLight && effort(w) < effort(weeksAgo(1)):
		return errors.New("easier than a week ago")
	case w.Week%cycle == 3 && effort(w) <= effort(weeksAgo(2)):
		return errors.New("no harder than two weeks ago")
	case w.Week > cycle && effort(w) < effort(weeksAgo(cycle)):
		return errors.New("easier than a cycle ago")
	}
	return nil
}

func TestStoredWorkoutsReadInEveryLanguage(t *testing.T) {
	for i, in := range combinations() {
		if i%13 != 0 {
			continue
		}
		programme := mustNew(t, in)
		stored, err := json.Marshal(programme)
		var read Programme
		if err = errors.Join(err, json.Unmarshal(stored, &read)); err != nil || !reflect.DeepEqual(read, programme) {
			t.Fatalf("%+v does not survive JSON: %v", in, err)
		}
		last := read.Workouts[len(read.Workouts)-1]
		for _, l := range i18n.Locales {
			words := fmt.Sprint(last.Title(l), last.Lines(l), in.Level.Name(l), in.Goal.Name(l), Advice(l))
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
	_, err := New(Input{Equipment: []Equipment{"rope"}, DaysPerWeek: 8, Minutes: 5, Weeks: 53})
	if refusal := fault.As(err); refusal == nil || len(refusal.Fields) != 6 || refusal.Fields[2].Path != "training.equipment[0]" {
		t.Errorf("got %v", err)
	}
}

func ExampleNew() {
	programme, _ := New(Input{Level: Intermediate, Goal: Muscle, Equipment: []Equipment{Dumbbells}, DaysPerWeek: 4, Minutes: 45, Weeks: 8})
	workout := programme.Workouts[16]
	fmt.Println(workout.Title(i18n.English), "in week", workout.Week)
	for _, line := range workout.Lines(i18n.English) {
		fmt.Println(line.Name+":", line.Dose)
	}
	// Output:
	// Upper body in week 5
	// Warm-up: 5 min
	// Dumbbell floor press: 3 × 8 reps · rest 90 s · 103% of your week 1 weight
	// One-arm dumbbell row: 3 × 8 reps each side · rest 90 s · 103% of your week 1 weight
	// Dumbbell shoulder press: 3 × 8 reps · rest 90 s · 103% of your week 1 weight
	// Prone pulldown: 3 × 11 reps · rest 1 min
	// Overhead triceps extension: 3 × 12 reps · rest 1 min · 103% of your week 1 weight
	// Dumbbell curl: 3 × 12 reps · rest 1 min · 103% of your week 1 weight
	// Reverse fly: 3 × 12 reps · rest 1 min · 103% of your week 1 weight
	// Cool-down: 3 min
}

func BenchmarkYear(b *testing.B) {
	for b.Loop() {
		mustNew(b, Input{Level: Advanced, Goal: Muscle, Equipment: AllEquipment, DaysPerWeek: 6, Minutes: 75, Weeks: MaxWeeks})
	}
}
