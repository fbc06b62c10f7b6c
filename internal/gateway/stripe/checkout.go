package stripe

import (
	"cmp"
	"context"
	"errors"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"dayloom/internal/gateway"
)

// StartCheckout sets no expiry, which would differ between tries and so defeat the idempotency key.
func (c *Client) StartCheckout(ctx context.Context, request gateway.CheckoutRequest) (gateway.StartedCheckout, error) {
	amount, err := gateway.ToWire(request.Amount, request.Currency)
	if err != nil {
		return gateway.StartedCheckout{}, err
	}
	orderID := request.OrderID.String()
	metadata := map[string]string{gateway.OrderKey: orderID}
	price := &sdk.CheckoutSessionCreateLineItemPriceDataParams{
		Currency:    new(strings.ToLower(request.Currency)),
		UnitAmount:  &amount,
		ProductData: &sdk.CheckoutSessionCreateLineItemPriceDataProductDataParams{Name: &request.Product.Name},
	}
	params := &sdk.CheckoutSessionCreateParams{
		Mode:              new(string(sdk.CheckoutSessionModePayment)),
		LineItems:         []*sdk.CheckoutSessionCreateLineItemParams{{PriceData: price, Quantity: new(int64(1))}},
		SuccessURL:        &request.SuccessURL,
		CancelURL:         optional(request.CancelURL),
		CustomerEmail:     optional(request.Email),
		ClientReferenceID: &orderID,
		Metadata:          metadata,
	}
	// Stripe does not copy a checkout's metadata to what it makes.
	if interval := request.Product.Interval; interval != gateway.OneTime {
		params.Mode = new(string(sdk.CheckoutSessionModeSubscription))
		params.SubscriptionData = &sdk.CheckoutSessionCreateSubscriptionDataParams{Metadata: metadata}
		price.Recurring = &sdk.CheckoutSessionCreateLineItemPriceDataRecurringParams{Interval: new(string(interval))}
	} else if amount > 0 {
		params.PaymentIntentData = &sdk.CheckoutSessionCreatePaymentIntentDataParams{Metadata: metadata}
	}
	params.SetIdempotencyKey("checkout-" + orderID)
	session, err := c.api.V1CheckoutSessions.Create(ctx, params)
	switch {
	case err != nil:
		return gateway.StartedCheckout{}, c.failure(err)
	case session.ID == "" || session.URL == "":
		return gateway.StartedCheckout{}, gateway.Unavailable("the reply names no checkout")
	}
	return gateway.StartedCheckout{ID: session.ID, URL: session.URL, Product: request.Product.Ref}, nil
}

// Checkout reports no refunds of a subscription's first payment, which lie too deep to be expanded.
func (c *Client) Checkout(ctx context.Context, id string) (gateway.Checkout, error) {
	params := &sdk.CheckoutSessionRetrieveParams{
		Expand: []*string{new(`payment_intent.latest_charge`), new("subscription"), new("invoice")},
	}
	session, err := c.api.V1CheckoutSessions.Retrieve(ctx, id, params)
	switch {
	case err != nil:
		return gateway.Checkout{}, c.failure(err)
	// A free checkout needs no payment even while it is open.
	case isSettled(session) && session.Status != sdk.CheckoutSessionStatusOpen && !hasFailed(session):
		return gateway.Checkout{State: gateway.CheckoutPaid, Payment: sessionPayment(session)}, nil
	case hasFailed(session):
		return gateway.Checkout{State: gateway.CheckoutClosed, Payment: unpaid(session)}, nil
	}
	return gateway.Checkout{State: gateway.CheckoutOpen, Payment: unpaid(session)}, nil
}

func (c *Client) CloseCheckout(ctx context.Context, id string) (bool, error) {
	_, err := c.api.V1CheckoutSessions.Expire(ctx, id, &sdk.CheckoutSessionExpireParams{})
	if err == nil {
		return true, nil
	}
	if err = c.failure(err); !errors.Is(err, gateway.ErrRefused) {
		return false, err
	}
	current, err := c.Checkout(ctx, id) // It was no longer open, one way or the other.
	return current.State == gateway.CheckoutClosed, err
}

func isSettled(session *sdk.CheckoutSession) bool {
	return session.PaymentStatus == sdk.CheckoutSessionPaymentStatusPaid ||
		session.PaymentStatus == sdk.CheckoutSessionPaymentStatusNoPaymentRequired
}

// hasFailed includes a delayed payment, such as a bank debit, that bounced after the checkout was completed. A
// subscription's checkout has no payment intent, and shows this by its invoice having been voided.
func hasFailed(session *sdk.CheckoutSession) bool {
	intent := orZero(session.PaymentIntent).Status
	bounced := intent == sdk.PaymentIntentStatusRequiresPaymentMethod || intent == sdk.PaymentIntentStatusCanceled ||
		orZero(session.Invoice).Status == sdk.InvoiceStatusVoid
	return session.Status == sdk.CheckoutSessionStatusExpired || session.Status == sdk.CheckoutSessionStatusComplete && bounced
}

func unpaid(session *sdk.CheckoutSession) gateway.Payment {
	return gateway.Payment{
		CheckoutID:     session.ID,
		OrderID:        gateway.OurID(cmp.Or(session.Metadata[gateway.OrderKey], session.ClientReferenceID)),
		SubscriptionID: orZero(session.Subscription).ID,
	}
}

func sessionPayment(session *sdk.CheckoutSession) gateway.Payment {
	intent, subscription := orZero(session.PaymentIntent), orZero(session.Subscription)
	currency := strings.ToLower(string(session.Currency))
	// We allow neither tax on top nor discounts, so the total is what we asked for.
	amount := cmp.Or(session.AmountTotal, session.AmountSubtotal-orZero(session.TotalDetails).AmountDiscount)

	payment := unpaid(session)
	payment.ID = cmp.Or(intent.ID, orZero(session.Invoice).ID, session.ID)
	payment.CustomerID = orZero(session.Customer).ID
	payment.Amount, payment.Currency = gateway.FromWire(amount, currency), currency
	payment.IsUnpriced = amount == 0 && session.PaymentStatus == sdk.CheckoutSessionPaymentStatusPaid
	payment.Refunded = gateway.FromWire(orZero(intent.LatestCharge).AmountRefunded, currency)
	payment.Period = periodOf(subscription)
	return payment
}
