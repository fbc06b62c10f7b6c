package workout

import (
	"cmp"
	"math"
	"slices"

	"dayloom/internal/span"
)

// Reason says why a step has its dose.
type Reason string

const (
	FirstTime    Reason = "first_time"
	AddRep       Reason = "add_rep"
	AddSeconds   Reason = "add_seconds"
	AddWeight    Reason = "add_weight"
	HarderOne    Reason = "harder"
	TopOfRange   Reason = "top"
	StrongerBand Reason = "band"
	Hold         Reason = "hold"
	Misses       Reason = "misses"
	EasierOne    Reason = "easier"
	TimeOff      Reason = "time_off"
	NewRange     Reason = "new_range"
	Expected     Reason = "expected"
	RepeatHard   Reason = "repeat_hard"
	RepeatMissed Reason = "repeat_missed"
	StepBack     Reason = "step_back"
)

const (
	missesToEase   = 2
	daysOffToEase  = 14
	daysOffForMore = 56 // From here, twice as much comes off.
	daysToGoStale  = 28 // for one exercise, while others go on
	secondsStep    = 5
)

// history is the log by exercise.
type history struct {
	of      map[*Exercise][]dated // oldest first
	trained []span.Date           // the days that had or will have a workout, in order
}

type dated struct {
	Performance
	date  span.Date
	order int
}

func historyOf(course Course) history {
	h := history{of: map[*Exercise][]dated{}}
	for order, entry := range course.Log {
		h.trained = append(h.trained, entry.Date)
		for _, p := range entry.Exercises {
			if e := catalogueByID[p.Exercise]; e != nil && len(p.Sets) > 0 {
				if e.Weighted {
					p.Sets = withWeightsFilled(p.Sets, h.lastWeight(e))
				}
				h.of[e] = append(h.of[e], dated{p, entry.Date, order})
			}
		}
	}
	for _, s := range course.Sessions {
		if s.Outcome == Ahead || s.Outcome == Ticked {
			h.trained = append(h.trained, s.Date)
		}
	}
	slices.Sort(h.trained)
	return h
}

// lastWeight is the working weight with which e was last logged, or zero.
func (h history) lastWeight(e *Exercise) Weight {
	if done := h.of[e]; len(done) > 0 {
		return workingWeight(done[len(done)-1].Sets)
	}
	return 0
}

// withWeightsFilled reads a weight that was left blank as the same as before, beginning with known. Blank sets that
// only lead up to the working weight are a warm-up, and stay as they are.
func withWeightsFilled(sets []Set, known Weight) []Set {
	if workingWeight(sets) > 0 {
		known = 0
	}
	filled := slices.Clone(sets)
	for i, set := range sets {
		known = cmp.Or(set.Weight, known)
		filled[i].Weight = known
	}
	return filled
}

// last is when e was last logged, or zero.
func (h history) last(e *Exercise) span.Date {
	if done := h.of[e]; len(done) > 0 {
		return done[len(done)-1].date
	}
	return 0
}

// daysOff is the longest break between the last log of an exercise and a date. due is when it first comes up again.
func (h history) daysOff(last, due, date span.Date) (longest int) {
	if last.IsZero() {
		return 0
	}
	if due.Sub(last) >= daysToGoStale {
		longest = due.Sub(last)
	}
	from, _ := slices.BinarySearch(h.trained, last)
	for _, day := range h.trained[from:] {
		if day >= date {
			break
		}
		longest, last = max(longest, day.Sub(last)), day
	}
	return max(longest, date.Sub(last))
}

// result is a performance held against its target.
type result struct {
	weight   Weight
	aim      int  // the repetitions or seconds asked for
	achieved int  // in the weakest of the sets that count
	isShort  bool // Some sets were left out.
}

func (r result) isMiss() bool { return r.achieved < r.aim }

// judge goes by the weight that most sets had, so that a ramp-up or one heavier try does not count.
func judge(p Performance, step Step) result {
	e := Find(p.Exercise)
	r := result{aim: p.Target.Amount}
	if e.Weighted {
		r.weight = workingWeight(p.Sets)
	}
	var amounts []int
	for _, set := range p.Sets {
		if set.Weight < r.weight {
			continue
		}
		if e.Timed {
			amounts = append(amounts, set.Seconds)
		} else {
			amounts = append(amounts, set.Reps)
		}
	}
	slices.Sort(amounts)
	wanted := p.Target.Sets
	if wanted == 0 {
		wanted = min(step.Sets, len(amounts))
	}
	r.achieved, r.isShort = amounts[max(len(amounts)-wanted, 0)], len(amounts) < wanted
	if r.aim == 0 {
		r.aim = max(r.achieved, 1)
	}
	return r
}

