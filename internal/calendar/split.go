package calendar

import (
	"context"
	"slices"
	"time"

	"dayloom/db"
)

// split divides the series, in memory, into the dates before key and the rest. A part in which the rule gives no
// date is nil. Both parts still have the series' id; one must be renewed before they are saved.
func (s *series) split(key time.Time) (earlier, rest *series, err error) {
	recurrence, recurs := s.master.Recurrence()
	if !recurs {
		if key.After(s.master.StartsAt) {
			return s, nil, nil
		}
		return nil, s, nil
	}
	before, err := s.master.instances(key, maxDerivedDates)
	if err != nil {
		return nil, nil, err
	}
	next := recurrence.Next(key, 1)
	switch {
	case len(next) == 0:
		return s, nil, nil
	case len(before) == 0:
		return nil, s, nil
	}
	earlier, rest = s.part(key.After), s.part(func(t time.Time) bool { return !key.After(t) })
	earlier.master.RRule = recurrence.Rule.WithUntil(before[len(before)-1].At).String()
	if count := recurrence.Rule.Count(); count > 0 {
		earlier.master.RRule = recurrence.Rule.WithCount(len(before)).String()
		rest.master.RRule = recurrence.Rule.WithCount(count - len(before)).String()
	}
	rest.master.moveTo(next[0].Wall, s.master.length())
	return earlier, rest, nil
}

// part is the series with only the exdates, overrides and rows whose keys it keeps.
func (s *series) part(keep func(key time.Time) bool) *series {
	part := &series{master: s.master.clone(), storedEvents: s.storedEvents, storedRows: s.storedRows}
	part.master.Exdates = slices.DeleteFunc(part.master.Exdates, func(key time.Time) bool { return !keep(key) })
	part.overrides = slices.DeleteFunc(slices.Clone(s.overrides), func(e Event) bool { return !keep(*e.RecurrenceID) })
	part.rows = slices.DeleteFunc(slices.Clone(s.rows), func(o Occurrence) bool { return !keep(o.RecurrenceID) })
	return part
}

// renew makes the part an event of its own. It stays in the family, and so keeps its league members.
func (s *series) renew() { s.master.ID, s.master.UID = db.NewID(), newUID() }

// saveSplit stores both parts, which changes no date, and returns the later one as stored.
func (ed *Editor) saveSplit(ctx context.Context, earlier, rest *series) (*series, error) {
	for _, part := range []*series{earlier, rest} {
		if _, err := ed.save(ctx, part); err != nil {
			return nil, err
		}
	}
	return lockSeries(ctx, ed.tx, rest.master.ClubID, rest.master.ID)
}

// narrowAndSave is selection.narrow for a change.
func (ed *Editor) narrowAndSave(ctx context.Context, sel *selection) error {
	earlier, err := sel.narrow()
	if err != nil || earlier == nil {
		return err
	}
	sel.series, err = ed.saveSplit(ctx, earlier, sel.series)
	return err
}
