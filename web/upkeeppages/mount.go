// Package upkeeppages serves the admin's page of jobs and upkeep runs.
package upkeeppages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	jobPages{s, use.Upkeep}.mount(r)
}
