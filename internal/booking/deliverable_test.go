package booking_test

import (
	"slices"
	"testing"
	"time"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestAFormerCoachsOffersGoOffSale(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*Club, *Person){
		"removed": func(c *Club, cal *Person) { c.Owner.API("DELETE", c.API+"/members/"+cal.ID.String(), nil).Want(204) },
		"demoted": func(c *Club, cal *Person) {
			c.Owner.API("PATCH", c.API+"/members/"+cal.ID.String(), JSON{"role": "member"}).Want(200)
		},
		"deleted": func(_ *Club, cal *Person) { cal.API("DELETE", "/api/v1/me", JSON{"password": Password}).Want(204) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := New(t)
			c := w.Club("home")
			cal, dee, ana := c.Add(club.Coach, "Cal"), c.Add(club.Coach, "Dee"), c.Member("Ana")
			lessons := c.Event(WeeklyClass("Lesson", "2027-01-06T16:00:00Z", 2).With(Places(1)).With(JSON{"event_type": "COACHING_SLOT", "coach_id": cal.ID}))
			review := JSON{"note": "My serve", "product_id": cal.API("POST", c.API+"/products", JSON{
				"category": "COACHING_SESSION", "name": "Video review", "price_in_cents": 2000,
			}).Want(201).ID()}
			dates := lessons.Dates()
			ana.Book(dates[0])
			BuyAtTheDesk(c, ana, review)

			end(c, cal)
			for range 2 { // Before and after the jobs.
				ana.TryToBook(dates[1]).WantError(409, "NO_COACH")
				ana.API("POST", c.API+"/orders", review).Want(400)
				ana.Open(c.Path + "/shop").Hides("Video review")
				Equal(t, "the dates that she sees", Starts(c.Dates(ana)), []string{"01-06 16:00"})
				w.RunJobs()
			}
			Equal(t, "staff are told", slices.Contains(c.Owner.Notices(), "Needs a coach: Lesson, Video review"), true)

			page := c.Owner.Open("/").Follow("2 events and sessions need a coach").Shows("1 date is booked", "Ana is waiting")
			for range 2 {
				page = page.Press("Hand over", Fields("coach_id", dee.ID.String()))
			}
			page.Shows("Everything has a coach.")
			Equal(t, "the new coach's notices", dee.Notices(), []string{"You are coaching: Lesson", "To answer: Video review"})
			Equal(t, "hers", ana.Notices()[2:], []string{"Another coach: Lesson", "Another coach: Video review"})
			ana.Book(dates[1])
			ana.API("POST", c.API+"/orders", review).Want(201)
			w.CheckInvariants()
		})
	}
}

func TestALessonThatHasLostItsCoachCanBeCancelledFree(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, JSON{"event_type": "COACHING_SLOT"})
	other := p.club.Add(club.Owner, "Olga")
	other.API("DELETE", p.club.API+"/members/"+p.club.Owner.ID.String(), nil).Want(204)
	p.Clock.Set(p.date.Start.Add(-time.Hour))
	p.ana.Cancel(p.place)
	Equal(t, "her order", Books(p.ana), []string{"REFUNDED 2000-2000"})
}

func TestDeletingACourtThatIsBooked(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court := c.Court("North", JSON{"is_hireable": true, "hire_product_id": AddProduct(c, "CALENDAR_EVENT", 2000)})
	ana, ben := c.Member("Ana"), c.Member("Ben")
	hire := c.Hire(ana, court, "2027-01-06T10:00:00Z", 60)
	PayAtTheDesk(c, ana)
	class := c.Event(DailyClass(2, OnCourts(court)))
	place := ben.Book(class.Dates()[0])

	c.Owner.API("DELETE", c.API+"/resources/"+court, nil).WantError(409, "HAS_BOOKINGS")
	c.Owner.API("PATCH", c.EventOf(hire).API, JSON{"resource_ids": []string{}}).Want(400)
	form := c.Path + "/resources/" + court
	c.Owner.Open(form).Submit(form, Fields("is_hireable", "false")).Shows("Its 1 hire to come still stands")
	review := c.Owner.Open(form).Submit(form+"/delete", Fields("unasked", "")).Shows("2 people are affected", "Ana", "Ben")
	Equal(t, "before the answer", ana.Reload(hire).Status, "CONFIRMED")

	review.Submit(form+"/delete", nil).Shows("Deleted")
	Equal(t, "the hire and the class", []string{ana.Reload(hire).Status, ben.Reload(place).Status}, []string{"CANCELLED", "CONFIRMED"})
	Equal(t, "her money", Books(ana), []string{"REFUNDED 2000-2000"})
	Equal(t, "what they heard last", []string{ana.Notices()[1], ben.Notices()[1]}, []string{"Cancelled: North", "Moved: Class"})
	Equal(t, "the class's courts", class.Dates()[1].ResourceIDs, nil)
	w.CheckInvariants()
}

