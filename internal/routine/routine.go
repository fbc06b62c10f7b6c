// Package routine keeps people's own repeating schedules and their courses, and announces each date.
//
// All of it runs under row-level security. A change takes the same lock on its owner as a change to a plan.
package routine

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/notify"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

type Service struct {
	db      *db.DB
	notices *notify.Service
}

func New(database *db.DB, notices *notify.Service) *Service {
	return &Service{db: database, notices: notices}
}

type Routine struct {
	sqlc.StudyPlan
	CourseTitle string
	Rules       []Rule
}

func (r Routine) Zone() *time.Location { return span.Zone(r.Timezone) }
func (r Routine) Path() string         { return "/routines/" + r.ID.String() }

// IsRunning reports whether its dates count: as busy time, on calendars, and for reminders.
func (r Routine) IsRunning() bool { return r.IsEnabled && !r.IsArchived }

func (r Routine) Skips(date span.Date) bool { return slices.Contains(r.SkippedDates, date) }

type Rule sqlc.StudyPlanRule

// StartTime is "19:00:00".
func (r Rule) StartTime() string { return r.wallStart().Format(time.TimeOnly) }

func (r Rule) wallStart() time.Time {
	return r.StartsOn.UTC().Add(time.Duration(r.StartTimeLocal.Microseconds) * time.Microsecond)
}

func (r Rule) Duration() time.Duration { return time.Duration(r.DurationMin) * time.Minute }
func (r Rule) lead() time.Duration     { return time.Duration(r.RemindBeforeMin) * time.Minute }

// Series is the rule in its routine's zone. It knows nothing of skipped dates.
func (r Rule) Series(zone *time.Location) recur.Series {
	rule, _ := recur.Parse(r.RRule) // It was checked before it was stored.
	return recur.Series{Rule: rule, Start: r.wallStart(), Zone: zone}
}

// Filter narrows a list by its fields that are not nil.
type Filter struct {
	ID, CourseID          *uuid.UUID
	IsEnabled, IsArchived *bool
	NewestFirst           bool
	Limit                 *int
}

// List returns a person's routines with their rules, by default the oldest first.
func (s *Service) List(ctx context.Context, userID uuid.UUID, filter Filter) ([]Routine, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]Routine, error) { return list(ctx, tx, userID, filter) })
}

func (s *Service) Get(ctx context.Context, userID, id uuid.UUID) (Routine, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Routine, error) { return load(ctx, tx, userID, id) })
}

func list(ctx context.Context, tx *db.Tx, userID uuid.UUID, f Filter) ([]Routine, error) {
	rows, err := tx.RoutineList(ctx, sqlc.RoutineListParams{
		UserID: userID, ID: f.ID, CourseID: f.CourseID, IsEnabled: f.IsEnabled, IsArchived: f.IsArchived, NewestFirst: f.NewestFirst, RowLimit: f.Limit,
	})
	if err != nil {
		return nil, err
	}
	return withRules(ctx, tx, userID, rows...)
}

func load(ctx context.Context, tx *db.Tx, userID, id uuid.UUID) (Routine, error) {
	row, err := db.Found(tx.RoutineGet(ctx, userID, id))
	if err != nil {
		return Routine{}, err
	}
	routines, err := withRules(ctx, tx, userID, sqlc.RoutineListRow(row))
	return routines[0], err
}

func withRules(ctx context.Context, tx *db.Tx, userID uuid.UUID, rows ...sqlc.RoutineListRow) ([]Routine, error) {
	routines, ids, byID := make([]Routine, len(rows)), make([]uuid.UUID, len(rows)), map[uuid.UUID]*Routine{}
	for i, row := range rows {
		routines[i] = Routine{StudyPlan: row.StudyPlan, CourseTitle: row.CourseTitle}
		ids[i], byID[row.StudyPlan.ID] = row.StudyPlan.ID, &routines[i]
	}
	rules, err := tx.RoutineRuleList(ctx, userID, ids)
	for _, rule := range rules {
		byID[rule.StudyPlanID].Rules = append(byID[rule.StudyPlanID].Rules, Rule(rule))
	}
	return routines, err
}
