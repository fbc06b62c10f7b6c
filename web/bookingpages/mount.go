// Package bookingpages serves a date's page, court hire and the roster.
package bookingpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	bookingPages{s, use.Calendar, use.Bookings, use.Billing, use.Plans}.mount(r)
	rosterPages{s, use.Clubs, use.Calendar, use.Bookings}.mount(r)
	handoverPages{s, use.Calendar, use.Bookings, use.Billing}.mount(r)
	hirePages{s, use.Calendar, use.Bookings, use.Billing}.mount(r)
}
