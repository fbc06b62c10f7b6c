package booking

import "time"

// At is the same service with its clock stopped, for making up a past.
func (s *Service) At(now time.Time) *Service {
	stopped := *s
	stopped.db = s.db.At(now)
	return &stopped
}
