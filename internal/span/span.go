// Package span holds the vocabulary of time: dates, times of day, zones and half-open ranges of instants.
package span

import (
	"slices"
	"time"
)

// Span is the half-open range [Start, End), so two spans that are back to back do not overlap.
type Span struct {
	Start, End time.Time
}

func (s Span) Duration() time.Duration { return s.End.Sub(s.Start) }
func (s Span) IsEmpty() bool           { return !s.Start.Before(s.End) }
func (s Span) Equal(other Span) bool   { return s.Start.Equal(other.Start) && s.End.Equal(other.End) }

func (s Span) Overlaps(other Span) bool {
	return s.Start.Before(other.End) && other.Start.Before(s.End)
}

// Clip is the part of s inside bounds, which may be empty.
func (s Span) Clip(bounds Span) Span {
	if s.Start.Before(bounds.Start) {
		s.Start = bounds.Start
	}
	if s.End.After(bounds.End) {
		s.End = bounds.End
	}
	return s
}

// Widen adds margin at both ends.
func (s Span) Widen(margin time.Duration) Span { return Span{s.Start.Add(-margin), s.End.Add(margin)} }

// Merge returns the same time as sorted spans that neither overlap nor touch.
func Merge(spans []Span) []Span {
	sorted := slices.DeleteFunc(slices.Clone(spans), Span.IsEmpty)
	slices.SortFunc(sorted, func(a, b Span) int { return a.Start.Compare(b.Start) })
	merged := sorted[:0]
	for _, s := range sorted {
		last := len(merged) - 1
		switch {
		case last < 0 || s.Start.After(merged[last].End):
			merged = append(merged, s)
		case s.End.After(merged[last].End):
			merged[last].End = s.End
		}
	}
	return merged
}

// Subtract returns, merged, the time that is in from and not in taken.
func Subtract(from, taken []Span) []Span {
	taken = Merge(taken)
	var left []Span
	for _, s := range Merge(from) {
		for len(taken) > 0 && !taken[0].End.After(s.Start) {
			taken = taken[1:]
		}
		for _, t := range taken {
			if !t.Start.Before(s.End) {
				break
			}
			if t.Start.After(s.Start) {
				left = append(left, Span{s.Start, t.Start})
			}
			s.Start = t.End
		}
		if !s.IsEmpty() {
			left = append(left, s)
		}
	}
	return left
}

// OverlapsAny reports whether s overlaps any of the spans that Merge returned.
func OverlapsAny(merged []Span, s Span) bool {
	_, found := slices.BinarySearchFunc(merged, s, func(candidate, s Span) int {
		if candidate.Overlaps(s) {
			return 0
		}
		return candidate.Start.Compare(s.Start)
	})
	return found
}
