package calendar

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// A file decides an event's words, times and dates. What only the club can know stays as it is.

// A series that starts this many days off has been cut or postponed, so its days keep their people.
const farShift = 7 * 24 * time.Hour

func (ed *Editor) eventFrom(given ical.Event) Event {
	event := NewEvent(ed.actor.Club)
	event.UID, event.RRule, event.Exdates = given.UID, given.RRule, sortedInstants(given.Exdates)
	event.take(given.Details)
	event.IsBlocking = !given.Transparent
	return event
}

func (e *Event) take(d ical.Details) {
	e.Title, e.Description = d.Title, d.Description
	if joined := strings.TrimSpace(d.Description + "\n\n" + d.Location); utf8.RuneCountInString(joined) <= maxDescriptionLength {
		e.Description = joined // Events have no field for a place that is not one of the club's.
	}
	e.AllDay, e.Timezone = d.AllDay, d.Zone.String()
	e.SetTimes(d.Span())
	if !d.LocalStart.IsZero() {
		e.LocalStart = d.LocalStart
	}
}

// takeOverrides adds the file's changed dates, or updates those that have an override already.
func (s *series) takeOverrides(given ical.Event) {
	at := map[int64]int{}
	for i := range s.overrides {
		at[s.overrides[i].RecurrenceID.Unix()] = i
	}
	plain := series{master: s.master}
	plain.master.Exdates = nil
	for _, override := range given.Overrides {
		i, exists := at[override.RecurrenceID.Unix()]
		if !exists {
			i, s.overrides = len(s.overrides), append(s.overrides, plain.dateAsEvent(override.RecurrenceID.UTC()))
		}
		s.overrides[i].take(override.Details)
		if override.Transparent != given.Transparent {
			s.overrides[i].IsBlocking = !override.Transparent
		}
	}
}

// keepPrivate takes what the file marks as private off the public calendar, whatever was chosen for the import.
func (s *series) keepPrivate(given ical.Event) {
	isAllPrivate := given.IsPrivate && (!given.IsPartial || s.storedRows == nil)
	if isAllPrivate {
		s.master.IsPublic = false
	}
	private := keySet{}
	for _, override := range given.Overrides {
		if override.IsPrivate {
			private.add(override.RecurrenceID)
		}
	}
	for i := range s.overrides {
		if isAllPrivate || private.has(*s.overrides[i].RecurrenceID) {
			s.overrides[i].IsPublic = false
		}
	}
}

// replace makes the series what the file says, with each old date matched to a new one. Dates that were cancelled
// here, and so are not among the exdates that the file had before, stay cancelled.
func (ed *Editor) replace(s *series, given ical.Event, fileExdates []time.Time) error {
	old, next := s.master.clone(), s.master.clone()
	next.take(given.Details)
	next.RRule = given.RRule
	if err := next.checkDates(ed.actor.Club.Horizon); err != nil {
		return err
	}
	matches, m, err := s.matchDates(next, given, ed.actor.Club.Horizon)
	if err != nil {
		return err
	}
	records, err := s.records(next, matches, ed.tx.Now)
	if err != nil {
		return err
	}
	s.master = next
	s.master.Exdates = sortedInstants(given.Exdates)
	inFile := keySet{}
	for _, exdate := range fileExdates {
		inFile.add(exdate)
	}
	for _, exdate := range old.Exdates {
		if key := matches[exdate.Unix()]; !inFile.has(exdate) && m.newKeys.has(key) {
			s.master.Exdates = append(s.master.Exdates, key)
		}
	}
	s.carryOverrides(given, old, matches, m.newKeys, records)
	s.takeOverrides(given)
	for _, record := range records {
		kept := s.override(*record.RecurrenceID)
		copyTimes(kept, &record)
		s.master.Exdates = slices.DeleteFunc(s.master.Exdates, record.RecurrenceID.Equal)
	}
	for i := range s.rows {
		if key, matched := matches[s.rows[i].RecurrenceID.Unix()]; matched {
			s.rows[i].RecurrenceID = key
		}
	}
	return nil
}

// matchDates gives each key that the series holds its key under next.
func (s *series) matchDates(next Event, given ical.Event, horizon time.Time) (map[int64]time.Time, *move, error) {
	m := &move{from: s.master.clone(), to: next, oldKeys: keySet{}, newKeys: keySet{}}
	m.clock = clockOf(next.LocalStart) - clockOf(m.from.LocalStart)
	if days := span.DateOf(next.LocalStart).UTC().Sub(span.DateOf(m.from.LocalStart).UTC()); days.Abs() < farShift {
		m.days = days
	}
	if err := m.expand(s.reach(horizon)); err != nil {
		return nil, nil, err
	}
	for _, override := range given.Overrides {
		m.newKeys.add(override.RecurrenceID)
	}
	keys := slices.Clone(s.master.Exdates)
	for _, row := range s.liveRows() {
		keys = append(keys, row.RecurrenceID)
	}
	for i := range s.overrides {
		keys = append(keys, *s.overrides[i].RecurrenceID)
	}
	return m.match(sortedInstants(keys)), m, nil
}

// records are the dates, under their new keys, that people were booked for and that have begun. They are the record of
// who came, and keep their times whatever the file says.
func (s *series) records(next Event, matches map[int64]time.Time, now time.Time) ([]Event, error) {
	var records []Event
	for _, row := range s.liveRows() {
		key := matches[row.RecurrenceID.Unix()]
		if row.Taken == 0 || row.StartsAt.After(now) && (key.After(now) || key.Equal(row.RecurrenceID)) {
			continue
		}
		if s.isSingle() && next.RRule == "" {
			if !next.StartsAt.Equal(row.StartsAt) {
				return nil, fault.BadField("start", i18n.T("event.past_is_fixed"))
			}
			continue
		}
		record := s.dateAsEvent(row.RecurrenceID)
		record.RecurrenceID = &key
		records = append(records, record)
	}
	return records, nil
}

// carryOverrides keeps the overrides that the file has too, and those that give a date its own place, coach or size.
func (s *series) carryOverrides(given ical.Event, old Event, matches map[int64]time.Time, newKeys keySet, records []Event) {
	wanted := keySet{}
	for _, override := range given.Overrides {
		wanted.add(override.RecurrenceID)
	}
	for _, record := range records {
		wanted.add(*record.RecurrenceID)
	}
	var kept []Event
	for _, override := range s.overrides {
		key := matches[override.RecurrenceID.Unix()]
		isArrangedHere := override.IsPublic != old.IsPublic || revision{old, override}.changesArrangements()
		if !wanted.has(key) && (!isArrangedHere || !newKeys.has(key)) {
			s.dropped = append(s.dropped, override.ID)
			continue
		}
		override.RecurrenceID, override.Title, override.Description = &key, s.master.Title, s.master.Description
		copyTimes(&override, &s.master)
		override.moveTo(s.master.wallOf(key), s.master.length())
		kept = append(kept, override)
	}
	s.overrides = kept
}
