package booking_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

// withType adds a membership type, and gives it to these people for the year.
func withType(c *Club, terms JSON, holders ...*Person) (tierID string) {
	tierID = c.Owner.API("POST", c.API+"/tiers", JSON{"name": "Gold", "billing_cycle": "yearly", "price_in_cents": 3000}.With(terms)).Want(201).ID()
	for _, p := range holders {
		GrantMembership(c, p, tierID, nil)
	}
	return tierID
}

func including(productID string, limit JSON) JSON {
	return JSON{"includes": []JSON{JSON{"product_ids": []string{productID}}.With(limit)}}
}

func paysWith(p *Person, date Occurrence) string {
	quote := As[struct {
		PaysWith string `json:"pays_with"`
		Amount   int
	}](p.API("GET", "/api/v1/occurrences/"+date.ID+"/quote", nil).Want(200))
	return fmt.Sprint(quote.PaysWith, " ", quote.Amount)
}

func TestAMembersRateGoesByTheDateOfTheEvent(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	ana := c.Member("Ana")
	GrantMembership(c, ana, withType(c, nil), JSON{"current_period_end": "2027-01-11"})
	price := AddProduct(c, "CALENDAR_EVENT", 1500, JSON{"rates": []JSON{
		{"price_in_cents": 0, "members": true, "days_of_week": []string{"Sunday"}}, {"price_in_cents": 900, "members": true},
	}})
	dates := c.Event(DailyClass(3, JSON{"product_id": price})).Dates()
	Equal(t, "Sunday, Monday, and after it ends", []string{paysWith(ana, dates[0]), paysWith(ana, dates[1]), paysWith(ana, dates[2])},
		[]string{"free 0", "money 900", "money 1500"})

	c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"rates": []JSON{{"price_in_cents": 700}}}).Want(200)
	Equal(t, "a new list keeps nothing of the old", paysWith(c.Owner, dates[1]), "money 700")
	for path, rate := range map[string]JSON{
		"rates[0].end_time": {"start_time": "18:00", "end_time": "17:00"}, "rates[0].start_time": {"start_time": "6pm"},
		"rates[0].tier_ids": {"tier_ids": []string{price}}, "rates[0].to": {"from": "2027-06-01", "to": "2027-05-01"},
	} {
		refusal := c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"rates": []JSON{rate.With(JSON{"price_in_cents": 1})}}).WantError(400, "INVALID")
		Equal(t, "the field", refusal.Paths(), []string{path})
	}
	c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"rates": []JSON{{"members": true}}}).WantError(400, "INVALID")
}

func TestSixAtOnceAgainstThreeAWeek(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, price := c.Member("Ana"), AddProduct(c, "CALENDAR_EVENT", 1500)
	withType(c, including(price, JSON{"limit": 3, "per": "week"}).With(JSON{"covers_dependants": true}), ana)
	family := []string{ana.ID.String(), ana.AddDependant("Leo", ""), ana.AddDependant("Mia", "")}
	dates := c.Event(DailyClass(9, JSON{"product_id": price})).Dates()[1:] // From a Monday.
	ana.Token()

	AtOnce(6, func(i int) Registration { return ana.BookFor(family[i%3], dates[i]) })
	Equal(t, "her orders", slices.Sorted(slices.Values(Books(ana))), []string{"DUE 1500", "DUE 1500", "DUE 1500", "PAID 0", "PAID 0", "PAID 0"})
	Equal(t, "the next week", paysWith(ana, dates[7]), "membership 0")
	w.CheckInvariants()
}

func TestAUseComesBackOnlyIfCancelledInTime(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.SetRules(JSON{"free_cancel_min": 24 * 60})
	ana, price := c.Member("Ana"), AddProduct(c, "CALENDAR_EVENT", 1500)
	withType(c, including(price, JSON{"limit": 1, "per": "week"}), ana)
	dates := c.Event(DailyClass(3, JSON{"product_id": price})).Dates()[1:]

	ana.Open(c.PageOf(dates[0])).Shows("Included in Gold, which has 1 a week.")
	ana.Cancel(ana.Book(dates[0]))
	place := ana.Book(dates[0])
	ana.Open(c.PageOf(dates[1])).Shows("Gold includes 1 a week, and those are booked.", "$15.00")
	w.Clock.Set(dates[0].Start.Add(-time.Hour))
	ana.Cancel(place)
	Equal(t, "after a late cancellation", paysWith(ana, dates[1]), "money 1500")
	ana.Book(dates[0])
	Equal(t, "the same place again", Books(ana), []string{"PAID 0", "PAID 0"})
}

