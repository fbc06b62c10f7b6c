package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/credit"
	"dayloom/web/request"
)

type creditRoutes struct {
	credits *credit.Service
}

func (h creditRoutes) mount(r routes) {
	for _, holder := range holderRoutes(r) {
		holder.GET("/credits", h.account)
		holder.GET("/credit-history", h.history)
	}
	r.staff.POST("/credits", h.grantCredits)
	r.staff.POST("/credit-corrections", h.correctCredits)
}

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

func (h creditRoutes) writeAccount(c echo.Context, userID uuid.UUID) error {
	account, err := h.credits.Account(c.Request().Context(), request.Actor(c), userID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, creditsJSON{account.Balance, each(account.Batches, batchOf)})
}

func (h creditRoutes) account(c echo.Context) error { return h.writeAccount(c, holderOf(c)) }

type ledgerJSON struct {
	Kind      string     `json:"kind"`
	Change    int        `json:"change"`
	Reason    string     `json:"reason"`
	OrderID   *uuid.UUID `json:"order_id"`
	CreatedAt time.Time  `json:"created_at"`
}

func (h creditRoutes) history(c echo.Context) error {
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

func (h creditRoutes) grantCredits(c echo.Context) error {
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

func (h creditRoutes) correctCredits(c echo.Context) error {
	var in credit.Correction
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if err := h.credits.Correct(c.Request().Context(), request.Actor(c), in); err != nil {
		return err
	}
	return h.writeAccount(c, in.UserID)
}
