// Package routinepages serves routines and their courses.
package routinepages

import "dayloom/web/site"

func Mount(s *site.Site, r site.Routes, use site.Services) {
	routinePages{s, use.Routines, use.Plans}.mount(r)
	coursePages{s, use.Routines}.mount(r)
}
