// Package membershippages serves the forms that grant, extend and end a person's memberships.
package membershippages

import (
	"dayloom/web/clubpages"
	"dayloom/web/site"
)

func Mount(s *site.Site, r site.Routes, use site.Services) {
	membershipPages{s, clubpages.NewPersonPages(s, use), use.Memberships, use.Billing}.mount(r)
}
