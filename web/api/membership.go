package api

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/span"
	"dayloom/web/request"
)

type membershipRoutes struct {
	memberships *membership.Service
	billing     *billing.Service
}

func (h membershipRoutes) mount(r routes) {
	for _, holder := range holderRoutes(r) {
		holder.GET("/memberships", h.listMemberships)
	}
	r.staff.POST("/memberships", h.grantMembership)
	r.member.POST("/memberships/:id/cancel", h.setRenewal(false))
	r.member.POST("/memberships/:id/resume", h.setRenewal(true))
	r.member.POST("/memberships/:id/switch", h.switchTier)
	r.member.POST("/memberships/:id/pause", h.pause)
	r.member.POST("/memberships/:id/unpause", changeMembership(h.billing.EndPause))
	r.member.GET("/memberships/:id/pauses", h.listPauses)
	r.member.GET("/memberships/:id/withdrawal", h.previewWithdrawal)
	r.member.POST("/memberships/:id/withdrawal", h.withdraw)
	r.staff.POST("/memberships/:id/extend", changeMembership(h.memberships.Extend))
	r.staff.POST("/memberships/:id/end", h.end)
}

// holderRoutes are the two ways to one person's memberships and credits: their own, and that of staff.
func holderRoutes(r routes) []request.Router {
	return []request.Router{r.club.With(request.RequireUser, requireFamily).Under("/me"), r.staff.Under("/members/:id")}
}

// requireFamily is middleware for which a ?for_user_id= outside the caller's family is not found.
func requireFamily(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if _, err := request.FamilyID(c); err != nil {
			return err
		}
		return next(c)
	}
}

// holderOf is the member in the path, or else the caller or the dependant whom they name.
func holderOf(c echo.Context) uuid.UUID {
	return cmp.Or(request.ID(c, "id"), request.QueryID(c, request.ForUserID), request.User(c).ID)
}

type membershipJSON struct {
	ID                 uuid.UUID  `json:"id"`
	UserID             *uuid.UUID `json:"user_id"`
	TierID             uuid.UUID  `json:"tier_id"`
	IsActive           bool       `json:"is_active"`
	CurrentPeriodStart time.Time  `json:"current_period_start"`
	CurrentPeriodEnd   time.Time  `json:"current_period_end"`
	LastMonthlyRefill  *time.Time `json:"last_monthly_refill"`
	CancelAtPeriodEnd  bool       `json:"cancel_at_period_end"`
	Renews             bool       `json:"renews"`
	GraceUntil         *time.Time `json:"grace_until"`
	NextTierID         *uuid.UUID `json:"next_tier_id"`
}

func membershipOf(held membership.Held) membershipJSON {
	m := held.Membership
	return membershipJSON{
		m.ID, m.UserID, m.TierID, m.IsActive, m.CurrentPeriodStart, m.CurrentPeriodEnd, m.LastMonthlyRefill,
		m.CancelAtPeriodEnd, held.Renews(), m.GraceUntil, m.NextTierID,
	}
}

func (h membershipRoutes) listMemberships(c echo.Context) error {
	held, err := h.memberships.Of(c.Request().Context(), request.Actor(c), holderOf(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(held, membershipOf))
}

func (h membershipRoutes) grantMembership(c echo.Context) error {
	var in membership.Grant
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	held, err := h.memberships.Grant(c.Request().Context(), request.Actor(c), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, membershipOf(held))
}

func (h membershipRoutes) setRenewal(renew bool) echo.HandlerFunc {
	return func(c echo.Context) error {
		held, err := h.billing.SetRenewal(c.Request().Context(), request.Actor(c), request.ID(c, "id"), renew, c.QueryParam("reason"))
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, membershipOf(held))
	}
}

func (h membershipRoutes) end(c echo.Context) error {
	held, err := h.billing.EndMembership(c.Request().Context(), request.Actor(c), request.ID(c, "id"), c.QueryParam("reason"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, membershipOf(held))
}

func (h membershipRoutes) switchTier(c echo.Context) error {
	var in billing.TierChoice
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	held, err := h.billing.SwitchTier(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, membershipOf(held))
}

func (h membershipRoutes) pause(c echo.Context) error {
	var in membership.PauseInput
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	held, err := h.billing.Pause(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, membershipOf(held))
}

type pauseJSON struct {
	From span.Date `json:"from"`
	To   span.Date `json:"to"`
}

func (h membershipRoutes) listPauses(c echo.Context) error {
	held, err := h.billing.Membership(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	pauses, err := h.memberships.PausesToCome(c.Request().Context(), held)
	if err != nil {
		return err
	}
	zone := request.Actor(c).Zone()
	return c.JSON(http.StatusOK, listOf(pauses, func(p membership.Pause) pauseJSON {
		return pauseJSON{span.DateOf(p.StartsAt.In(zone)), membership.LastDay(p.EndsAt, zone)}
	}))
}

func (h membershipRoutes) previewWithdrawal(c echo.Context) error {
	plan, err := h.billing.PreviewWithdrawal(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, plan)
}

func (h membershipRoutes) withdraw(c echo.Context) error {
	var in billing.WithdrawalRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	held, err := h.billing.Withdraw(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, membershipOf(held))
}

func changeMembership(operation func(context.Context, club.Actor, uuid.UUID) (membership.Held, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		held, err := operation(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, membershipOf(held))
	}
}
