package apptest

import (
	"strings"
	"testing"

	"dayloom/internal/testkit/fakepay"
)

// Till is a club that takes payment through a fake provider, with one class of one place at $10.
type Till struct {
	*World
	Home  *Club
	Pay   *fakepay.Server
	Hook  string
	Event *Event
	Date  Occurrence
}

func NewTill(t *testing.T, provider fakepay.Provider) *Till {
	pay := fakepay.Start(t, provider)
	w := New(t, Env("DAYLOOM_"+strings.ToUpper(string(provider))+"_BASE_URL", pay.BaseURL))
	pay.SetClock(w.Clock.Now)
	k := &Till{World: w, Pay: pay, Home: w.Club("home"), Hook: w.URL + "/webhooks/" + string(provider) + "/home"}
	k.Connect(k.Home)
	k.Event = k.Home.Event(DailyClass(1, Places(1).With(JSON{"product_id": AddProduct(k.Home, "CALENDAR_EVENT", 1000)})))
	k.Date = k.Event.Dates()[0]
	return k
}

func (k *Till) Connect(c *Club) *Reply {
	return c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": k.Pay.Provider, "access_token": fakepay.Token, "webhook_secret": fakepay.WebhookSecret}).Want(200)
}

func WithEachProvider(t *testing.T, test func(*testing.T, *Till)) {
	t.Parallel()
	for _, provider := range []fakepay.Provider{fakepay.Polar, fakepay.Stripe} {
		t.Run(string(provider), func(t *testing.T) {
			t.Parallel()
			k := NewTill(t, provider)
			test(t, k)
			k.CheckInvariants()
		})
	}
}

// Deliver posts each webhook twice, all at once.
func (k *Till) Deliver(webhooks ...fakepay.Webhook) {
	k.T.Helper()
	for _, status := range AtOnce(2*len(webhooks), func(i int) int { return webhooks[i/2].Post(k.Hook) }) {
		Equal(k.T, "a webhook's status", status, 200)
	}
}

func (k *Till) PayFor(checkoutURL string) {
	k.T.Helper()
	k.Pay.Pay(fakepay.CheckoutID(checkoutURL))
	k.Deliver(k.Pay.TakeWebhooks()...)
}

func (k *Till) WantRefunds(count int, amount int64) {
	k.T.Helper()
	k.RunJobs()
	k.Deliver(k.Pay.TakeWebhooks()...)
	totals := k.Pay.Totals()
	Equal(k.T, "refunds and their sum at the provider", []int64{int64(totals.Refunds), totals.Refunded}, []int64{int64(count), amount})
	Equal(k.T, "their sum in the books", int64(k.Count("SELECT coalesce(sum(refunded), 0) FROM orders")), amount)
}
