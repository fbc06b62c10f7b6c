// Package bookingpages serves a date's page, court hire and the roster.
package bookingpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	till := till{s, use.Bookings, use.Billing, use.Paperwork}
	bookingPages{till, use.Calendar, use.Plans, use.Family}.mount(r)
	movePages{s, use.Bookings, use.Calendar}.mount(r)
	rosterPages{s, use.Clubs, use.Calendar, use.Bookings}.mount(r)
	handoverPages{s, use.Calendar, use.Bookings, use.Billing}.mount(r)
	hirePages{till, use.Clubs, use.Calendar}.mount(r)
}
