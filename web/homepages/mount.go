// Package homepages serves the start page, and each club's public home.
package homepages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	homePages{s, use.Clubs, use.Bookings, use.Plans, use.Billing, use.Accounts, use.Credits}.mount(r)
	clubHomePages{s, use.Calendar, use.Billing, use.Memberships}.mount(r)
}
