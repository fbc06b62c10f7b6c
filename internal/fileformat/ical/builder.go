package ical

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// builder gathers one Event from its VEVENTs.
type builder struct {
	*reader
	source    *component // the master, or the override that stands in for it
	event     Event
	rule      recur.Rule
	overrides map[int64]Override // by recurrence id
	changed   instants           // the ids of those that a VEVENT has set, rather than added
	onward    []onward
}

func (b *builder) series() recur.Series {
	return recur.Series{Rule: b.rule, Start: b.event.LocalStart, Zone: b.event.Zone}
}

func (b *builder) override(id time.Time, d Details) { b.overrides[id.Unix()] = Override{id, d} }

func (b *builder) start(d Details) {
	d.Title = cmp.Or(d.Title, b.Untitled)
	b.event = Event{Details: d, Sequence: sequenceOf(b.source), Line: b.source.line}
}

func (b *builder) startFromMaster() error {
	d, err := b.details(b.source)
	if err != nil {
		return err
	}
	b.start(d)
	if err := b.readRule(); err != nil {
		return err
	}
	if err := b.eachValue("RDATE", b.addDate); err != nil {
		return err
	}
	return b.eachValue("EXDATE", b.excludeDate)
}

// startFromOverride stands in for a missing master with the date that an override replaces, so that only the
// overrides show. Some programs list the other dates that the change is for in the override itself.
func (b *builder) startFromOverride(event *component, id moment, d Details, isOnward bool) error {
	b.source = event
	b.start(d)
	if err := b.eachValue("RDATE", b.addDate); err != nil {
		return err
	}
	delete(b.overrides, d.Start.Unix())
	for _, listed := range b.overrides { // They are given at their new times, so a change for later dates must not move them.
		b.changed.add(listed.RecurrenceID)
	}
	b.event.Details, b.event.IsPartial = b.event.at(b.instancesAt(id)[0]), true
	if !isOnward {
		return nil
	}
	return b.readRule()
}

// eachValue reads every item of the lists that the master has under a name. After a slash comes a period's end.
func (b *builder) eachValue(name string, use func(p property, m moment, periodEnd string) error) error {
	for _, p := range b.source.all(name) {
		zoneName, values := p.timeValues()
		for _, value := range values {
			if strings.TrimSpace(value) == "" {
				continue
			}
			start, periodEnd, _ := strings.Cut(value, "/")
			m, err := b.momentIn(b.source, p, zoneName, start)
			if err == nil {
				err = use(p, m, periodEnd)
			}
			if err != nil {
				return err
			}
			if len(b.overrides) > recur.MaxDates || len(b.event.Exdates) > recur.MaxDates {
				return &problem{p.line, i18n.N("ical.too_many_dates", recur.MaxDates)}
			}
		}
	}
	return nil
}

// instancesAt is the starts that m refers to: at least one, and more only for a date in a rule with several a day.
func (b *builder) instancesAt(m moment) []recur.Instance {
	zone := b.event.Zone
	switch {
	case b.event.AllDay:
		day := b.zones.dateOf(m)
		return []recur.Instance{{Wall: day.UTC(), At: day.At(0, zone)}}
	case !m.isDate:
		at := m.instant(zone)
		return []recur.Instance{{Wall: span.Wall(at, zone), At: at}}
	}
	series, day := b.series(), span.DateOf(m.wall).In(zone)
	series.Rule = series.Rule.WithoutEnd() // A COUNT would have to be walked from the start each time.
	if found, _ := series.Between(day.Start, day.End, recur.MaxDates); len(found) > 0 {
		return found
	}
	wall := m.wall.Add(b.event.LocalStart.Sub(span.DateOf(b.event.LocalStart).UTC()))
	return []recur.Instance{{Wall: wall, At: span.Resolve(wall, zone)}}
}

