package workout

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"dayloom/internal/i18n"
)

// Measure is a way to compare the times that an exercise was done.
type Measure string

const (
	OneRepMax Measure = "one_rep_max" // grams, estimated
	Heaviest  Measure = "heaviest"    // grams
	MostReps  Measure = "most_reps"
	Longest   Measure = "longest"  // seconds
	Farthest  Measure = "farthest" // metres
	Fastest   Measure = "fastest"  // seconds a kilometre
)

var Measures = []Measure{OneRepMax, Heaviest, MostReps, Longest, Farthest, Fastest}

// Measures are those that suit the exercise, the most telling first.
func (e *Exercise) Measures() []Measure {
	switch {
	case e.IsSteady():
		return []Measure{Longest, Farthest, Fastest}
	case e.Timed:
		return []Measure{Longest}
	case e.Weighted:
		return []Measure{OneRepMax, Heaviest, MostReps}
	}
	return []Measure{MostReps, Heaviest}
}

// Of is the value of the best set, or 0 if none has one.
func (m Measure) Of(sets []Set) (best int) {
	for _, set := range sets {
		if value := m.ofSet(set); m.Beats(value, best) {
			best = value
		}
	}
	return best
}

func (m Measure) ofSet(set Set) int {
	// The formula flatters long sets, and a sprint says nothing of a pace.
	const mostRepsToEstimateFrom, leastMetresForAPace = 15, 1000
	switch {
	case m == OneRepMax:
		return int(set.Weight.OneRepMax(min(set.Reps, mostRepsToEstimateFrom)))
	case m == Heaviest && set.Reps > 0:
		return int(set.Weight)
	case m == MostReps:
		return set.Reps
	case m == Longest:
		return set.Seconds
	case m == Farthest:
		return set.Metres
	case m == Fastest && set.Metres >= leastMetresForAPace:
		return set.Seconds * 1000 / set.Metres
	}
	return 0
}

// Beats reports whether one value is better than another. 0 stands for none.
func (m Measure) Beats(value, other int) bool {
	if m == Fastest && value > 0 && other > 0 {
		return value < other
	}
	return value > other
}

func (m Measure) Name(l *i18n.Locale) string { return l.T("exercise.measure_" + string(m)) }

func (m Measure) Text(l *i18n.Locale, value int, unit Unit) string {
	switch m {
	case OneRepMax:
		return Decimal(l, math.Round(Weight(value).In(unit)*2)/2) + " " + unit.Symbol()
	case Heaviest:
		return Weight(value).Text(l, unit)
	case MostReps:
		return l.N("exercise.reps", value)
	case Farthest:
		return Decimal(l, float64(value)/1000) + " km"
	case Fastest:
		return fmt.Sprintf("%d:%02d /km", value/60, value%60)
	default:
		return Length(l, value)
	}
}

// Text is "60 kg × 8", "8 reps", or "30 min · 5 km · 6:00 /km".
func (s Set) Text(l *i18n.Locale, unit Unit) string {
	switch {
	case s.Seconds == 0 && s.Weight > 0:
		return s.Weight.Text(l, unit) + " × " + l.Number(s.Reps)
	case s.Seconds == 0:
		return l.N("exercise.reps", s.Reps)
	}
	parts := []string{Length(l, s.Seconds)}
	for _, measure := range []Measure{Farthest, Fastest} {
		if value := measure.ofSet(s); value > 0 {
			parts = append(parts, measure.Text(l, value, unit))
		}
	}
	return strings.Join(parts, " · ")
}

// SetsText says a weight once for as long as it stays the same, "60 kg × 8, 8, 7", and without one, "12, 12, 10 reps".
func SetsText(l *i18n.Locale, sets []Set, unit Unit) string {
	isRepsOnly := !slices.ContainsFunc(sets, func(s Set) bool { return s.Seconds > 0 || s.Weight > 0 })
	parts := make([]string, len(sets))
	for i, set := range sets {
		repeatsWeight := i > 0 && set.Seconds == 0 && set.Weight > 0 && set.Weight == sets[i-1].Weight
		if repeatsWeight || isRepsOnly && i < len(sets)-1 {
			parts[i] = l.Number(set.Reps)
		} else {
			parts[i] = set.Text(l, unit)
		}
	}
	return strings.Join(parts, ", ")
}
