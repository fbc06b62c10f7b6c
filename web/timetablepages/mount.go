// Package timetablepages serves the page on which a person connects their own calendars.
package timetablepages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	syncPages{s, use.Feeds, use.Timetables}.mount(r)
}
