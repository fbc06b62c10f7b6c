// Package coachingpages serves assignments, sharing, finding a time, and a guardian's view of the week.
package coachingpages

import (
	"dayloom/internal/coaching"
	"dayloom/web/site"
)

func Mount(s *site.Site, r site.Routes, use site.Services) {
	assignmentPages{s, use.Coaching}.mount(r)
	timePages{s, use.Coaching, use.Calendar}.mount(r)
	classMarkPages{s, use.Coaching, use.Calendar}.mount(r)
	weekPages{s, use.Coaching}.mount(r)
	ownPages{s, use.Coaching, use.Plans}.mount(r.ForFamily(coaching.OwnPath))
}
