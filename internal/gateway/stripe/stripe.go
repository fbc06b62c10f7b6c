// Package stripe is the gateway.Provider for Stripe Checkout.
//
// A payment's id is that of its payment intent; for a subscription, of its invoice; and if it was free, of its
// checkout session.
//
// The webhook endpoint may be on any API version. It needs these events: checkout.session.completed,
// .async_payment_succeeded, .async_payment_failed and .expired; invoice.paid; customer.subscription.updated and
// .deleted; charge.refunded; charge.dispute.created and .closed; refund.updated and .failed.
package stripe

import (
	"cmp"
	"errors"
	"strings"
	"time"

	sdk "github.com/stripe/stripe-go/v85"

	"dayloom/internal/gateway"
)

// Client is one account's access to Stripe.
type Client struct {
	config gateway.Config
	api    *sdk.Client
}

var _ gateway.Provider = (*Client)(nil)

// New makes a client. A BaseURL is the host's root, with or without /v1.
func New(config gateway.Config) *Client {
	backends := sdk.NewBackendsWithConfig(&sdk.BackendConfig{
		URL:               new(cmp.Or(config.BaseURL, sdk.APIURL)),
		HTTPClient:        config.HTTPClient(),
		MaxNetworkRetries: new(int64(0)), // Its pauses ignore the context, and our jobs retry anyway.
		EnableTelemetry:   new(false),
		LeveledLogger:     &sdk.LeveledLogger{Level: sdk.LevelNull},
	})
	return &Client{config: config, api: sdk.NewClient(config.Token, sdk.WithBackends(backends))}
}

// failure turns the library's error into ours.
func (c *Client) failure(err error) error {
	if refusal, ok := errors.AsType[*sdk.Error](err); ok {
		return c.config.Refusal(refusal.HTTPStatusCode, string(refusal.Code), refusal.Msg)
	}
	return gateway.CallError(err)
}

// minimums are in Stripe's units. Stripe judges them in the payout currency, so it may refuse other amounts too.
var minimums = map[string]int64{
	"usd": 50, "eur": 50, "aud": 50, "cad": 50, "chf": 50, "sgd": 50, "gbp": 30, "jpy": 50, "myr": 200, "thb": 1000,
}

func (c *Client) MinimumAmount(currency string) int64 {
	return max(gateway.FromWire(minimums[strings.ToLower(currency)], currency), 1)
}

// optional leaves out empty text, which Stripe takes as an order to unset the field.
func optional(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

// orZero lets a field be read from an object that Stripe left out.
func orZero[T any](object *T) *T { return cmp.Or(object, new(T)) }

func instant(seconds int64) time.Time {
	if seconds == 0 {
		return time.Time{}
	}
	return time.Unix(seconds, 0).UTC()
}
