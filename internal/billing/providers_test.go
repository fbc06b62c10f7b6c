package billing_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"dayloom/internal/gateway"
	"dayloom/internal/order"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

func startSubscribing(k *Till, p *Person, tierID string) (checkoutID string) {
	return fakepay.CheckoutID(As[Order](p.API("POST", k.Home.API+"/orders", JSON{"tier_id": tierID}).Want(201)).CheckoutURL)
}

func subscribe(k *Till, p *Person, tierID string) (checkoutID string) {
	checkoutID = startSubscribing(k, p, tierID)
	k.PayFor(checkoutID)
	return checkoutID
}

func portalOf(k *Till, p *Person) *Reply { return p.API("POST", k.Home.API+"/portal", nil) }

func TestPolarsPortalOpensOnlyForItsOwner(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	ana, bo := k.Home.Member("Ana"), k.Home.Member("Bo")
	pack := JSON{"product_id": AddProduct(k.Home, "CREDIT_PACK", 2000)}
	for _, buyer := range []*Person{ana, bo} {
		checkout := fakepay.CheckoutID(As[Order](buyer.API("POST", k.Home.API+"/orders", pack).Want(201)).CheckoutURL)
		k.Pay.TypeEmail(checkout, ana.Email)
		k.PayFor(checkout)
	}
	Equal(t, "customers that Polar filed the two orders under", k.Count("SELECT count(DISTINCT customer_id) FROM orders"), 1)
	portalOf(k, bo).WantError(409, "NO_CUSTOMER")
	bo.Open(k.Home.Path+"/me").Press("Card and invoices", nil).Shows("Use the link in a receipt from Polar.")
	Equal(t, "whose portal Ana gets", k.Pay.PortalOwner(As[struct{ URL string }](portalOf(k, ana).Want(200)).URL), ana.Email)
}

func TestPolarRefundsOnceTheChargeHasSettled(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	a := k.Home.Member("Ana")
	place := a.Book(k.Date)
	k.PayFor(place.CheckoutURL)
	k.Pay.SetUnsettled(true)
	a.Cancel(place)
	var job order.RefundJob
	k.Must(k.DB.Pool.QueryRow(t.Context(), "SELECT id FROM refunds").Scan(&job.RefundID))
	if err := k.Billing.SendRefund(t.Context(), job); !errors.Is(err, gateway.ErrUnavailable) {
		t.Errorf("the job ended with %v, and would not be tried again", err)
	}
	k.Pay.SetUnsettled(false)
	k.WantRefunds(1, 1000)
}

func TestPolarsCurrencyIsCheckedWhenTheKeysAreSaved(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	c := k.Club("seoul")
	c.Owner.API("PATCH", c.API, JSON{"currency": "krw"}).Want(200)
	keys := Fields("provider", "polar", "access_token", fakepay.Token, "webhook_secret", fakepay.WebhookSecret)
	form := c.Owner.Open(c.Path + "/settings/payments")
	form.Press("Save", keys).Shows("cannot sell in KRW").Want(400)
	Equal(t, "clubs on Polar", k.Count("SELECT count(*) FROM clubs WHERE payment_provider = 'polar'"), 1)

	k.Pay.SetCurrency("krw")
	form.Press("Save", keys).Shows("Saved.")
	k.Pay.SetDown(true)
	c.Owner.Open(c.Path+"/settings/payments").Press("Save", keys).Shows("Saved.")
}

