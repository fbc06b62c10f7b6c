package demo

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// stage is a demo club being filled. After its first error its methods do nothing, so a script reads as a plain list.
type stage struct {
	*Loader
	ctx    context.Context
	owner  club.Actor
	cast   map[string]club.Actor
	extras []club.Actor
	today  span.Date
	turn   int // which extra books next
	err    error
}

// do runs a step unless an earlier one failed.
func (st *stage) do(step func() error) {
	if st.err == nil {
		st.err = step()
	}
}

func hours(days, from, to string) calendar.HoursInput {
	return calendar.HoursInput{DaysOfWeek: strings.Fields(days), StartTime: from, EndTime: to}
}

// resources adds a type and one resource like template for each title.
func (st *stage) resources(kind calendar.ResourceTypeInput, template calendar.ResourceInput, titles ...string) []uuid.UUID {
	ids := make([]uuid.UUID, len(titles))
	st.do(func() error {
		saved, err := st.Calendar.SaveResourceType(st.ctx, st.owner, uuid.Nil, kind)
		template.ResourceTypeID, template.IsActive = saved.ID, true
		return err
	})
	for i, title := range titles {
		st.do(func() error {
			template.Title = title
			saved, err := st.Calendar.SaveResource(st.ctx, st.owner, uuid.Nil, template)
			ids[i] = saved.ID
			return err
		})
	}
	return ids
}

// weekly is a series that began two weeks ago.
type weekly struct {
	title, description string
	days               string // as in BYDAY
	at                 string
	minutes            int
	lesson             int // cuts a coach's hours into lessons of so many minutes
	weeks              int // 0 is endless
	on                 []uuid.UUID
	coach              string
	kind               calendar.EventType
	league, private    bool
	places             int
	colors             calendar.Colors
	price              *uuid.UUID
	credits            int
}

func (st *stage) add(w weekly) (event calendar.Event) {
	st.do(func() error {
		result, err := st.Bookings.CreateEvent(st.ctx, st.owner, func(e *calendar.Event, check *fault.Check) {
			first := st.today.AddDays(-14)
			start := first.UTC().Add(check.TimeOfDay("start", w.at).Duration())
			e.SetWallTimes(start, start.Add(time.Duration(w.minutes)*time.Minute))
			e.Title, e.Description, e.ResourceIDs, e.RRule = w.title, w.description, w.on, "FREQ=WEEKLY;BYDAY="+w.days
			e.EventType, e.Color, e.BackgroundColor = cmp.Or(w.kind, calendar.Bookable), w.colors.Text, w.colors.Background
			e.IsPublic = e.EventType != calendar.Block && !w.private
			if w.weeks > 0 {
				e.RRule += ";UNTIL=" + first.AddDays(7*w.weeks-1).UTC().Format("20060102")
			}
			if w.league {
				e.RegistrationType = calendar.PerSeries
			}
			if w.lesson > 0 {
				e.LessonMin = &w.lesson
			}
			if w.places > 0 {
				e.MaxParticipants = &w.places
			}
			e.ProductID, e.CreditCost = w.price, &w.credits
			if w.coach != "" {
				e.CoachID = new(st.cast[w.coach].User.ID)
			}
		}, booking.SaveOptions{})
		event = result.Event
		return err
	})
	return event
}

// next lists the event's next dates, from an hour on.
func (st *stage) next(event calendar.Event, count int) (dates []calendar.Occurrence) {
	st.do(func() error {
		toCome, err := st.DB.OccurrenceListToCome(st.ctx, event.RootID, st.DB.Now().Add(time.Hour))
		dates = toCome[:min(count, len(toCome))]
		return err
	})
	return dates
}

// book puts so many extras, and then the named cast, on each of the event's next dates, or in line for it.
func (st *stage) book(event calendar.Event, dates, extras int, cast ...string) {
	for _, date := range st.next(event, dates) {
		var people []club.Actor
		for range extras {
			st.turn++
			people = append(people, st.extras[st.turn%len(st.extras)])
		}
		for _, mailbox := range cast {
			people = append(people, st.cast[mailbox])
		}
		for _, person := range people {
			st.do(func() error {
				_, err := st.Bookings.Book(st.ctx, booking.Request{Party: booking.Self(person.User), OccurrenceID: date.ID, Waitlist: true})
				return err
			})
		}
		extras = extras * 2 / 3 // Later dates are emptier.
	}
}

// substitute gives the event's next date to another coach, which tells those who have booked it.
func (st *stage) substitute(event calendar.Event, coach string) {
	for _, date := range st.next(event, 1) {
		st.do(func() error {
			target := calendar.Target{EventID: date.EventID, Scope: calendar.This, OccurrenceID: date.ID, IsSparse: true}
			newCoach := func(e *calendar.Event, _ *fault.Check) { e.CoachID = new(st.cast[coach].User.ID) }
			_, err := st.Bookings.EditEvent(st.ctx, st.owner, target, newCoach, booking.SaveOptions{})
			return err
		})
	}
}

// hire books a resource for an hour, some days from now.
func (st *stage) hire(person club.Actor, resourceID uuid.UUID, inDays int, at span.TimeOfDay) {
	st.do(func() error {
		start := st.today.AddDays(inDays).At(at, st.owner.Zone())
		hire := &calendar.Hire{ClubID: person.Club.ID, ResourceID: resourceID, Start: start, Minutes: 60}
		_, err := st.Bookings.Book(st.ctx, booking.Request{Party: booking.Self(person.User), Hire: hire})
		return err
	})
}

func (st *stage) setRules(change func(*club.Rules)) {
	st.do(func() error {
		rules := club.RulesOf(st.owner.Club)
		change(&rules)
		_, err := st.Clubs.SetRules(st.ctx, st.owner, rules)
		return err
	})
}
