package booking_test

import (
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestRainClosesTheOutdoorCourtsForSomeHours(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	price := AddProduct(c, "CALENDAR_EVENT", 1200)
	indoor := hireable(c, "Indoor 1", JSON{"setting": "indoor", "hire_product_id": price})
	outdoor := hireable(c, "Outdoor 1", JSON{"setting": "outdoor", "hire_product_id": price})
	people := AddMembers(c, 5)
	c.Hire(people[0], outdoor, "2027-01-05T14:00:00Z", 60)
	c.Hire(people[1], outdoor, "2027-01-05T15:00:00Z", 60)
	c.Hire(people[2], outdoor, "2027-01-05T16:30:00Z", 60)
	c.Hire(people[3], outdoor, "2027-01-05T17:30:00Z", 60)
	c.Hire(people[4], indoor, "2027-01-05T15:00:00Z", 60)

	w.Clock.Set(At("2027-01-05T15:05:00Z")) // The secretary is a little late.
	form := Fields("title", "Rain", "start", "15:00", "end", "17:00", "settings", "outdoor")
	c.Owner.Open(c.Path+"/closures/new").Press("See what this cancels", form).Shows("2 people are affected").Press("Go ahead and save", nil).Shows("Closed: Rain")
	for i, isRainedOut := range []bool{false, true, true, false, false} {
		Equal(t, "whether it is still due", Books(people[i])[0] == "DUE 1200", !isRainedOut)
		Equal(t, "whether they are told", len(people[i].Notices()) > 1, isRainedOut)
	}
	people[2].Open("/inbox").Shows("Cancelled: Outdoor 1", "Reason: Rain", "You have booked Outdoor 1")
	people[0].Open(c.Path).Shows("Closed: Rain")
	Equal(t, "the grid", w.Visitor().Open(c.Path+"/hire").Texts(".closure"), []string{"Closed: Rain"})
	Equal(t, "the public week", w.Visitor().Open(c.Path).Texts(".chip b"), []string{"Closed: Rain"})
	Equal(t, "links to what a visitor cannot open", w.Visitor().Open(c.Path).Find(".chip[href]").Length(), 0)
	c.Owner.API("PATCH", c.API, JSON{"is_open": false}).Want(200)
	w.Visitor().Open(c.Path).Hides("Rain")
	tryToHire(c, people[0], outdoor, "01-05T16:00", 30, nil).WantError(409, "CONFLICT")
	tryToHire(c, people[0], outdoor, "01-05T17:00", 30, nil).Want(201)
	w.CheckInvariants()

	hours := JSON{"title": "Rain", "start": "2027-01-06T15:00:00Z", "end": "2027-01-06T16:00:00Z"}
	for _, bad := range []JSON{{"end": ""}, {"end": "2027-01-06T15:00:00Z"}, {"from": "2027-01-06"}, {"start": "2027-01-04T15:00:00Z", "end": "2027-01-04T16:00:00Z"}} {
		c.Owner.API("POST", c.API+"/closures", hours.With(bad)).WantError(400, "INVALID")
	}
	c.Owner.API("POST", c.API+"/closures", hours).Want(201)
}

func TestAnyCancellationByTheClubCanCarryAReason(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	event, ana := c.Event(WeeklyClass("Yoga", "2027-01-05T18:00:00Z", 5)), c.Member("Ana")
	dates := event.Dates()
	var places []Registration
	for _, date := range dates {
		places = append(places, ana.Book(date))
	}
	asking := c.Owner.Open(c.PageOf(dates[0])).Follow("Cancel event")
	asking.Press("Yes, cancel it", Fields("reason", strings.Repeat("x", 501))).Shows("500").Press("Yes, cancel it", Fields("reason", "Flu"))
	c.Owner.Open(c.PageOf(dates[1])+"/roster").Follow("Remove Ana").Press("Remove", Fields("reason", "Wrong level"))
	c.Owner.API("DELETE", places[2].API()+"?reason=Injury", nil).Want(204)
	ana.API("DELETE", places[3].API()+"?reason=Unasked", nil).Want(204)
	c.Owner.API("PATCH", event.API, JSON{"rrule": "FREQ=WEEKLY;COUNT=4", "reason": "Term ends"}).Want(200)
	ana.Open("/inbox").Shows("Reason: Flu", "Reason: Wrong level", "Reason: Injury", "Reason: Term ends").Hides("Unasked")
	ana.Open("/registrations/" + places[1].ID).Shows("Reason: Wrong level")
	ana.Open(c.PageOf(dates[0])).Shows("Reason: Flu")
	c.Owner.Open(c.PageOf(dates[0])).Press("Restore", nil).Hides("Flu")
}

func TestAReasonReachesTheBookingsThatAnotherChangeCancels(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	tier := AddTier(c, "monthly", 0)
	forMembers := c.Event(DailyClass(1, JSON{"members_only": true})).Dates()[0]
	paid := c.Event(DailyClass(1, JSON{"credit_cost": 1, "product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()[0]
	why := Fields("reason", "Moved away")
	pageOf := func(p *Person) *Page { return c.Owner.Open(c.Path + "/people/" + p.ID.String()) }
	bookAsMember := func(p *Person) (string, Registration) {
		membership := GrantMembership(c, p, tier, nil)
		return c.API + "/memberships/" + membership, p.Book(forMembers)
	}
	for name, cancel := range map[string]func(*Person) Registration{
		"removing": func(p *Person) Registration {
			place := p.Book(paid)
			pageOf(p).Press("Remove from the club", why)
			return place
		},
		"refunding a place": func(p *Person) Registration {
			place := p.Book(paid)
			c.Owner.API("POST", "/api/v1/orders/"+LatestOrder(p).ID+"/pay", nil).Want(200)
			c.Owner.Open("/orders/"+LatestOrder(p).ID).Press("Refund", why)
			return place
		},
		"refunding a pack": func(p *Person) Registration {
			BuyAtTheDesk(c, p, JSON{"product_id": AddProduct(c, "CREDIT_PACK", 5000, JSON{"credits": 5})})
			pack, place := LatestOrder(p), p.Book(paid)
			c.Owner.API("POST", "/api/v1/orders/"+pack.ID+"/refund", JSON{"reason": "Moved away"}).Want(200)
			return place
		},
		"refunding a membership": func(p *Person) Registration {
			BuyAtTheDesk(c, p, JSON{"tier_id": tier})
			dues, place := LatestOrder(p), p.Book(forMembers)
			c.Owner.API("POST", "/api/v1/orders/"+dues.ID+"/refund", JSON{"reason": "Moved away"}).Want(200)
			return place
		},
		"ending a membership": func(p *Person) Registration {
			membership, place := bookAsMember(p)
			c.Owner.API("POST", membership+"/end?reason="+strings.Repeat("x", 501), nil).WantError(400, "INVALID")
			pageOf(p).Press("End now", why)
			return place
		},
		"a withdrawal": func(p *Person) Registration {
			scaled := AddTier(c, "monthly", 0)
			c.Owner.API("PATCH", c.API+"/tiers/"+scaled, JSON{"refund_scale": []JSON{{"before": "50%", "refund": "50%"}}}).Want(200)
			BuyAtTheDesk(c, p, JSON{"tier_id": scaled})
			place := p.Book(forMembers)
			pageOf(p).Follow("Withdraw").Press("Withdraw", why)
			return place
		},
		"pausing a membership": func(p *Person) Registration {
			membership, place := bookAsMember(p)
			c.Owner.API("POST", membership+"/pause", JSON{"from": "2027-01-05", "to": "2027-01-20", "reason": "Moved away"}).Want(200)
			return place
		},
	} {
		person := c.Member("Ana " + name)
		place := cancel(person)
		w.RunJobs()
		Equal(t, "the place after "+name, person.Reload(place).Status, "CANCELLED")
		person.Open("/inbox").Shows("Reason: Moved away")
		c.Owner.Open("/registrations/" + place.ID).Shows("Reason: Moved away")
	}
}

func TestPartnersAreNotToldWhySomebodyWasRemoved(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, ben := c.Member("Ana"), c.Member("Ben")
	tryToHire(c, ana, hireable(c, "Court 1", nil), "01-05T16:00", 60, JSON{"partner_ids": []string{ben.ID.String()}}).Want(201)
	c.Owner.API("DELETE", c.API+"/members/"+ana.ID.String()+"?reason=Arrears", nil).Want(204)
	w.RunJobs()
	ana.Open("/inbox").Shows("Reason: Arrears")
	ben.Open("/inbox").Shows("Booking cancelled: Court 1").Hides("Arrears")
}
