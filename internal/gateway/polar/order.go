package polar

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strings"

	"dayloom/internal/gateway"
)

// order is Polar's record of a payment. The amounts are pointers where zero and missing differ.
type order struct {
	ID             string       `json:"id"`
	Status         string       `json:"status"`
	Paid           bool         `json:"paid"`
	BillingReason  string       `json:"billing_reason"`
	CheckoutID     string       `json:"checkout_id"`
	CustomerID     string       `json:"customer_id"`
	ProductID      string       `json:"product_id"`
	SubscriptionID string       `json:"subscription_id"`
	Subscription   subscription `json:"subscription"`
	Metadata       metadata     `json:"metadata"`
	Currency       string       `json:"currency"`
	Subtotal       *int64       `json:"subtotal_amount"`
	Net            *int64       `json:"net_amount"`
	Total          int64        `json:"total_amount"`
	Refunded       int64        `json:"refunded_amount"` // without tax
	Refundable     *int64       `json:"refundable_amount"`
}

func (c *Client) ordersOf(ctx context.Context, checkoutID string) ([]order, error) {
	orders, err := list[order](ctx, c, "/orders/?checkout_id="+url.QueryEscape(checkoutID))
	return slices.DeleteFunc(orders, func(o order) bool { return o.CheckoutID != "" && o.CheckoutID != checkoutID }), err
}

func (o order) isPaid() bool {
	return o.Paid || o.Status == "paid" || o.Status == "refunded" || o.Status == "partially_refunded"
}

func (o order) isRenewal() bool { return o.BillingReason == "subscription_cycle" }

// isAdjustment is true of charges within a period, which buy no further one.
func (o order) isAdjustment() bool {
	return o.BillingReason == "subscription_update" || o.BillingReason == "subscription_meter_cycle"
}

// asked is the price that we named.
func (o order) asked() int64 { return *cmp.Or(o.Subtotal, o.Net, &o.Total) }

// net is the price without tax, in which Polar counts refunds. It is below asked where the price includes tax.
func (o order) net() int64 { return *cmp.Or(o.Net, o.Subtotal, &o.Total) }

func (o order) refundable() int64 { return *cmp.Or(o.Refundable, new(o.net()-o.Refunded)) }

// refundedOfAsked rounds down, so that it never reports more than we asked to have refunded.
func (o order) refundedOfAsked() int64 {
	switch {
	case o.Status == "refunded" || o.Refunded > 0 && o.Refunded >= o.net():
		return o.asked()
	case o.Refunded <= 0:
		return 0
	}
	return o.Refunded * o.asked() / o.net()
}

func (o order) payment() gateway.Payment {
	payment := gateway.Payment{
		ID:             o.ID,
		OrderID:        gateway.OurID(string(o.Metadata[gateway.OrderKey])),
		CheckoutID:     o.CheckoutID,
		CustomerID:     o.CustomerID,
		Amount:         gateway.FromWire(o.asked(), o.Currency),
		Currency:       strings.ToLower(o.Currency),
		Refunded:       gateway.FromWire(o.refundedOfAsked(), o.Currency),
		SubscriptionID: cmp.Or(o.SubscriptionID, o.Subscription.ID),
		IsRenewal:      o.isRenewal(),
		Period:         o.Subscription.period(),
	}
	if payment.IsRenewal {
		payment.ProductID = o.ProductID
	}
	return payment
}

// ResolvePaymentID returns id, since an order has only one.
func (c *Client) ResolvePaymentID(_ context.Context, id string) (string, error) { return id, nil }
