// Package gateway is what Dayloom needs from a payment provider, in terms that name none. Packages polar and stripe
// implement it, and testkit/fakepay stands in for both services.
//
// Amounts are ISO 4217 minor units (see [MinorDigits]), and currencies are lower-case codes. A uuid.UUID is one of our
// ids, and is uuid.Nil where the provider did not send it back; a string id is the provider's.
//
// A failed call returns an [*Error] that is either [ErrUnavailable] or [ErrRefused]. Every call is safe to repeat.
package gateway

import (
	"context"
	"net/http"
	"time"

	"github.com/google/uuid"
)

// Provider is one club's account with a payment service. It is cheap to make and safe for concurrent use.
type Provider interface {
	// SyncProduct creates or updates the provider's copy of a product. Store the result as its Ref.
	SyncProduct(ctx context.Context, product Product) (ProductRef, error)

	// CheckCurrency fails with ErrCurrency if the account cannot sell in the sample's currency. It may sync the sample.
	CheckCurrency(ctx context.Context, sample Product) error

	// StartCheckout opens a hosted payment page. An order has one checkout: to try again later, make a new order.
	StartCheckout(ctx context.Context, request CheckoutRequest) (StartedCheckout, error)

	// Checkout asks how a checkout stands, which heals a lost webhook.
	Checkout(ctx context.Context, id string) (Checkout, error)

	// CloseCheckout reports whether the checkout can no longer be paid. It is false if it has been paid already, and
	// always false with Polar, whose checkouts stay open for 24 hours.
	CloseCheckout(ctx context.Context, id string) (closed bool, err error)

	// Refund returns money once for each request ID, however often it is called, provided that the calls for one ID
	// do not overlap. Asked for more than is left, Polar returns the rest and Stripe refuses. It does not end a subscription.
	Refund(ctx context.Context, request RefundRequest) (Refund, error)

	// ResolvePaymentID is for an event about a refund or a dispute whose Payment.ID matches no order: Stripe calls a
	// subscription's payment by one id when it is paid and by another when it is refunded. It returns the first of
	// these, or id itself if there is no other.
	ResolvePaymentID(ctx context.Context, id string) (string, error)

	Subscription(ctx context.Context, id string) (Subscription, error)

	// Renewals lists the payments that followed a subscription's first, which heals a lost webhook.
	Renewals(ctx context.Context, subscription Subscription) ([]Payment, error)

	// SetCancelAtPeriodEnd stops renewals, or with false takes that back.
	SetCancelAtPeriodEnd(ctx context.Context, id string, cancel bool) (Subscription, error)

	// EndSubscription ends a subscription now, without a refund. One that has ended already is no error.
	EndSubscription(ctx context.Context, id string) error

	// PortalURL is a short-lived link to the provider's customer pages. Make one for each click. It fails with
	// ErrNotFound if the provider has no customer that is known to be this person.
	PortalURL(ctx context.Context, request PortalRequest) (string, error)

	// MinimumAmount is the smallest amount above zero that can be charged, or 1 where none is known.
	MinimumAmount(currency string) int64

	// ParseWebhook verifies a delivery and says what it means, without any call to the provider. It fails with
	// ErrBadSignature or ErrBadEvent.
	ParseWebhook(header http.Header, body []byte, now time.Time) (Event, error)
}

// Switcher is a Provider that allows a customer one subscription, even if that has been told to stop renewing. Its
// subscribers get another product by changing the subscription that they have.
type Switcher interface {
	// SwitchProduct makes the next renewal one of this product, at its list price. Nothing is charged before then, and
	// a subscription that was to stop renews again. An empty productID takes back an earlier switch.
	SwitchProduct(ctx context.Context, subscriptionID, productID string) error
}

// Repricer is a Provider that can change what a subscription's renewals are for.
type Repricer interface {
	// Reprice makes the renewals ones of this synced product at its price, which must be for the same interval and
	// currency. Nothing is charged before the next, and a subscription that was to stop renews again.
	Reprice(ctx context.Context, subscriptionID string, product Product) error
}

// Config is what a Provider is made from.
type Config struct {
	Token         string
	WebhookSecret string
	BaseURL       string        // empty means the live service
	APIVersion    string        // Polar only; empty means the version that this code was written for
	Timeout       time.Duration // for each request; zero means ten seconds
}

// The metadata keys under which a provider keeps our ids.
const (
	OrderKey   = "dayloom_order_id"
	ProductKey = "dayloom_product_id"
	RefundKey  = "dayloom_refund_id"
)

// OurID reads an id that a provider sent back. Anything else is uuid.Nil, since an account may sell other things too.
func OurID(text string) uuid.UUID {
	id, err := uuid.Parse(text)
	if err != nil {
		return uuid.Nil
	}
	return id
}
