// Package creditpages serves the forms with which staff give and take credits.
package creditpages

import (
	"dayloom/web/clubpages"
	"dayloom/web/site"
)

func Mount(s *site.Site, r site.Routes, use site.Services) {
	creditPages{clubpages.NewPersonPages(s, use), use.Credits}.mount(r)
}