func TestAPolarSubscriberSwitchesInsteadOfBuying(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	c, a := k.Home, k.Home.Member("Ana")
	year := c.Owner.API("POST", c.API+"/tiers", JSON{
		"name": "Full year", "billing_cycle": "yearly", "price_in_cents": 25000, "credits_per_month": 6,
	}).Want(201).ID()
	checkout := subscribe(k, a, AddTier(c, "monthly", 4))
	renewAt := func(now string) {
		k.Clock.Set(At(now))
		k.Pay.Renew(checkout)
		k.Deliver(k.Pay.TakeWebhooks()...)
	}
	a.Open(c.Path+"/shop").Press("Switch for $250.00 a year", nil).Press("Renew as this", nil)
	renewAt("2027-02-04T09:00:00Z")
	Equal(t, "the renewal after a switch that was taken back", LatestOrder(a).Amount, 3000)

	a.Open(c.Path+"/me").Press("Stop renewing", nil)
	a.API("POST", c.API+"/orders", JSON{"tier_id": year}).WantError(409, "ALREADY_A_MEMBER")
	a.Open(c.Path+"/shop").Press("Switch for $250.00 a year", nil).Shows("Renews as this on 4 Mar 2027")
	a.Open(c.Path+"/me").Shows("Gold", "From the next period: Full year", "4 credits")
	renewAt("2027-03-04T09:00:00Z")
	a.Open(c.Path+"/me").Shows("Full year", "Renews on 4 Mar 2028", "6 credits")
	totals := k.Pay.Totals()
	Equal(t, "checkouts, and the sum charged", []int64{int64(totals.Checkouts), totals.Charged}, []int64{1, 31000})
	k.CheckInvariants()
}

func TestARefusedSwitchDoesNotRestartAStoppedSubscription(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	c, a := k.Home, k.Home.Member("Ana")
	checkout := subscribe(k, a, AddTier(c, "monthly", 4))
	a.Open(c.Path+"/me").Press("Stop renewing", nil)
	c.Owner.API("PATCH", c.API, JSON{"currency": "eur"}).Want(200)
	k.Pay.SetCurrency("eur")
	AddTier(c, "yearly", 4)
	a.Open(c.Path+"/shop").Press("Switch for", nil).Shows("no price in the subscription's currency")
	k.Pay.Renew(checkout)
	Equal(t, "it has ended", k.Pay.HasEnded(checkout), true)
}

func TestAFailedFirstDebitLeavesNoSubscriptionCharging(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	tier := AddTier(k.Home, "monthly", 4)
	failDebit := func(p *Person) string {
		checkout := startSubscribing(k, p, tier)
		k.Pay.PayByDebit(checkout)
		k.Deliver(k.Pay.TakeWebhooks()...)
		Equal(t, "while the debit is under way", LatestOrder(p).Status, "PENDING")
		k.Pay.FailDebit(checkout)
		return checkout
	}
	told, asked, missed := k.Home.Member("Told"), k.Home.Member("Asked"), k.Home.Member("Missed")
	first := failDebit(told)
	k.Deliver(k.Pay.TakeWebhooks()...)
	second := failDebit(asked)
	k.Pay.TakeWebhooks()
	k.Must(watch(k, asked))
	k.RunJobs()
	Equal(t, "ended, by webhook and by asking", []bool{k.Pay.HasEnded(first), k.Pay.HasEnded(second)}, []bool{true, true})

	third := failDebit(missed)
	k.Pay.TakeWebhooks()
	missed.API("POST", "/api/v1/orders/"+LatestOrder(missed).ID+"/cancel", nil).Want(200)
	k.Clock.Set(At("2027-02-04T09:00:00Z"))
	k.Pay.Renew(third)
	k.Deliver(k.Pay.TakeWebhooks()...)
	missed.Open(k.Home.Path+"/me").Shows("Renews on 4 Mar 2027", "4 credits")
	Equal(t, "paid orders", k.Count("SELECT count(*) FROM orders WHERE status = 'PAID'"), 1)
}

