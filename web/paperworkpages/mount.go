// Package paperworkpages serves a club's questions and documents, and the pages on which people answer and accept them.
package paperworkpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	settingsPages{s, use.Paperwork}.mount(r)
	detailsPages{s, use.Paperwork}.mount(r)
}
