package web_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/order"
	"dayloom/internal/testkit/browser"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

// till is a club that takes payment through a fake provider, with one class of one place at $10.
type till struct {
	*World
	club  *Club
	pay   *fakepay.Server
	hook  string
	event *Event
	date  Occurrence
}

func newTill(t *testing.T, provider fakepay.Provider) *till {
	pay := fakepay.Start(t, provider)
	w := New(t, Env("DAYLOOM_"+strings.ToUpper(string(provider))+"_BASE_URL", pay.BaseURL))
	pay.SetClock(w.Clock.Now)
	k := &till{World: w, pay: pay, club: w.Club("home"), hook: w.URL + "/webhooks/" + string(provider) + "/home"}
	k.connect(k.club)
	k.event = k.club.Event(daily(1, places(1).With(JSON{"product_id": product(k.club, "CALENDAR_EVENT", 1000)})))
	k.date = k.event.Dates()[0]
	return k
}

func (k *till) connect(c *Club) *Reply {
	return c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": k.pay.Provider, "access_token": fakepay.Token, "webhook_secret": fakepay.WebhookSecret}).Want(200)
}

func withEachProvider(t *testing.T, test func(*testing.T, *till)) {
	t.Parallel()
	for _, provider := range []fakepay.Provider{fakepay.Polar, fakepay.Stripe} {
		t.Run(string(provider), func(t *testing.T) {
			t.Parallel()
			k := newTill(t, provider)
			test(t, k)
			k.CheckInvariants()
		})
	}
}

// deliver posts each webhook twice, all at once.
func (k *till) deliver(webhooks ...fakepay.Webhook) {
	k.T.Helper()
	for _, status := range AtOnce(2*len(webhooks), func(i int) int { return webhooks[i/2].Post(k.hook) }) {
		Equal(k.T, "a webhook's status", status, 200)
	}
}

func (k *till) payFor(checkoutURL string) {
	k.T.Helper()
	k.pay.Pay(fakepay.CheckoutID(checkoutURL))
	k.deliver(k.pay.TakeWebhooks()...)
}

func (k *till) wantRefunds(count int, amount int64) {
	k.T.Helper()
	k.RunJobs()
	k.deliver(k.pay.TakeWebhooks()...)
	totals := k.pay.Totals()
	Equal(k.T, "refunds and their sum at the provider", []int64{int64(totals.Refunds), totals.Refunded}, []int64{int64(count), amount})
	Equal(k.T, "their sum in the books", int64(k.Count("SELECT coalesce(sum(refunded), 0) FROM orders")), amount)
}

func TestOnlyTheProvidersWordConfirms(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		a := k.club.Member("Ana")
		place := a.Book(k.date)
		Equal(t, "status", place.Status, "HELD")
		k.club.Member("Bo").TryToBook(k.date).WantError(409, "FULL")
		a.Open("/orders/" + latestOrder(a).ID + "/return").Shows("Waiting for the payment provider")

		k.pay.Pay(fakepay.CheckoutID(place.CheckoutURL))
		webhooks, away := k.pay.TakeWebhooks(), k.Club("away")
		k.connect(away)
		for _, webhook := range webhooks {
			Equal(t, "tampered", webhook.Tampered().Post(k.hook), 400)
			Equal(t, "stale", webhook.Aged(6*time.Minute).Post(k.hook), 400)
			Equal(t, "at another club", webhook.Post(strings.TrimSuffix(k.hook, "home")+"away"), 200)
			k.deliver(webhook.Edited(":1000", ":999"), webhook.Edited(`"usd"`, `"eur"`), webhook.Edited(webhook.Type, "something.new"))
		}
		Equal(t, "after all those", a.Reload(place).Status, "HELD")

		slices.Reverse(webhooks)
		k.deliver(webhooks...)
		Equal(t, "paid", a.Reload(place).Status+" "+latestOrder(a).Status, "CONFIRMED PAID")
		Equal(t, "notices", a.Notices(), []string{"Booked: Class"})

		a.Cancel(place)
		k.deliver(webhooks...)
		Equal(t, "old news after cancelling", a.Reload(place).Status, "CANCELLED")
		k.wantRefunds(1, 1000)
	})
}

