// Package homepages serves the start page.
package homepages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	homePages{s, use.Clubs, use.Bookings, use.Plans, use.Billing}.mount(r)
}
