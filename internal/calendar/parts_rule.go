package calendar

import (
	"slices"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// The owner of a split series sees one rule for it. This file joins the parts' rules into that one, and shares a
// changed one out among them again.

// joinedRule is own's pattern with the end of all the parts, which are by start: the last one's end date, or else the
// number of dates in them all.
func joinedRule(own Event, parts []Event) string {
	recurrence, recurs := own.Recurrence()
	if !recurs || len(parts) < 2 {
		return own.RRule
	}
	if slices.ContainsFunc(parts, isEndless) {
		return recurrence.Rule.WithoutEnd().String()
	}
	last := parts[len(parts)-1]
	lastRecurrence, _ := last.Recurrence()
	if until, hasEndDate := lastRecurrence.Rule.Until(last.Zone()); hasEndDate {
		lastDay := span.DateOf(until.In(last.Zone()))
		return recurrence.Rule.WithUntil(lastDay.In(own.Zone()).End.Add(-time.Second)).String()
	}
	count := 0
	for _, part := range parts {
		count += countDates(part)
	}
	return recurrence.Rule.WithCount(count).String()
}

func isEndless(e Event) bool {
	recurrence, recurs := e.Recurrence()
	return recurs && recurrence.Rule.IsEndless()
}

// countDates counts excluded dates too, as COUNT does. It stops at recur.MaxDates.
func countDates(e Event) int {
	recurrence, recurs := e.Recurrence()
	switch {
	case !recurs:
		return 1
	case recurrence.Rule.IsEndless():
		return recur.MaxDates
	case recurrence.Rule.Count() > 0:
		return recurrence.Rule.Count()
	}
	return len(firstDates(recurrence, recur.MaxDates))
}

func firstDates(recurrence recur.Series, n int) []recur.Instance {
	return recurrence.Next(recurrence.Start.AddDate(0, 0, -1), n)
}

// share is what a part may have of a changed rule, before the rule's end is applied.
type share struct {
	*partEdit
	pattern recur.Rule // without an end; zero for a part that stays a single date
	dates   int
	isOpen  bool // it goes on for as long as the rule does, whatever dates says
}

// shareRule gives each part's move its share of the edit's new rule, and marks the parts that are left with no date.
func (e splitEdit) shareRule(parts []*partEdit, horizon time.Time) error {
	if e.rev.after.RRule == "" { // Only the chosen date is left.
		for _, part := range parts {
			part.isEnded = part.sel.series != e.sel.series
			if !part.isEnded {
				part.rev, part.move = e.rev, newMove(e.sel, e.rev)
			}
		}
		return nil
	}
	whole := parts[0].move.to.clone()
	whole.RRule = e.rev.after.RRule
	if err := whole.checkDates(horizon); err != nil {
		return err
	}
	recurrence, _ := whole.Recurrence()
	var shares []share
	if e.keepsPattern() && parts[len(parts)-1].move.from.RRule != "" {
		shares = e.ownDates(parts, recurrence.Rule)
	} else {
		shares = e.ownStretches(parts, recurrence)
	}
	endShares(shares, recurrence)
	if !slices.ContainsFunc(parts, func(part *partEdit) bool { return !part.isEnded }) {
		return fault.BadField("rrule", i18n.T("recur.no_dates"))
	}
	return nil
}

// comparedDates is enough to tell any two rules apart that a club would use.
const comparedDates = 100

// keepsPattern reports whether the new rule differs only in its end. It compares dates, because a form may spell the
// same pattern in other words.
func (e splitEdit) keepsPattern() bool {
	gaps := func(event Event) []time.Duration {
		recurrence, _ := event.Recurrence()
		recurrence.Rule = recurrence.Rule.WithoutEnd()
		var gaps []time.Duration
		for _, instance := range firstDates(recurrence, comparedDates) {
			gaps = append(gaps, instance.Wall.Sub(event.LocalStart))
		}
		return gaps
	}
	return e.rev.before.RRule != "" && slices.Equal(gaps(e.rev.before), gaps(e.rev.after))
}

// ownDates lets each part keep its pattern and its number of dates.
func (e splitEdit) ownDates(parts []*partEdit, rule recur.Rule) []share {
	chosen, _ := e.sel.master.Recurrence()
	shares := make([]share, len(parts))
	for i, part := range parts {
		m := part.move
		carried, recurs := m.to.Recurrence()
		if recurs && !m.samePattern && carried.Rule.SamePattern(chosen.Rule) { // It could not be shifted, but the edit restates it.
			carried.Rule, m.samePattern = rule, true
		}
		shares[i] = share{part, carried.Rule.WithoutEnd(), countDates(m.from), i == len(parts)-1 || isEndless(m.from)}
	}
	return shares
}

// ownStretches gives each part the dates of a new pattern that fall in its stretch of the calendar, at its own hour.
// The stretch of a part that the edit does not reach gets none.
func (e splitEdit) ownStretches(parts []*partEdit, whole recur.Series) []share {
	whole.Rule = whole.Rule.WithoutEnd()
	dates := firstDates(whole, recur.MaxDates)
	indexOf := func(date span.Date) int {
		i, _ := slices.BinarySearchFunc(dates, date.UTC(), func(d recur.Instance, t time.Time) int { return d.Wall.Compare(t) })
		return i
	}
	shares, from := make([]share, len(parts)), 0
	for i, part := range parts {
		m, to, next := part.move, len(dates), len(dates)
		if i+1 < len(parts) {
			end, nextStart := e.stretchEnd(m.from, parts[i+1].move)
			to, next = max(indexOf(end), from), max(indexOf(nextStart), from)
		}
		if i > 0 && from < to {
			m.to.moveTo(dates[from].Wall.Add(clockOf(m.to.LocalStart)-clockOf(whole.Start)), m.to.length())
		}
		m.samePattern = false
		shares[i] = share{part, whole.Rule, to - from, i == len(parts)-1 && from < to}
		from = next
	}
	return shares
}

// stretchEnd is the day after a part's stretch, and the first day of the next one's. They differ if a part that the edit
// does not reach lies between. A next part that moves back starts earlier, so that its first date keeps its people.
func (e splitEdit) stretchEnd(part Event, next *move) (end, nextStart span.Date) {
	nextStart = span.DateOf(next.from.LocalStart)
	lastDay := span.DateOf(part.LocalStart)
	if dates, err := part.instances(next.from.StartsAt, maxDerivedDates); err == nil && len(dates) > 0 {
		lastDay = span.DateOf(dates[len(dates)-1].Wall)
	}
	nextStart = min(nextStart, max(span.DateOf(next.to.LocalStart), lastDay+1))
	end = nextStart
	for _, other := range e.sel.unreached {
		if start := span.DateOf(other.LocalStart); start > lastDay {
			end = min(end, start)
		}
	}
	return end, nextStart
}

// endShares gives each part its rule, so that together they end as whole does.
func endShares(shares []share, whole recur.Series) {
	until, hasEndDate := whole.Rule.Until(whole.Zone)
	hasCount, left := whole.Rule.Count() > 0, whole.Rule.Count()
	for _, s := range shares {
		to, most := &s.move.to, s.dates
		if s.isOpen && whole.Rule.IsEndless() {
			to.RRule = s.pattern.String()
			continue
		}
		if s.isOpen {
			most = recur.MaxDates
		}
		if hasCount {
			most = min(most, left)
		}
		dates := []recur.Instance{{At: to.StartsAt}}[:min(most, 1)]
		if !s.pattern.IsZero() {
			rule := s.pattern
			if hasEndDate {
				rule = rule.WithUntil(until)
			}
			dates = firstDates(recur.Series{Rule: rule, Start: to.LocalStart, Zone: to.Zone()}, most)
		}
		left -= len(dates)
		switch {
		case len(dates) == 0 || hasEndDate && dates[0].At.After(until):
			s.isEnded = true
		case s.pattern.IsZero():
		case hasCount:
			to.RRule = s.pattern.WithCount(len(dates)).String()
		case hasEndDate && len(dates) < most:
			to.RRule = s.pattern.WithUntil(until).String()
		default:
			to.RRule = s.pattern.WithUntil(dates[len(dates)-1].At).String()
		}
	}
}