func TestSecretsStaySecret(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		c := k.club
		if reply := string(k.connect(c).Body); strings.Contains(reply, fakepay.Token) || strings.Contains(reply, "whsec") {
			t.Errorf("the reply has a secret: %s", reply)
		}
		Equal(t, "stored in the clear", k.Count("SELECT count(*) FROM payment_accounts WHERE position($1 IN sealed_access_token) > 0", []byte(fakepay.Token)), 0)
		form := c.Owner.Open(c.Path + "/settings/payments").Shows("Polar's terms exclude in-person services").Hides(fakepay.Token)
		form.Press("Save", Fields("access_token", "has a space")).Shows("Paste only the key").Hides("has a space")
		form.Press("Save", Fields("hold_min", "30")).Shows("Saved.")
		c.Owner.API("POST", c.API+"/products", JSON{"category": "CALENDAR_EVENT", "name": "Cheap", "price_in_cents": 49}).WantError(400, "INVALID")

		k.RunJobs()
		synced := Items[struct {
			ID string `json:"provider_product_id"`
		}](c.Owner.API("GET", c.API+"/products", nil))[0].ID
		Equal(t, "the provider's product, made with the kept token", k.pay.Product(synced), fakepay.Product{Name: "Ticket", Price: 1000})
	})
}

func TestAPaymentAfterTheHoldHasEnded(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		a, b := k.club.Member("Ana"), k.club.Member("Bo")
		late := a.Book(k.date)
		k.Clock.Advance(15 * time.Minute)
		kept := b.Book(k.date)
		k.payFor(kept.CheckoutURL)
		k.payFor(late.CheckoutURL)
		Equal(t, "statuses", []string{a.Reload(late).Status, b.Reload(kept).Status}, []string{"CANCELLED", "CONFIRMED"})
		k.wantRefunds(1, 1000)
		Equal(t, "Ana was told", a.Notices()[1:], []string{"Your payment is being returned: Class", "Refunded: Class"})

		b.Cancel(kept)
		inTime := a.Book(k.date)
		k.Clock.Advance(time.Hour)
		k.Must(k.Tick(t.Context()))
		Equal(t, "the hold is over", placesLeft(k.event.Dates()), []int{1})
		k.payFor(inTime.CheckoutURL)
		Equal(t, "with room left", a.Reload(inTime).Status, "CONFIRMED")
		k.wantRefunds(2, 2000)
	})
}

func TestALatePaymentForACourtOrASlot(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		c, a := k.club, k.club.Member("Ana")
		price := product(c, "CALENDAR_EVENT", 600)
		court := c.Court("Court", JSON{"is_hireable": true, "hire_product_id": price})
		hire := func(start string) Registration {
			return As[Registration](a.API("POST", c.API+"/hires", JSON{"resource_id": court, "start": start, "minutes": 120}).Want(201))
		}
		slot := c.Event(Class("Lesson", "2027-01-06T18:00:00Z").With(on(court)).With(JSON{"event_type": "COACHING_SLOT", "product_id": price}))
		places := []Registration{hire("2027-01-05T10:00:00Z"), hire("2027-01-06T10:00:00Z"), a.Book(slot.Dates()[0])}
		k.Clock.Advance(time.Hour)
		k.Must(k.Tick(t.Context()))
		c.Event(Class("Tournament", "2027-01-06T09:00:00Z").With(on(court)).With(JSON{"end": "2027-01-06T22:00:00Z"}))
		var statuses []string
		for _, place := range places {
			k.payFor(place.CheckoutURL)
			statuses = append(statuses, a.Reload(place).Status)
		}
		Equal(t, "statuses", statuses, []string{"CONFIRMED", "CANCELLED", "CANCELLED"})
		k.wantRefunds(2, 1200+600)
	})
}

func (k *till) watch(p *Person) error {
	return k.Billing.Watch(k.T.Context(), order.WatchJob{OrderID: uuid.MustParse(latestOrder(p).ID)})
}

func TestLostWebhooksHeal(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		a := k.club.Member("Ana")
		expired := a.Book(k.date)
		if k.watch(a) == nil {
			t.Error("an open checkout is no longer watched")
		}
		k.pay.Expire(fakepay.CheckoutID(expired.CheckoutURL))
		k.Must(k.watch(a))
		Equal(t, "expired", a.Reload(expired).Status, "CANCELLED")

		wrong := a.Book(k.date)
		k.pay.SetAmount(fakepay.CheckoutID(wrong.CheckoutURL), 700)
		k.payFor(wrong.CheckoutURL)
		k.Must(k.watch(a))
		Equal(t, "the wrong amount", a.Reload(wrong).Status, "CANCELLED")
		k.wantRefunds(1, 700)

		paid := a.Book(k.date)
		k.pay.Pay(fakepay.CheckoutID(paid.CheckoutURL))
		k.Must(k.watch(a))
		Equal(t, "paid", a.Reload(paid).Status, "CONFIRMED")
		Equal(t, "checkouts that a job watches", k.Count("SELECT count(*) FROM river_job WHERE kind = 'watch_checkout'"), 3)
	})
}

func TestAProviderThatIsDownLeavesNoHold(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		k.AllowErrors = true
		a := k.club.Member("Ana")
		k.pay.SetDown(true)
		a.TryToBook(k.date).WantError(503, "PAYMENT_UNAVAILABLE")
		Equal(t, "places left", placesLeft(k.event.Dates()), []int{1})
		Equal(t, "told", a.Notices(), []string{"Not booked: Class"})
		k.pay.SetDown(false)
		k.pay.ThrottleOnce()
		Equal(t, "after a 429", a.Book(k.date).Status, "HELD")
	})
}

