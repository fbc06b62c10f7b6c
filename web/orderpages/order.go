package orderpages

import (
	"cmp"
	"net/http"
	"strconv"

	"github.com/google/uuid"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/plan"
	"dayloom/views/orderview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type orderPages struct {
	*site.Site
	billing *billing.Service
	plans   *plan.Service
}

func (p orderPages) mount(r site.Routes) {
	r.User.GET("/purchases", p.purchases)
	r.Coach.GET("/orders", p.list)
	one := r.User.Under("/orders/:id")
	one.GET("", p.withReceipt(p.show))
	one.GET("/return", p.comeBack)
	one.POST("/pay", p.withReceipt(p.markPaid))
	one.POST("/checkout", p.withReceipt(p.payOnline))
	one.POST("/cancel", p.withReceipt(p.cancel))
	one.POST("/refund", p.withReceipt(p.refund))
	one.POST("/hand-back", p.withReceipt(p.handBack))
	one.POST("/deliver", p.withReceipt(p.deliver))
}

func (p orderPages) withReceipt(handle func(echo.Context, billing.Receipt) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		receipt, err := p.billing.Receipt(c.Request().Context(), request.User(c), request.ID(c, "id"))
		if err != nil {
			return err
		}
		return handle(c, receipt)
	}
}

func (p orderPages) show(c echo.Context, receipt billing.Receipt) error {
	hasDraft, err := p.unlocksDraft(c, receipt)
	if err != nil {
		return err
	}
	return p.Page(c, orderview.Order(orderview.OrderPage{Receipt: receipt, UnlocksDraft: hasDraft}))
}

// unlocksDraft reports whether the order is the reader's new membership, for which a draft of a plan has been waiting.
func (p orderPages) unlocksDraft(c echo.Context, receipt billing.Receipt) (bool, error) {
	if receipt.TierID == nil || receipt.Status != order.Paid || !receipt.IsMine() {
		return false, nil
	}
	return p.plans.HasWaitingDraft(c.Request().Context(), request.User(c).ID)
}

func (p orderPages) purchases(c echo.Context) error {
	orders, err := p.billing.Purchases(c.Request().Context(), request.User(c).ID, site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, orderview.Purchases(orders))
}

func (p orderPages) list(c echo.Context) error {
	filter, err := site.DecodeForm[billing.OrderFilter](c, c.QueryParams())
	if err != nil {
		return err
	}
	orders, err := p.billing.Orders(c.Request().Context(), request.Actor(c), filter, site.PageOf(c))
	if err != nil && !site.IsCorrectable(err) {
		return err
	}
	return p.Page(c, orderview.Orders(request.Actor(c), ui.Form{Values: c.QueryParams(), Refusal: fault.As(err)}, orders))
}

// comeBack is where a checkout sends its buyer. It asks the provider, and keeps asking while the page is open.
func (p orderPages) comeBack(c echo.Context) error {
	if err := p.billing.Refresh(c.Request().Context(), request.User(c), request.ID(c, "id")); err != nil {
		return err
	}
	return p.withReceipt(func(c echo.Context, receipt billing.Receipt) error {
		hasDraft, err := p.unlocksDraft(c, receipt)
		switch {
		case err != nil:
			return err
		case hasDraft:
			return p.Done(c, plan.DraftPath, "order.thanks")
		case receipt.Status == order.Pending && site.IsHTMX(c):
			return c.NoContent(http.StatusNoContent)
		case receipt.Status == order.Pending:
			return p.Page(c, orderview.Order(orderview.OrderPage{Receipt: receipt, IsWaiting: true}))
		case receipt.Status != order.Paid:
			return p.Redirect(c, order.Path(receipt.Order))
		case receipt.Date != nil:
			return p.Done(c, calendar.OccurrencePath(receipt.Actor.Club, receipt.Date.ID), "order.thanks")
		}
		return p.Done(c, order.Path(receipt.Order), "order.thanks")
	})(c)
}

func (p orderPages) markPaid(c echo.Context, receipt billing.Receipt) error {
	payment := billing.DeskPayment{OrderIDs: []uuid.UUID{receipt.ID}, PaidBy: billing.PaidBy(c.FormValue("paid_by"))}
	err := p.billing.TakePayment(c.Request().Context(), receipt.Actor, payment)
	return p.Finish(c, err, site.LocalPath(cmp.Or(c.FormValue("next"), order.Path(receipt.Order))), "order.marked_paid")
}

func (p orderPages) payOnline(c echo.Context, receipt billing.Receipt) error {
	o, err := p.billing.PayOnline(c.Request().Context(), receipt)
	if err != nil {
		return p.Finish(c, err, order.Path(receipt.Order), "")
	}
	return p.Redirect(c, o.CheckoutURL)
}

func (p orderPages) cancel(c echo.Context, receipt billing.Receipt) error {
	err := p.billing.Cancel(c.Request().Context(), receipt, c.FormValue("reason"))
	return p.Finish(c, err, order.Path(receipt.Order), "order.cancelled")
}

func (p orderPages) handBack(c echo.Context, receipt billing.Receipt) error {
	return p.Finish(c, p.billing.HandBack(c.Request().Context(), receipt.Actor, receipt.ID), order.Path(receipt.Order), "common.saved")
}

func (p orderPages) refund(c echo.Context, receipt billing.Receipt) error {
	var check fault.Check
	in := billing.RefundRequest{Reason: c.FormValue("reason")}
	if c.Request().PostForm.Has("amount") {
		in.Amount = new(check.Money("amount", c.FormValue("amount"), receipt.Currency, request.Locale(c)))
	}
	if seen, err := strconv.ParseInt(c.FormValue("refunded"), 10, 64); err == nil {
		in.Refunded = &seen
	}
	err := check.Err()
	if err == nil {
		err = p.billing.Refund(c.Request().Context(), receipt.Actor, receipt.ID, in)
	}
	if refusal := fault.As(err); refusal == nil || refusal.Kind != fault.Invalid {
		return p.Finish(c, err, order.Path(receipt.Order), "order.refund_made")
	}
	return p.Reject(c, err, func(f ui.Form) templ.Component {
		return orderview.Order(orderview.OrderPage{Receipt: receipt, Refund: f})
	})
}

func (p orderPages) deliver(c echo.Context, receipt billing.Receipt) error {
	if err := p.billing.Deliver(c.Request().Context(), receipt, c.FormValue("answer")); err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			return orderview.Order(orderview.OrderPage{Receipt: receipt, Delivery: f})
		})
	}
	return p.Done(c, order.Path(receipt.Order), "order.delivered")
}
