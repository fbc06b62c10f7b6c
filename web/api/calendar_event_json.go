package api

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/span"
	"dayloom/web/request"
)

// eventDetails are the fields that go in and come out alike.
type eventDetails struct {
	Title            string                    `json:"title"`
	Description      string                    `json:"description"`
	Timezone         string                    `json:"timezone"`
	AllDay           bool                      `json:"all_day"`
	RRule            *string                   `json:"rrule"`
	ResourceIDs      []uuid.UUID               `json:"resource_ids"`
	CoachID          *uuid.UUID                `json:"coach_id"`
	EventType        calendar.EventType        `json:"event_type"`
	RegistrationType calendar.RegistrationType `json:"registration_type"`
	IsBlocking       bool                      `json:"is_blocking"`
	IsPublic         bool                      `json:"is_public"`
	MaxParticipants  *int                      `json:"max_participants"`
	OpensBeforeMin   *int                      `json:"opens_before_min"`
	ClosesBeforeMin  *int                      `json:"closes_before_min"`
	FreeCancelMin    *int                      `json:"free_cancel_min"`
	ProductID        *uuid.UUID                `json:"product_id"`
	CreditCost       *int                      `json:"credit_cost"`
	CreditPackID     *uuid.UUID                `json:"credit_pack_id"`
	MembersOnly      bool                      `json:"members_only"`
	MinAge           *int                      `json:"min_age"`
	MaxAge           *int                      `json:"max_age"`
	LessonMin        *int                      `json:"lesson_min"`
	GapMin           *int                      `json:"gap_min"`
	calendar.Colors
}

// own copies an optional value, because decoding writes through pointers.
func own[T any](value *T) *T {
	if value == nil {
		return nil
	}
	return new(*value)
}

func detailsOf(e *calendar.Event) eventDetails {
	details := eventDetails{
		Title: e.Title, Description: e.Description, Timezone: e.Timezone, AllDay: e.AllDay,
		ResourceIDs: append([]uuid.UUID{}, e.ResourceIDs...), CoachID: own(e.CoachID),
		EventType: e.EventType, RegistrationType: e.RegistrationType, IsBlocking: e.IsBlocking, IsPublic: e.IsPublic,
		MaxParticipants: own(e.MaxParticipants), OpensBeforeMin: own(e.OpensBeforeMin), ClosesBeforeMin: own(e.ClosesBeforeMin),
		FreeCancelMin: own(e.FreeCancelMin), Colors: calendar.Colors{Text: e.Color, Background: e.BackgroundColor},
		ProductID: own(e.ProductID), CreditCost: own(e.CreditCost), CreditPackID: own(e.CreditPackID), MembersOnly: e.MembersOnly,
		MinAge: own(e.MinAge), MaxAge: own(e.MaxAge), LessonMin: own(e.LessonMin), GapMin: own(e.GapMin),
	}
	if e.RRule != "" {
		details.RRule = new(e.RRule)
	}
	return details
}

func (d eventDetails) applyTo(e *calendar.Event) {
	e.Title, e.Description, e.Timezone, e.AllDay = d.Title, d.Description, d.Timezone, d.AllDay
	e.RRule, e.ResourceIDs, e.CoachID = *cmp.Or(d.RRule, new("")), d.ResourceIDs, d.CoachID
	e.EventType, e.RegistrationType, e.IsBlocking, e.IsPublic = d.EventType, d.RegistrationType, d.IsBlocking, d.IsPublic
	e.MaxParticipants, e.OpensBeforeMin, e.ClosesBeforeMin, e.FreeCancelMin = d.MaxParticipants, d.OpensBeforeMin, d.ClosesBeforeMin, d.FreeCancelMin
	e.ProductID, e.CreditCost, e.CreditPackID, e.MembersOnly = d.ProductID, d.CreditCost, d.CreditPackID, d.MembersOnly
	e.MinAge, e.MaxAge = d.MinAge, d.MaxAge
	e.LessonMin, e.GapMin = d.LessonMin, d.GapMin
	e.Color, e.BackgroundColor = d.Text, d.Background
}

