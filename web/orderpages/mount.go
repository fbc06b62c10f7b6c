// Package orderpages serves lists of orders, and receipts.
package orderpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	orderPages{s, use.Billing, use.Plans}.mount(r)
}
