package polar

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"time"

	"dayloom/internal/gateway"
	"dayloom/internal/span"
)

type subscription struct {
	ID                string    `json:"id"`
	Status            string    `json:"status"`
	PeriodStart       time.Time `json:"current_period_start"`
	PeriodEnd         time.Time `json:"current_period_end"`
	CancelAtPeriodEnd bool      `json:"cancel_at_period_end"`
	CheckoutID        string    `json:"checkout_id"`
	CustomerID        string    `json:"customer_id"`
	Metadata          metadata  `json:"metadata"`
}

func (s subscription) period() span.Span {
	return span.Span{Start: s.PeriodStart.UTC(), End: s.PeriodEnd.UTC()}
}

func (s subscription) state() gateway.SubscriptionState {
	switch s.Status {
	case "active", "trialing":
		return gateway.SubscriptionActive
	case "canceled", "unpaid", "incomplete_expired":
		return gateway.SubscriptionOver
	}
	return gateway.SubscriptionUnpaid
}

func (s subscription) neutral() gateway.Subscription {
	return gateway.Subscription{
		ID:                s.ID,
		OrderID:           gateway.OurID(string(s.Metadata[gateway.OrderKey])),
		CheckoutID:        s.CheckoutID,
		CustomerID:        s.CustomerID,
		State:             s.state(),
		Period:            s.period(),
		CancelAtPeriodEnd: s.CancelAtPeriodEnd,
	}
}

func subscriptionPath(id string) string { return "/subscriptions/" + url.PathEscape(id) }

func (c *Client) Subscription(ctx context.Context, id string) (gateway.Subscription, error) {
	reply := subscription{ID: id}
	if err := c.call(ctx, http.MethodGet, subscriptionPath(id), nil, &reply); err != nil {
		return gateway.Subscription{}, err
	}
	return reply.neutral(), nil
}

func (c *Client) Renewals(ctx context.Context, s gateway.Subscription) ([]gateway.Payment, error) {
	orders, err := list[order](ctx, c, "/orders/?customer_id="+url.QueryEscape(s.CustomerID))
	var renewals []gateway.Payment
	for _, o := range orders {
		if payment := o.payment(); o.isPaid() && payment.IsRenewal && payment.SubscriptionID == s.ID {
			renewals = append(renewals, payment)
		}
	}
	return renewals, err
}

func (c *Client) SetCancelAtPeriodEnd(ctx context.Context, id string, cancel bool) (gateway.Subscription, error) {
	body := struct {
		Cancel bool `json:"cancel_at_period_end"`
	}{cancel}
	reply := subscription{ID: id}
	err := c.call(ctx, http.MethodPatch, subscriptionPath(id), body, &reply)
	if err == nil {
		return reply.neutral(), nil
	}
	if errors.Is(err, gateway.ErrRefused) { // Perhaps only because it is so already.
		current, lookupErr := c.Subscription(ctx, id)
		if lookupErr == nil && cancel == (current.CancelAtPeriodEnd || current.State == gateway.SubscriptionOver) {
			return current, nil
		}
	}
	return gateway.Subscription{}, err
}

func (c *Client) EndSubscription(ctx context.Context, id string) error {
	err := c.call(ctx, http.MethodDelete, subscriptionPath(id), nil, nil)
	if gateway.HasCode(err, "AlreadyCanceledSubscription") {
		return nil
	}
	return err
}

// SwitchProduct first lets the subscription renew, because Polar changes none that is set to stop.
func (c *Client) SwitchProduct(ctx context.Context, id, productID string) error {
	current, err := c.Subscription(ctx, id)
	if err != nil {
		return err
	}
	if !current.CancelAtPeriodEnd {
		return c.setNextProduct(ctx, id, productID)
	}
	if _, err := c.SetCancelAtPeriodEnd(ctx, id, false); err != nil {
		return err
	}
	err = c.setNextProduct(ctx, id, productID)
	if err != nil { // They did not ask for the old product to renew.
		_, undoErr := c.SetCancelAtPeriodEnd(ctx, id, true)
		return errors.Join(err, undoErr)
	}
	return nil
}

func (c *Client) setNextProduct(ctx context.Context, id, productID string) error {
	if productID == "" {
		err := c.call(ctx, http.MethodPatch, subscriptionPath(id), json.RawMessage(`{"pending_update":null}`), nil)
		if isRefusalAbout(err, "no pending update") {
			return nil
		}
		return err
	}
	body := struct {
		ProductID string `json:"product_id"`
		Proration string `json:"proration_behavior"`
	}{productID, "next_period"}
	return c.call(ctx, http.MethodPatch, subscriptionPath(id), body, nil)
}

// PortalURL never goes by the customer id of an order. A buyer can type anybody's address at the checkout, and Polar
// then files the order under that person, whose invoices and cards the portal would show.
func (c *Client) PortalURL(ctx context.Context, request gateway.PortalRequest) (string, error) {
	body := struct {
		UserID    string `json:"external_customer_id"`
		ReturnURL string `json:"return_url,omitempty"`
	}{request.UserID.String(), request.ReturnURL}
	var reply struct {
		URL string `json:"customer_portal_url"`
	}
	err := c.call(ctx, http.MethodPost, "/customer-sessions/", body, &reply)
	if isRefusalAbout(err, "customer does not exist") {
		return "", &gateway.Error{Kind: gateway.ErrNotFound, Reason: "Polar has no customer with this person's id"}
	}
	return reply.URL, err
}
