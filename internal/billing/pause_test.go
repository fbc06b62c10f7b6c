package billing_test

import (
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestAPauseMovesTheEndAndReleasesWhatRestedOnIt(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "Europe/Madrid")
	mia, product := c.Member("Mia"), AddProduct(c, "CALENDAR_EVENT", 1000)
	tier := addDuesTier(c, JSON{"billing_cycle": "yearly", "credits_per_month": 2, "includes": []JSON{{"product_ids": []string{product}}}})
	path := c.API + "/memberships/" + GrantMembership(c, mia, tier, JSON{"current_period_end": "2027-03-20"})
	dates := c.Event(WeeklyClass("Flow", "2027-01-28T18:00:00Z", 2).With(JSON{"product_id": product})).Dates()
	before, during := mia.Book(dates[0]), mia.Book(dates[1])

	for _, bad := range []JSON{
		{"from": "2027-01-03", "to": "2027-01-10"},
		{"from": "2027-03-21", "to": "2027-03-22"},
		{"from": "2027-02-02", "to": "2027-02-01"},
		{"from": "2027-02-02", "to": "2029-02-01"},
	} {
		mia.API("POST", path+"/pause", bad).Want(400)
	}
	mia.Open(c.Path+"/me").Follow("Pause").Press("See what changes", Fields("from", "2027-02-01", "to", "2027-02-28")).
		Shows("1 booking rests on the membership", "Flow", "runs until 17 Apr 2027").
		Press("Pause for 28 days", nil).Shows("Runs until 17 Apr 2027", "Paused: 1 Feb 2027 – 28 Feb 2027")
	mia.API("POST", path+"/pause", JSON{"from": "2027-02-28", "to": "2027-03-01"}).WantError(409, "ALREADY_PAUSED")
	w.RunUpkeep("2027-02-01T00:05:00Z")
	Equal(t, "the places", []string{mia.Reload(before).Status, mia.Reload(during).Status}, []string{"CONFIRMED", "CANCELLED"})
	Equal(t, "batches in the pause", w.Count("SELECT count(*) FROM credit_batches"), 1)

	w.Clock.Set(At("2027-02-11T10:00:00Z"))
	mia.Open(c.Path+"/me").Press("End the pause", nil).Shows("Runs until 30 Mar 2027", "Active")
	w.RunUpkeep("2027-02-12T00:05:00Z")
	Equal(t, "batches after it", w.Count("SELECT count(*) FROM credit_batches"), 2)

	c.Owner.API("PATCH", c.API+"/tiers/"+tier, JSON{"only_staff_pause": true}).Want(200)
	week := JSON{"from": "2027-03-01", "to": "2027-03-07"}
	mia.API("POST", path+"/pause", week).Want(403)
	Equal(t, "five at once", Tally(AtOnce(5, func(int) *Reply { return c.Owner.API("POST", path+"/pause", week) }))["409 ALREADY_PAUSED"], 4)
	mia.Open(c.Path + "/me").Shows("Runs until 6 Apr 2027")
	w.CheckInvariants()
}

func TestASubscriptionIsPausedOnceItStopsRenewing(t *testing.T) {
	WithEachProvider(t, func(_ *testing.T, k *Till) {
		c, mia := k.Home, k.Home.Member("Mia")
		k.PayFor(As[Order](mia.API("POST", c.API+"/orders", JSON{"tier_id": AddTier(c, "monthly", 4)}).Want(201)).CheckoutURL)
		mia.Open(c.Path + "/me").Follow("Pause").Shows("charges this subscription on fixed dates")
		mia.Open(c.Path+"/me").Press("Stop renewing", nil).Follow("Pause").
			Press("See what changes", Fields("from", "2027-01-10", "to", "2027-01-19")).Press("Pause for 10 days", nil)
		k.RunJobs()
		k.Deliver(k.Pay.TakeWebhooks()...)
		k.RunUpkeep("2027-02-10T00:05:00Z")
		mia.Open(c.Path+"/me").Shows("Runs until 14 Feb 2027", "4 credits")
	})
}

func TestWithdrawingRefundsByThePostedScale(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Clock.Set(At("2027-04-01T09:00:00Z"))
	c := w.Club("home")
	scale := []JSON{{"before": "1/3", "refund": "2/3"}, {"before": "1/2", "refund": "1/2"}}
	tier := addDuesTier(c, JSON{"credits_per_month": 4, "refund_scale": scale})
	mia := c.Member("Mia")
	BuyAtTheDesk(c, mia, JSON{"tier_id": tier})
	path := c.API + "/memberships/" + Items[struct{ ID string }](mia.API("GET", c.API+"/me/memberships", nil))[0].ID + "/withdrawal"
	c.Owner.API("PATCH", c.API+"/tiers/"+tier, JSON{"refund_scale": []JSON{{"before": "10%", "refund": "10%"}}}).Want(200)
	for day, want := range map[string]int{"01": 2000, "10": 2000, "11": 1500, "15": 1500, "16": 0} {
		w.Clock.Set(At("2027-04-" + day + "T20:00:00Z"))
		Equal(t, "on day "+day, As[Order](mia.API("GET", path, nil).Want(200)).Amount, want)
	}

	w.Clock.Set(At("2027-04-12T09:00:00Z"))
	BuyAtTheDesk(c, mia, JSON{"tier_id": tier})
	mia.API("POST", path, JSON{"expected_amount": 2000}).WantError(409, "PRICE_CHANGED")
	mia.Open(c.Path+"/me").Follow("Withdraw").Press("Withdraw and get $45.00 back", nil).Shows("Ended on 12 Apr 2027")
	mia.API("POST", path, nil).WantError(409, "ENDED")
	Equal(t, "the orders", Books(mia), []string{"PAID 3000-1500", "REFUNDED 3000-3000"})
	Equal(t, "credits", CreditsOf(c, mia).Balance, 0)
	Equal(t, "told the club", noticesAbout(c.Owner, "Mia has withdrawn"), 1)
	w.CheckInvariants()
}

func TestTheHolderIsToldOnceWhenStaffEndAMembership(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	ana := c.Member("Ana")
	tier := c.Owner.API("POST", c.API+"/tiers", JSON{"name": "Gold", "billing_cycle": "monthly", "price_in_cents": 3000}).Want(201).ID()
	id := c.Owner.API("POST", c.API+"/memberships", JSON{"user_id": ana.ID, "tier_id": tier}).Want(201).ID()
	for range 2 {
		c.Owner.API("POST", c.API+"/memberships/"+id+"/end?reason=Arrears", nil).Want(200)
	}
	inbox := ana.Open("/inbox").Shows("Reason: Arrears")
	Equal(t, "notices", strings.Count(inbox.Find("main").Text(), "Membership ended: Gold"), 1)
}
