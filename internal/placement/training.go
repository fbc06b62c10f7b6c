package placement

import (
	"slices"

	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// Workout is one block of training. Block lengths do not apply to it; breaks and the daily cap do. No day gets two
// workouts, and two that strain the same muscles get a day between them.
type Workout struct {
	First, Last span.Date // the days that it may take, both included
	Best        span.Date
	Minutes     int
	Strains     workout.Muscles
}

// WorkoutsOf lists a programme's workouts, in its order, with its first week beginning on start.
func WorkoutsOf(programme workout.Programme, start span.Date) []Workout {
	workouts := make([]Workout, len(programme.Workouts))
	for i, w := range programme.Workouts {
		first := start.AddDays((w.Week - 1) * 7)
		workouts[i] = Workout{first, first.AddDays(6), first.AddDays(w.Day), programme.Minutes, w.Strains()}
	}
	return workouts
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
		if session.isOf(Training, len(p.Workouts)) {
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
		if was, found := p.displacedWorkout(i); found {
			best = free.dayOf(was.Start)
		}
		for day, to := free.daysOf(w.First, w.Last); day < to; day++ {
			o := option{workout: i, day: day}
			o.score = placedScore + crowdedMinuteScore*max(w.Minutes+p.Pacing.Break-spare[day], 0) + dayFromBestScore*abs(day-best)
			_, fits := free.firstRoom(day, w.Minutes)
			if fits && !slices.ContainsFunc(fixed, func(other option) bool { return p.tooClose(o, other) }) {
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

func (p problem) tooClose(a, b option) bool {
	return a.day == b.day || abs(a.day-b.day) == 1 && p.Workouts[a.workout].Strains.Overlaps(p.Workouts[b.workout].Strains)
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

// workoutOn keeps a displaced workout near its old time. A new one opens the day's last window that holds it, since
// study fills a day from the front.
func (p problem) workoutOn(free *timeline, index, day int) (session Session, found bool) {
	minutes, near := p.Workouts[index].Minutes, 0
	for _, part := range free.days[day].free {
		if part.length() >= minutes {
			near = part.start
		}
	}
	session, wasDisplaced := p.displacedWorkout(index)
	if wasDisplaced {
		near = free.sameTimeOn(day, session)
	}
	session.Kind, session.Index = Training, index
	session.Span, found = free.roomNear(day, minutes, near, always)
	return session, found
}
