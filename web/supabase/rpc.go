package supabase

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/internal/workout"
	"dayloom/web/request"
)

type rpcRoutes struct {
	plans *plan.Service
}

func (h rpcRoutes) mount(r request.Router) {
	r.With(requireOwnID).POST("/can_create_plan", h.canCreatePlan)
	r.With(requireOwnID).POST("/get_active_plan", h.getActivePlan)
	r.With(request.RequireAdmin).POST("/expire_old_plans", h.expireOldPlans)
}

// requireOwnID refuses a call about anyone but the caller.
func requireOwnID(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		var in struct {
			UserID *uuid.UUID `json:"user_uuid"`
		}
		switch err := request.JSON(c, &in); {
		case err != nil:
			return err
		case in.UserID == nil:
			return fault.BadField("user_uuid", i18n.T("invalid.required"))
		case *in.UserID != request.User(c).ID:
			return fault.ErrForbidden
		}
		return next(c)
	}
}

type canCreateJSON struct {
	CanCreate bool         `json:"can_create"`
	Reason    *plan.Reason `json:"reason"`
}

func (h rpcRoutes) canCreatePlan(c echo.Context) error {
	allowance, err := h.plans.Allowance(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	if allowance.Reason != "" {
		return c.JSON(http.StatusOK, canCreateJSON{Reason: &allowance.Reason})
	}
	return c.JSON(http.StatusOK, canCreateJSON{CanCreate: true})
}

func (h rpcRoutes) expireOldPlans(c echo.Context) error {
	count, err := h.plans.ExpireOld(c.Request().Context())
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, count)
}

type activePlanJSON struct {
	ID            uuid.UUID    `json:"id"`
	PlanData      planDataJSON `json:"plan_data"`
	PlanType      plan.Type    `json:"plan_type"`
	CreatedAt     time.Time    `json:"created_at"`
	ExpiresAt     time.Time    `json:"expires_at"`
	IsExpired     bool         `json:"is_expired"`
	DaysRemaining int          `json:"days_remaining"`
	DownloadCount int          `json:"download_count"`
}

type planDataJSON struct {
	plan.Input
	Level    workout.Level `json:"level,omitempty"`
	Goal     workout.Goal  `json:"goal,omitempty"`
	Duration int           `json:"duration,omitempty"` // in weeks
	Progress progressJSON  `json:"progress"`
}

type progressJSON struct {
	TotalWeeks  int        `json:"totalWeeks"`
	CurrentWeek int        `json:"currentWeek"`
	Weeks       []weekJSON `json:"weeks"`
	Stats       statsJSON  `json:"stats"`
}

type weekJSON struct {
	WeekNumber     int       `json:"weekNumber"`
	StartDate      span.Date `json:"startDate"`
	Planned        int       `json:"planned"`
	Completed      int       `json:"completed"`
	CompletionRate int       `json:"completionRate"`
}

type statsJSON struct {
	Completed      int `json:"totalWorkoutsCompleted"`
	Planned        int `json:"totalWorkoutsPlanned"`
	CurrentStreak  int `json:"currentStreak"`
	LongestStreak  int `json:"longestStreak"`
	CompletionRate int `json:"completionRate"`
}

func (h rpcRoutes) getActivePlan(c echo.Context) error {
	p, err := h.plans.Current(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	if p == nil {
		return c.JSON(http.StatusOK, nil)
	}
	data := planDataJSON{Input: p.Input, Progress: progressOf(p.Progress())}
	if training := p.Input.Training; training != nil {
		data.Level, data.Goal, data.Duration = training.Level, training.Goal, training.Weeks
	}
	return c.JSON(http.StatusOK, activePlanJSON{p.ID, data, p.PlanType, p.CreatedAt, p.ExpiresAt, p.IsExpired(), p.DaysRemaining(), p.DownloadCount})
}

func progressOf(p plan.Progress) progressJSON {
	weeks := make([]weekJSON, len(p.Weeks))
	for i, week := range p.Weeks {
		weeks[i] = weekJSON{week.Number, week.First, week.Planned, week.Completed, week.Rate()}
	}
	return progressJSON{len(weeks), p.CurrentWeek, weeks, statsJSON{p.Completed, p.Planned, p.CurrentStreak, p.LongestStreak, p.Rate()}}
}
