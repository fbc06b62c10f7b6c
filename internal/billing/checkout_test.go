package billing_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/order"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

func TestOnlyTheProvidersWordConfirms(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		a := k.Home.Member("Ana")
		place := a.Book(k.Date)
		Equal(t, "status", place.Status, "HELD")
		k.Home.Member("Bo").TryToBook(k.Date).WantError(409, "FULL")
		a.Open("/orders/" + LatestOrder(a).ID + "/return").Shows("Waiting for the payment provider")

		k.Pay.Pay(fakepay.CheckoutID(place.CheckoutURL))
		webhooks, away := k.Pay.TakeWebhooks(), k.Club("away")
		k.Connect(away)
		for _, webhook := range webhooks {
			Equal(t, "tampered", webhook.Tampered().Post(k.Hook), 400)
			Equal(t, "stale", webhook.Aged(6*time.Minute).Post(k.Hook), 400)
			Equal(t, "at another club", webhook.Post(strings.TrimSuffix(k.Hook, "home")+"away"), 200)
			k.Deliver(webhook.Edited(":1000", ":999"), webhook.Edited(`"usd"`, `"eur"`), webhook.Edited(webhook.Type, "something.new"))
		}
		Equal(t, "after all those", a.Reload(place).Status, "HELD")

		slices.Reverse(webhooks)
		k.Deliver(webhooks...)
		Equal(t, "paid", a.Reload(place).Status+" "+LatestOrder(a).Status, "CONFIRMED PAID")
		Equal(t, "notices", a.Notices(), []string{"Booked: Class"})

		a.Cancel(place)
		k.Deliver(webhooks...)
		Equal(t, "old news after cancelling", a.Reload(place).Status, "CANCELLED")
		k.WantRefunds(1, 1000)
	})
}

func TestSecretsStaySecret(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c := k.Home
		if reply := string(k.Connect(c).Body); strings.Contains(reply, fakepay.Token) || strings.Contains(reply, "whsec") {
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
		Equal(t, "the provider's product, made with the kept token", k.Pay.Product(synced), fakepay.Product{Name: "Ticket", Price: 1000})
	})
}

func TestAPaymentAfterTheHoldHasEnded(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		a, b := k.Home.Member("Ana"), k.Home.Member("Bo")
		late := a.Book(k.Date)
		k.Clock.Advance(15 * time.Minute)
		kept := b.Book(k.Date)
		k.PayFor(kept.CheckoutURL)
		k.PayFor(late.CheckoutURL)
		Equal(t, "statuses", []string{a.Reload(late).Status, b.Reload(kept).Status}, []string{"CANCELLED", "CONFIRMED"})
		k.WantRefunds(1, 1000)
		Equal(t, "Ana was told", a.Notices()[1:], []string{"Your payment is being returned: Class", "Refunded: Class"})

		b.Cancel(kept)
		inTime := a.Book(k.Date)
		k.Clock.Advance(time.Hour)
		k.Must(k.Tick(t.Context()))
		Equal(t, "the hold is over", PlacesLeft(k.Event.Dates()), []int{1})
		k.PayFor(inTime.CheckoutURL)
		Equal(t, "with room left", a.Reload(inTime).Status, "CONFIRMED")
		k.WantRefunds(2, 2000)
	})
}

func TestALatePaymentForACourtOrASlot(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, a := k.Home, k.Home.Member("Ana")
		price := AddProduct(c, "CALENDAR_EVENT", 600)
		court := c.Court("Court", JSON{"is_hireable": true, "hire_product_id": price})
		hire := func(start string) Registration {
			return As[Registration](a.API("POST", c.API+"/hires", JSON{"resource_id": court, "start": start, "minutes": 120}).Want(201))
		}
		slot := c.Event(Class("Lesson", "2027-01-06T18:00:00Z").With(OnCourts(court)).With(JSON{"event_type": "COACHING_SLOT", "product_id": price}))
		places := []Registration{hire("2027-01-05T10:00:00Z"), hire("2027-01-06T10:00:00Z"), a.Book(slot.Dates()[0])}
		k.Clock.Advance(time.Hour)
		k.Must(k.Tick(t.Context()))
		c.Event(Class("Tournament", "2027-01-06T09:00:00Z").With(OnCourts(court)).With(JSON{"end": "2027-01-06T22:00:00Z"}))
		var statuses []string
		for _, place := range places {
			k.PayFor(place.CheckoutURL)
			statuses = append(statuses, a.Reload(place).Status)
		}
		Equal(t, "statuses", statuses, []string{"CONFIRMED", "CANCELLED", "CANCELLED"})
		k.WantRefunds(2, 1200+600)
	})
}

func watch(k *Till, p *Person) error {
	return k.Billing.Watch(k.T.Context(), order.WatchJob{OrderID: uuid.MustParse(LatestOrder(p).ID)})
}

