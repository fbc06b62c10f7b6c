package availability

import (
	"time"

	"dayloom/internal/span"
)

// ReviewDays says which days take no new study. The zero value is none.
type ReviewDays struct {
	Every    int // study days before each review day
	IsWeekly bool
	Weekday  time.Weekday
}

func (r ReviewDays) IsZero() bool { return r == ReviewDays{} }

// Among marks the review days. Given days without busy time, they stay put as bookings come and go.
func (r ReviewDays) Among(days []Day) []bool {
	marks, studyDays := make([]bool, len(days)), 0
	for i, day := range days {
		if r.IsWeekly {
			marks[i] = day.Date.Weekday() == r.Weekday
		} else if r.Every > 0 && (day.StudyMinutes > 0 || day.hasReviewHours) {
			studyDays++
			marks[i] = studyDays%(r.Every+1) == 0
		}
	}
	return marks
}

// SetReviewDays gives those days their own self-study hours, if there are any.
func (s *Schedule) SetReviewDays(rule ReviewDays) {
	s.reviewDates = nil
	if s.reviewSelfStudy.IsEmpty() || rule.IsZero() {
		return
	}
	days, dates := s.Days(nil), map[span.Date]bool{}
	for i, isReview := range rule.Among(days) {
		dates[days[i].Date] = isReview
	}
	s.reviewDates = dates
}
