// Package planpages serves plans, their wizard and a person's own calendar.
package planpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	planPages{s, use.Plans}.mount(r)
	wizardPages{s, use.Plans}.mount(r)
}
