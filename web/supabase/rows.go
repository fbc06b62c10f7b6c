package supabase

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/routine"
	"dayloom/internal/span"
)

// These are the tables as clients know them. Their JSON names are the columns that select may ask for.

type courseRow struct {
	ID     uuid.UUID `json:"id"`
	UserID uuid.UUID `json:"user_id"`
	Title  string    `json:"title"`
}

type routineRow struct {
	ID        uuid.UUID  `json:"id"`
	UserID    uuid.UUID  `json:"user_id"`
	CourseID  *uuid.UUID `json:"course_id"`
	Title     string     `json:"title"`
	Timezone  string     `json:"timezone"`
	IsEnabled bool       `json:"is_enabled"`
	CreatedAt time.Time  `json:"created_at"`
}

func routineRowOf(r routine.Routine) routineRow {
	return routineRow{r.ID, r.UserID, r.CourseID, r.Title, r.Timezone, r.IsEnabled, r.CreatedAt}
}

type ruleRow struct {
	ID              uuid.UUID `json:"id"`
	UserID          uuid.UUID `json:"user_id"`
	StudyPlanID     uuid.UUID `json:"study_plan_id"`
	RRule           string    `json:"rrule"`
	StartTimeLocal  string    `json:"start_time_local"`
	DurationMin     int       `json:"duration_min"`
	RemindBeforeMin int       `json:"remind_before_min"`
	StartsOn        span.Date `json:"starts_on"`
	CreatedAt       time.Time `json:"created_at"`
}

func ruleRowsOf(r routine.Routine) []ruleRow {
	rows := make([]ruleRow, len(r.Rules))
	for i, rule := range r.Rules {
		rows[i] = ruleRow{rule.ID, rule.UserID, rule.StudyPlanID, rule.RRule, rule.StartTime(), rule.DurationMin, rule.RemindBeforeMin, rule.StartsOn, rule.CreatedAt}
	}
	return rows
}