func TestAMembershipHoldsWhileItsRenewalIsCollected(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		k.Pay.UseOldEndpoint()
		c, a, tier := k.Home, k.Home.Member("Ana"), AddTier(k.Home, "monthly", 4)
		c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": k.Pay.Provider, "free_checkout": false}).Want(200)
		date := c.Event(WeeklyClass("Class", "2027-02-07T18:00:00Z", 1).With(JSON{"members_only": true})).Dates()[0]
		checkout := subscribe(k, a, tier)
		at := func(now string, happens func(string)) *Page {
			k.Clock.Set(At(now))
			happens(checkout)
			k.Deliver(k.Pay.TakeWebhooks()...)
			_, err := k.Upkeep.Run(t.Context())
			k.Must(err)
			a.API("POST", c.API+"/orders", JSON{"tier_id": tier}).WantError(409, "ALREADY_A_MEMBER")
			return a.Open(c.Path + "/me")
		}
		at("2027-02-04T09:30:00Z", k.Pay.BeginRenewal).Shows("Active", "The renewal is being collected.").Hides("Ended")
		at("2027-02-06T09:00:00Z", k.Pay.DeclineRenewal).Shows("Active")
		a.Book(date)
		at("2027-02-12T09:00:00Z", k.Pay.DeclineRenewal).Shows("The renewal is being collected.").Hides("Active")
		at("2027-02-13T09:00:00Z", k.Pay.CollectRenewal).Shows("Active", "Renews on 4 Mar 2027", "4 credits")
	})
}

func TestStripeRenewsThroughAnOldEndpoint(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	k.Pay.UseOldEndpoint()
	a := k.Home.Member("Ana")
	checkout := subscribe(k, a, AddTier(k.Home, "monthly", 4))
	k.Clock.Set(At("2027-02-04T09:00:00Z"))
	k.Pay.BeginRenewal(checkout)
	k.Deliver(k.Pay.TakeWebhooks()...)
	a.Open(k.Home.Path + "/me").Shows("Active")
	k.Pay.CollectRenewal(checkout)
	k.Deliver(k.Pay.TakeWebhooks()...)
	a.Open(k.Home.Path + "/me").Shows("Renews on 4 Mar 2027")
}

func TestStaffHearOfAChargebackAndALostOneIsARefund(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	c, a, b := k.Home, k.Home.Member("Ana"), k.Home.Member("Bo")
	aboutDisputes := func() []string {
		return slices.DeleteFunc(c.Owner.Notices(), func(subject string) bool { return !strings.Contains(subject, "dispute") })
	}
	place := a.Book(k.Date)
	k.PayFor(place.CheckoutURL)
	k.Pay.Dispute(fakepay.CheckoutID(place.CheckoutURL))
	k.Deliver(k.Pay.TakeWebhooks()...)
	k.Clock.Advance(time.Hour)
	k.Pay.CloseDispute(fakepay.CheckoutID(place.CheckoutURL), "won")
	k.Deliver(k.Pay.TakeWebhooks()...)
	Equal(t, "after a dispute that was won", a.Reload(place).Status+" "+LatestOrder(a).Status, "CONFIRMED PAID")
	Equal(t, "told", aboutDisputes(), []string{"A payment is disputed: Class", "A dispute is over: Class"})

	checkout := startSubscribing(k, b, AddTier(c, "monthly", 4))
	k.Pay.Pay(checkout)
	k.Pay.Dispute(checkout)
	k.Clock.Advance(time.Hour)
	k.Pay.CloseDispute(checkout, "lost")
	for _, webhook := range slices.Backward(k.Pay.TakeWebhooks()) {
		k.Deliver(webhook)
	}
	k.RunJobs()
	Equal(t, "after one that was lost", []any{LatestOrder(b).Status, CreditsOf(c, b).Balance}, []any{"REFUNDED", 0})
	Equal(t, "the subscription has ended", k.Pay.HasEnded(checkout), true)
	Equal(t, "refunds sent on top", k.Pay.Totals().Refunds, 0)
	Equal(t, "told next", aboutDisputes()[2:], []string{"A payment is disputed: Gold", "A dispute was lost: Gold"})
	k.CheckInvariants()
}

func TestStripesPortalIsSetUpOnce(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	a := k.Home.Member("Ana")
	subscribe(k, a, AddTier(k.Home, "monthly", 0))
	for range 2 {
		Equal(t, "whose portal", k.Pay.PortalOwner(As[struct{ URL string }](portalOf(k, a).Want(200)).URL), a.Email)
	}
	made := slices.DeleteFunc(k.Pay.Calls(), func(call string) bool { return call != "POST /v1/billing_portal/configurations" })
	Equal(t, "configurations made", len(made), 1)
}
