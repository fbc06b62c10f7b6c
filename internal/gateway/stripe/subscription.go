package stripe

import (
	"context"
	"errors"
	"fmt"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"dayloom/internal/gateway"
	"dayloom/internal/span"
)

func (c *Client) Subscription(ctx context.Context, id string) (gateway.Subscription, error) {
	subscription, err := c.api.V1Subscriptions.Retrieve(ctx, id, &sdk.SubscriptionRetrieveParams{})
	if err != nil {
		return gateway.Subscription{}, c.failure(err)
	}
	return neutralSubscription(subscription), nil
}

func (c *Client) Renewals(ctx context.Context, s gateway.Subscription) ([]gateway.Payment, error) {
	var renewals []gateway.Payment
	params := &sdk.InvoiceListParams{Subscription: &s.ID, Status: new(string(sdk.InvoiceStatusPaid))}
	for invoice, err := range c.api.V1Invoices.List(ctx, params).All(ctx) {
		if err != nil {
			return nil, c.failure(err)
		}
		if payment := invoicePaid(invoice).Payment; payment.IsRenewal {
			renewals = append(renewals, payment)
		}
	}
	return renewals, nil
}

func (c *Client) SetCancelAtPeriodEnd(ctx context.Context, id string, cancel bool) (gateway.Subscription, error) {
	subscription, err := c.api.V1Subscriptions.Update(ctx, id, &sdk.SubscriptionUpdateParams{CancelAtPeriodEnd: &cancel})
	switch {
	case err == nil:
		return neutralSubscription(subscription), nil
	case cancel:
		return c.unlessOver(ctx, id, c.failure(err))
	}
	return gateway.Subscription{}, c.failure(err)
}

func (c *Client) Reprice(ctx context.Context, id string, p gateway.Product) error {
	amount, err := gateway.ToWire(p.Price, p.Currency)
	if err != nil {
		return err
	}
	subscription, err := c.api.V1Subscriptions.Retrieve(ctx, id, &sdk.SubscriptionRetrieveParams{})
	if err != nil {
		return c.failure(err)
	}
	items := orZero(subscription.Items).Data
	if len(items) != 1 {
		return fmt.Errorf("subscription %s has %d items instead of one", id, len(items))
	}
	// Without the item's id, Stripe would add a second item and charge for both.
	item := &sdk.SubscriptionUpdateItemParams{ID: &items[0].ID, PriceData: &sdk.SubscriptionUpdateItemPriceDataParams{
		Currency: new(strings.ToLower(p.Currency)), Product: &p.Ref.ProductID, UnitAmount: &amount,
		Recurring: &sdk.SubscriptionUpdateItemPriceDataRecurringParams{Interval: new(string(p.Interval))},
	}}
	_, err = c.api.V1Subscriptions.Update(ctx, id, &sdk.SubscriptionUpdateParams{
		Items: []*sdk.SubscriptionUpdateItemParams{item}, ProrationBehavior: new("none"), CancelAtPeriodEnd: new(false),
	})
	if err != nil {
		return c.failure(err)
	}
	return nil
}

func (c *Client) EndSubscription(ctx context.Context, id string) error {
	_, err := c.api.V1Subscriptions.Cancel(ctx, id, &sdk.SubscriptionCancelParams{})
	if err != nil {
		_, err = c.unlessOver(ctx, id, c.failure(err))
	}
	return err
}

// unlessOver forgives a refusal to cancel what has ended already.
func (c *Client) unlessOver(ctx context.Context, id string, failure error) (gateway.Subscription, error) {
	if errors.Is(failure, gateway.ErrRefused) {
		if current, err := c.Subscription(ctx, id); err == nil && current.State == gateway.SubscriptionOver {
			return current, nil
		}
	}
	return gateway.Subscription{}, failure
}

func neutralSubscription(s *sdk.Subscription) gateway.Subscription {
	period := periodOf(s)
	return gateway.Subscription{
		ID:         s.ID,
		OrderID:    gateway.OurID(s.Metadata[gateway.OrderKey]),
		CustomerID: orZero(s.Customer).ID,
		State:      stateOf(s.Status),
		Period:     period,
		// The customer portal may give a date where we would set the flag.
		CancelAtPeriodEnd: s.CancelAtPeriodEnd || s.CancelAt != 0 && !instant(s.CancelAt).After(period.End),
	}
}

func stateOf(status sdk.SubscriptionStatus) gateway.SubscriptionState {
	switch status {
	case sdk.SubscriptionStatusActive, sdk.SubscriptionStatusTrialing:
		return gateway.SubscriptionActive
	case sdk.SubscriptionStatusCanceled, sdk.SubscriptionStatusIncompleteExpired:
		return gateway.SubscriptionOver
	default:
		return gateway.SubscriptionUnpaid
	}
}

func periodOf(s *sdk.Subscription) span.Span {
	items := orZero(s.Items).Data
	if len(items) == 0 {
		return span.Span{}
	}
	item := orZero(items[0])
	return span.Span{Start: instant(item.CurrentPeriodStart), End: instant(item.CurrentPeriodEnd)}
}
