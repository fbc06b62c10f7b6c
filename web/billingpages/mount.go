// Package billingpages serves the shop, the prices and the payment settings.
package billingpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	bookPages{s, use.Billing}.mount(r)
	shopPages{s, use.Billing, use.Memberships, use.Plans}.mount(r)
	ratePages{s, use.Billing, use.Memberships, use.Bookings, use.Clubs}.mount(r)
	productPages{s, use.Billing, use.Memberships}.mount(r)
}
