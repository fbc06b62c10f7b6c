package demo

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/announcement"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/span"
)

// close shuts resources between two times, some days from now.
func (st *stage) close(reason string, resourceIDs []uuid.UUID, inDays int, from, to span.TimeOfDay) {
	st.do(func() error {
		at := func(clock span.TimeOfDay) string {
			return st.today.AddDays(inDays).At(clock, st.owner.Zone()).Format(time.RFC3339)
		}
		closure := calendar.Closure{Title: reason, Start: at(from), End: at(to), ResourceIDs: resourceIDs}
		_, err := st.Bookings.Close(st.ctx, st.owner, closure, booking.SaveOptions{})
		return err
	})
}

func (st *stage) announce(in announcement.Input) {
	st.do(func() error {
		_, err := st.Announcements.Send(st.ctx, st.owner, in)
		return err
	})
}
