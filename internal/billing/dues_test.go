package billing_test

import (
	"slices"
	"strings"
	"testing"

	"dayloom/internal/testkit/fakepay"
	"dayloom/internal/testkit/mailtest"

	. "dayloom/internal/testkit/apptest"
)

// addDuesTier is monthly at $30, billed a week ahead and with five days of grace, unless more says otherwise.
func addDuesTier(c *Club, more JSON) string {
	body := JSON{"name": "Tuition", "billing_cycle": "monthly", "price_in_cents": 3000, "bill_days_ahead": 7, "grace_days": 5}
	return c.Owner.API("POST", c.API+"/tiers", body.With(more)).Want(201).ID()
}

var untilFebruary = JSON{"current_period_start": "2027-01-01", "current_period_end": "2027-01-31"}

func noticesAbout(p *Person, text string) (count int) {
	for _, notice := range p.Notices() {
		if strings.Contains(notice, text) {
			count++
		}
	}
	return count
}

func TestDuesAreBilledOnceAndPayingLateKeepsTheAnniversary(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.Open(c.Path+"/settings/books").Press("Save", Fields("bank_details", "ES91 2100 0418"))
	mia, leaver, tier := c.Member("Mia"), c.Member("Leo"), addDuesTier(c, nil)
	GrantMembership(c, mia, tier, untilFebruary)
	leaver.API("POST", c.API+"/memberships/"+GrantMembership(c, leaver, tier, untilFebruary)+"/cancel", nil).Want(200)
	dates := c.Event(WeeklyClass("Class", "2027-02-03T18:00:00Z", 2).With(JSON{"members_only": true})).Dates()

	w.RunUpkeep("2027-01-24T00:05:00Z")
	Equal(t, "too early", len(Books(mia)), 0)
	w.Clock.Set(At("2027-01-25T00:05:00Z"))
	for _, err := range AtOnce(4, func(int) error { return w.Billing.BillDues(t.Context()) }) {
		w.Must(err)
	}
	w.RunUpkeep("2027-01-26T00:05:00Z")
	Equal(t, "the bills", [][]string{Books(mia), Books(leaver)}, [][]string{{"DUE 3000"}, nil})
	bill := LatestOrder(mia).ID
	reference := strings.ToUpper(bill[28:])
	mia.Open("/inbox").Shows("Your bill for Tuition: $30.00", "ES91 2100 0418", reference)
	mia.Open(c.Path+"/me").Follow("Bill to pay: $30.00").Shows("Please pay by 31 Jan 2027", "1 Feb 2027 – 28 Feb 2027", "ES91 2100 0418")
	c.Owner.Open(c.Path + "/orders?q=" + reference).Shows("Tuition")
	Equal(t, "buying it in the shop", mia.API("POST", c.API+"/orders", JSON{"tier_id": tier}).Want(201).ID(), bill)

	w.RunUpkeep("2027-02-01T00:05:00Z")
	w.RunUpkeep("2027-02-02T00:05:00Z")
	Equal(t, "bills and reminders", []int{noticesAbout(mia, "Your bill"), noticesAbout(mia, "overdue")}, []int{1, 1})
	mia.Book(dates[0])
	mia.TryToBook(dates[1]).WantError(403, "MEMBERS_ONLY")
	leaver.TryToBook(dates[0]).WantError(403, "MEMBERS_ONLY")

	w.RunUpkeep("2027-02-08T00:05:00Z")
	mia.Open(c.Path + "/me").Shows("Ended on 31 Jan 2027")
	c.Owner.API("POST", "/api/v1/orders/"+bill+"/pay", JSON{"paid_by": "transfer"}).Want(200)
	mia.Open(c.Path + "/me").Shows("Runs until 28 Feb 2027")
	mia.Book(dates[1])
	w.CheckInvariants()
}

func TestAMembershipThatChangesWhileItIsBeingBilledIsReadAgain(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia := c.Member("Mia")
	GrantMembership(c, mia, addDuesTier(c, nil), untilFebruary)
	w.Clock.Set(At("2027-01-25T00:05:00Z"))
	const cancellation = "SELECT FROM memberships FOR UPDATE; UPDATE memberships SET cancel_at_period_end = true"
	var err error
	w.InTurn(cancellation, func() *Reply {
		err = w.Billing.BillDues(t.Context())
		return nil
	})
	w.Must(err)
	Equal(t, "bills", len(Books(mia)), 0)
}

