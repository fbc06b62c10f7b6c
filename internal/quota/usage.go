package quota

import (
	"cmp"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/i18n"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
)

// Hire is one that somebody holds, is a partner in, or asks for.
type Hire struct {
	span.Span
	ResourceIDs []uuid.UUID
}

// Usage is all that the quotas need to know of one person.
type Usage struct {
	Calendar pricing.Calendar
	TierIDs  []uuid.UUID
	Hires    []Hire
}

type amount struct {
	minutes, bookings int
}

// periodsSearched bounds the search for room. Nothing can be hired further ahead than so many days.
const periodsSearched = 367

func narrows(named, held []uuid.UUID) bool {
	return len(named) > 0 && !slices.ContainsFunc(held, func(id uuid.UUID) bool { return slices.Contains(named, id) })
}

// HoldsFor reports whether the quota is for somebody of this person's membership types.
func (u Usage) HoldsFor(q Quota) bool { return !narrows(q.TierIDs, u.TierIDs) }

// count adds up what lies inside the quota's hours. A hire that runs into the next period is a booking only in the one
// where its first such minute is.
func (u Usage) count(q Quota, period span.Span, hires ...Hire) (used amount) {
	for _, hire := range hires {
		if !hire.Overlaps(period) || narrows(q.ResourceIDs, hire.ResourceIDs) {
			continue
		}
		minutes := q.Hours.MinutesOf(hire.Clip(period), u.Calendar.Zone)
		used.minutes += minutes
		if minutes > 0 && q.Hours.MinutesOf(span.Span{Start: hire.Start, End: period.Start}, u.Calendar.Zone) == 0 {
			used.bookings++
		}
	}
	return used
}

func fits(q Quota, used, wanted amount) bool {
	hasMinutes := q.MaxMinutes == nil || wanted.minutes == 0 || used.minutes+wanted.minutes <= *q.MaxMinutes
	hasBookings := q.MaxBookings == nil || wanted.bookings == 0 || used.bookings+wanted.bookings <= *q.MaxBookings
	return hasMinutes && hasBookings
}

// Refusal says what is used and when there is room again. It is nil if the hire fits the quota.
func (u Usage) Refusal(q Quota, hire Hire) i18n.Text {
	if !u.HoldsFor(q) {
		return nil
	}
	period := u.Calendar.Period(q.Per, hire.Start)
	for ; period.Start.Before(hire.End); period = u.Calendar.Period(q.Per, period.End) {
		used, wanted := u.count(q, period, u.Hires...), u.count(q, period, hire)
		if !fits(q, used, wanted) {
			return u.refusal(q, period, used, wanted)
		}
	}
	return nil
}

func (u Usage) refusal(q Quota, period span.Span, used, wanted amount) i18n.Text {
	if !fits(q, amount{}, wanted) {
		return func(l *i18n.Locale) string { return l.T("quota.too_long", "limit", Describe(l, q, u.Calendar)) }
	}
	room := period
	for range periodsSearched {
		if room = u.Calendar.Period(q.Per, room.End); fits(q, u.count(q, room, u.Hires...), wanted) {
			break
		}
	}
	return func(l *i18n.Locale) string {
		return l.T("quota.used_up", "limit", Describe(l, q, u.Calendar), "used", words(l, q, used), "dates", u.dates(l, period),
			"date", l.Date(span.DateOf(room.Start.In(u.Calendar.Zone))))
	}
}

// Left says what remains of a quota in the period that a time lies in.
func (u Usage) Left(l *i18n.Locale, q Quota, at time.Time) string {
	period := u.Calendar.Period(q.Per, at)
	used, limit := u.count(q, period, u.Hires...), limitOf(q)
	left := amount{max(0, limit.minutes-used.minutes), max(0, limit.bookings-used.bookings)}
	return l.T("quota.left", "limit", Describe(l, q, u.Calendar), "left", words(l, q, left), "dates", u.dates(l, period))
}

func (u Usage) dates(l *i18n.Locale, period span.Span) string {
	return l.DateRange(period.Days(u.Calendar.Zone))
}

func limitOf(q Quota) amount {
	return amount{*cmp.Or(q.MaxMinutes, new(0)), *cmp.Or(q.MaxBookings, new(0))}
}

// words gives an amount in the units that the quota counts.
func words(l *i18n.Locale, q Quota, a amount) string {
	var parts []string
	if q.MaxMinutes != nil {
		parts = append(parts, l.Duration(time.Duration(a.minutes)*time.Minute))
	}
	if q.MaxBookings != nil {
		parts = append(parts, l.N("quota.bookings", a.bookings))
	}
	return l.List(parts)
}

// Describe gives the limit and its hours: "2 h a week (Mon–Fri, 18:00–22:00)".
func Describe(l *i18n.Locale, q Quota, c pricing.Calendar) string {
	limit := l.T("per.each_"+string(q.Per), "amount", words(l, q, limitOf(q)))
	if hours := q.Hours.Describe(l, c.FirstWeekday); hours != "" {
		return limit + " (" + hours + ")"
	}
	return limit
}
