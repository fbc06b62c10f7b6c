package export

import (
	"context"

	"dayloom/internal/routine"
	"dayloom/internal/span"
)

type ownRoutine struct {
	Title        string              `json:"title"`
	Course       string              `json:"course"`
	Timezone     string              `json:"timezone"`
	IsEnabled    bool                `json:"is_enabled"`
	IsArchived   bool                `json:"is_archived"`
	Rules        []routine.RuleInput `json:"rules"`
	SkippedDates []span.Date         `json:"skipped_dates"`
}

func (s *Service) addRoutines(ctx context.Context, data *PersonalData) error {
	routines, err := s.routines.List(ctx, data.Account.ID, routine.Filter{})
	if err != nil {
		return err
	}
	data.Routines = each(routines, func(r routine.Routine) ownRoutine {
		return ownRoutine{r.Title, r.CourseTitle, r.Timezone, r.IsEnabled, r.IsArchived, each(r.Rules, routine.Rule.Input), r.SkippedDates}
	})
	courses, err := s.routines.Courses(ctx, data.Account.ID)
	data.Courses = each(courses, func(c routine.Course) string { return c.Title })
	return err
}
