package gateway_test

import (
	"errors"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/gateway"
	"dayloom/internal/gateway/polar"
	"dayloom/internal/gateway/stripe"
	"dayloom/internal/testkit/fakepay"
)

var now = time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC)

// shop is a provider's client and the fake that it talks to.
type shop struct {
	gateway.Provider
	t    *testing.T
	fake *fakepay.Server
}

func connect(provider fakepay.Provider, config gateway.Config) gateway.Provider {
	if provider == fakepay.Polar {
		return polar.New(config)
	}
	return stripe.New(config)
}

func eachShop(t *testing.T, test func(*testing.T, shop)) {
	t.Parallel()
	fakepay.Each(t, func(t *testing.T, fake *fakepay.Server) {
		fake.SetClock(func() time.Time { return now })
		test(t, shop{connect(fake.Provider, fake.Config()), t, fake})
	})
}

func order(amount int64, interval gateway.Interval) gateway.CheckoutRequest {
	return gateway.CheckoutRequest{
		OrderID: uuid.New(), UserID: uuid.New(), Email: "ana@example.com", Amount: amount, Currency: "usd",
		Product:    gateway.Product{ID: uuid.New(), Name: "Court hire", Price: 2000, Currency: "usd", Interval: interval},
		SuccessURL: "https://club.example/thanks", CancelURL: "https://club.example/back",
	}
}

func (s shop) start(request gateway.CheckoutRequest) gateway.StartedCheckout {
	s.t.Helper()
	started, err := s.StartCheckout(s.t.Context(), request)
	wantError(s.t, err, nil)
	return started
}

func (s shop) lookUp(id string) gateway.Checkout {
	s.t.Helper()
	checkout, err := s.Checkout(s.t.Context(), id)
	wantError(s.t, err, nil)
	return checkout
}

// buy pays for an order and drops its webhooks.
func (s shop) buy(request gateway.CheckoutRequest) gateway.Payment {
	s.t.Helper()
	id := s.start(request).ID
	s.fake.Pay(id)
	s.fake.TakeWebhooks()
	return s.lookUp(id).Payment
}

// lastEvent reads the queued webhooks and returns the last of a kind.
func (s shop) lastEvent(kind gateway.EventKind) gateway.Event {
	s.t.Helper()
	var last gateway.Event
	for _, webhook := range s.fake.TakeWebhooks() {
		event, err := s.ParseWebhook(webhook.Header(), webhook.Body, now)
		wantError(s.t, err, nil)
		want(s.t, event.ID, webhook.ID)
		want(s.t, event.At, now)
		if event.Kind == kind {
			last = event
		}
	}
	want(s.t, last.Kind, kind)
	return last
}

func refundOf(payment gateway.Payment, amount int64) gateway.RefundRequest {
	return gateway.RefundRequest{
		ID: uuid.New(), PaymentID: payment.ID, CheckoutID: payment.CheckoutID, Amount: amount, Currency: payment.Currency,
	}
}

func (s shop) refund(request gateway.RefundRequest) error {
	_, err := s.Refund(s.t.Context(), request)
	return err
}

func want[T comparable](t *testing.T, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Fatalf("got %+v, want %+v", got, wanted)
	}
}

func wantError(t *testing.T, err, wanted error) {
	t.Helper()
	if !errors.Is(err, wanted) {
		t.Fatalf("got error %v, want %v", err, wanted)
	}
}
