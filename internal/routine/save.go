package routine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	maxBatch = 100
	maxSkips = 1000
)

// A failure of the database is wrapped in the one of these that says which write it stopped.
var (
	ErrCreate      = errors.New("create the routine")
	ErrUpdate      = errors.New("update the routine")
	ErrInsertRules = errors.New("insert the rules")
)

// Save makes or changes a routine, and all its rules with it.
func (s *Service) Save(ctx context.Context, userID uuid.UUID, in Input) (Routine, error) {
	return change(ctx, s.db, userID, func(tx *db.Tx) (Routine, error) { return save(ctx, tx, userID, in) })
}

// SaveAll is Save for several, all or none. Refusals are at "routines[i]".
func (s *Service) SaveAll(ctx context.Context, userID uuid.UUID, inputs []Input) ([]Routine, error) {
	if len(inputs) > maxBatch {
		return nil, fault.BadField("routines", i18n.N("invalid.too_many", maxBatch))
	}
	return change(ctx, s.db, userID, func(tx *db.Tx) ([]Routine, error) {
		var check fault.Check
		routines := make([]Routine, len(inputs))
		for i, in := range inputs {
			err := tx.Try(ctx, func() (err error) {
				routines[i], err = save(ctx, tx, userID, in)
				return err
			})
			if refusal := fault.As(err); err != nil && (refusal == nil || refusal.Kind != fault.Invalid) {
				return nil, err
			}
			check.Nest(fmt.Sprintf("routines[%d]", i), err)
		}
		return routines, check.Err()
	})
}

// EditRule changes one rule, which keeps its id. edit is handed the rule as it stands.
func (s *Service) EditRule(ctx context.Context, userID, id, ruleID uuid.UUID, edit func(*RuleInput, *fault.Check)) (Routine, error) {
	return s.edit(ctx, userID, id, func(r *Routine) error {
		i := slices.IndexFunc(r.Rules, func(rule Rule) bool { return rule.ID == ruleID })
		if i < 0 {
			return fault.ErrNotFound
		}
		var check fault.Check
		rule, in := &r.Rules[i], r.Rules[i].Input()
		edit(&in, &check)
		if in.StartsOn == "" {
			in.StartsOn = rule.StartsOn.String()
		}
		rule.read(&check, "", in)
		rule.checkHasDate(&check, "")
		return check.Err()
	})
}

// Skip leaves out one date of a routine, in its own zone, or with false brings it back.
func (s *Service) Skip(ctx context.Context, userID, id uuid.UUID, dateText string, isSkipped bool) (Routine, error) {
	return s.edit(ctx, userID, id, func(r *Routine) error {
		var check fault.Check
		date := check.Date("date", dateText)
		r.SkippedDates = slices.DeleteFunc(r.SkippedDates, func(other span.Date) bool { return other == date })
		switch {
		case check.Failed("date") || !isSkipped:
		case len(r.SkippedDates) == maxSkips:
			check.Fail("date", i18n.N("invalid.too_many", maxSkips))
		case !r.fallsOn(date):
			check.Fail("date", i18n.T("routine.not_on_date"))
		default:
			r.SkippedDates = slices.Sorted(slices.Values(append(r.SkippedDates, date)))
		}
		return check.Err()
	})
}

// Delete returns the routine as it was.
func (s *Service) Delete(ctx context.Context, userID, id uuid.UUID) (Routine, error) {
	return change(ctx, s.db, userID, func(tx *db.Tx) (Routine, error) {
		r, err := load(ctx, tx, userID, id)
		if err != nil {
			return r, err
		}
		return r, tx.RoutineDelete(ctx, userID, id)
	})
}

// change runs work under the owner's lock, and then has their plan follow.
func change[T any](ctx context.Context, database *db.DB, userID uuid.UUID, work func(tx *db.Tx) (T, error)) (T, error) {
	return db.GetAs(ctx, database, userID, func(tx *db.Tx) (result T, err error) {
		if err := tx.PlanLockOwner(ctx, userID); err != nil {
			return result, err
		}
		if result, err = work(tx); err != nil {
			return result, err
		}
		return result, calendar.BusyTimeChanged(ctx, tx, userID)
	})
}

func (s *Service) edit(ctx context.Context, userID, id uuid.UUID, work func(*Routine) error) (Routine, error) {
	return change(ctx, s.db, userID, func(tx *db.Tx) (Routine, error) {
		r, err := load(ctx, tx, userID, id)
		if err != nil {
			return r, err
		}
		if err := work(&r); err != nil {
			return r, err
		}
		return store(ctx, tx, r)
	})
}

func save(ctx context.Context, tx *db.Tx, userID uuid.UUID, in Input) (r Routine, err error) {
	r.StudyPlan = sqlc.StudyPlan{ID: db.NewID(), UserID: userID, Timezone: DefaultZone, IsEnabled: true, CreatedAt: tx.Now}
	if in.ID != uuid.Nil {
		if r, err = load(ctx, tx, userID, in.ID); err != nil {
			return r, err
		}
	}
	if err := r.apply(in, tx.Now); err != nil {
		return r, err
	}
	return store(ctx, tx, r)
}

// store writes the routine whole, with each rule's next reminder, and returns it as it now is.
func store(ctx context.Context, tx *db.Tx, r Routine) (Routine, error) {
	stage := ErrUpdate
	if r.Version++; r.Version == 1 {
		stage = ErrCreate
	}
	r.SkippedDates = append([]span.Date{}, r.SkippedDates...) // nil would be NULL.
	if err := tx.RoutineUpsert(ctx, sqlc.RoutineUpsertParams(r.StudyPlan)); db.Violates(err, "study_plans_course_fkey") {
		return r, fault.BadField("course_id", i18n.T("routine.no_such_course"))
	} else if err != nil {
		return r, fmt.Errorf("%w: %w", stage, err)
	}
	rows := make([]sqlc.RoutineRuleInsertParams, len(r.Rules))
	for i, rule := range r.Rules {
		if rule.RemindAt = nil; r.IsRunning() {
			rule.RemindAt = rule.nextReminder(rule.Series(r.Zone()), tx.Now)
		}
		rows[i] = sqlc.RoutineRuleInsertParams(rule)
	}
	err := tx.RoutineRuleDeleteAll(ctx, r.UserID, r.ID)
	if err == nil && len(rows) > 0 {
		err = tx.RoutineRuleInsert(ctx, rows).Close()
	}
	if err != nil {
		return r, fmt.Errorf("%w: %w", ErrInsertRules, err)
	}
	return load(ctx, tx, r.UserID, r.ID)
}
