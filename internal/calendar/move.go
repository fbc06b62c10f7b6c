package calendar

import (
	"context"
	"maps"
	"slices"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

const day = 24 * time.Hour

// move is a change to a series' times or rule. Its work is to say which new date each old date becomes, so that
// people, overrides and cancellations stay with their date.
type move struct {
	from, to    Event
	days        time.Duration // the whole days of the shift
	clock       time.Duration // the rest of it, on the wall clock
	samePattern bool
	oldKeys     keySet
	newDates    []recur.Instance
	newKeys     keySet
}

// planMove returns nil if neither times nor rule change.
func (ed *Editor) planMove(ctx context.Context, sel selection, rev revision) (*move, error) {
	if rev.after.sameTimes(&rev.before) && rev.after.RRule == rev.before.RRule {
		return nil, nil
	}
	m := newMove(sel, rev)
	keepsRule := rev.keepsRule()
	m.carryRule(keepsRule)
	if err := ed.makeRoomFor(ctx, m, []*series{sel.series}); err != nil {
		return nil, err
	}
	if err := m.expand(sel.reach(ed.actor.Club.Horizon)); err != nil {
		return nil, err
	}
	if keepsRule {
		return m, m.checkRuleAllows(sel, rev)
	}
	return m, nil
}

// newMove gives the series the revision's rule, and shifts it as far as the revision shifts the chosen date.
func newMove(sel selection, rev revision) *move {
	before, after := &rev.before, &rev.after
	m := &move{from: sel.master.clone(), to: sel.master.clone(), oldKeys: keySet{}, newKeys: keySet{}}
	m.to.RRule = after.RRule
	if !after.sameTimes(before) {
		usual := m.from.LocalStart
		if sel.date != nil {
			usual = m.from.wallOf(sel.date.RecurrenceID)
		}
		m.days = time.Duration(rev.daysMoved()) * day
		m.clock = clockOf(after.LocalStart) - clockOf(usual)
		m.to.AllDay, m.to.Timezone = after.AllDay, after.Timezone
		m.to.LessonMin, m.to.GapMin = after.LessonMin, after.GapMin
		m.to.moveTo(m.from.LocalStart.Add(m.days+m.clock), after.length())
	}
	if after.RRule == "" || before.RRule == "" {
		copyTimes(&m.to, after)
	}
	return m
}

// makeRoomFor checks the dates that a move gives, and moves the horizon past them.
func (ed *Editor) makeRoomFor(ctx context.Context, m *move, editing []*series) error {
	if err := m.to.checkDates(ed.actor.Club.Horizon); err != nil {
		return err
	}
	return ed.makeRoomUntil(ctx, m.to.lastEnd(ed.tx.Now), editing)
}

// checkRuleAllows refuses a move that an unchanged rule would quietly undo. One such as "first Monday" has its own idea
// of the day or the hour.
func (m *move) checkRuleAllows(sel selection, rev revision) error {
	oldKey, newKey := rev.before.StartsAt, rev.after.StartsAt
	if sel.date != nil && rev.before.RRule != "" && !sel.date.RecurrenceID.Equal(oldKey) { // The date had been moved by itself.
		oldKey = sel.date.RecurrenceID
		newKey = span.Resolve(m.from.wallOf(oldKey).Add(m.days+m.clock), m.to.Zone())
	}
	if m.oldKeys.has(oldKey) && !m.newKeys.has(newKey) {
		return fault.BadField("rrule", i18n.T("event.rule_fixes_day"))
	}
	return nil
}

// carryRule keeps an unchanged rule meaning the same dates after the shift: "Mondays" becomes "Tuesdays", and an end
// date neither cuts off the last date nor lets in another.
func (m *move) carryRule(keepsRule bool) {
	old, recurred := m.from.Recurrence()
	changed, recurs := m.to.Recurrence()
	if !recurred || !recurs {
		m.samePattern = !recurred
		return
	}
	shifted, canShift := old.Rule.ShiftDays(int(m.days / day))
	if !keepsRule {
		m.samePattern = canShift && shifted.SamePattern(changed.Rule)
		return
	}
	m.samePattern = canShift
	if canShift {
		m.to.RRule = shifted.String()
	} else {
		shifted = old.Rule
	}
	if old.Rule.IsEndless() || old.Rule.Count() > 0 {
		return
	}
	had, hadErr := m.from.allInstances()
	has, hasErr := m.to.allInstances()
	if hadErr == nil && hasErr == nil && len(had) != len(has) && len(had) > 0 {
		m.to.RRule = shifted.WithUntil(span.Resolve(m.from.wallOf(had[len(had)-1].At).Add(m.days+m.clock), m.to.Zone())).String()
	}
}

func (m *move) expand(reach time.Time) error {
	oldDates, err := m.from.starts(reach, maxDerivedDates)
	if err != nil {
		return err
	}
	for _, instance := range oldDates {
		m.oldKeys.add(instance.At)
	}
	m.newDates, err = m.to.starts(reach.Add(max(m.days, 0)+48*time.Hour), maxDerivedDates)
	for _, instance := range m.newDates {
		m.newKeys.add(instance.At)
	}
	return err
}

// candidates are the keys that an old key may become, best first. Under the same pattern dates travel with the shift;
// under a new one, a day that is still in the series keeps its people.
func (m *move) candidates(key time.Time) []time.Time {
	wall := m.from.wallOf(key)
	switch {
	case m.recuts():
	case m.from.RRule == "" && key.Equal(m.from.StartsAt):
		return []time.Time{m.to.StartsAt}
	default:
		wall = wall.Add(m.clock)
	}
	shifted, sameDay := span.Resolve(wall.Add(m.days), m.to.Zone()), span.Resolve(wall, m.to.Zone())
	if m.samePattern {
		return []time.Time{shifted, sameDay, key}
	}
	return []time.Time{sameDay, shifted, key}
}

// match pairs old keys with new ones, one to one, giving every key its best candidate before any its second.
func (m *move) match(keys []time.Time) map[int64]time.Time {
	matches, taken := map[int64]time.Time{}, keySet{}
	for choice := range 3 {
		for _, key := range keys {
			if _, matched := matches[key.Unix()]; matched {
				continue
			}
			if all := m.candidates(key); choice < len(all) && m.newKeys.has(all[choice]) && taken.add(all[choice]) {
				matches[key.Unix()] = all[choice]
			}
		}
	}
	// What is left is no date of the new rule. It gets a key that is none either, and that nothing else has.
	for _, key := range keys {
		if _, matched := matches[key.Unix()]; !matched {
			spare := m.candidates(key)[0]
			for m.newKeys.has(spare) || !taken.add(spare) {
				spare = spare.Add(time.Second)
			}
			matches[key.Unix()] = spare
		}
	}
	return matches
}

// fixPast gives each date that has begun an override, which keeps its times whatever the series does, and returns
// their keys. A date with people that the move would put in the past is kept where it is too.
func (s *series) fixPast(now time.Time, m *move) keySet {
	fixed, overridden := keySet{}, keySet{}
	for i := range s.overrides {
		overridden.add(*s.overrides[i].RecurrenceID)
	}
	for _, row := range s.liveRows() {
		strandsPeople := m != nil && row.Taken > 0 && !m.candidates(row.RecurrenceID)[0].After(now)
		if row.StartsAt.After(now) && !strandsPeople {
			continue
		}
		fixed.add(row.RecurrenceID)
		if !overridden.has(row.RecurrenceID) {
			s.overrides = append(s.overrides, s.dateAsEvent(row.RecurrenceID))
		}
	}
	return fixed
}

// apply gives the series its new times and rule, and moves every key that it holds.
func (m *move) apply(sel selection, rev revision, fixed keySet, now time.Time) {
	s := sel.series
	kept := m.keepBooked(s, now)
	maps.Copy(kept, fixed)
	keys := slices.Clone(s.master.Exdates)
	for _, row := range s.liveRows() {
		keys = append(keys, row.RecurrenceID)
	}
	for i := range s.overrides {
		keys = append(keys, *s.overrides[i].RecurrenceID)
	}
	matches := m.match(sortedInstants(keys))

	copyTimes(&s.master, &m.to)
	s.master.RRule = m.to.RRule
	s.master.ClosedFrom, s.master.ClosedTo = 0, 0 // With times of its own, a block no longer stands for a closure's days.
	for i, exdate := range s.master.Exdates {
		s.master.Exdates[i] = matches[exdate.Unix()]
	}
	m.moveOverrides(sel, rev, kept, matches)
	held := keySet{}
	for i := range s.rows {
		if key, matched := matches[s.rows[i].RecurrenceID.Unix()]; matched {
			s.rows[i].RecurrenceID = key
			held.add(key)
		}
	}
	// A new rule must not invent dates in the past of a series that has begun.
	var invented []time.Time
	for _, instance := range m.newDates {
		if len(fixed) > 0 && !instance.At.After(now) && !held.has(instance.At) {
			invented = append(invented, instance.At)
		}
	}
	s.exclude(invented...)
	m.keepTimeOff(s, now)
}

func (m *move) moveOverrides(sel selection, rev revision, fixed keySet, matches map[int64]time.Time) {
	var kept []Event
	for _, override := range sel.overrides {
		oldKey := *override.RecurrenceID
		key := matches[oldKey.Unix()]
		hasUsualTimes := override.AllDay == m.from.AllDay && override.Span().Equal(m.from.spanFrom(oldKey, m.from.dateLength()))
		switch {
		case fixed.has(oldKey), m.recuts() && !m.oldKeys.has(oldKey):
		case m.oldKeys.has(oldKey) && !m.newKeys.has(key):
			sel.dropped = append(sel.dropped, override.ID)
			continue
		case sel.date != nil && !m.recuts() && oldKey.Equal(sel.date.RecurrenceID) && !rev.after.sameTimes(&rev.before):
			copyTimes(&override, &rev.after)
		case hasUsualTimes:
			copyTimes(&override, &m.to)
			override.moveTo(m.to.wallOf(key), m.to.dateLength())
		}
		override.RecurrenceID = &key
		kept = append(kept, override)
	}
	sel.overrides = kept
}
