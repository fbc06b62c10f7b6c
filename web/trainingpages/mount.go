// Package trainingpages serves the page for logging a workout, and the log with its records.
package trainingpages

import (
	"dayloom/internal/training"
	"dayloom/web/site"
)

type pages struct {
	*site.Site
	training *training.Service
}

func Mount(s *site.Site, r site.Routes, use site.Services) {
	p := pages{s, use.Training}
	p.mountLog(r)
	p.mountWorkout(r)
}