type eventJSON struct {
	ID            uuid.UUID   `json:"id"`
	UID           string      `json:"uid"`
	ParentEventID *uuid.UUID  `json:"parent_event_id"`
	RecurrenceID  *time.Time  `json:"recurrence_id"`
	Start         time.Time   `json:"start"`
	End           time.Time   `json:"end"`
	Exdates       []time.Time `json:"exdates"`
	CreatedBy     *uuid.UUID  `json:"created_by"`
	Version       int         `json:"version"`
	DeletedAt     *time.Time  `json:"deleted_at"`
	eventDetails
}

func eventOf(e calendar.Event) eventJSON {
	return eventJSON{
		ID: e.ID, UID: e.UID, ParentEventID: e.ParentEventID, RecurrenceID: e.RecurrenceID, Start: e.StartsAt, End: e.EndsAt,
		Exdates: append([]time.Time{}, e.Exdates...), CreatedBy: e.CreatedBy, Version: e.Version, DeletedAt: e.DeletedAt, eventDetails: detailsOf(&e),
	}
}

// eventRequest holds what matters by being there or not. Its times are text, so that each can be refused by name.
type eventRequest struct {
	UID       string     `json:"uid"`
	Start     *string    `json:"start"`
	End       *string    `json:"end"`
	Exdates   *[]string  `json:"exdates"`
	RRule     *string    `json:"rrule"`
	IsPublic  *bool      `json:"is_public"`
	ProductID *uuid.UUID `json:"product_id"`
	LessonMin *int       `json:"lesson_min"`
}

// draftOf changes the fields that the body has.
func draftOf(body request.Body) calendar.Draft {
	return func(e *calendar.Event, check *fault.Check) {
		var given eventRequest
		details, before := detailsOf(e), *e
		request.Decode(body, &details, check)
		request.Decode(body, &given, check)
		details.applyTo(e)
		e.Timezone = cmp.Or(strings.TrimSpace(e.Timezone), before.Timezone)
		e.ExactRule = given.RRule != nil
		if given.IsPublic == nil && e.EventType == calendar.Block {
			e.IsPublic = false
		}
		if given.ProductID == nil && e.EventType == calendar.Block {
			e.ProductID = nil
		}
		if given.LessonMin == nil && e.EventType != calendar.CoachingSlot {
			e.LessonMin = nil
		}
		if e.ID == uuid.Nil {
			e.UID = check.OptionalLine("uid", given.UID, 255)
		}
		given.applyTimes(e, before, check)
		if given.Exdates != nil {
			e.Exdates = make([]time.Time, 0, len(*given.Exdates))
			for i, text := range *given.Exdates {
				e.Exdates = append(e.Exdates, readExdate(check, fmt.Sprintf("exdates[%d]", i), text, e)...)
			}
		}
	}
}

// applyTimes keeps the length when only the start is given, and the wall clock when only the zone is.
func (given eventRequest) applyTimes(e *calendar.Event, before calendar.Event, check *fault.Check) {
	isNew := before.StartsAt.IsZero()
	if !isNew && given.Start == nil && given.End == nil {
		if e.Timezone != before.Timezone {
			e.SetWallTimes(before.LocalStart, span.Wall(before.EndsAt, before.Zone()))
		}
		return
	}
	times := before.Span()
	if given.Start != nil || isNew {
		times.Start = readTime(check, "start", *cmp.Or(given.Start, new("")), e)
		times.End = times.Start.Add(before.Span().Duration())
	}
	if given.End != nil || isNew {
		times.End = readTime(check, "end", *cmp.Or(given.End, new("")), e)
	}
	e.SetTimes(times)
}

// readTime also takes a date for an all-day event, or a midnight in any offset, as that date in the event's zone.
func readTime(check *fault.Check, path, text string, e *calendar.Event) time.Time {
	if e.AllDay {
		day, clock, _ := strings.Cut(text, "T")
		if date, err := span.ParseDate(day); err == nil && (clock == "" || strings.HasPrefix(clock, "00:00:00")) {
			return date.At(0, e.Zone())
		}
	}
	return check.Instant(path, text)
}

// readExdate also takes a date, for the starts that the series has on it.
func readExdate(check *fault.Check, path, text string, e *calendar.Event) []time.Time {
	date, err := span.ParseDate(text)
	if err != nil {
		return []time.Time{readTime(check, path, text, e)}
	}
	start := span.Resolve(date.UTC().Add(e.LocalStart.Sub(span.DateOf(e.LocalStart).UTC())), e.Zone())
	return each(e.LessonsFrom(start), func(lesson span.Span) time.Time { return lesson.Start })
}
