package desk_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestAMergeMovesEverythingAndKeepsASharedDateOnce(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	event := c.Event(DailyClass(2, Places(5).With(JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})))
	dates, ana, twin := event.Dates(), c.Member("Ana Ruiz"), c.AddPerson(JSON{"name": "ana ruíz"})
	c.AddPerson(JSON{"name": "Leo Ruiz", "guardian_id": twin})
	ana.Book(dates[0])
	c.Owner.BookFor(twin, dates[0])
	c.Owner.BookFor(twin, dates[1])
	c.Owner.API("POST", c.API+"/orders", JSON{"product_id": AddProduct(c, "CREDIT_PACK", 5000, JSON{"credits": 5}), "for_user_id": twin, "paid_by": "cash"}).Want(201)
	c.Owner.API("POST", c.API+"/orders", JSON{"tier_id": AddTier(c, "monthly", 0), "for_user_id": twin, "paid_by": "cash"}).Want(201)
	c.Owner.API("POST", c.API+"/documents/"+c.AddDocument("Waiver", "Text")+"/acceptances", JSON{"for_user_id": twin}).Want(201)

	c.Owner.Open(c.Path+"/people/duplicates").Follow("Compare").Shows("What moves to Ana Ruiz", "Both have 1 of these").Press("Merge", nil).Shows("now one person")
	Equal(t, "people", c.Names("ana"), []string{"Ana Ruiz"})
	Equal(t, "places left", PlacesLeft(event.Dates()), []int{4, 4})
	Equal(t, "owed", balanceOf(c, ana.ID.String()), balance{Owed: 3000})
	Equal(t, "credits", CreditsOf(c, ana).Balance, 5)
	Equal(t, "dependants", ana.Dependants(), []string{"Leo Ruiz"})
	c.Owner.Open(c.Path + "/people/" + ana.ID.String()).Shows("Gold")
	c.Owner.Open(c.PageOf(dates[1])+"/roster").Shows("Ana Ruiz").Hides("Deleted account", "Not accepted")
	w.CheckInvariants()
}

func TestAMergeTouchesOnlyThisClub(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, away := w.Club("home"), w.Club("away")
	ana, eve := c.Member("Ana"), c.Member("Eve")
	leo := ana.AddDependant("Leo", "")
	elsewhere := ana.Book(away.Event(DailyClass(1, nil)).Dates()[0])
	here := c.Event(DailyClass(1, nil)).Dates()[0]
	place := ana.Book(here)
	ana.BookFor(leo, here)
	ana.BookFor(leo, away.Dates(ana)[0])
	ana.MakePlan(Evenings(60))

	c.Owner.API("POST", c.API+"/members/"+ana.ID.String()+"/merge", JSON{"into": away.Owner.ID}).Want(400)
	c.Owner.API("POST", c.API+"/members/"+ana.ID.String()+"/merge", JSON{"into": eve.ID}).Want(200)
	Equal(t, "the place here", eve.Reload(place).Status, "CONFIRMED")
	Equal(t, "the place elsewhere", ana.Reload(elsewhere).Status, "CONFIRMED")
	eve.API("GET", elsewhere.API(), nil).Want(404)
	Equal(t, "the other's plans", len(Items[Plan](eve.API("GET", "/api/v1/plans", nil))), 0)
	Equal(t, "a child who is in another club too", [][]string{ana.Dependants(), eve.Dependants()}, [][]string{{"Leo"}, nil})
	w.CheckInvariants()
}

func TestAWalkInWhoSignsUpConfirmsTheAddressFirst(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	dates := c.Event(DailyClass(2, nil)).Dates()
	c.Owner.BookFor(c.AddPerson(JSON{"name": "Tom", "email": "tom@example.org"}), dates[0])

	w.RunJobs()
	tom := w.Visitor()
	tom.Open("/signup").Submit("/signup", Fields("name", "Tom", "email", "tom@example.org", "password", Password)).Want(200)
	tom.Open(c.PageOf(dates[1])).Shows("Confirm it first")
	tom.Open("/bookings").Hides("Class")

	link := LastMail(w, smtp, "tom@example.org").Path()
	tom.Open(link).Shows("Your address is verified.")
	tom.Open("/bookings").Shows("Class")
	tom.Open(c.PageOf(dates[1])).Submit(c.PageOf(dates[1])+"/book", nil).Want(200)
	Equal(t, "people", c.Names("tom"), []string{"Tom"})
}

func TestAMergedDuplicateKeepsOneFreeOffer(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, twin := c.Member("Ana"), c.Member("Anna")
	free := JSON{"product_id": AddProduct(c, "CREDIT_PACK", 0, JSON{"credits": 1, "once_per_person": true})}
	ana.API("POST", c.API+"/orders", free).Want(201)
	twin.API("POST", c.API+"/orders", free).Want(201)
	place := twin.Book(c.Event(DailyClass(1, JSON{"credit_cost": 1})).Dates()[0])

	c.Owner.API("POST", c.API+"/members/"+twin.ID.String()+"/merge", JSON{"into": ana.ID}).Want(200)
	w.RunJobs()
	Equal(t, "credits", CreditsOf(c, ana).Balance, 0)
	Equal(t, "the place that the first paid for", ana.Reload(place).Status, "CONFIRMED")
	w.CheckInvariants()
}

func TestAMergeLosesNothingPrivate(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "UTC")
	parent, heir := c.Member("Pat"), c.Member("Ana")
	for _, private := range []struct {
		table, method, route string
		body                 JSON
	}{
		{"user_plans", "POST", "/plans", Evenings(60)},
		{"appointments", "POST", "/me/appointments", JSON{"title": "Dentist", "start": "2027-01-06T18:00:00Z", "end": "2027-01-06T19:00:00Z"}},
		{"training_logs", "POST", "/me/workouts", Sets("back_squat", 3, 8, 40)},
		{"training_preferences", "PATCH", "/me/training-preferences", JSON{"unit": "lb"}},
	} {
		leo := c.AddPerson(JSON{"name": "Leo", "guardian_id": parent.ID})
		parent.API(private.method, "/api/v1"+private.route+"?for_user_id="+leo, private.body)
		c.Owner.API("POST", c.API+"/members/"+leo+"/merge", JSON{"into": heir.ID}).Want(200)
		w.RunJobs()
		Equal(t, private.table, w.Count("SELECT count(*) FROM "+private.table+" WHERE user_id = $1", leo), 1)
		Equal(t, "his guardians", w.Count("SELECT count(*) FROM guardianships WHERE dependant_id = $1", leo), 1)
	}
}