func TestABillFollowsItsMembership(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	tier, free := addDuesTier(c, nil), addDuesTier(c, JSON{"price_in_cents": 0})
	parent, extended, declining, honorary := c.Member("Pat"), c.Member("Eve"), c.Member("Dan"), c.Member("Hal")
	child := c.AddPerson(JSON{"name": "Kim", "guardian_id": parent.ID})
	GrantMembership(c, parent, tier, untilFebruary.With(JSON{"user_id": child}))
	id := GrantMembership(c, extended, tier, untilFebruary)
	GrantMembership(c, declining, tier, untilFebruary)
	GrantMembership(c, honorary, free, untilFebruary)
	w.RunUpkeep("2027-01-26T00:05:00Z")
	c.Owner.API("POST", c.API+"/memberships/"+id+"/extend", nil).Want(200)
	declining.Open("/orders/"+LatestOrder(declining).ID).Press("Do not renew", nil)
	w.RunUpkeep("2027-01-27T00:05:00Z")
	Equal(t, "the orders", [][]string{Books(parent), Books(extended), Books(declining), Books(honorary)},
		[][]string{{"DUE 3000"}, {"CANCELLED 3000"}, {"CANCELLED 3000"}, nil})
	Equal(t, "whom the parent's is for", LatestOrder(parent).ForUserID, child)
	honorary.Open(c.Path + "/me").Shows("Runs until 28 Feb 2027")
	declining.Open(c.Path+"/me").Press("Keep renewing", nil).Shows("Bill to pay")
	w.CheckInvariants()
}

func TestTheClubsYearIsPaidOnlineWithoutASubscription(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, mia := k.Home, k.Home.Member("Mia")
		tier := addDuesTier(c, JSON{"billing_cycle": "yearly", "price_in_cents": 36500, "year_starts_on": "09-01"})
		mia.Open(c.Path + "/shop").Shows("$240.00 for 4 Jan 2027 – 31 Aug 2027")
		k.PayFor(As[Order](mia.API("POST", c.API+"/orders", JSON{"tier_id": tier}).Want(201)).CheckoutURL)
		mia.Open(c.Path + "/me").Shows("Runs until 31 Aug 2027")
		checkout := func() (bill, url string) {
			bill = LatestOrder(mia).ID
			mia.Open("/orders/" + bill).Shows("Pay $365.00 online")
			return bill, As[Order](mia.API("POST", "/api/v1/orders/"+bill+"/checkout", nil).Want(201)).CheckoutURL
		}

		k.RunUpkeep("2027-08-26T00:05:00Z")
		_, url := checkout()
		k.PayFor(url)
		mia.Open(c.Path + "/me").Shows("Runs until 31 Aug 2028").Hides("Bill to pay")

		k.RunUpkeep("2028-08-26T00:05:00Z")
		bill, url := checkout()
		c.Owner.API("POST", "/api/v1/orders/"+bill+"/pay", nil).Want(200)
		k.PayFor(url)
		k.WantRefunds(1, 36500)
		mia.Open(c.Path + "/me").Shows("Runs until 31 Aug 2029")
		Equal(t, "the orders", Books(mia), []string{"PAID 24000", "CANCELLED 36500", "PAID 36500", "PAID 36500", "REFUNDED 36500-36500"})
	})
}

func TestChangingTypeFromTheNextPeriod(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, senior := c.Member("Mia"), addDuesTier(c, JSON{"name": "Senior", "price_in_cents": 5000})
	old := GrantMembership(c, mia, addDuesTier(c, nil), untilFebruary)
	w.RunUpkeep("2027-01-26T00:05:00Z")
	mia.Open(c.Path+"/me").Follow("Change type").Press("Save", Fields("tier_id", senior)).Shows("From the next period: Senior")
	PayAtTheDesk(c, mia)
	w.RunUpkeep("2027-01-27T00:05:00Z")
	Equal(t, "the orders", Books(mia), []string{"CANCELLED 3000", "PAID 5000"})
	mia.Open(c.Path+"/me").Shows("Runs until 31 Jan 2027", "1 Feb 2027 – 28 Feb 2027").Hides("Keep renewing")
	mia.API("POST", c.API+"/memberships/"+old+"/resume", nil).WantError(409, "CANNOT_SWITCH")
	mia.API("POST", c.API+"/memberships/"+old+"/pause", JSON{"from": "2027-01-28", "to": "2027-01-30"}).Want(200)
	mia.Open(c.Path+"/me").Shows("Runs until 3 Feb 2027", "4 Feb 2027 – 3 Mar 2027")
	w.CheckInvariants()
}

func TestAStripeSubscriptionChangesTypeAtItsRenewal(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	c, mia := k.Home, k.Home.Member("Mia")
	url := As[Order](mia.API("POST", c.API+"/orders", JSON{"tier_id": addDuesTier(c, nil)}).Want(201)).CheckoutURL
	k.PayFor(url)
	path := c.API + "/memberships/" + Items[struct{ ID string }](mia.API("GET", c.API+"/me/memberships", nil))[0].ID
	mia.API("POST", path+"/switch", JSON{"tier_id": AddTier(c, "yearly", 0)}).WantError(409, "CANNOT_SWITCH")
	mia.API("POST", path+"/switch", JSON{"tier_id": addDuesTier(c, JSON{"name": "Senior", "price_in_cents": 5000})}).Want(200)
	k.RunUpkeep("2027-02-01T00:05:00Z")
	k.Clock.Set(At("2027-02-04T12:00:00Z"))
	k.Pay.Renew(fakepay.CheckoutID(url))
	k.Deliver(k.Pay.TakeWebhooks()...)
	k.RunUpkeep("2027-02-05T00:05:00Z")
	Equal(t, "the orders", Books(mia), []string{"PAID 3000", "PAID 5000"})
	mia.Open(c.Path+"/me").Shows("Senior", "Renews on 4 Mar 2027")
	k.CheckInvariants()
}

