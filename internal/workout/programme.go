package workout

import (
	"slices"

	"dayloom/internal/fault"
)

// Programme is a person's workouts, in order.
type Programme struct {
	Input
	Workouts []Workout `json:"workouts"`
}

// Workout holds no words, so that it can be stored and shown later in any language.
type Workout struct {
	Week            int    `json:"week"` // from 1
	Day             int    `json:"day"`  // the best day for it, from 0 at the start of its week
	Focus           Focus  `json:"focus"`
	IsLight         bool   `json:"light,omitempty"`
	WarmUpMinutes   int    `json:"warm_up_min"`
	Steps           []Step `json:"steps"`
	CoolDownMinutes int    `json:"cool_down_min"`
}

// Step is one exercise of a workout. It has either Reps or Seconds.
type Step struct {
	Exercise    string `json:"exercise"`
	Sets        int    `json:"sets"`
	Reps        int    `json:"reps,omitempty"`
	Seconds     int    `json:"seconds,omitempty"`
	EachSide    bool   `json:"each_side,omitempty"`
	RestSeconds int    `json:"rest_seconds,omitempty"`
	LoadPercent int    `json:"load_percent,omitempty"` // of the weight that the person chose in week 1; 0 without weights
}

const (
	secondsPerRep  = 3
	secondsToSetUp = 45
	leastSets      = 2
)

// duration is in seconds. Setting up the exercise serves as the rest after the one before.
func (s Step) duration() int {
	work := s.Seconds + s.Reps*secondsPerRep
	if s.EachSide {
		work *= 2
	}
	return secondsToSetUp + s.Sets*work + (s.Sets-1)*s.RestSeconds
}

// Minutes estimates how long the workout takes, rests included. It is never more than the programme's Minutes.
func (w Workout) Minutes() int {
	seconds := 0
	for _, step := range w.Steps {
		seconds += step.duration()
	}
	return w.WarmUpMinutes + (seconds+59)/60 + w.CoolDownMinutes
}

// Strains is the muscles that need a day's rest after the workout.
func (w Workout) Strains() Muscles {
	var all Muscles
	for _, step := range w.Steps {
		for _, group := range findExercise(step.Exercise).Muscles {
			all |= group
		}
	}
	return all
}

// New checks in and writes its programme. The same input always gives the same one.
func New(in Input) (Programme, error) {
	var check fault.Check
	in.Check(&check)
	if err := check.Err(); err != nil {
		return Programme{}, err
	}
	author := author{in: in, choices: exercisesFor(in), warmUp: min(max(in.Minutes/8, 3), 10), coolDown: min(in.Minutes/12, 5)}
	programme := Programme{Input: in}
	for week := range in.Weeks {
		repeats := map[Focus]int{}
		for day, focus := range splitFor(in) {
			if focus == "" {
				continue
			}
			workout := author.write(focus, repeats[focus], stageOf(week, in.Level))
			workout.Week, workout.Day = week+1, day
			programme.Workouts = append(programme.Workouts, workout)
			repeats[focus]++
		}
	}
	return programme, nil
}

type author struct {
	in               Input
	choices          map[movement][]*exercise
	warmUp, coolDown int // minutes
}

func (a author) write(focus Focus, repeat int, at stage) Workout {
	workout := Workout{Focus: focus, IsLight: at.isLight, WarmUpMinutes: a.warmUp, CoolDownMinutes: a.coolDown}
	entries, secondsLeft := a.fit(a.pick(focus, repeat))
	for _, entry := range entries {
		workout.Steps = append(workout.Steps, dose(a.in, entry.exercise, entry.sets, at))
	}
	const shortestSteady = 8
	if minutes := min((secondsLeft-secondsToSetUp)/60, a.longestSteady(focus)); minutes >= shortestSteady {
		minutes = minutes * steadyShare(a.in.Level, at) / 100
		workout.Steps = append(workout.Steps, Step{Exercise: a.steadyFor(focus).ID, Sets: 1, Seconds: minutes * 60})
	}
	return workout
}

// pick chooses the best exercise for each movement. A focus that comes again in the week takes the second best after
// its opening lifts, for variety.
func (a author) pick(focus Focus, repeat int) []*exercise {
	const openingLifts = 3
	var picked []*exercise
	for position, movement := range movementsFor(focus, repeat) {
		unused := slices.DeleteFunc(slices.Clone(a.choices[movement]), func(e *exercise) bool { return slices.Contains(picked, e) })
		switch {
		case len(unused) > 1 && repeat > 0 && position >= openingLifts && unused[0].Weighted == unused[1].Weighted:
			picked = append(picked, unused[1])
		case len(unused) > 0:
			picked = append(picked, unused[0])
		}
	}
	return picked
}

type entry struct {
	exercise *exercise
	sets     int
}

// fit shares out the time as it stands in the programme's longest week, so that exercises and sets stay the same from
// week to week and progress can be seen.
func (a author) fit(exercises []*exercise) (entries []entry, secondsLeft int) {
	secondsLeft = (a.in.Minutes - a.warmUp - a.coolDown) * 60
	peak := stage{cycle: stageOf(a.in.Weeks-1, a.in.Level).cycle, week: buildingWeeks(a.in.Level) - 1}
	cost := func(e *exercise, sets int) int { return dose(a.in, e, sets, peak).duration() }
	admit := func(candidates []*exercise) {
		for _, e := range candidates {
			if seconds := cost(e, leastSets); seconds <= secondsLeft {
				entries, secondsLeft = append(entries, entry{e, leastSets}), secondsLeft-seconds
			}
		}
	}
	raiseTo := func(limit int) {
		for sets := leastSets; sets < limit; sets++ {
			for i, entry := range entries {
				seconds := cost(entry.exercise, sets+1) - cost(entry.exercise, sets)
				if entry.sets == sets && sets < mostSets(a.in, entry.exercise) && seconds <= secondsLeft {
					entries[i].sets, secondsLeft = sets+1, secondsLeft-seconds
				}
			}
		}
	}
	// Three sets of the main work come before a wider choice, and that before still more sets.
	const mainExercises, usualSets, anySets = 4, 3, 12
	main := min(mainExercises, len(exercises))
	admit(exercises[:main])
	raiseTo(usualSets)
	for _, e := range exercises[main:min(len(exercises), 6+2*a.in.Level.rank())] {
		admit([]*exercise{e})
		raiseTo(usualSets)
	}
	raiseTo(anySets)
	return entries, secondsLeft
}

// longestSteady caps, in minutes, the easy effort that fills the time left over.
func (a author) longestSteady(focus Focus) int {
	if focus == Cardio {
		return 45 + 30*a.in.Level.rank()
	}
	return 20 + 5*a.in.Level.rank()
}

// steadyFor is the gentlest choice on a recovery day.
func (a author) steadyFor(focus Focus) *exercise {
	choices := a.choices[steady]
	if focus == Mobility {
		return choices[len(choices)-1]
	}
	return choices[0]
}
