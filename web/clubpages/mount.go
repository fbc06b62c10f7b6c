// Package clubpages serves set-up, a club's settings and its people.
package clubpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	setupPages{s, use.Clubs, use.Demo}.mount(r)
	adminPages{s, use.Clubs}.mount(r)
	clubPages{s, use.Clubs, use.Calendar}.mount(r)
	facePages{s, use.Clubs, use.Calendar}.mount(r)
	changesPages{s, use.Clubs}.mount(r)
	peoplePages{s, use.Clubs, use.Notices}.mount(r)
	NewPersonPages(s, use).mount(r)
}