func TestRefundsHappenOnce(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		k.AllowErrors = true
		a := k.club.Member("Ana")
		place := a.Book(k.date)
		checkout := fakepay.CheckoutID(place.CheckoutURL)
		k.payFor(place.CheckoutURL)
		k.club.Owner.API("POST", "/api/v1/orders/"+latestOrder(a).ID+"/refund", JSON{"amount": 300}).Want(200)

		var job order.RefundJob
		k.Must(k.DB.Pool.QueryRow(t.Context(), "SELECT id FROM refunds").Scan(&job.RefundID))
		k.pay.TimeOutAfterRefund()
		_ = errors.Join(AtOnce(3, func(int) error { return k.Billing.SendRefund(t.Context(), job) })...)
		k.wantRefunds(1, 300)
		Equal(t, "after a part", a.Reload(place).Status, "CONFIRMED")

		k.pay.RefundAtProvider(checkout, 700)
		k.wantRefunds(2, 1000)
		Equal(t, "after the rest, at the provider", a.Reload(place).Status+" "+latestOrder(a).Status, "CANCELLED REFUNDED")
	})
}

func TestPolarRefundsWhatIsLeftAfterARefundThatWeNeverHeardOf(t *testing.T) {
	t.Parallel()
	k := newTill(t, fakepay.Polar)
	a := k.club.Member("Ana")
	place := a.Book(k.date)
	k.payFor(place.CheckoutURL)
	k.pay.RefundAtProvider(fakepay.CheckoutID(place.CheckoutURL), 300)
	k.pay.TakeWebhooks()
	a.Cancel(place)
	k.wantRefunds(2, 1000)
}

func TestPolarRefundsWithoutItsLookUps(t *testing.T) {
	t.Parallel()
	k := newTill(t, fakepay.Polar)
	a := k.club.Member("Ana")
	place := a.Book(k.date)
	k.payFor(place.CheckoutURL)
	k.pay.RefuseLookUps()
	a.Cancel(place)
	k.wantRefunds(1, 1000)
}

func TestAStripeEventNeedNotRepeatThePrice(t *testing.T) {
	t.Parallel()
	k := newTill(t, fakepay.Stripe)
	a := k.club.Member("Ana")
	place := a.Book(k.date)
	checkout := fakepay.CheckoutID(place.CheckoutURL)
	k.pay.Pay(checkout)
	bare := k.pay.TakeWebhooks()[0].Edited(`"amount_`, `"other_`).Edited(`"currency"`, `"other"`)
	k.deliver(bare.Edited(checkout, "cs_other"), bare.Edited(`"paid"`, `"no_payment_required"`))
	Equal(t, "of another checkout, or of no payment", a.Reload(place).Status, "HELD")
	k.deliver(bare)
	Equal(t, "of the checkout that we priced", a.Reload(place).Status, "CONFIRMED")
}

func TestARefundThatBouncesGoesToStaff(t *testing.T) {
	withEachProvider(t, func(_ *testing.T, k *till) {
		a := k.club.Member("Ana")
		place := a.Book(k.date)
		k.payFor(place.CheckoutURL)
		k.club.Owner.API("DELETE", k.event.API, nil).Want(204)
		k.wantRefunds(1, 1000)
		k.pay.FailRefund(fakepay.CheckoutID(place.CheckoutURL))
		k.wantRefunds(0, 0)
		k.club.Owner.Open("/inbox").Follow("A refund failed").Press("Refund", nil)
		k.wantRefunds(1, 1000)
	})
}

func TestARefundThatIsAnnouncedBeforeItsPayment(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		a := k.club.Member("Ana")
		pack := As[bought](a.API("POST", k.club.API+"/orders", JSON{"product_id": product(k.club, "CREDIT_PACK", 2000, JSON{"credits": 5})}).Want(201))
		k.pay.Pay(fakepay.CheckoutID(pack.CheckoutURL))
		k.pay.RefundAtProvider(fakepay.CheckoutID(pack.CheckoutURL), 2000)
		for _, webhook := range slices.Backward(k.pay.TakeWebhooks()) {
			k.deliver(webhook)
		}
		Equal(t, "order", latestOrder(a).Status, "REFUNDED")
		Equal(t, "credits withdrawn", creditsOf(k.club, a).consumed(), []int{5})
	})
}

