// Package plan keeps people's study and training plans, and keeps them clear of everything else that they have on.
//
// All of it runs under row-level security. Every change to a person's plans first locks their row in users.
package plan

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/availability"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

type Type = sqlc.PlanType

const (
	Free = sqlc.PlanTypeFree
	Paid = sqlc.PlanTypePaid
)

var ErrInactive = fault.New(fault.Conflict, "PLAN_INACTIVE", i18n.T("plan.inactive"))

type Service struct {
	db           *db.DB
	notices      *notify.Service
	allowsLimits bool
}

// New makes a service that, without limits, treats everyone as paid whatever the admin has set.
func New(database *db.DB, notices *notify.Service, limits bool) *Service {
	return &Service{db: database, notices: notices, allowsLimits: limits}
}

// At is the same service with its clock stopped, for making up a past.
func (s *Service) At(now time.Time) *Service {
	return &Service{db: s.db.At(now), notices: s.notices, allowsLimits: s.allowsLimits}
}

// Plan is a plan as it was at Now.
type Plan struct {
	sqlc.UserPlan
	Input    Input
	Sessions []Session // by start; nil in an outline, and in a list of plans
	Now      time.Time
	Outlook  Outlook // only for a running plan that was asked for by itself

	checked  study
	classes  []ClubClass // the booked ones that count, by start; only with an Outlook, and in a layout
	keptFree []span.Span // the times that sessions were moved away from by hand
}

func (p *Plan) setInput(in Input) { p.Input, p.checked = in, in.checkStudy(&fault.Check{}) }

// Schedule is its study hours, classes and days off.
func (p *Plan) Schedule() *availability.Schedule { return p.checked.schedule }

// IsAfterExpiry reports whether a session ends after the plan has expired.
func (p *Plan) IsAfterExpiry(s Session) bool {
	return s.Status == Planned && s.EndsAt.After(p.ExpiresAt)
}

// SessionsAfterExpiry counts the sessions that do.
func (p *Plan) SessionsAfterExpiry() (count int) {
	for _, s := range p.Sessions {
		if p.IsAfterExpiry(s) {
			count++
		}
	}
	return count
}

// LastFullDay is the last that is over before the plan expires.
func (p *Plan) LastFullDay() span.Date { return p.DateOf(p.ExpiresAt) - 1 }

func (p *Plan) IsExpired() bool { return !p.ExpiresAt.After(p.Now) }

// IsRunning goes by the clock, whether or not the upkeep has recorded an expiry.
func (p *Plan) IsRunning() bool { return p.IsActive && !p.IsExpired() }

// DaysRemaining counts a part of a day as a day.
func (p *Plan) DaysRemaining() int {
	const day = 24 * time.Hour
	return max(int((p.ExpiresAt.Sub(p.Now)+day-1)/day), 0)
}

func (p *Plan) Zone() *time.Location { return span.Zone(p.Input.Timezone) }
func (p *Plan) Today() span.Date     { return p.DateOf(p.Now) }
func (p *Plan) Path() string         { return "/plans/" + p.ID.String() }

// DateOf is the date that an instant counts towards, which is the day before during study hours after midnight.
func (p *Plan) DateOf(t time.Time) span.Date { return p.Schedule().DateOf(t) }

// Period is the first and the last day.
func (p *Plan) Period() (first, last span.Date) { return p.Schedule().First, p.Schedule().Last }

// Unplaced is, by goal, the work that no session covers.
func (p *Plan) Unplaced() []placement.Shortfall {
	unplaced := []placement.Shortfall{}
	for i, account := range p.ledger() {
		if missing := account.missingMinutes(); missing > 0 {
			unplaced = append(unplaced, placement.Shortfall{Goal: i, Minutes: missing})
		}
	}
	return unplaced
}

