// Package reportpages serves a club's reports.
package reportpages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	reportPages{s, use.Reports}.mount(r)
}