func TestLostWebhooksHeal(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		a := k.Home.Member("Ana")
		expired := a.Book(k.Date)
		if watch(k, a) == nil {
			t.Error("an open checkout is no longer watched")
		}
		k.Pay.Expire(fakepay.CheckoutID(expired.CheckoutURL))
		k.Must(watch(k, a))
		Equal(t, "expired", a.Reload(expired).Status, "CANCELLED")

		wrong := a.Book(k.Date)
		k.Pay.SetAmount(fakepay.CheckoutID(wrong.CheckoutURL), 700)
		k.PayFor(wrong.CheckoutURL)
		k.Must(watch(k, a))
		Equal(t, "the wrong amount", a.Reload(wrong).Status, "CANCELLED")
		k.WantRefunds(1, 700)

		paid := a.Book(k.Date)
		k.Pay.Pay(fakepay.CheckoutID(paid.CheckoutURL))
		k.Must(watch(k, a))
		Equal(t, "paid", a.Reload(paid).Status, "CONFIRMED")
		Equal(t, "checkouts that a job watches", k.Count("SELECT count(*) FROM river_job WHERE kind = 'watch_checkout'"), 3)
	})
}

func TestAProviderThatIsDownLeavesNoHold(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		k.AllowErrors = true
		a := k.Home.Member("Ana")
		k.Pay.SetDown(true)
		a.TryToBook(k.Date).WantError(503, "PAYMENT_UNAVAILABLE")
		Equal(t, "places left", PlacesLeft(k.Event.Dates()), []int{1})
		Equal(t, "told", a.Notices(), []string{"Not booked: Class"})
		k.Pay.SetDown(false)
		k.Pay.ThrottleOnce()
		Equal(t, "after a 429", a.Book(k.Date).Status, "HELD")
	})
}

func TestRefundsHappenOnce(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		k.AllowErrors = true
		a := k.Home.Member("Ana")
		place := a.Book(k.Date)
		checkout := fakepay.CheckoutID(place.CheckoutURL)
		k.PayFor(place.CheckoutURL)
		k.Home.Owner.API("POST", "/api/v1/orders/"+LatestOrder(a).ID+"/refund", JSON{"amount": 300}).Want(200)

		var job order.RefundJob
		k.Must(k.DB.Pool.QueryRow(t.Context(), "SELECT id FROM refunds").Scan(&job.RefundID))
		k.Pay.TimeOutAfterRefund()
		_ = errors.Join(AtOnce(3, func(int) error { return k.Billing.SendRefund(t.Context(), job) })...)
		k.WantRefunds(1, 300)
		Equal(t, "after a part", a.Reload(place).Status, "CONFIRMED")

		k.Pay.RefundAtProvider(checkout, 700)
		k.WantRefunds(2, 1000)
		Equal(t, "after the rest, at the provider", a.Reload(place).Status+" "+LatestOrder(a).Status, "CANCELLED REFUNDED")
	})
}

func TestPolarRefundsWhatIsLeftAfterARefundThatWeNeverHeardOf(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	a := k.Home.Member("Ana")
	place := a.Book(k.Date)
	k.PayFor(place.CheckoutURL)
	k.Pay.RefundAtProvider(fakepay.CheckoutID(place.CheckoutURL), 300)
	k.Pay.TakeWebhooks()
	a.Cancel(place)
	k.WantRefunds(2, 1000)
}

func TestPolarRefundsWithoutItsLookUps(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	a := k.Home.Member("Ana")
	place := a.Book(k.Date)
	k.PayFor(place.CheckoutURL)
	k.Pay.RefuseLookUps()
	a.Cancel(place)
	k.WantRefunds(1, 1000)
}

func TestAStripeEventNeedNotRepeatThePrice(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	a := k.Home.Member("Ana")
	place := a.Book(k.Date)
	checkout := fakepay.CheckoutID(place.CheckoutURL)
	k.Pay.Pay(checkout)
	bare := k.Pay.TakeWebhooks()[0].Edited(`"amount_`, `"other_`).Edited(`"currency"`, `"other"`)
	k.Deliver(bare.Edited(checkout, "cs_other"), bare.Edited(`"paid"`, `"no_payment_required"`))
	Equal(t, "of another checkout, or of no payment", a.Reload(place).Status, "HELD")
	k.Deliver(bare)
	Equal(t, "of the checkout that we priced", a.Reload(place).Status, "CONFIRMED")
}

func TestARefundThatBouncesGoesToStaff(t *testing.T) {
	WithEachProvider(t, func(_ *testing.T, k *Till) {
		a := k.Home.Member("Ana")
		place := a.Book(k.Date)
		k.PayFor(place.CheckoutURL)
		k.Home.Owner.API("DELETE", k.Event.API, nil).Want(204)
		k.WantRefunds(1, 1000)
		k.Pay.FailRefund(fakepay.CheckoutID(place.CheckoutURL))
		k.WantRefunds(0, 0)
		k.Home.Owner.Open("/inbox").Follow("A refund failed").Press("Refund", nil)
		k.WantRefunds(1, 1000)
	})
}

