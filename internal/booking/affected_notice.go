package booking

import (
	"slices"
	"strings"

	"dayloom/internal/calendar"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// noticeFor words all that a change means for one person as one notice. It is false if there is nothing to say.
func (a *affectedBookings) noticeFor(person *Affected) (notify.Notice, bool) {
	var parts []notify.Notice
	var titles []string
	var registrations []Registration
	for _, section := range []struct {
		kind  noticeKind
		dates []AffectedDate
	}{
		{calledOffNotice, person.Cancelled},
		{movedNotice, person.Moved},
		{newCoachNotice, person.NewCoach},
		{backOnNotice, person.restored},
		{addedNotice, person.added},
		{calledOffNotice, person.asCoach.cancelled},
		{coachMovedNotice, person.asCoach.moved},
		{coachGainedNotice, person.asCoach.gained},
		{coachLostNotice, person.asCoach.lost},
	} {
		if len(section.dates) == 0 {
			continue
		}
		parts = append(parts, a.section(section.kind, section.dates))
		titles = appendTitles(titles, section.dates)
		for _, date := range section.dates {
			registrations = append(registrations, date.Registration)
		}
	}
	if len(parts) == 0 {
		return notify.Notice{}, false
	}
	notice := parts[0]
	notice.UserID = person.UserID
	notice.Attach = a.service.calendarFiles(a.tx, registrations...)
	if len(parts) > 1 {
		notice.Subject = i18n.T("notice.changed_subject", "title", listTitles(titles))
	}
	notice.Body = func(l *i18n.Locale) string {
		var paragraphs []string
		for _, part := range parts {
			paragraphs = append(paragraphs, part.Body(l))
		}
		return strings.Join(append(paragraphs, a.moneyMatters(l, person)...), "\n\n")
	}
	return notice, true
}

// moneyMatters are the sentences on what the change means for the person's money.
func (a *affectedBookings) moneyMatters(l *i18n.Locale, person *Affected) []string {
	var sentences []string
	switch {
	case person.PriceChange > 0:
		sentences = append(sentences, l.T("notice.price_up", "amount", l.Money(person.PriceChange, person.Currency)))
	case person.PriceChange < 0:
		sentences = append(sentences, l.T("notice.price_down", "amount", l.Money(-person.PriceChange, person.Currency)))
	}
	mayCancel := func(date AffectedDate) bool {
		return date.Registration.Status == Confirmed && date.After.StartsAt.After(a.tx.Now)
	}
	if slices.ContainsFunc(slices.Concat(person.Moved, person.NewCoach), mayCancel) {
		sentences = append(sentences, l.T("notice.may_cancel_free"))
	}
	return sentences
}

// section is the notice for the dates that changed in one way.
func (a *affectedBookings) section(kind noticeKind, dates []AffectedDate) notify.Notice {
	slices.SortStableFunc(dates, func(x, y AffectedDate) int { return x.Before.StartsAt.Compare(y.Before.StartsAt) })
	titles := appendTitles(nil, dates)
	lines := make([]i18n.Text, len(dates))
	for i, date := range dates {
		lines[i] = func(l *i18n.Locale) string {
			if len(titles) > 1 && !date.isHire {
				return date.Title + ": " + a.describe(l, date)
			}
			return a.describe(l, date)
		}
	}
	if !slices.ContainsFunc(dates, func(date AffectedDate) bool { return !date.isHire }) {
		kind = kind.forHire()
	}
	notice := kind.about(dates[0].Registration, a.actor.Club, listTitles(titles), dates[0].After, listOf(lines))
	notice.Body = WithReason(notice.Body, dates[0].After.CancelNote)
	return notice
}

// describe says when and where a date is, with what it was before if that differs, and its new coach if it has one.
func (a *affectedBookings) describe(l *i18n.Locale, date AffectedDate) string {
	whenAndWhere := func(o calendar.Occurrence) string {
		return strings.Join(append([]string{whenOf(a.actor.Club, o)(l)}, a.people.facilities.Titles(o.ResourceIDs)...), ", ")
	}
	line := whenAndWhere(date.After)
	if date.Moved() {
		line = whenAndWhere(date.Before) + " → " + line
	}
	if !date.HasNewCoach() {
		return line
	}
	if coach := a.people.facilities.CoachName(date.After.CoachID); coach != "" {
		return l.T("notice.with_coach", "date", line, "name", coach)
	}
	return l.T("notice.without_coach", "date", line)
}

func appendTitles(titles []string, dates []AffectedDate) []string {
	for _, date := range dates {
		if !slices.Contains(titles, date.Title) {
			titles = append(titles, date.Title)
		}
	}
	return titles
}

// listTitles keeps a subject short when a closure or an import touches many events.
func listTitles(titles []string) string {
	const shown = 3
	if len(titles) > shown {
		return strings.Join(titles[:shown], ", ") + ", …"
	}
	return strings.Join(titles, ", ")
}