func BenchmarkBillingDues(b *testing.B) {
	const memberships = 100_000
	w := New(b, Env("DAYLOOM_SMTP_URL", mailtest.Start(b).URL))
	c := w.Club("home")
	w.Exec(`WITH people AS (
		INSERT INTO users (id, email, name, language, timezone, is_admin, created_at)
		SELECT gen_random_uuid(), n || '@example.org', 'Member', 'en', '', false, $3 FROM generate_series(1, $4::int) n RETURNING id)
		INSERT INTO memberships (id, club_id, user_id, tier_id, is_active, current_period_start, current_period_end,
			cancel_at_period_end, method, subscription_id, customer_id, created_at)
		SELECT gen_random_uuid(), $1, id, $2, true, $3, $3::timestamptz + '3 days', false, 'free', '', '', $3 FROM people`,
		c.ID, addDuesTier(c, nil), Start, memberships)
	w.Exec("ANALYZE")
	for b.Loop() {
		w.Must(w.Billing.BillDues(b.Context()))
		b.StopTimer()
		Equal(b, "bills", w.Count("SELECT count(*) FROM membership_bills"), memberships)
		b.ReportMetric(float64(w.Count("SELECT count(*) FROM river_job")), "mails")
		w.Exec("TRUNCATE membership_bills, river_job CASCADE")
		b.StartTimer()
	}
}

func TestAPayerHearsThatABillIsWithdrawn(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	tier := addDuesTier(c, nil)
	const notRenewed, withdrawn = "The membership is not renewed after 31 Jan 2027.", "Please do not pay it."
	ways := []struct {
		action string // on the membership, or else the bill's order is cancelled
		body   JSON
		says   string
	}{
		{"", nil, notRenewed},
		{"cancel", nil, notRenewed},
		{"end", nil, "This membership has ended."},
		{"extend", nil, withdrawn},
		{"pause", JSON{"from": "2027-01-27", "to": "2027-02-20"}, withdrawn},
		{"switch", JSON{"tier_id": addDuesTier(c, JSON{"name": "Other"})}, withdrawn},
	}
	people := AddMembers(c, len(ways))
	var held []string
	for _, p := range people {
		held = append(held, GrantMembership(c, p, tier, untilFebruary))
	}
	punctual := c.Member("Mia")
	GrantMembership(c, punctual, tier, untilFebruary)
	w.RunUpkeep("2027-01-26T00:05:00Z")
	PayAtTheDesk(c, punctual)

	for i, way := range ways {
		bill := LatestOrder(people[i]).ID
		path := c.API + "/memberships/" + held[i] + "/" + way.action
		if way.action == "" {
			path = "/api/v1/orders/" + bill + "/cancel"
		}
		c.Owner.API("POST", path, way.body).Want(200)
		w.RunJobs()
		Equal(t, "notices after "+path, noticesAbout(people[i], "Charge cancelled: Tuition"), 1)
		people[i].Open("/inbox").Shows("with the reference "+strings.ToUpper(bill[28:])+", is withdrawn", way.says)
	}
	Equal(t, "notices for a bill that was paid", noticesAbout(punctual, "Charge cancelled"), 0)
}

func TestSomebodyWhoHoldsATypeTwiceOwesOneBill(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	tier := addDuesTier(c, nil)
	merged, duplicate, granted, lapsed := c.Member("Ana"), c.Member("Anna"), c.Member("Ben"), c.Member("Cy")
	for _, p := range []*Person{merged, duplicate, granted, lapsed} {
		GrantMembership(c, p, tier, untilFebruary)
	}
	w.RunUpkeep("2027-01-26T00:05:00Z")

	c.Owner.API("POST", c.API+"/members/"+duplicate.ID.String()+"/merge", JSON{"into": merged.ID}).Want(200)
	GrantMembership(c, granted, tier, nil)
	w.RunUpkeep("2027-01-27T00:05:00Z")
	Equal(t, "after a merge", slices.Sorted(slices.Values(Books(merged))), []string{"CANCELLED 3000", "DUE 3000"})
	Equal(t, "after a grant", Books(granted), []string{"CANCELLED 3000"})
	Equal(t, "notices", []int{noticesAbout(merged, "Charge cancelled"), noticesAbout(granted, "Charge cancelled")}, []int{1, 1})

	w.Clock.Set(At("2027-06-01T09:00:00Z"))
	GrantMembership(c, lapsed, tier, nil)
	Equal(t, "an old debt", Books(lapsed), []string{"DUE 3000"})
	w.CheckInvariants()
}
