package polar

import (
	"context"
	"errors"
	"net/http"
	"net/url"

	"dayloom/internal/gateway"
)

type refund struct {
	ID       string   `json:"id"`
	OrderID  string   `json:"order_id"`
	Status   string   `json:"status"`
	Metadata metadata `json:"metadata"`
}

func (r refund) hasFailed() bool { return r.Status == "failed" || r.Status == "canceled" }

func (r refund) result() (gateway.Refund, error) {
	if r.hasFailed() {
		return gateway.Refund{}, gateway.Refused("the refund has the status " + r.Status)
	}
	return gateway.Refund{ID: r.ID, IsPending: r.Status == "pending"}, nil
}

// Refund lists the order's refunds first, because Polar has no idempotency key.
func (c *Client) Refund(ctx context.Context, request gateway.RefundRequest) (gateway.Refund, error) {
	amount, err := gateway.ToWire(request.Amount, request.Currency)
	if err != nil {
		return gateway.Refund{}, err
	}
	earlier, err := list[refund](ctx, c, "/refunds/?order_id="+url.QueryEscape(request.PaymentID))
	if err != nil && (request.MayRepeat || !errors.Is(err, gateway.ErrNotFound)) {
		return gateway.Refund{}, err
	}
	for _, r := range earlier {
		if r.Metadata[gateway.RefundKey] == scalar(request.ID.String()) {
			return r.result()
		}
	}
	switch paid, err := c.orderFor(ctx, request); {
	case errors.Is(err, gateway.ErrRefused): // Polar checks the amount itself, so asking can do no harm.
	case err != nil:
		return gateway.Refund{}, err
	case paid.refundable() <= 0:
		return gateway.Refund{}, &gateway.Error{Kind: gateway.ErrNothingToRefund, Reason: "the order is free or refunded"}
	default: // Less is left after a refund at Polar that we have not heard of.
		amount = min(paid.withoutTax(amount, len(earlier)), paid.refundable())
	}
	body := struct {
		OrderID  string   `json:"order_id"`
		Amount   int64    `json:"amount"`
		Reason   string   `json:"reason"`
		Metadata metadata `json:"metadata"`
	}{
		OrderID: request.PaymentID, Amount: amount, Reason: "customer_request",
		Metadata: metadata{gateway.RefundKey: scalar(request.ID.String())},
	}
	var reply refund
	switch err := c.call(ctx, http.MethodPost, "/refunds/", body, &reply); {
	case gateway.HasCode(err, "RefundedAlready"):
		return gateway.Refund{}, &gateway.Error{Kind: gateway.ErrNothingToRefund, Reason: "the order is refunded"}
	case gateway.HasCode(err, "RefundPaymentTransactionNotFound"): // A charge can take an hour to settle.
		return gateway.Refund{}, gateway.Unavailable("the payment has not settled yet")
	case err != nil:
		return gateway.Refund{}, err
	}
	return reply.result()
}

func (c *Client) orderFor(ctx context.Context, request gateway.RefundRequest) (order, error) {
	if request.CheckoutID != "" {
		orders, err := c.ordersOf(ctx, request.CheckoutID)
		if err != nil {
			return order{}, err
		}
		for _, o := range orders {
			if o.ID == request.PaymentID {
				return o, nil
			}
		}
	}
	var found order
	err := c.call(ctx, http.MethodGet, "/orders/"+url.PathEscape(request.PaymentID), nil, &found)
	return found, err
}

// withoutTax is what to ask for so that, with its share of the tax, amount goes back. Each earlier refund may have
// been rounded down by a unit, and the last one makes that good.
func (o order) withoutTax(amount int64, earlierRefunds int) int64 {
	if o.net() >= o.asked() || o.asked() <= 0 || amount <= 0 {
		return amount
	}
	share := max(amount*o.net()/o.asked(), 1)
	if left := o.refundable() - share; max(left, -left) <= int64(earlierRefunds) {
		return o.refundable()
	}
	return share
}