// datesNamedBy is instancesAt for a time that should be one of the event's dates. Outlook names a date by its midnight.
func (b *builder) datesNamedBy(m moment) []recur.Instance {
	named := b.instancesAt(m)
	if m.isDate || b.event.AllDay || b.hasDate(named[0].At) {
		return named
	}
	day := moment{wall: named[0].Wall, isDate: true}
	if !m.isUTC && m.isMidnight() { // It may be another zone's.
		day.wall = m.wall
	}
	if !day.isMidnight() {
		return named
	}
	if onThatDay := b.instancesAt(day); len(onThatDay) == 1 && b.hasDate(onThatDay[0].At) {
		return onThatDay
	}
	return named
}

func (b *builder) addDate(p property, m moment, periodEnd string) error {
	date := b.event.at(b.instancesAt(m)[0])
	if periodEnd != "" {
		date.AllDay, date.Start = false, m.instant(date.Zone)
		date = date.in(date.Zone)
		if length, isDuration := parseDuration(periodEnd); isDuration {
			date.End = length.after(m.wall, cmp.Or(m.zone, date.Zone))
		} else if end, isTime := parseMoment(periodEnd, m.zone); isTime {
			date.End = end.instant(date.Zone)
		} else {
			return badValue(p, periodEnd)
		}
		if date.Span().IsEmpty() {
			return &problem{p.line, i18n.T("ical.ends_before_start")}
		}
	}
	if date.Start.Year() < fault.FirstYear || date.End.Year() > fault.LastYear {
		return yearProblem(p)
	}
	b.room--
	b.override(date.Start, date)
	return nil
}

func (b *builder) excludeDate(_ property, m moment, _ string) error {
	for _, instance := range b.datesNamedBy(m) {
		b.event.Exdates = append(b.event.Exdates, instance.At)
	}
	return nil
}

func (b *builder) applyOverride(event *component) error {
	p, _ := event.find("RECURRENCE-ID")
	m, err := b.moment(event, p)
	if err != nil {
		return err
	}
	d := Details{Status: Cancelled}
	if !isCancelled(event) {
		if d, err = b.details(event); err != nil {
			return err
		}
	}
	isOnward := strings.Contains(strings.ToUpper(p.content), "THISANDFUTURE")
	if b.source == nil {
		if d.Status == Cancelled { // There is no such date to remove.
			return nil
		}
		if err := b.startFromOverride(event, m, d, isOnward); err != nil {
			b.source = nil
			return err
		}
	}
	d.Title = cmp.Or(d.Title, b.event.Title)
	b.event.Sequence = max(b.event.Sequence, sequenceOf(event))
	date := b.datesNamedBy(m)[0]
	if !b.event.IsPartial && d.Status != Cancelled && !b.hasDate(date.At) {
		b.warn(event, p.line, i18n.T("ical.replaces_nothing"))
	}
	b.override(date.At, d)
	b.changed.add(date.At)
	if isOnward {
		b.onward = append(b.onward, onward{d, date, event})
	}
	return nil
}

// hasDate ignores the rule's end: a program that shortens a series often leaves the later changes in the file.
func (b *builder) hasDate(at time.Time) bool {
	series := b.series()
	series.Rule = series.Rule.WithoutEnd()
	_, isInRule := instanceAt(series, at)
	_, isAdded := b.overrides[at.Unix()]
	return isInRule || isAdded || at.Equal(b.event.Start)
}

func (b *builder) finish() (Event, error) {
	if err := b.applyOnward(); err != nil {
		return Event{}, err
	}
	if err := b.settleZone(); err != nil {
		return Event{}, err
	}
	event := b.event
	event.RRule = b.rule.String()
	excluded := setOf(event.Exdates)
	for _, override := range slices.SortedFunc(maps.Values(b.overrides), byRecurrenceID) {
		if override.Status == Cancelled {
			event.Exdates = append(event.Exdates, override.RecurrenceID)
		} else if !excluded.has(override.RecurrenceID) {
			if !isIANA(override.Zone) {
				override.Details = override.in(event.Zone)
			}
			event.Overrides = append(event.Overrides, override)
		}
	}
	event.Exdates = sortedInstants(event.Exdates)
	return event, nil
}
