package placement

import (
	"slices"
	"time"

	"dayloom/internal/availability"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// Workout is one block of training. Block lengths do not apply to it; breaks and the daily cap do. No day gets two
// workouts, and the day after one gets only what its Demand allows.
type Workout struct {
	workout.Demand
	First, Last span.Date // the days that it may take, both included
	Best        span.Date
	Minutes     int
	IsHard      bool // so it waits for a meal to settle

	RestDays    [7]bool // by weekday; it takes one only when it has been displaced and finds no other
	Near        span.TimeOfDay
	IsNearAWish bool // The person chose that time, so it is kept even if it cuts up time for study.
}

// AfterAMeal is how long a hard workout waits.
const AfterAMeal = time.Hour

// WorkoutsOf lists workouts of a programme, in their order, with its first week beginning on start.
func WorkoutsOf(in workout.Input, written []workout.Workout, start span.Date) []Workout {
	var restDays [7]bool
	for day := range restDays {
		restDays[day] = !in.TrainsOn(time.Weekday(day))
	}
	workouts := make([]Workout, len(written))
	for i, w := range written {
		first := start.AddDays((w.Week - 1) * 7)
		workouts[i] = Workout{
			Demand: w.Demand(), First: first, Last: first.AddDays(6), Best: first.AddDays(w.Day), Minutes: w.Minutes(), IsHard: w.IsHard(),
			RestDays: restDays, Near: in.TimeOfDay(), IsNearAWish: in.PreferredTime != "",
		}
	}
	return workouts
}

// Settling is the time around a date in which a hard workout should not be under way, merged.
func Settling(schedule *availability.Schedule, date span.Date) []span.Span {
	var settling []span.Span
	for _, meal := range slices.Concat(schedule.Meals(date-1), schedule.Meals(date)) {
		settling = append(settling, span.Span{Start: meal.End, End: meal.End.Add(AfterAMeal)})
	}
	return span.Merge(settling)
}

// option is a day that a workout could take, with the best run of earlier options that leads up to it.
type option struct {
	workout, day int
	score        int
	previous     *option
}

// Each concern outweighs all of those after it.
const (
	placedScore        = 1 << 40
	restDayScore       = -1 << 30
	crowdedMinuteScore = -1 << 12
	dayFromBestScore   = -1
)

// placeWorkouts places as many workouts as it can in their order, on the days where study misses the time least, and
// takes them out of free.
func (p problem) placeWorkouts(free *timeline) (sessions []Session, unplaced []int) {
	if len(p.Workouts) == 0 {
		return nil, nil
	}
	isPlaced := make([]bool, len(p.Workouts))
	for _, session := range p.Fixed {
		if session.isOf(Training, len(isPlaced)) {
			isPlaced[session.Index] = true
		}
	}
	for choice := p.bestRun(p.options(free, isPlaced)); choice != nil; choice = choice.previous {
		// Only the break of a workout that ends or starts at midnight can have taken the room since.
		if session, found := p.workoutOn(free, choice.workout, choice.day); found {
			sessions, isPlaced[choice.workout] = append(sessions, session), true
			free.reserve(session)
		}
	}
	for i := range isPlaced {
		if !isPlaced[i] {
			unplaced = append(unplaced, i)
		}
	}
	return sessions, unplaced
}

func (p problem) options(free *timeline, isPlaced []bool) []option {
	var fixed []option
	for _, session := range p.Fixed {
		if session.Kind == Training {
			fixed = append(fixed, option{workout: session.Index, day: free.dayOf(session.Start)})
		}
	}
	spare := p.spareMinutes(free)
	var options []option
	for i, w := range p.Workouts {
		if isPlaced[i] {
			continue
		}
		best := w.Best.Sub(free.first)
		was, isDisplaced := p.displacedWorkout(i)
		if isDisplaced {
			best = free.dayOf(was.Start)
		}
		for day, to := free.daysOf(w.First, w.Last); day < to; day++ {
			o := option{workout: i, day: day}
			o.score = placedScore + crowdedMinuteScore*max(w.Minutes+p.Pacing.Break-spare[day], 0) + dayFromBestScore*abs(day-best)
			if w.RestDays[free.first.AddDays(day).Weekday()] {
				if !isDisplaced {
					continue
				}
				o.score += restDayScore
			}
			_, fits := p.workoutOn(free, i, day)
			if fits && p.classesAllow(free, w, day) && !slices.ContainsFunc(fixed, func(other option) bool { return p.tooClose(o, other) }) {
				options = append(options, o)
			}
		}
	}
	return options
}

// spareMinutes is, by day, the time that evenly spread study leaves over.
func (p problem) spareMinutes(free *timeline) []int {
	b := newBoard(free, p.Goals, p.remainders(nil))
	forecast := b.forecast(b.likelyCapacity)
	_, load := b.shares(forecast)
	spare := make([]int, len(load))
	for day := range spare {
		spare[day] = unlimited
		if load[day] > 0 {
			spare[day] = forecast.capacity(day, day+1) - load[day]/ticksPerMinute
		}
	}
	return spare
}

// tooClose knows only the day of a session whose workout has left the programme.
func (p problem) tooClose(a, b option) bool {
	if a.day > b.day {
		a, b = b, a
	}
	if b.day-a.day != 1 || min(a.workout, b.workout) < 0 || max(a.workout, b.workout) >= len(p.Workouts) {
		return a.day == b.day
	}
	return !p.Workouts[a.workout].Allows(p.Workouts[b.workout].Demand)
}

// bestRun returns the last option of the run that scores most, or nil.
func (p problem) bestRun(options []option) *option {
	var best *option
	for i := range options {
		o := &options[i]
		for j := range options[:i] {
			before := &options[j]
			if before.workout < o.workout && before.day < o.day && (o.previous == nil || before.score > o.previous.score) && !p.tooClose(*before, *o) {
				o.previous = before
			}
		}
		if o.previous != nil {
			o.score += o.previous.score
		}
		if best == nil || o.score > best.score {
			best = o
		}
	}
	return best
}

func (p problem) displacedWorkout(index int) (Session, bool) {
	i := slices.IndexFunc(p.Displaced, func(s Session) bool { return s.Kind == Training && s.Index == index })
	if i < 0 {
		return Session{}, false
	}
	return p.Displaced[i], true
}

// workoutOn finds the room on a day that is nearest to the workout's preferred time, or if it was displaced, to its old one.
func (p problem) workoutOn(free *timeline, index, day int) (session Session, found bool) {
	w, date := p.Workouts[index], free.first.AddDays(day)
	near := minuteAtOrBefore(date.At(w.Near, free.schedule.Zone))
	session, wasDisplaced := p.displacedWorkout(index)
	if wasDisplaced {
		near = free.sameTimeOn(day, session)
	} else if !w.IsNearAWish {
		near = p.besideStudy(free.days[day].free, near, w.Minutes)
	}
	session.Kind, session.Index = Training, index
	distance := unlimited
	for _, bounds := range p.settled(w, date) {
		room, fits := free.roomNear(day, w.Minutes, near, bounds)
		if away := abs(minuteAtOrBefore(room.Start) - near); fits && away < distance {
			session.Span, found, distance = room, true, away
		}
	}
	return session, found
}

// besideStudy moves a start to the edge of its window where it would leave less than a full block there.
func (p problem) besideStudy(windows []interval, start, minutes int) int {
	block := p.Pacing.MaxBlock + p.Pacing.Break
	for _, window := range windows {
		switch {
		case start < window.start || start >= window.end:
		case start-window.start < block:
			return window.start
		case window.end-start-minutes < block:
			return window.end - minutes
		}
	}
	return start
}

// settled is the stretches of time around a date that a workout may lie in, as far as meals go.
func (p problem) settled(w Workout, date span.Date) []interval {
	stretches := []interval{always}
	if w.IsHard {
		for _, settling := range Settling(p.Schedule, date) {
			stretches[len(stretches)-1].end = minuteAtOrBefore(settling.Start)
			stretches = append(stretches, interval{minuteAtOrAfter(settling.End), always.end})
		}
	}
	return stretches
}
