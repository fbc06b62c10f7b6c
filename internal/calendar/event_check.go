package calendar

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

const (
	maxParticipants = 100_000
	maxEventDays    = 366

	// MaxLeadMinutes bounds every rule that counts back from an event's start.
	MaxLeadMinutes = 366 * 24 * 60
)

// Check tidies the event and adds what is wrong with it to check. An inactive resource, a former coach or no length
// may stay only where before already had it.
func (e *Event) Check(check *fault.Check, f Facilities, before Event) {
	e.Title = check.Line("title", e.Title, maxTitleLength)
	e.Description = check.Paragraphs("description", e.Description, maxDescriptionLength)
	colors := Colors{e.Color, e.BackgroundColor}.checked(check)
	e.Color, e.BackgroundColor = colors.Text, colors.Background
	e.checkTimes(check, !before.StartsAt.IsZero() && before.StartsAt.Equal(before.EndsAt))
	e.checkRule(check)
	e.checkLessons(check)
	e.checkBooking(check)
	e.checkAges(check)

	e.ResourceIDs = sortedIDs(e.ResourceIDs)
	for _, id := range e.ResourceIDs {
		if resource := f.Resource(id); resource == nil {
			check.Fail("resource_ids", i18n.T("event.unknown_resource"))
		} else if !resource.IsActive && !slices.Contains(before.ResourceIDs, id) {
			check.Fail("resource_ids", i18n.T("event.inactive_resource", "name", resource.Title))
		}
	}
	if e.CoachID != nil && f.CoachName(e.CoachID) == "" && !same(e.CoachID, before.CoachID) {
		check.Fail("coach_id", i18n.T("event.unknown_coach"))
	}
}

func (e *Event) checkTimes(check *fault.Check, mayTakeNoTime bool) {
	zone := check.Zone("timezone", e.Timezone)
	e.Timezone = zone.String()
	if check.Failed("start") || check.Failed("end") {
		return
	}
	check.Year("start", e.StartsAt.Year())
	check.Year("end", e.EndsAt.Year())
	e.StartsAt, e.EndsAt, e.LocalStart = e.StartsAt.Truncate(time.Second), e.EndsAt.Truncate(time.Second), e.LocalStart.Truncate(time.Second)
	if e.AllDay && !e.EndsAt.Before(e.StartsAt) {
		first, last := span.DateOf(e.StartsAt.In(zone)), span.DateOf(e.EndsAt.Add(-time.Second).In(zone))
		e.SetWallTimes(first.UTC(), (max(first, last) + 1).UTC())
	}
	switch {
	case e.EndsAt.Before(e.StartsAt), e.Span().IsEmpty() && !mayTakeNoTime:
		check.Fail("end", i18n.T("event.ends_before_start"))
	case e.length() > maxEventDays*24*time.Hour:
		check.Fail("end", i18n.N("event.too_long", maxEventDays))
	}
}

func (e *Event) checkRule(check *fault.Check) {
	if len(e.Exdates) > recur.MaxDates {
		check.Fail("exdates", i18n.N("invalid.too_many", recur.MaxDates))
	}
	e.Exdates = sortedInstants(e.Exdates)
	e.RRule = strings.TrimSpace(e.RRule)
	if e.RRule == "" {
		return
	}
	rule, err := recur.Parse(e.RRule)
	if err != nil {
		check.Include("rrule", fault.As(err))
		return
	}
	e.RRule = rule.String()
}

