package calendar

import (
	"context"
	"slices"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// splitEdit is an edit that reaches several parts of a split series. Every part takes what the edit changes, and keeps
// whatever else makes it differ from the rest.
type splitEdit struct {
	sel      selection
	rev      revision
	draft    Draft
	isSparse bool
}

// partEdit is one part's share of a splitEdit.
type partEdit struct {
	sel     selection
	rev     revision
	move    *move // nil if its dates stay as they are
	isEnded bool  // the series' new rule leaves it no date
}

func (ed *Editor) editParts(ctx context.Context, edit splitEdit, skipClashes bool) (Outcome, error) {
	edits, err := ed.shareOut(ctx, edit)
	if err != nil {
		return Outcome{}, err
	}
	scheduled := edits[len(edits)-len(edit.sel.scheduled()):]
	if err := ed.planMoves(ctx, edit, scheduled); err != nil {
		return Outcome{}, err
	}
	var kept, ended []*series
	for _, part := range edits {
		if part.isEnded {
			part.rev = part.rev.detailsOnly()
		}
		part.sel.revise(part.rev, part.move, ed.tx.Now)
		switch {
		case part.isEnded && !part.sel.isOver(ed.tx.Now):
			ended = append(ended, part.sel.series)
		case part.sel.series == edit.sel.series:
			kept = slices.Insert(kept, 0, part.sel.series) // The outcome names the first.
		default:
			kept = append(kept, part.sel.series)
		}
	}
	if !slices.Equal(edit.rev.before.Exdates, edit.rev.after.Exdates) {
		shareExdates(edit.rev.after, scheduled)
	}
	if ended, err = ed.markDeleted(ctx, ended); err != nil {
		return Outcome{}, err
	}
	return ed.savePartsSkipping(ctx, append(kept, ended...), skipClashes)
}

// shareOut gives each part, by start, a checked revision of its own. None of them changes the part's rule.
func (ed *Editor) shareOut(ctx context.Context, edit splitEdit) ([]*partEdit, error) {
	var edits []*partEdit
	var check fault.Check
	times, scheduled := edit.timeChange(), edit.sel.scheduled()
	for _, s := range edit.sel.parts() {
		part := &partEdit{sel: edit.sel, rev: edit.rev}
		if s != edit.sel.series {
			part.sel = selection{series: s, scope: All, others: []*series{edit.sel.series}}
			part.rev = edit.revisionOf(s.master)
			if slices.Contains(scheduled, s) {
				times.applyTo(&part.rev.after, edit.daysFor(s))
			}
			part.rev.after.Check(&check, ed.Facilities, part.rev.before)
			if err := ed.checkPricing(ctx, &check, &part.rev.after, part.rev.before); err != nil {
				return nil, err
			}
		}
		if err := check.Err(); err != nil {
			return nil, err
		}
		if err := ed.changeKind(ctx, s, part.rev); err != nil {
			return nil, err
		}
		part.rev.before.RRule, part.rev.after.RRule = s.master.RRule, s.master.RRule
		edits = append(edits, part)
	}
	return edits, nil
}

// revisionOf is the edit's details and arrangements, for another part. A sparse draft also sets what it asks for
// although the chosen date has it already.
func (e splitEdit) revisionOf(part Event) revision {
	source := e.rev
	if e.isSparse {
		source = revision{before: part, after: part.clone()}
		e.draft(&source.after, &fault.Check{})
	}
	if source.after.EventType == source.before.EventType { // Unlike an override, a part may be of another kind.
		source.after.EventType = part.EventType
	}
	after := part.clone()
	source.applyDetails(&after, part)
	source.applyArrangements(&after, part)
	return revision{before: part.clone(), after: after}
}

// detailsOnly is the revision without what only dates to come would follow.
func (r revision) detailsOnly() revision {
	after := r.before.clone()
	r.applyDetails(&after, r.before)
	return revision{before: r.before, after: after}
}

// timeChange says which of the chosen part's new times the other parts take.
type timeChange struct {
	to                              Event
	setsClock, setsLength, setsZone bool
	setsLessons                     bool
}

func (e splitEdit) timeChange() timeChange {
	m := newMove(e.sel, e.rev)
	statesStart, statesEnd := false, true
	if e.isSparse { // What the draft states, it also gives to an event that is at quite another time.
		probe := e.rev.before.clone()
		probe.moveTo(probe.LocalStart.Add(2*day), probe.length()+day)
		e.draft(&probe, &fault.Check{})
		statesStart, statesEnd = probe.StartsAt.Equal(e.rev.after.StartsAt), probe.EndsAt.Equal(e.rev.after.EndsAt)
	}
	change := timeChange{to: m.to, setsZone: m.to.Timezone != m.from.Timezone, setsLessons: !m.to.sameLessons(&m.from)}
	isRestated := statesStart && e.rev.after.sameTimes(&e.rev.before)
	change.setsClock = m.clock != 0 || m.to.AllDay != m.from.AllDay || isRestated
	change.setsLength = m.to.length() != m.from.length() || change.setsClock && statesEnd
	return change
}

func (c timeChange) applyTo(e *Event, days int) {
	clock, length, was := clockOf(e.LocalStart), e.length(), e.clone()
	if c.setsLessons {
		e.LessonMin, e.GapMin = c.to.LessonMin, c.to.GapMin
	}
	if c.setsClock || c.setsZone {
		e.Timezone = c.to.Timezone
	}
	if c.setsClock {
		clock, e.AllDay = clockOf(c.to.LocalStart), c.to.AllDay
	}
	if e.AllDay != was.AllDay || c.setsLength && e.AllDay == c.to.AllDay {
		length = c.to.length()
	}
	wall := span.DateOf(e.LocalStart).AddDays(days).UTC().Add(clock)
	if !wall.Equal(was.LocalStart) || length != was.length() || e.Timezone != was.Timezone || e.AllDay != was.AllDay {
		e.moveTo(wall, length)
	}
}

// daysFor is how far another part moves. That is as far as the chosen date, except that a weekly part which had been
// put on a weekday of its own lands on the new weekday with the rest.
func (e splitEdit) daysFor(part *series) int {
	days := e.rev.daysMoved()
	weeks := weeksApart(e.sel.master)
	if days%7 == 0 || weeks == 0 || weeks != weeksApart(part.master) {
		return days
	}
	// drift is how far a part starts from where it would if the first part had simply gone on.
	drift := func(s *series) int {
		parts := e.sel.parts()
		drift := span.DateOf(s.master.LocalStart).Sub(span.DateOf(parts[0].master.LocalStart))
		for _, earlier := range parts[:slices.Index(parts, s)] {
			drift -= 7 * weeks * countDates(earlier.master)
		}
		return drift
	}
	return days - (drift(part)-drift(e.sel.series))%7
}

// weeksApart is the interval of an event that takes place on its first date's weekday only, and otherwise 0.
func weeksApart(e Event) int {
	recurrence, _ := e.Recurrence()
	pattern, isPattern := recurrence.Pattern()
	isOnOneDay := len(pattern.Weekdays) == 0 || slices.Equal(pattern.Weekdays, []time.Weekday{e.LocalStart.Weekday()})
	if !isPattern || pattern.Frequency != recur.Weekly || !isOnOneDay {
		return 0
	}
	return max(pattern.Interval, 1)
}

// planMoves gives each part the move that its new times and its share of the rule call for.
func (ed *Editor) planMoves(ctx context.Context, edit splitEdit, parts []*partEdit) error {
	for _, part := range parts {
		part.move = newMove(part.sel, part.rev)
		part.move.carryRule(true)
	}
	keepsRule := edit.rev.keepsRule()
	if !keepsRule {
		if err := edit.shareRule(parts, ed.actor.Club.Horizon); err != nil {
			return err
		}
	}
	var moved []*partEdit
	for _, part := range parts {
		from, to := &part.move.from, &part.move.to
		staysPut := to.sameTimes(from) && to.RRule == from.RRule && part.rev.after.sameTimes(&part.rev.before)
		if part.isEnded || staysPut {
			part.move = nil
			continue
		}
		if err := ed.makeRoomFor(ctx, part.move, edit.sel.parts()); err != nil {
			return err
		}
		moved = append(moved, part)
	}
	for _, part := range moved { // The horizon is now as far as any of them needs.
		err := part.move.expand(part.sel.reach(ed.actor.Club.Horizon))
		if err == nil && keepsRule {
			err = part.move.checkRuleAllows(part.sel, part.rev)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// shareExdates replaces the exdates of these parts with those of whole.
func shareExdates(whole Event, edits []*partEdit) {
	var parts []*series
	for _, edit := range edits {
		if !edit.isEnded {
			edit.sel.master.Exdates = []time.Time{}
			parts = append(parts, edit.sel.series)
		}
	}
	for _, exdate := range whole.Exdates {
		part, key := partExcluding(parts, whole, exdate)
		part.exclude(key)
	}
}

// partExcluding finds the part and the key that an exdate means. One at the usual hour of whole stands for that day,
// also in a part that has another hour.
func partExcluding(parts []*series, whole Event, exdate time.Time) (*series, time.Time) {
	wall := whole.wallOf(exdate)
	owner, key := parts[0], exdate
	isUsualHour, isMatched := clockOf(wall) == clockOf(whole.LocalStart), false
	for _, part := range parts {
		thatDay := span.Resolve(span.DateOf(wall).UTC().Add(clockOf(part.master.LocalStart)), part.master.Zone())
		switch {
		case part.master.gives(exdate):
			return part, exdate
		case isUsualHour && part.master.gives(thatDay):
			owner, key, isMatched = part, thatDay, true
		case !isMatched && !part.master.StartsAt.After(exdate):
			owner = part
		}
	}
	return owner, key
}

// gives reports whether the event's rule has a date at start.
func (e *Event) gives(start time.Time) bool {
	recurrence, recurs := e.Recurrence()
	if !recurs {
		return e.StartsAt.Equal(start)
	}
	next := recurrence.Next(start, 1)
	return len(next) == 1 && next[0].At.Equal(start)
}
