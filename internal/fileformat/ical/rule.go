package ical

import (
	"slices"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

// endOfTime is past every date that the calendar can store.
var endOfTime = time.Date(fault.LastYear+1, time.January, 1, 0, 0, 0, 0, time.UTC)

func (b *builder) readRule() error {
	if p, exists := b.source.find("EXRULE"); exists {
		return &problem{p.line, i18n.T("ical.several_rules")}
	}
	p, exists := b.source.find("RRULE")
	if !exists {
		return nil
	}
	text := p.text()
	if slices.ContainsFunc(b.source.all("RRULE"), func(other property) bool { return other.text() != text && other.text() != "" }) {
		return &problem{p.line, i18n.T("ical.several_rules")}
	}
	if err := b.parseRule(text); err != nil {
		return &problem{p.line, fault.As(err).Text}
	}
	b.keepStart()
	return nil
}

// parseRule forgives what programs add to the standard: parts of their own, empty ones, and two ends.
func (b *builder) parseRule(text string) (err error) {
	var pattern []string
	var count, until string
	for part := range strings.SplitSeq(strings.ToUpper(strings.Join(strings.Fields(text), "")), ";") {
		switch name, value, _ := strings.Cut(part, "="); {
		case value == "" && part != name, strings.HasPrefix(name, "X-"), part == "RSCALE=GREGORIAN", part == "COUNT=-1":
		case b.event.AllDay && (name == "BYHOUR" || name == "BYMINUTE" || name == "BYSECOND"): // as the standard says
		case name == "COUNT":
			count = ";" + part
		case name == "UNTIL":
			until = ";UNTIL=" + b.tidyUntil(value)
		default:
			pattern = append(pattern, part)
		}
	}
	base := strings.Join(pattern, ";")
	if count == "" || until == "" {
		b.rule, err = recur.Parse(base + count + until)
		return err
	}
	byDate, err := recur.Parse(base + until)
	if err != nil {
		return err
	}
	if b.rule, err = recur.Parse(base + count); err != nil {
		return err
	}
	last, _ := byDate.Until(b.event.Zone)
	if dates, _ := b.series().Between(b.event.Start, last.Add(time.Second), recur.MaxDates); len(dates) < b.rule.Count() {
		b.rule = byDate
	}
	return nil
}

// tidyUntil ends an all-day series on a date, which an instant would move by a day in some clubs' zones.
func (b *builder) tidyUntil(value string) string {
	m, isValid := parseMoment(value, nil)
	switch {
	case !isValid:
		return value
	case m.isDate || b.event.AllDay:
		return b.zones.dateOf(m).UTC().Format(dateLayout)
	case m.isUTC:
		return m.wall.Format(instantLayout)
	}
	return m.wall.Format(wallLayout)
}

// keepStart makes DTSTART a date even if it misses the rule. It then counts as the first towards a COUNT.
func (b *builder) keepStart() {
	const yearsToLook = 30 // Every day of a year comes round to each weekday in 28.
	start := b.event.Start
	if _, matches := instanceAt(b.series(), start); matches {
		return
	}
	found, tooMany := b.series().Between(start, start.AddDate(yearsToLook, 0, 0), 1)
	if len(found) == 0 && tooMany == nil || b.rule.Count() == 1 {
		b.rule = recur.Rule{}
		return
	}
	if count := b.rule.Count(); count > 0 {
		b.rule = b.rule.WithCount(count - 1)
	}
	b.override(start, b.event.Details)
}

// horizon is how far dates are written out where a rule cannot stand for them.
func (b *builder) horizon() time.Time {
	const yearsAhead = 5
	if !b.rule.IsEndless() {
		return endOfTime
	}
	return slices.MaxFunc([]time.Time{b.Now, b.event.Start}, time.Time.Compare).AddDate(yearsAhead, 0, 0)
}

// settleZone replaces a zone that only the file knows by an IANA zone that agrees with it on the event's dates. If
// there is none, the dates are written out.
func (b *builder) settleZone() error {
	if isIANA(b.event.Zone) {
		return nil
	}
	instances, err := b.series().Between(b.event.Start, b.horizon(), recur.MaxDates)
	if err != nil {
		return &problem{b.source.line, fault.As(err).Text}
	}
	if zone := b.zones.agreeingWith(b.event.Zone, append(instances, b.event.first())); zone != nil {
		b.event.Zone = zone
		return nil
	}
	for _, instance := range instances {
		if _, isChanged := b.overrides[instance.At.Unix()]; !isChanged && !instance.At.Equal(b.event.Start) {
			b.room--
			b.override(instance.At, b.event.at(instance))
		}
	}
	if len(instances) > 0 {
		last := span.DateOf(instances[len(instances)-1].Wall)
		b.warn(b.source, b.source.line, func(l *i18n.Locale) string { return l.T("ical.written_out", "date", l.DayMonthYear(last)) })
	}
	b.event.Details, b.rule = b.event.in(b.Zone), recur.Rule{}
	return nil
}