func TestIncludedPlacesGoWithTheirMembership(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, price := c.Member("Ana"), AddProduct(c, "CALENDAR_EVENT", 1500)
	tier := withType(c, including(price, nil).With(JSON{"covers_dependants": true}))
	BuyAtTheDesk(c, ana, JSON{"tier_id": tier})
	c.Owner.API("PATCH", c.API+"/tiers/"+tier, JSON{"includes": []JSON{}, "covers_dependants": false}).Want(200)
	place := ana.BookFor(ana.AddDependant("Leo", ""), c.Event(DailyClass(1, JSON{"product_id": price})).Dates()[0])
	Equal(t, "on the terms that were sold", Books(ana), []string{"PAID 3000", "PAID 0"})

	c.Owner.API("POST", "/api/v1/orders/"+Items[Order](ana.API("GET", "/api/v1/me/orders", nil))[1].ID+"/refund", JSON{}).Want(200)
	w.RunJobs()
	Equal(t, "after its refund", ana.Reload(place).Status, "CANCELLED")
	w.CheckInvariants()
}

func TestAFamilySharesAPack(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	leo, mia := ana.AddDependant("Leo", ""), ana.AddDependant("Mia", "")
	BuyAtTheDesk(c, ana, JSON{"product_id": AddProduct(c, "CREDIT_PACK", 5000, JSON{"credits": 5})})
	BuyAtTheDesk(c, ana, JSON{"product_id": AddProduct(c, "CREDIT_PACK", 1000, JSON{"credits": 1, "covers_dependants": true})})
	date := c.Event(DailyClass(1, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500), "credit_cost": 1})).Dates()[0]

	ana.Open(c.PageOf(date) + "?chosen=true&user_ids=" + leo + "&user_ids=" + mia).Shows("$15.00 + 1 credit")
	group := ana.BookGroup(date, leo, mia)
	Equal(t, "her credits", CreditsOf(c, ana).Balance, 5)
	ana.Cancel(group.Items[0])
	Equal(t, "after cancelling", CreditsOf(c, ana).Balance, 6)
	w.CheckInvariants()
}

func TestAnIntroductoryOfferIsHadOnce(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	once := JSON{"once_per_person": true}
	dates := c.Event(DailyClass(2, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 0, once)})).Dates()
	pack := JSON{"product_id": AddProduct(c, "CREDIT_PACK", 2000, once)}
	ana, twin := c.Member("Ana"), c.Member("Anna")

	twin.Cancel(twin.Book(dates[1]))
	twin.Book(dates[0])
	BuyAtTheDesk(c, twin, pack)
	c.Owner.API("POST", c.API+"/members/"+twin.ID.String()+"/merge", JSON{"into": ana.ID}).Want(200)
	ana.TryToBook(dates[1]).WantError(409, "ALREADY_BOUGHT")
	ana.API("POST", c.API+"/orders", pack).WantError(409, "ALREADY_BOUGHT")
}

func TestACourseIsSoldProRataAndRefundedByItsScale(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	price := AddProduct(c, "CALENDAR_EVENT", 12000, JSON{
		"is_pro_rata": true, "refund_scale": []JSON{{"before": "1/3", "refund": "2/3"}, {"before": "1/2", "refund": "1/2"}},
	})
	dates := c.Event(DailyClass(12, JSON{"registration_type": "PER_SERIES", "product_id": price})).Dates()
	people := AddMembers(c, 4)
	var places []Registration
	for _, p := range people {
		places = append(places, p.Book(dates[0]))
	}
	for _, p := range people[:3] {
		PayAtTheDesk(c, p)
	}
	c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"refund_scale": []JSON{}}).Want(200)

	w.Clock.Set(dates[2].End)
	people[0].Open(c.PageOf(dates[3])).Shows("2/3 back before 1/3 has passed", "Withdrawing now gives back $80.00.")
	people[0].Cancel(places[0])
	people[3].Cancel(places[3])
	PayAtTheDesk(c, people[3])
	Equal(t, "joining again", paysWith(people[0], dates[3]), "money 9000")
	w.Clock.Set(dates[3].End)
	c.Owner.Open("/registrations/"+places[1].ID).Press("Cancel at their request", nil)
	w.Clock.Set(dates[5].End)
	people[2].Cancel(places[2])
	Equal(t, "the books", slices.Concat(Books(people[0]), Books(people[1]), Books(people[2]), Books(people[3])),
		[]string{"PAID 12000-8000", "PAID 12000-6000", "PAID 12000", "PAID 4000"})
	w.CheckInvariants()
}