func TestARefundThatIsAnnouncedBeforeItsPayment(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		a := k.Home.Member("Ana")
		pack := As[Order](a.API("POST", k.Home.API+"/orders", JSON{"product_id": AddProduct(k.Home, "CREDIT_PACK", 2000, JSON{"credits": 5})}).Want(201))
		k.Pay.Pay(fakepay.CheckoutID(pack.CheckoutURL))
		k.Pay.RefundAtProvider(fakepay.CheckoutID(pack.CheckoutURL), 2000)
		for _, webhook := range slices.Backward(k.Pay.TakeWebhooks()) {
			k.Deliver(webhook)
		}
		Equal(t, "order", LatestOrder(a).Status, "REFUNDED")
		Equal(t, "credits withdrawn", CreditsOf(k.Home, a).Consumed(), []int{5})
	})
}

func TestFreeBookingsAndPolar(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar)
	k.Pay.UseOldSigningKey()
	c, a := k.Home, k.Home.Member("Ana")
	dates := c.Event(DailyClass(3, nil)).Dates()
	place := a.Book(dates[0])
	Equal(t, "free, through the checkout", place.Status, "HELD")
	k.PayFor(place.CheckoutURL)
	Equal(t, "after it", a.Reload(place).Status, "CONFIRMED")
	a.Cancel(place)
	k.WantRefunds(0, 0)
	c.Owner.API("PUT", c.API+"/payment-settings", JSON{"provider": "polar", "free_checkout": false}).Want(200)
	Equal(t, "turned off", a.Book(dates[1]).Status+" "+LatestOrder(a).Method, "CONFIRMED free")
}

func TestASubscription(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, a := k.Home, k.Home.Member("Ana")
		monthly := JSON{"tier_id": AddTier(c, "monthly", 4)}
		checkout := fakepay.CheckoutID(As[Order](a.API("POST", c.API+"/orders", monthly).Want(201)).CheckoutURL)
		k.Pay.Pay(checkout)
		first := k.Pay.TakeWebhooks()
		k.Clock.Set(At("2027-02-04T09:00:00Z"))
		k.Pay.Renew(checkout)
		k.Deliver(k.Pay.TakeWebhooks()...)
		for _, webhook := range first { // In turn, so that the one that names no period comes first.
			k.Deliver(webhook)
		}
		Equal(t, "batches, with the renewal heard of first", CreditsOf(c, a).Consumed(), []int{0, 0})
		a.Open(c.Path+"/me").Shows("Renews on 4 Mar 2027", "4 credits")
		a.API("POST", c.API+"/orders", monthly).WantError(409, "ALREADY_A_MEMBER")
		if portal := a.Request("POST", c.Path+"/portal", nil).Header.Get("Location"); !strings.HasPrefix(portal, k.Pay.URL) {
			t.Errorf("the portal is at %q", portal)
		}

		k.Clock.Set(At("2027-03-04T13:00:00Z"))
		k.Pay.Renew(checkout)
		lost := k.Pay.TakeWebhooks()
		_, err := k.Upkeep.Run(t.Context())
		k.Must(err)
		a.Open(c.Path + "/me").Shows("Renews on 4 Apr 2027")
		Equal(t, "orders after asking", k.Count("SELECT count(*) FROM orders WHERE status = 'PAID' AND amount = 3000"), 3)
		k.Deliver(lost...)
		Equal(t, "batches and orders after a late renewal", []int{len(CreditsOf(c, a).Batches), k.Count("SELECT count(*) FROM orders")}, []int{3, 3})

		a.Open(c.Path+"/me").Press("Stop renewing", nil).Shows("Runs until 4 Apr 2027", "Active")
		k.Clock.Set(At("2027-04-04T09:00:00Z"))
		k.Pay.Renew(checkout)
		k.Deliver(k.Pay.TakeWebhooks()...)
		a.Open(c.Path + "/me").Shows("Ended on").Hides("Active")
		Equal(t, "charges", k.Pay.Totals().Charges, 3)
	})
}

func TestRefundingOrLeavingEndsASubscription(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, yearly := k.Home, JSON{"tier_id": AddTier(k.Home, "yearly", 4)}
		people := AddMembers(c, 2)
		var checkouts []string
		for _, p := range people {
			checkouts = append(checkouts, As[Order](p.API("POST", c.API+"/orders", yearly).Want(201)).CheckoutURL)
			k.PayFor(checkouts[len(checkouts)-1])
		}
		k.Pay.RefundAtProvider(fakepay.CheckoutID(checkouts[0]), 3000)
		people[1].API("DELETE", c.API+"/members/"+people[1].ID.String(), nil).Want(204)
		k.Deliver(k.Pay.TakeWebhooks()...)
		k.RunJobs()
		Equal(t, "credits", CreditsOf(c, people[0]).Balance, 0)
		Equal(t, "members", k.Count("SELECT count(*) FROM users WHERE has_active_subscription"), 0)
		ended := slices.DeleteFunc(k.Pay.Calls(), func(call string) bool { return !strings.HasPrefix(call, "DELETE /v1/subscriptions/") })
		Equal(t, "subscriptions ended at the provider", len(ended), 2)
	})
}
