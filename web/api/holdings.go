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
	"dayloom/internal/credit"
	"dayloom/internal/membership"
	"dayloom/web/request"
)

// holdingsRoutes are about people's credits and memberships.
type holdingsRoutes struct {
	credits     *credit.Service
	memberships *membership.Service
	billing     *billing.Service
}

func (h holdingsRoutes) mount(r routes) {
	for _, holder := range []request.Router{r.club.With(request.RequireUser).Under("/me"), r.staff.Under("/members/:id")} {
		holder.GET("/credits", h.account)
		holder.GET("/credit-history", h.history)
		holder.GET("/memberships", h.listMemberships)
	}
	r.staff.POST("/credits", h.grantCredits)
	r.staff.POST("/credit-corrections", h.correctCredits)
	r.staff.POST("/memberships", h.grantMembership)
	r.member.POST("/memberships/:id/cancel", h.setRenewal(false))
	r.member.POST("/memberships/:id/resume", h.setRenewal(true))
	r.staff.POST("/memberships/:id/extend", changeMembership(h.memberships.Extend))
	r.staff.POST("/memberships/:id/end", changeMembership(h.memberships.EndNow))
}

// holderOf is the member in the path, or else the caller.
func holderOf(c echo.Context) uuid.UUID { return cmp.Or(request.ID(c, "id"), request.User(c).ID) }

type batchJSON struct {
	ID        uuid.UUID     `json:"id"`
	Source    credit.Source `json:"source"`
	Amount    int           `json:"amount"`
	Consumed  int           `json:"consumed"`
	ExpiresAt time.Time     `json:"expires_at"`
	IsActive  bool          `json:"is_active"`
}

func batchOf(b credit.Batch) batchJSON {
	return batchJSON{b.ID, b.Source, b.Amount, b.Consumed, b.ExpiresAt, b.IsActive}
}

type creditsJSON struct {
	Balance int         `json:"balance"`
	Batches []batchJSON `json:"batches"`
}

func (h holdingsRoutes) writeAccount(c echo.Context, userID uuid.UUID) error {
	account, err := h.credits.Account(c.Request().Context(), request.Actor(c), userID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, creditsJSON{account.Balance, each(account.Batches, batchOf)})
}

func (h holdingsRoutes) account(c echo.Context) error { return h.writeAccount(c, holderOf(c)) }

type ledgerJSON struct {
	Kind      string     `json:"kind"`
	Change    int        `json:"change"`
	Reason    string     `json:"reason"`
	OrderID   *uuid.UUID `json:"order_id"`
	CreatedAt time.Time  `json:"created_at"`
}

func (h holdingsRoutes) history(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	entries, err := h.credits.History(c.Request().Context(), request.Actor(c), holderOf(c), page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(entries, func(e credit.Entry) ledgerJSON {
		return ledgerJSON{string(e.Kind), e.Change, e.Reason, e.OrderID, e.CreatedAt}
	}))
}

func (h holdingsRoutes) grantCredits(c echo.Context) error {
	var in credit.Grant
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	batch, err := h.credits.Grant(c.Request().Context(), request.Actor(c), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, batchOf(batch))
}

func (h holdingsRoutes) correctCredits(c echo.Context) error {
	var in credit.Correction
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if err := h.credits.Correct(c.Request().Context(), request.Actor(c), in); err != nil {
		return err
	}
	return h.writeAccount(c, in.UserID)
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
}

func membershipOf(held membership.Held) membershipJSON {
	m := held.Membership
	return membershipJSON{m.ID, m.UserID, m.TierID, m.IsActive, m.CurrentPeriodStart, m.CurrentPeriodEnd, m.LastMonthlyRefill, m.CancelAtPeriodEnd, held.Renews()}
}

func (h holdingsRoutes) listMemberships(c echo.Context) error {
	held, err := h.memberships.Of(c.Request().Context(), request.Actor(c), holderOf(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(held, membershipOf))
}

func (h holdingsRoutes) grantMembership(c echo.Context) error {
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

func (h holdingsRoutes) setRenewal(renew bool) echo.HandlerFunc {
	return changeMembership(func(ctx context.Context, actor club.Actor, id uuid.UUID) (membership.Held, error) {
		return h.billing.SetRenewal(ctx, actor, id, renew)
	})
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
