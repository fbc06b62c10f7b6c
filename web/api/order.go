package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/order"
	"dayloom/web/request"
)

type orderRoutes struct {
	billing *billing.Service
}

func (h orderRoutes) mount(r routes) {
	r.club.With(request.RequireUser).POST("/orders", h.buy)
	r.coach.GET("/orders", h.list)
	h.mountBooks(r)
	r.member.POST("/portal", h.portal)
	r.user.GET("/me/orders", h.mine)
	r.user.GET("/orders/:id", h.then(func(echo.Context, billing.Receipt) error { return nil }))
	r.user.POST("/orders/:id/pay", h.then(h.pay))
	r.user.POST("/orders/:id/cancel", h.then(h.cancel))
	r.user.POST("/orders/:id/hand-back", h.then(func(c echo.Context, r billing.Receipt) error {
		return h.billing.HandBack(c.Request().Context(), r.Actor, r.ID)
	}))
	r.user.POST("/orders/:id/refund", h.then(h.refund))
	r.user.POST("/orders/:id/deliver", h.then(h.deliver))
}

type orderJSON struct {
	ID              uuid.UUID     `json:"id"`
	UserID          *uuid.UUID    `json:"user_id"`
	ForUserID       *uuid.UUID    `json:"for_user_id"`
	Kind            order.Kind    `json:"kind"`
	RegistrationID  *uuid.UUID    `json:"registration_id"`
	ProductID       *uuid.UUID    `json:"product_id"`
	TierID          *uuid.UUID    `json:"tier_id"`
	Title           string        `json:"title"`
	Amount          int64         `json:"amount"`
	Currency        string        `json:"currency"`
	TaxPercent      float64       `json:"tax_percent"`
	TaxAmount       int64         `json:"tax_amount"`
	Reference       string        `json:"reference"`
	Credits         int           `json:"credits"`
	Refunded        int64         `json:"refunded"`
	Method          order.Method  `json:"method"`
	PaidBy          *order.Tender `json:"paid_by"`
	Status          order.Status  `json:"status"`
	CheckoutURL     string        `json:"checkout_url,omitempty"`
	ProviderOrderID *string       `json:"provider_order_id"`
	Note            string        `json:"note"`
	Answer          string        `json:"answer"`
	CreatedAt       time.Time     `json:"created_at"`
	PaidAt          *time.Time    `json:"paid_at"`
	SettledAt       *time.Time    `json:"settled_at"`
	ForfeitedAt     *time.Time    `json:"forfeited_at"`
	WrittenOffAt    *time.Time    `json:"written_off_at"`
}

func orderOf(o order.Order) orderJSON {
	reply := orderJSON{
		ID: o.ID, UserID: o.UserID, ForUserID: o.ForUserID, Kind: o.Kind,
		RegistrationID: o.RegistrationID, ProductID: o.ProductID, TierID: o.TierID, Title: o.Title,
		Amount: o.Amount, Currency: o.Currency, Credits: o.Credits, Refunded: o.Refunded, Method: o.Method, Status: o.Status,
		ProviderOrderID: orNull(o.ProviderOrderID), Note: o.Note, Answer: o.Answer, CreatedAt: o.CreatedAt, PaidAt: o.PaidAt, SettledAt: o.SettledAt,
		ForfeitedAt: o.ForfeitedAt, WrittenOffAt: o.WrittenOffAt, PaidBy: o.PaidBy,
	}
	reply.TaxPercent, reply.TaxAmount, reply.Reference = o.TaxPercent, order.Tax(o), order.Reference(o.ID)
	if o.Status == order.Pending {
		reply.CheckoutURL = o.CheckoutURL
	}
	return reply
}

func listedOrderOf(row billing.Listed) orderJSON { return orderOf(row.Order) }

// then does something to an order that the caller may see, and answers with the order as it is afterwards.
func (h orderRoutes) then(act func(echo.Context, billing.Receipt) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		receipt, err := h.billing.Receipt(c.Request().Context(), request.User(c), request.ID(c, "id"))
		if err != nil {
			return err
		}
		if err := act(c, receipt); err != nil {
			return err
		}
		if receipt, err = h.billing.Receipt(c.Request().Context(), request.User(c), receipt.ID); err != nil {
			return err
		}
		return c.JSON(http.StatusOK, receiptOf(receipt))
	}
}

func (h orderRoutes) buy(c echo.Context) error {
	var in billing.Purchase
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	bought, err := h.billing.Buy(c.Request().Context(), request.Actor(c), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, orderOf(bought))
}

func (h orderRoutes) list(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	filter := billing.OrderFilter{Search: c.QueryParam("q"), Status: c.QueryParam("status"), From: c.QueryParam("from"), To: c.QueryParam("to"), WithFree: true}
	orders, err := h.billing.Orders(c.Request().Context(), request.Actor(c), filter, page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(orders, listedOrderOf))
}

func (h orderRoutes) mine(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	orders, err := h.billing.Purchases(c.Request().Context(), request.User(c).ID, page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(orders, listedOrderOf))
}

type payRequest struct {
	PaidBy billing.PaidBy `json:"paid_by"`
}

func (h orderRoutes) pay(c echo.Context, receipt billing.Receipt) error {
	var in payRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return h.billing.TakePayment(c.Request().Context(), receipt.Actor, billing.DeskPayment{OrderIDs: []uuid.UUID{receipt.ID}, PaidBy: in.PaidBy})
}

func (h orderRoutes) cancel(c echo.Context, receipt billing.Receipt) error {
	return h.billing.Cancel(c.Request().Context(), receipt, c.QueryParam("reason"))
}

func (h orderRoutes) refund(c echo.Context, receipt billing.Receipt) error {
	var in billing.RefundRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return h.billing.Refund(c.Request().Context(), receipt.Actor, receipt.ID, in)
}

type deliveryRequest struct {
	Answer string `json:"answer"`
}

func (h orderRoutes) deliver(c echo.Context, receipt billing.Receipt) error {
	var in deliveryRequest
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return h.billing.Deliver(c.Request().Context(), receipt, in.Answer)
}

type portalJSON struct {
	URL string `json:"url"`
}

func (h orderRoutes) portal(c echo.Context) error {
	url, err := h.billing.PortalURL(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, portalJSON{url})
}
