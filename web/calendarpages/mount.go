// Package calendarpages serves the calendar, its embed, and the forms for events and resources.
package calendarpages

import (
	"dayloom/web/site"
)

func Mount(s *site.Site, r site.Routes, use site.Services) {
	resourcePages{s, use.Calendar, use.Bookings, use.Billing}.mount(r)
	newCalendarPages(s, use).mount(r)
	embedPages{s, use.Clubs, use.Calendar}.mount(r)
	eventPages{s, use.Calendar, use.Bookings, use.Billing}.mount(r)
}
