package booking_test

import (
	"fmt"
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func tryToHire(c *Club, p *Person, court, start string, minutes int, more ...JSON) *Reply {
	body := JSON{"resource_id": court, "start": "2027-" + start + ":00Z", "minutes": minutes}
	return p.API("POST", c.API+"/hires", body.With(append(more, nil)[0]))
}

func hireable(c *Club, title string, more ...JSON) string {
	return c.Court(title, JSON{"is_hireable": true}.With(append(more, nil)[0]))
}

func TestFiveAtOnceNeverPassAQuota(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("POST", c.API+"/quotas", JSON{"per": "week", "max_minutes": 120}).Want(201)
	hirers, ben := AddMembers(c, 5), c.Member("Ben")
	var courts []string
	for i, p := range hirers {
		courts = append(courts, hireable(c, fmt.Sprint("Court ", i)))
		p.Token()
	}
	replies := AtOnce(5, func(i int) *Reply {
		return tryToHire(c, hirers[i], courts[i], "01-06T10:00", 60, JSON{"partner_ids": []string{ben.ID.String()}})
	})
	Equal(t, "naming one partner", Tally(replies), map[string]int{"201": 2, "409 QUOTA": 3})
	replies = AtOnce(5, func(i int) *Reply { return tryToHire(c, ben, courts[i], "01-12T10:00", 60) })
	Equal(t, "by himself, the next week", Tally(replies), map[string]int{"201": 2, "409 QUOTA": 3})
	w.CheckInvariants()
}

func TestAQuotaCountsOnlyItsHoursAndTheWholeWeek(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Clock.Set(At("2027-03-29T09:00:00Z"))
	c := w.Club("home")
	court, other, ana := hireable(c, "Court"), hireable(c, "Other"), c.Member("Ana")
	c.SetRules(JSON{"hire_max_held": 20})
	c.Owner.Open(c.Path+"/quotas/new").Press("Save", Fields("max_minutes", "120", "start_time", "18:00", "resource_ids", court)).Shows("2 h a week (18:00–24:00)")

	first := As[Registration](tryToHire(c, ana, court, "03-31T17:30", 120).Want(201))
	tryToHire(c, ana, court, "04-01T10:00", 120).Want(201)
	tryToHire(c, ana, other, "04-01T18:00", 120).Want(201)
	ana.Open(c.Path+"/hire?date=2027-04-02").Shows("Left for", ": 30 min.")
	refusal := tryToHire(c, ana, court, "04-02T18:00", 60).WantError(409, "QUOTA")
	if !strings.Contains(refusal.Message, "1 h 30 min") || !strings.Contains(refusal.Message, "room again from Mon 5 Apr") {
		t.Errorf("the refusal is %q", refusal.Message)
	}
	tryToHire(c, ana, court, "04-02T17:30", 60).Want(201)
	ana.Cancel(first)
	tryToHire(c, ana, court, "04-03T18:00", 90).Want(201)
}

func TestHireForMembersOnlyOneAtATimeAndFurtherAhead(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	court, other, ana, visitor := hireable(c, "Court"), hireable(c, "Other"), c.Member("Ana"), c.Member("Vic")
	withType(c, nil, ana)
	c.SetRules(JSON{"hire_one_at_a_time": true, "hire_days_ahead": 2, "hire_member_days_ahead": 10})
	tryToHire(c, visitor, court, "01-07T10:00", 60).WantError(400, "INVALID")
	tryToHire(c, visitor, court, "01-06T10:00", 60).Want(201)
	tryToHire(c, ana, court, "01-14T10:00", 60).Want(201)
	tryToHire(c, ana, other, "01-14T10:30", 60).WantError(409, "QUOTA")
	tryToHire(c, ana, other, "01-14T11:00", 60).Want(201)
	c.SetRules(JSON{"hire_members_only": true})
	tryToHire(c, visitor, court, "01-05T10:00", 60).WantError(403, "MEMBERS_ONLY")
}

func TestPartnersAndGuests(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, ben, vic := c.Member("Ana"), c.Member("Ben"), c.Member("Vic")
	withType(c, nil, ana, ben)
	court := hireable(c, "Court", JSON{"hire_product_id": AddProduct(c, "CALENDAR_EVENT", 1200, JSON{"guest_fee_in_cents": 400})})
	tryToHire(c, ana, court, "01-06T10:00", 60, JSON{"partner_ids": []string{w.User("Out").ID.String()}}).WantError(400, "INVALID")

	confirm := c.Path + "/hire/confirm?resource_id=" + court + "&start=2027-01-06T10:00:00Z&minutes=60"
	vic.Open(confirm).Press("Apply", Fields("search", "Ben")).Hides("Ben", "Find somebody")
	ana.Open(confirm).Press("Apply", Fields("search", "ben", "guests", "Tom")).Shows("Ben", "Guest fee: Tom", "$16.00")

	company := JSON{"partner_ids": []string{ben.ID.String(), vic.ID.String()}, "guests": []string{"Tom"}}
	hire := As[Registration](tryToHire(c, ana, court, "01-06T10:00", 60, company).Want(201))
	Equal(t, "two guest fees", Books(ana), []string{"DUE 2000"})
	Equal(t, "he is told", len(ben.Notices()), 1)
	page := c.PageOf(Occurrence{ID: hire.OccurrenceID})
	c.Member("Eve").Open(page).Hides("Ana")
	vic.Open(page).Shows("Ana, Tom, Ben").Press("Take me off this booking", nil)
	Equal(t, "without his fee", Books(ana), []string{"DUE 1600"})
	vic.Open(page).Hides("Ana")
	w.CheckInvariants()

	ben.Open("/calendar?date=2027-01-06").Shows("10:00")
	ana.Cancel(hire)
	Equal(t, "the partner's place", Items[Registration](ben.API("GET", "/api/v1/me/registrations", nil))[0].Status, "CANCELLED")
	Equal(t, "he is told again", len(ben.Notices()), 2)
	w.CheckInvariants()
}

func TestPartnersAreToldOnceTheHireIsPaid(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c := k.Home
		ana, ben := c.Member("Ana"), c.Member("Ben")
		court := hireable(c, "Court", JSON{"hire_product_id": AddProduct(c, "CALENDAR_EVENT", 1200)})
		hire := As[Registration](tryToHire(c, ana, court, "01-06T10:00", 60, JSON{"partner_ids": []string{ben.ID.String()}}).Want(201))
		Equal(t, "while it is held", len(ben.Notices()), 0)
		k.PayFor(hire.CheckoutURL)
		Equal(t, "once it is paid", len(ben.Notices()), 1)
	})
}

func TestAnotherLengthIsPricedAtTheRatesOfTheSale(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	price := AddProduct(c, "CALENDAR_EVENT", 1200, JSON{"rates": []JSON{{"price_in_cents": 1800, "start_time": "18:00"}}})
	ana := c.Member("Ana")
	hire := c.EventOf(c.Hire(ana, hireable(c, "Court", JSON{"hire_product_id": price}), "2027-01-06T17:30:00Z", 90))
	c.Owner.API("PATCH", c.API+"/products/"+price, JSON{"rates": []JSON{}}).Want(200)
	move := func(start, end string) []string {
		c.Owner.API("PATCH", hire.API, JSON{"start": "2027-01-06T" + start + ":00Z", "end": "2027-01-06T" + end + ":00Z"}).Want(200)
		return Books(ana)
	}
	Equal(t, "as sold", Books(ana), []string{"DUE 2400"})
	Equal(t, "without its cheap half hour", move("18:00", "19:00"), []string{"DUE 1800"})
	Equal(t, "moved", move("10:00", "11:00"), []string{"DUE 1800"})
	Equal(t, "and halved", move("10:00", "10:30"), []string{"DUE 900"})
}
