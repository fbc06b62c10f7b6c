// Package exchangepages serves imports, exports and feeds.
package exchangepages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	feedPages{s, use.Calendar, use.Feeds}.mount(r)
	importPages{s, use.Calendar, use.Imports, use.Notices}.mount(r)
	exportPages{s, use.Calendar, use.Exports}.mount(r)
}
