package demo

import (
	"errors"
	"time"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
)

// Every so many of the people on past rosters did not come.
const noShowEvery = 9

// held fills the event's past dates with up to so many extras, so that reports have something to show.
func (st *stage) held(event calendar.Event, extras int) {
	st.do(func() error {
		dates, err := st.DB.OccurrenceListOfEvent(st.ctx, event.RootID, event.ID)
		for i, date := range dates {
			for n := i % 3; n < extras && date.EndsAt.Before(st.DB.Now()); n++ {
				if err := st.attend(date); err != nil {
					return err
				}
			}
		}
		return err
	})
}

func (st *stage) attend(date calendar.Occurrence) error {
	st.turn++
	person := st.extras[st.turn%len(st.extras)]
	r, err := st.Bookings.Book(st.ctx, booking.Addition{UserID: person.User.ID, WalkIn: true}.Request(st.owner.User, date.ID))
	if err != nil || st.turn%noShowEvery != 0 {
		return err
	}
	return st.Bookings.Mark(st.ctx, st.owner.User, date.ID, r.ID, new(false))
}

// sought puts so many extras in line for each of the event's past dates that was full, a day before it.
func (st *stage) sought(event calendar.Event, extras int) {
	st.do(func() error {
		dates, err := st.DB.OccurrenceListOfEvent(st.ctx, event.RootID, event.ID)
		for _, date := range dates {
			if !date.EndsAt.Before(st.DB.Now()) || date.Taken < *date.Capacity {
				continue
			}
			then := st.Bookings.At(date.StartsAt.Add(-24 * time.Hour))
			for i, waiting := 0, 0; waiting < extras && i < len(st.extras); i++ {
				_, err := then.Book(st.ctx, booking.Request{Party: booking.Self(st.extras[i].User), OccurrenceID: date.ID, Waitlist: true})
				switch {
				case err == nil:
					waiting++
				case !errors.Is(err, booking.ErrAlreadyRegistered):
					return err
				}
			}
		}
		return err
	})
}