func TestWhatRestedOnARefundedPurchaseIsReleased(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	forMembers := c.Event(DailyClass(3, Places(1).With(JSON{"members_only": true, "product_id": AddProduct(c, "CALENDAR_EVENT", 500)}))).Dates()
	seated := As[Registration](c.Owner.API("POST", "/api/v1/occurrences/"+forMembers[2].ID+"/roster", JSON{"user_id": ana.ID}).Want(201))
	c.Owner.API("POST", "/api/v1/occurrences/"+forMembers[1].ID+"/roster", JSON{"name": "A guest"}).Want(201)
	BuyAtTheDesk(c, ana, JSON{"tier_id": AddTier(c, "monthly", 0)})
	membership := LatestOrder(ana)
	BuyAtTheDesk(c, ana, JSON{"product_id": AddProduct(c, "CREDIT_PACK", 5000, JSON{"credits": 5})})
	pack := LatestOrder(ana)
	places := []Registration{
		ana.Book(forMembers[0]), ana.Book(forMembers[1]), seated,
		ana.Book(c.Event(DailyClass(1, JSON{"credit_cost": 1})).Dates()[0]), ana.Book(c.Event(DailyClass(1, nil)).Dates()[0]),
	}
	refund := func(o Order, want ...string) {
		t.Helper()
		c.Owner.API("POST", "/api/v1/orders/"+o.ID+"/refund", nil).Want(200)
		w.RunJobs()
		var statuses []string
		for _, place := range places {
			statuses = append(statuses, ana.Reload(place).Status)
		}
		Equal(t, "a member's place, her turn in line, one that staff gave, one for credits and an open one", statuses, want)
	}
	refund(membership, "CANCELLED", "CANCELLED", "CONFIRMED", "CONFIRMED", "CONFIRMED")
	refund(pack, "CANCELLED", "CANCELLED", "CONFIRMED", "CANCELLED", "CONFIRMED")
	ana.Open("/inbox").Shows("your membership no longer covers", "credits that have since been refunded")
	Equal(t, "her credits", CreditsOf(c, ana).Balance, 0)
	w.CheckInvariants()
}

func TestNobodyIsOfferedWhatTheyCouldNotTake(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(DailyClass(1, Places(1).With(JSON{"credit_cost": 1})))
	date, people := event.Dates()[0], AddMembers(c, 3)
	first, broke, next := people[0], people[1], people[2]
	GrantCredits(c, first, 1, "2027-06-01T00:00:00Z")
	GrantCredits(c, next, 1, "2027-06-01T00:00:00Z")
	taken, passedOver, offered := first.Book(date), broke.Book(date), next.Book(date)
	statuses := func() []string { return []string{broke.Reload(passedOver).Status, next.Reload(offered).Status} }
	first.Cancel(taken)
	Equal(t, "the first in line has no credits", statuses(), []string{"WAITLISTED", "OFFERED"})

	c.Owner.API("PATCH", event.API, JSON{"members_only": true}).Want(200)
	next.API("POST", offered.API()+"/accept", nil).WantError(403, "MEMBERS_ONLY")
	next.Open(c.PageOf(date)).Hides("Take the place")
	next.Cancel(offered)
	GrantCredits(c, broke, 1, "2027-06-01T00:00:00Z")
	w.Must(w.Tick(t.Context()))
	Equal(t, "now he has credits, but no membership", statuses()[0], "WAITLISTED")
	GrantMembership(c, broke, AddTier(c, "monthly", 0), nil)
	w.Must(w.Tick(t.Context()))
	Equal(t, "with both", statuses()[0], "OFFERED")
	broke.API("POST", passedOver.API()+"/accept", nil).Want(200)
	w.CheckInvariants()
}

func TestNoOfferOutlastsTheCloseOfBooking(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	date, people := c.Event(DailyClass(1, Places(1).With(JSON{"closes_before_min": 60}))).Dates()[0], AddMembers(c, 3)
	places := []Registration{people[0].Book(date), people[1].Book(date), people[2].Book(date)}
	w.Clock.Set(date.Start.Add(-70 * time.Minute))
	people[0].Cancel(places[0])
	w.Clock.Advance(10 * time.Minute)
	w.Must(w.Tick(t.Context()))
	Equal(t, "the line", []string{people[1].Reload(places[1]).Status, people[2].Reload(places[2]).Status}, []string{"CANCELLED", "WAITLISTED"})
	c.Owner.Open(c.PageOf(date)+"/roster").Press("Give the place", nil)
	Equal(t, "the desk still can", people[2].Reload(places[2]).Status, "CONFIRMED")
}

func TestTheDeskSeatsWhoeverAPlaceIsMeantFor(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, roster := k.Home, "/api/v1/occurrences/"+k.Date.ID+"/roster"
		ana, ben := c.Member("Ana"), c.Member("Ben")
		held, waiting := ana.Book(k.Date), ben.Book(k.Date)
		c.Owner.API("POST", roster, JSON{"user_id": ben.ID}).WantError(409, "ALREADY_REGISTERED")
		seated := As[Registration](c.Owner.API("POST", roster, JSON{"user_id": ana.ID}).Want(201))
		Equal(t, "from the checkout", Books(ana), []string{"CANCELLED 1000", "DUE 1000"})
		k.PayFor(held.CheckoutURL)
		k.WantRefunds(1, 1000)

		ana.Cancel(seated)
		Equal(t, "his turn", ben.Reload(waiting).Status, "OFFERED")
		c.Owner.API("POST", roster, JSON{"user_id": ben.ID}).Want(201)
		Equal(t, "from the offer", ben.Reload(waiting).Status, "CONFIRMED")
	})
}