// Get returns one of the person's plans, active or not.
func (s *Service) Get(ctx context.Context, userID, id uuid.UUID) (*Plan, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (*Plan, error) {
		p, err := load(ctx, tx, userID, id)
		if err != nil {
			return nil, err
		}
		return p, p.loadOutlook(ctx, tx)
	})
}

// Outline is Get without the sessions.
func (s *Service) Outline(ctx context.Context, userID, id uuid.UUID) (*Plan, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (*Plan, error) {
		row, err := db.Found(tx.PlanGet(ctx, userID, id))
		if err != nil {
			return nil, err
		}
		return planOf(row, tx.Now)
	})
}

// Current returns the plan that is marked active, or nil. It may have expired since the last upkeep.
func (s *Service) Current(ctx context.Context, userID uuid.UUID) (*Plan, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (*Plan, error) {
		p, err := loadCurrent(ctx, tx, userID)
		if err != nil || p == nil {
			return nil, err
		}
		return p, p.loadOutlook(ctx, tx)
	})
}

// List returns the person's plans, the newest first, without their sessions.
func (s *Service) List(ctx context.Context, userID uuid.UUID, page db.Page) (db.Paged[*Plan], error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (db.Paged[*Plan], error) {
		rows, err := tx.PlanList(ctx, sqlc.PlanListParams{UserID: userID, PageLimit: page.Limit(), PageOffset: page.Offset()})
		plans := make([]*Plan, len(rows))
		for i := 0; i < len(rows) && err == nil; i++ {
			plans[i], err = planOf(rows[i], tx.Now)
		}
		return db.PageOf(page, plans), err
	})
}

// Delete does not give a free plan back.
func (s *Service) Delete(ctx context.Context, userID, id uuid.UUID) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		if err := tx.PlanLockOwner(ctx, userID); err != nil {
			return err
		}
		if err := tx.PlanDraftDelete(ctx, userID, id); err != nil {
			return err
		}
		return db.Changed(tx.PlanDelete(ctx, userID, id))
	})
}

// CountDownload records that the PDF was fetched. Only paid plans keep count.
func (s *Service) CountDownload(ctx context.Context, userID, id uuid.UUID) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error { return tx.PlanCountDownload(ctx, userID, id) })
}

func planOf(row sqlc.UserPlan, now time.Time) (*Plan, error) {
	p := &Plan{UserPlan: row, Now: now}
	var in Input
	err := errors.Join(json.Unmarshal(row.PlanData, &in), json.Unmarshal(row.KeptFree, &p.keptFree))
	p.setInput(in)
	return p, err
}

func load(ctx context.Context, tx *db.Tx, userID, id uuid.UUID) (*Plan, error) {
	row, err := db.Found(tx.PlanGet(ctx, userID, id))
	if err != nil {
		return nil, err
	}
	return withSessions(ctx, tx, row)
}

func loadCurrent(ctx context.Context, tx *db.Tx, userID uuid.UUID) (*Plan, error) {
	row, err := tx.PlanGetActive(ctx, userID)
	if db.NoRows(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return withSessions(ctx, tx, row)
}

func withSessions(ctx context.Context, tx *db.Tx, row sqlc.UserPlan) (*Plan, error) {
	p, err := planOf(row, tx.Now)
	if err != nil {
		return nil, err
	}
	return p, p.loadSessions(ctx, tx)
}

func (p *Plan) loadSessions(ctx context.Context, tx *db.Tx) error {
	rows, err := tx.PlanSessionList(ctx, p.UserID, p.ID)
	p.Sessions = sessionsOf(rows)
	return err
}

// runningOutline is the running plan without its sessions, or nil.
func runningOutline(ctx context.Context, tx *db.Tx, userID uuid.UUID) (*Plan, error) {
	row, err := tx.PlanGetActive(ctx, userID)
	if db.NoRows(err) || err == nil && !row.ExpiresAt.After(tx.Now) {
		return nil, nil
	} else if err != nil {
		return nil, fault.During("load the plan", err)
	}
	return planOf(row, tx.Now)
}