func TestFreeBookingsAndPolar(t *testing.T) {
	t.Parallel()
	k := newTill(t, fakepay.Polar)
	k.pay.UseOldSigningKey()
	c, a := k.club, k.club.Member("Ana")
	dates := c.Event(daily(3, nil)).Dates()
	place := a.Book(dates[0])
	Equal(t, "free, through the checkout", place.Status, "HELD")
	k.payFor(place.CheckoutURL)
	Equal(t, "after it", a.Reload(place).Status, "CONFIRMED")
	a.Cancel(place)
	k.wantRefunds(0, 0)
	c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": "polar", "free_checkout": false}).Want(200)
	Equal(t, "turned off", a.Book(dates[1]).Status+" "+latestOrder(a).Method, "CONFIRMED free")
}

func TestASubscription(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		c, a := k.club, k.club.Member("Ana")
		monthly := JSON{"tier_id": tier(c, "monthly", 4)}
		checkout := fakepay.CheckoutID(As[bought](a.API("POST", c.API+"/orders", monthly).Want(201)).CheckoutURL)
		k.pay.Pay(checkout)
		first := k.pay.TakeWebhooks()
		k.Clock.Set(At("2027-02-04T09:00:00Z"))
		k.pay.Renew(checkout)
		k.deliver(k.pay.TakeWebhooks()...)
		for _, webhook := range first { // In turn, so that the one that names no period comes first.
			k.deliver(webhook)
		}
		Equal(t, "batches, with the renewal heard of first", creditsOf(c, a).consumed(), []int{0, 0})
		a.Open(c.Path+"/me").Shows("Renews on 4 Mar 2027", "4 credits")
		a.API("POST", c.API+"/orders", monthly).WantError(409, "ALREADY_A_MEMBER")
		if portal := a.Request("POST", c.Path+"/portal", nil).Header.Get("Location"); !strings.HasPrefix(portal, k.pay.URL) {
			t.Errorf("the portal is at %q", portal)
		}

		k.Clock.Set(At("2027-03-04T13:00:00Z"))
		k.pay.Renew(checkout)
		lost := k.pay.TakeWebhooks()
		_, err := k.Upkeep.Run(t.Context())
		k.Must(err)
		a.Open(c.Path + "/me").Shows("Renews on 4 Apr 2027")
		Equal(t, "orders after asking", k.Count("SELECT count(*) FROM orders WHERE status = 'PAID' AND amount = 3000"), 3)
		k.deliver(lost...)
		Equal(t, "batches and orders after a late renewal", []int{len(creditsOf(c, a).Batches), k.Count("SELECT count(*) FROM orders")}, []int{3, 3})

		a.Open(c.Path+"/me").Press("Stop renewing", nil).Shows("Runs until 4 Apr 2027", "Active")
		k.Clock.Set(At("2027-04-04T09:00:00Z"))
		k.pay.Renew(checkout)
		k.deliver(k.pay.TakeWebhooks()...)
		a.Open(c.Path + "/me").Shows("Ended on").Hides("Active")
		Equal(t, "charges", k.pay.Totals().Charges, 3)
	})
}

func TestRefundingOrLeavingEndsASubscription(t *testing.T) {
	withEachProvider(t, func(t *testing.T, k *till) {
		c, yearly := k.club, JSON{"tier_id": tier(k.club, "yearly", 4)}
		people := members(c, 2)
		var checkouts []string
		for _, p := range people {
			checkouts = append(checkouts, As[bought](p.API("POST", c.API+"/orders", yearly).Want(201)).CheckoutURL)
			k.payFor(checkouts[len(checkouts)-1])
		}
		k.pay.RefundAtProvider(fakepay.CheckoutID(checkouts[0]), 3000)
		people[1].API("DELETE", c.API+"/members/"+people[1].ID.String(), nil).Want(204)
		k.deliver(k.pay.TakeWebhooks()...)
		k.RunJobs()
		Equal(t, "credits", creditsOf(c, people[0]).Balance, 0)
		Equal(t, "members", k.Count("SELECT count(*) FROM users WHERE has_active_subscription"), 0)
		ended := slices.DeleteFunc(k.pay.Calls(), func(call string) bool { return !strings.HasPrefix(call, "DELETE /v1/subscriptions/") })
		Equal(t, "subscriptions ended at the provider", len(ended), 2)
	})
}

func TestPayingInTheBrowser(t *testing.T) {
	k := newTill(t, fakepay.Stripe)
	k.pay.PostWebhooksTo(k.hook)
	tab := browser.New(t)
	tab.SignIn(k.World, k.club.Member("Ana"))
	tab.Open(k.URL + k.club.PageOf(k.date))
	tab.Sees("You pay $10.00 on the next page.")
	tab.Click("Book my place")
	tab.ClickOn("#pay")
	tab.Sees("Your payment has arrived.", "You have a place")
	tab.CheckAccessibility()
	tab.Click("Receipt")
	tab.Sees("$10.00", "Stripe")
	tab.CheckAccessibility()
}