func TestAProviderChargesAMembersRate(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, rates := k.Home, JSON{"rates": []JSON{{"price_in_cents": 700, "members": true}}}
		ana := c.Member("Ana")
		withType(c, nil, ana)
		pack := AddProduct(c, "CREDIT_PACK", 2000, rates)
		date := c.Event(DailyClass(1, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500, rates)})).Dates()[0]
		k.RunJobs()
		ana.Open(c.Path + "/shop").Shows("$7.00")
		k.PayFor(As[Order](ana.API("POST", c.API+"/orders", JSON{"product_id": pack}).Want(201)).CheckoutURL)
		k.PayFor(ana.Book(date).CheckoutURL)
		Equal(t, "her orders", Books(ana), []string{"PAID 700", "PAID 700"})
	})
}

func TestAPlaceThatOutlivesItsMembershipCountsAgainstAnother(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	product := AddProduct(c, "CALENDAR_EVENT", 2000)
	dates := c.Event(WeeklyClass("Yoga", "2027-01-05T18:00:00Z", 2).With(JSON{"product_id": product})).Dates()
	others := c.Event(WeeklyClass("Pilates", "2027-01-06T18:00:00Z", 2).With(JSON{"product_id": product})).Dates()
	ana, ben := c.Member("Ana"), c.Member("Ben")
	child := ana.AddDependant("Mateo", "")
	ana.ShareDependant(child, ben)
	tier := withType(c, including(product, JSON{"limit": 1, "per": "week"}).With(JSON{"covers_dependants": true}))
	hers := GrantMembership(c, ana, tier, nil)
	withRoom, withoutRoom := ana.BookFor(child, dates[0]), ana.BookFor(child, dates[1])
	GrantMembership(c, ben, tier, nil)
	ben.Book(others[1])

	c.Owner.API("POST", c.API+"/memberships/"+hers+"/end", nil).Want(200)
	w.RunJobs()
	Equal(t, "the child's places", []string{ana.Reload(withRoom).Status, ana.Reload(withoutRoom).Status}, []string{"CONFIRMED", "CANCELLED"})
	Equal(t, "the other guardian, in the first week", paysWith(ben, others[0]), "money 2000")
	ana.Open("/inbox").Shows("was included in a membership that no longer covers its date").Hides("members only")
	w.CheckInvariants()
}

func TestAChangeOfTypeReleasesWhatTheDaysOfGraceIncluded(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	product, ana := AddProduct(c, "CALENDAR_EVENT", 2000), c.Member("Ana")
	monthly := withType(c, including(product, nil).With(JSON{"billing_cycle": "monthly", "grace_days": 10}))
	held := GrantMembership(c, ana, monthly, nil)
	inGrace := ana.Book(c.Event(Class("Yoga", "2027-02-07T18:00:00Z").With(JSON{"product_id": product})).Dates()[0])
	ana.API("POST", c.API+"/memberships/"+held+"/switch", JSON{"tier_id": AddTier(c, "monthly", 0)}).Want(200)
	w.RunUpkeep("2027-01-30T00:05:00Z")
	PayAtTheDesk(c, ana)
	w.RunJobs()
	Equal(t, "the place", ana.Reload(inGrace).Status, "CANCELLED")
}

func TestAMergeKeepsOneFreeFirstClass(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	dates := c.Event(DailyClass(2, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 0, JSON{"once_per_person": true})})).Dates()
	ana, duplicate := c.Member("Ana"), c.AddPerson(JSON{"name": "Anna"})
	second, first := ana.Book(dates[1]), c.Owner.BookFor(duplicate, dates[0])
	c.Owner.API("POST", c.API+"/members/"+duplicate+"/merge", JSON{"into": ana.ID}).Want(200)
	Equal(t, "her places", []string{ana.Reload(first).Status, ana.Reload(second).Status}, []string{"CONFIRMED", "CANCELLED"})
	ana.Open("/inbox").Shows("an offer that is once for each person")
	w.CheckInvariants()
}
