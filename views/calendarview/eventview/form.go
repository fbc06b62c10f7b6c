// Package eventview has the pages on which staff and coaches make and change events.
package eventview

import (
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
	"dayloom/views/recurview"
)

// Values are an event as its form shows it.
func Values(e calendar.Event) url.Values {
	values := url.Values{
		"title":             {e.Title},
		"description":       {e.Description},
		"event_type":        {string(e.EventType)},
		"registration_type": {string(e.RegistrationType)},
		"is_public":         {strconv.FormatBool(e.IsPublic)},
		"members_only":      {strconv.FormatBool(e.MembersOnly)},
		"is_blocking":       {strconv.FormatBool(e.IsBlocking)},
	}
	for name, number := range numbers(&e) {
		if *number != nil {
			values.Set(name, strconv.Itoa(**number))
		}
	}
	for _, id := range e.ResourceIDs {
		values.Add("resource_ids", id.String())
	}
	for name, id := range map[string]*uuid.UUID{"coach_id": e.CoachID, "product_id": e.ProductID, "credit_pack_id": e.CreditPackID} {
		if id != nil {
			values.Set(name, id.String())
		}
	}
	fillTimes(values, e)
	recurview.Fill(values, "", RecurrenceOf(e))
	return values
}

// RecurrenceOf has the event's start and zone even if it has no rule.
func RecurrenceOf(e calendar.Event) recur.Series {
	series, _ := e.Recurrence()
	series.Start, series.Zone = e.LocalStart, e.Zone()
	return series
}

// numbers are the event's optional whole numbers, by field name.
func numbers(e *calendar.Event) map[string]**int {
	return map[string]**int{
		"max_participants":  &e.MaxParticipants,
		"opens_before_min":  &e.OpensBeforeMin,
		"closes_before_min": &e.ClosesBeforeMin,
		"free_cancel_min":   &e.FreeCancelMin,
		"credit_cost":       &e.CreditCost,
		"lesson_min":        &e.LessonMin,
		"gap_min":           &e.GapMin,
		"min_age":           &e.MinAge,
		"max_age":           &e.MaxAge,
	}
}

// longestNight is how long an event may be that ends on the next day without saying so. An end time that would make it
// longer has most likely been left behind by a start that was moved.
const longestNight = 12 * time.Hour

func endsAtMidnight(start, end time.Time) bool {
	return end.Equal((span.DateOf(start) + 1).UTC()) && end.Sub(start) < 24*time.Hour
}

// fillTimes leaves the end date empty wherever the end time alone says it.
func fillTimes(values url.Values, e calendar.Event) {
	start, end := e.LocalStart, span.Wall(e.EndsAt, e.Zone())
	values.Set("timezone", e.Timezone)
	values.Set("all_day", strconv.FormatBool(e.AllDay))
	values.Set("date", span.DateOf(start).String())
	if e.AllDay {
		values.Set("start", "09:00")
		values.Set("end", "17:00")
		if last := span.DateOf(end) - 1; last != span.DateOf(start) {
			values.Set("end_date", last.String())
		}
		return
	}
	values.Set("start", span.TimeOfDayOf(start).String())
	values.Set("end", span.TimeOfDayOf(end).String())
	if end.Sub(start) > longestNight && span.DateOf(end) > span.DateOf(start) && !endsAtMidnight(start, end) {
		values.Set("end_date", span.DateOf(end).String())
	}
}

// Read is the posted form as a change to an event.
func Read(values url.Values, l *i18n.Locale) calendar.Draft {
	return func(e *calendar.Event, check *fault.Check) {
		e.Title, e.Description = values.Get("title"), values.Get("description")
		e.EventType = calendar.EventType(values.Get("event_type"))
		e.RegistrationType = calendar.PerInstance
		if e.EventType == calendar.Bookable && values.Get("registration_type") == string(calendar.PerSeries) {
			e.RegistrationType = calendar.PerSeries
		}
		// The form hides what does not apply to a type, and a hidden field must not get it refused.
		isBooked := e.EventType != calendar.Block
		e.IsPublic = isBooked && values.Get("is_public") == "true"
		e.IsBlocking = values.Get("is_blocking") == "true"
		for name, number := range numbers(e) {
			*number = nil
			if isBooked && strings.TrimSpace(values.Get(name)) != "" {
				*number = new(check.WholeNumber(name, values.Get(name), l))
			}
		}
		if e.EventType != calendar.CoachingSlot || values.Get("all_day") == "true" {
			e.LessonMin, e.GapMin = nil, nil
		}
		e.ProductID, e.CreditPackID, e.MembersOnly = nil, nil, false
		if isBooked {
			e.ProductID, e.CreditPackID = optionalID(values.Get("product_id")), optionalID(values.Get("credit_pack_id"))
			e.MembersOnly = values.Get("members_only") == "true"
		}
		e.Color, e.BackgroundColor = "", ""
		if values.Get("own_colors") == "true" {
			e.Color, e.BackgroundColor = values.Get("color"), values.Get("background_color")
		}
		e.ResourceIDs, e.CoachID = nil, optionalID(values.Get("coach_id"))
		for _, text := range values["resource_ids"] {
			if id := optionalID(text); id != nil {
				e.ResourceIDs = append(e.ResourceIDs, *id)
			}
		}
		ReadSchedule(values, e, l, check)
	}
}

// optionalID turns a malformed id into one that names nothing.
func optionalID(text string) *uuid.UUID {
	if text == "" {
		return nil
	}
	id, _ := uuid.Parse(text)
	return &id
}

// ReadSchedule reads the times and the rule. Times that were not touched stay as stored, to the second.
func ReadSchedule(values url.Values, e *calendar.Event, l *i18n.Locale, check *fault.Check) {
	stored, shown := RecurrenceOf(*e), url.Values{}
	fillTimes(shown, *e)
	untouched := !e.StartsAt.IsZero() && e.AllDay == (values.Get("all_day") == "true")
	for _, name := range []string{"timezone", "date", "start", "end", "end_date"} {
		untouched = untouched && values.Get(name) == shown.Get(name)
	}
	if !untouched {
		readTimes(values, e, check)
	}
	if !check.Failed("date") {
		e.RRule, e.ExactRule = recurview.Read(values, "", span.DateOf(e.LocalStart), stored, l, check), true
	}
}

// readTimes takes an end time before the start for the next day's.
func readTimes(values url.Values, e *calendar.Event, check *fault.Check) {
	e.Timezone, e.AllDay = strings.TrimSpace(values.Get("timezone")), values.Get("all_day") == "true"
	first := check.Date("date", values.Get("date"))
	if check.Failed("date") {
		first = span.NewDate(2000, time.January, 1) // Any date, so that the other fields are still judged fairly.
	}
	last, hasEndDate := first, values.Get("end_date") != ""
	if hasEndDate {
		last = check.Date("end_date", values.Get("end_date"))
	}
	start, end := span.TimeOfDay(0), span.EndOfDay
	if !e.AllDay {
		start, end = check.TimeOfDay("start", values.Get("start")), check.TimeOfDay("end", values.Get("end"))
	}
	if last < first {
		check.Fail("end_date", i18n.T("event.ends_before_start"))
		last = first
	} else if !hasEndDate && end < start {
		last++
		if end > 0 && (span.EndOfDay-start+end).Duration() > longestNight {
			check.Fail("end", i18n.T("event.end_left_behind"))
		}
	}
	e.SetWallTimes(first.UTC().Add(start.Duration()), last.UTC().Add(end.Duration()))
}