func workingWeight(sets []Set) (working Weight) {
	counts := map[Weight]int{}
	for _, set := range sets {
		counts[set.Weight]++
	}
	for weight, count := range counts {
		if count > counts[working] || count == counts[working] && weight > working {
			working = weight
		}
	}
	return working
}

// missesInARow counts back from the latest, as far as the last time that the dose was eased.
func missesInARow(done []dated, step Step) (misses int) {
	latest := judge(done[len(done)-1].Performance, step)
	for _, p := range slices.Backward(done) {
		r := judge(p.Performance, step)
		if !r.isMiss() || r.weight > latest.weight || r.aim > latest.aim {
			break
		}
		misses++
	}
	return misses
}

// next gives a lift its dose from the log. With mayVary, that may be a harder or an easier variant.
func (f follower) next(step Step, daysOff int, mayVary bool) Step {
	e := Find(step.Exercise)
	done := f.history.of[e]
	if len(done) == 0 {
		step.Reason = FirstTime
		return step
	}
	last := judge(done[len(done)-1].Performance, step)
	step.Weight = last.weight
	held := step.at(min(last.aim, step.Range.High))
	isOutOfRange := last.weight > 0 && (last.aim < step.Range.Low || last.aim > step.Range.High)
	if isOutOfRange {
		held = f.converted(step, last)
	}
	switch {
	case daysOff >= daysOffForMore:
		return f.eased(held, 0.8, TimeOff)
	case daysOff >= daysOffToEase:
		return f.eased(held, 0.9, TimeOff)
	case isOutOfRange:
		return held
	case missesInARow(done, step) >= missesToEase:
		easier := f.chooser.easier(e)
		if mayVary && easier != nil && last.aim <= step.Range.Low {
			return because(f.exchanged(step, easier), EasierOne)
		}
		return f.eased(held, 0.9, Misses)
	case last.isMiss() || last.isShort:
		return because(held, Hold)
	}
	return f.raised(step, last, mayVary)
}

func because(step Step, reason Reason) Step {
	step.Reason = reason
	return step
}

// raised is the dose after one in which everything was made.
func (f follower) raised(step Step, last result, mayVary bool) Step {
	e := Find(step.Exercise)
	harder := f.chooser.harder(e)
	switch {
	case last.achieved < step.Range.High && e.Timed:
		return because(step.at(min(last.achieved+secondsStep, step.Range.High)), AddSeconds)
	case last.achieved < step.Range.High:
		return because(step.at(last.achieved+1), AddRep)
	case step.Weight > 0:
		step.Weight = step.Weight.heavier(e.Equipment, f.chooser.Unit)
		return because(step.at(step.Range.Low), AddWeight)
	case harder != nil && mayVary:
		return because(f.exchanged(step, harder), HarderOne)
	case e.Equipment == Bands:
		return because(step.at(step.Range.Low), StrongerBand)
	}
	return because(step.at(step.Range.High), TopOfRange)
}

// converted is the weight that matches the last one in this step's range, after a change of programme. An estimate may be
// wrong, so it adds a tenth at most.
func (f follower) converted(step Step, last result) Step {
	const mostShare = 1.1
	reps := min(max(last.achieved, step.Range.Low), step.Range.High)
	share := float64(30+last.achieved) / float64(30+reps)
	step.Weight = last.weight.times(min(share, mostShare), Find(step.Exercise).Equipment, f.chooser.Unit)
	return because(step.at(reps), NewRange)
}

// eased takes weight off. Where there is none, or the next real weight is too far down, it takes repetitions instead.
func (f follower) eased(step Step, share float64, reason Reason) Step {
	const farthestBelow = 0.1
	lighter := step.Weight.times(share, Find(step.Exercise).Equipment, f.chooser.Unit)
	if lighter < step.Weight && float64(lighter) >= float64(step.Weight)*(share-farthestBelow) {
		step.Weight = lighter
		return because(step, reason)
	}
	amount := step.Target().Amount
	least := 1
	if step.Weight > 0 {
		least = min(step.Range.Low, amount)
	}
	return because(step.at(max(min(int(math.Round(float64(amount)*share)), amount-1), least)), reason)
}