func (e *Event) checkBooking(check *fault.Check) {
	fault.OneOf(check, "event_type", e.EventType, EventTypes...)
	fault.OneOf(check, "registration_type", e.RegistrationType, PerInstance, PerSeries)
	if e.MaxParticipants != nil {
		check.Between("max_participants", *e.MaxParticipants, 1, maxParticipants)
	}
	checkLead(check, "opens_before_min", e.OpensBeforeMin)
	checkLead(check, "closes_before_min", e.ClosesBeforeMin)
	checkLead(check, "free_cancel_min", e.FreeCancelMin)
	if e.OpensBeforeMin != nil && *e.OpensBeforeMin <= *cmp.Or(e.ClosesBeforeMin, new(0)) {
		check.Fail("opens_before_min", i18n.T("event.opens_after_closing"))
	}
	if e.IsHire && (e.RRule != "" || e.IsPublic || !e.IsBlocking || !same(e.MaxParticipants, new(1))) {
		check.Fail("event_type", i18n.T("event.hire_is_fixed"))
	}
	if e.IsHire && len(e.ResourceIDs) == 0 {
		check.Fail("resource_ids", i18n.T("event.hire_needs_resource"))
	}
	if e.EventType == Block && e.IsPublic {
		check.Fail("is_public", i18n.T("event.block_is_private"))
	}
	if e.EventType == CoachingSlot && e.RegistrationType == PerSeries {
		check.Fail("registration_type", i18n.T("event.slot_is_single"))
	}
}

func (e *Event) checkAges(check *fault.Check) {
	if e.MinAge != nil {
		check.Between("min_age", *e.MinAge, 0, account.MaxAge)
	}
	if e.MaxAge != nil {
		check.Between("max_age", *e.MaxAge, 0, account.MaxAge)
	}
	if e.MinAge != nil && e.MaxAge != nil && *e.MaxAge < *e.MinAge {
		check.Fail("max_age", i18n.T("event.ages_reversed"))
	}
}

func checkLead(check *fault.Check, path string, minutes *int) {
	if minutes != nil {
		check.Between(path, *minutes, 0, MaxLeadMinutes)
	}
}

// checkDates refuses a rule that gives no date, or too many before the horizon.
func (e *Event) checkDates(horizon time.Time) error {
	recurrence, recurs := e.Recurrence()
	if !recurs {
		return nil
	}
	err := recurrence.Validate()
	if err == nil {
		_, err = e.instances(horizon, recur.MaxDates/len(e.LessonsFrom(e.StartsAt)))
	}
	if refusal := fault.As(err); refusal != nil {
		return refusal.At("rrule")
	}
	return err
}

// instances lists the starts that the event's rule gives before until, exdates included. A single event has one,
// however far ahead.
func (e *Event) instances(until time.Time, limit int) ([]recur.Instance, error) {
	recurrence, recurs := e.Recurrence()
	if !recurs {
		return []recur.Instance{{Wall: e.LocalStart, At: e.StartsAt}}, nil
	}
	return recurrence.Between(e.StartsAt.AddDate(0, 0, -1), until, limit)
}

// allInstances is instances for a rule that ends.
func (e *Event) allInstances() ([]recur.Instance, error) {
	return e.instances(span.NewDate(fault.LastYear+1, time.January, 1).UTC(), maxDerivedDates)
}

// sortedIDs returns a copy without repeats, which is never nil.
func sortedIDs(ids []uuid.UUID) []uuid.UUID {
	sorted := append([]uuid.UUID{}, ids...)
	slices.SortFunc(sorted, func(a, b uuid.UUID) int { return bytes.Compare(a[:], b[:]) })
	return slices.Compact(sorted)
}

func sortedInstants(instants []time.Time) []time.Time {
	sorted := make([]time.Time, len(instants))
	for i, t := range instants {
		sorted[i] = t.UTC().Truncate(time.Second)
	}
	slices.SortFunc(sorted, time.Time.Compare)
	return slices.CompactFunc(sorted, time.Time.Equal)
}

// same compares two optional values.
func same[T comparable](a, b *T) bool { return a == b || a != nil && b != nil && *a == *b }

// CheckSchedule is the part of Check that a preview of the dates needs. It returns all that check then holds.
func (e *Event) CheckSchedule(check *fault.Check) error {
	e.checkTimes(check, false)
	e.checkRule(check)
	if err := check.Err(); err != nil {
		return err
	}
	return e.checkDates(e.StartsAt)
}
