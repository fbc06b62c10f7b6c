package family_test

import (
	"path"
	"strings"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func TestAGuardianAddsAChildWhoJoinsWithTheFirstBooking(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, ana := w.Club("home"), w.User("Ana")
	date := c.Event(DailyClass(1, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()[0]
	ana.Open(c.PageOf(date)).Hides("Who is coming?")

	ana.Open("/family").Press("Add a child", Fields("name", "Leo", "birth_date", "2030-01-01")).Want(400)
	ana.Open("/family").Press("Add a child", Fields("name", "Leo", "birth_date", "2018-05-01")).Shows("Leo is added.")
	leo := Items[struct{ ID string }](ana.API("GET", "/api/v1/me/dependants", nil))[0].ID
	Equal(t, "before booking", c.Names("Leo"), nil)

	ana.Open(c.PageOf(date)).Shows("Who is coming?").Submit(c.PageOf(date)+"/book", Fields("user_ids", leo, "expected_amount", "1500")).Want(200)
	Equal(t, "after booking", c.Names("Leo"), []string{"Leo"})
	order := LatestOrder(ana)
	Equal(t, "the payer and the attendee", []string{order.UserID, order.ForUserID}, []string{ana.ID.String(), leo})
	Equal(t, "her own places", len(Items[Registration](ana.API("GET", "/api/v1/me/registrations", nil))), 0)
	Equal(t, "his places", len(Items[Registration](ana.API("GET", "/api/v1/me/registrations?for_user_id="+leo, nil))), 1)

	ana.Open("/calendar?date=2027-01-10").Shows("Leo: Class")
	feed := As[struct{ URL string }](ana.API("GET", "/api/v1/me/feed", nil)).URL
	if body := string(w.Visitor().Request("GET", strings.TrimPrefix(feed, w.URL), nil).Body); !strings.Contains(body, "SUMMARY:Leo: Class") {
		t.Errorf("the feed does not mark the child's class:\n%s", body)
	}
	w.CheckInvariants()
}

func TestOnlyGuardiansActForAChild(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, ben := c.Member("Ana"), c.Member("Ben")
	leo, dates := ana.AddDependant("Leo", ""), c.Event(DailyClass(2, nil)).Dates()
	place := ana.BookFor(leo, dates[0])
	shutOut := func(p *Person) {
		t.Helper()
		p.TryToBookFor(leo, dates[1]).Want(404)
		p.TryToBookGroup(dates[1], p.ID.String(), leo).Want(404)
		p.API("DELETE", place.API(), nil).Want(404)
		for _, path := range []string{"/api/v1/me/registrations", "/api/v1/me/agenda", "/api/v1/plans", c.API + "/me/credits", c.API + "/details"} {
			p.API("GET", path+"?for_user_id="+leo, nil).Want(404)
		}
	}
	shutOut(ben)

	guardian := func(p *Person) string { return "/api/v1/me/dependants/" + leo + "/guardians/" + p.ID.String() }
	ana.API("DELETE", guardian(ana), nil).WantError(409, "LAST_GUARDIAN")
	ana.ShareDependant(leo, ben)
	ben.API("DELETE", guardian(ana), nil).Want(204)
	shutOut(ana)
	Equal(t, "the place that she booked", ben.Reload(place).Status, "CONFIRMED")
	ben.Cancel(place)
}

func TestAnInvitationDiesWithItsSendersGuardianship(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana, ben, eve := w.User("Ana"), w.User("Ben"), w.User("Eve")
	leo := ana.AddDependant("Leo", "")
	ana.ShareDependant(leo, ben)
	link := As[struct{ URL string }](ben.API("POST", "/api/v1/me/dependants/"+leo+"/invitations", JSON{"email": eve.Email}).Want(201)).URL
	ana.API("DELETE", "/api/v1/me/dependants/"+leo+"/guardians/"+ben.ID.String(), nil).Want(204)

	eve.API("POST", "/api/v1/family-invitations/"+path.Base(link)+"/accept", nil).Want(404)
	Equal(t, "her dependants", eve.Dependants(), nil)
}

func TestATeenagerSignsInAndTakesOverAtEighteen(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	leo := ana.AddDependant("Leo", "2009-01-06")
	ana.BookFor(leo, c.Event(DailyClass(1, nil)).Dates()[0])
	ana.Open("/family/"+leo).Press("Give them a sign-in", Fields("email", "leo@example.org")).Want(200)

	teen, link := w.Visitor(), LastMail(w, smtp, "leo@example.org").Path()
	teen.Open(link).Submit(link, Fields("password", Password)).Want(200)
	teen.Open("/bookings").Shows("Class")
	teen.Open("/family").Shows("Your guardians")
	teen.Request("POST", "/family/"+leo+"/guardians/"+ana.ID.String()+"/remove", nil)
	Equal(t, "her dependants while he is seventeen", ana.Dependants(), []string{"Leo"})

	w.Clock.Advance(72 * time.Hour)
	teen.Open("/family").Press("Remove", nil).Want(200)
	Equal(t, "her dependants", ana.Dependants(), nil)
	teen.Open("/bookings").Shows("Class")
	w.Visitor().Open(link).Want(404)
}

func TestDeletingAGuardiansAccountOrphansNobody(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, ben := c.Member("Ana"), w.User("Ben")
	leo, mia := ana.AddDependant("Leo", ""), ana.AddDependant("Mia", "")
	ana.ShareDependant(leo, ben)
	event := c.Event(DailyClass(1, Places(5)))
	group := ana.BookGroup(event.Dates()[0], leo, mia)

	ana.API("DELETE", "/api/v1/me", JSON{"password": Password}).Want(204)
	w.RunJobs()
	Equal(t, "the place of the child with another guardian", ben.Reload(group.Items[0]).Status, "CONFIRMED")
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{4})
	Equal(t, "the other child", c.Names("Mia"), nil)
	w.CheckInvariants()
}

func TestEachGuardianGetsOneMailForTwoChildren(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	ana, ben := c.Member("Ana"), w.User("Ben")
	leo, mia := ana.AddDependant("Leo", ""), ana.AddDependant("Mia", "")
	ana.ShareDependant(leo, ben)
	event := c.Event(DailyClass(1, nil))
	date := event.Dates()[0]
	wantMail := func(what string, act func()) {
		t.Helper()
		w.RunJobs()
		before := []int{len(smtp.To(ana.Email)), len(smtp.To(ben.Email))}
		act()
		w.RunJobs()
		hers, his := smtp.To(ana.Email)[before[0]:], smtp.To(ben.Email)[before[1]:]
		if len(hers) != 1 || len(his) != 1 {
			t.Fatalf("%s: %d and %d mails, want one each", what, len(hers), len(his))
		}
		if !strings.Contains(hers[0].Subject, "Leo") || !strings.Contains(hers[0].Subject, "Mia") || strings.Contains(his[0].Subject, "Mia") {
			t.Errorf("%s: the subjects are %q and %q", what, hers[0].Subject, his[0].Subject)
		}
	}
	wantMail("booking", func() { ana.BookGroup(date, leo, mia) })
	wantMail("the reminder", func() {
		w.Clock.Set(date.Start.Add(-30 * time.Minute))
		w.Must(w.Tick(t.Context()))
	})
	wantMail("cancelling", func() { c.Owner.API("DELETE", event.API, nil) })
}

func TestADependantCanBeNamedInTheBodyOfAPrivateRequest(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	leo := ana.AddDependant("Leo", "")
	ana.API("POST", "/api/v1/plans", Evenings(60).With(JSON{"for_user_id": leo})).Want(201)
	Equal(t, "her plans", len(Items[Plan](ana.API("GET", "/api/v1/plans", nil))), 0)
	Equal(t, "his plans", len(Items[Plan](ana.API("GET", "/api/v1/plans?for_user_id="+leo, nil))), 1)
	w.User("Ben").API("POST", "/api/v1/plans", Evenings(60).With(JSON{"for_user_id": leo})).Want(404)
	ana.API("POST", "/api/v1/plans", Evenings(60).With(JSON{"for_user_id": "Leo"})).Want(400)
}

func TestEachPersonHasTheirOwnFreePlan(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	leo := ana.AddDependant("Leo", "")
	ana.MakePlan(Evenings(120))
	ana.API("POST", "/api/v1/plans?for_user_id="+leo, Evenings(60)).Want(201)
	Equal(t, "her plans", len(Items[Plan](ana.API("GET", "/api/v1/plans", nil))), 1)
	Equal(t, "his plans", len(Items[Plan](ana.API("GET", "/api/v1/plans?for_user_id="+leo, nil))), 1)
	ana.Open("/family/" + leo).Follow("Plan").Shows("Leo")
}
