package trainingview

import (
	"cmp"
	"fmt"
	"slices"

	"dayloom/internal/span"
	"dayloom/internal/training"
	"dayloom/internal/workout"
)

// maxPoints keeps a chart readable on a phone. It shows the latest.
const maxPoints = 100

// chart is one measure of an exercise over time.
type chart struct {
	measure   workout.Measure
	points    []point // the oldest first
	low, high int
}

type point struct {
	date  span.Date
	value int
}

func chartOf(h training.History, measure workout.Measure) chart {
	c := chart{measure: measure}
	for _, occasion := range h.Occasions {
		value := measure.Of(occasion.Sets)
		if value > 0 && len(c.points) < maxPoints {
			c.points = append(c.points, point{occasion.Log.Date, value})
			c.low, c.high = min(cmp.Or(c.low, value), value), max(c.high, value)
		}
	}
	slices.Reverse(c.points)
	return c
}

// Places are percentages, so that the chart takes any width and its text keeps its size.

func (c chart) x(p point) string {
	first, last := c.points[0].date, c.points[len(c.points)-1].date
	return between(2, 98, p.date.Sub(first), last.Sub(first))
}

// y puts the better value higher, which for a pace is the lower one.
func (c chart) y(value int) string {
	if c.measure.Beats(c.low, c.high) {
		return between(15, 75, value-c.low, c.high-c.low)
	}
	return between(75, 15, value-c.low, c.high-c.low)
}

// labelOffset puts a level's label on the side where the line never goes.
func (c chart) labelOffset(level int) string {
	if c.measure.Beats(c.low, level) || c.measure.Beats(c.high, level) {
		return "18"
	}
	return "-8"
}

func between(from, to float64, part, whole int) string {
	share := 0.5
	if whole > 0 {
		share = float64(part) / float64(whole)
	}
	return fmt.Sprintf("%.1f%%", from+(to-from)*share)
}
