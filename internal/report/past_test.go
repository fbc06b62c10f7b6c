package report_test

import (
	"net/http"
	"testing"
	"time"

	"dayloom/internal/report"

	"dayloom/internal/testkit/apptest"
)

func tuesdays(from, to string) JSON {
	return JSON{"business_hours": []JSON{{"days_of_week": []string{"tuesday"}, "start_time": from, "end_time": to}}}
}

func TestAPastPeriodsFiguresDoNotChange(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	create := func(p *apptest.Person, path string, body JSON) string {
		return p.API("POST", c.API+path, body).Want(http.StatusCreated).ID()
	}
	do := func(p *apptest.Person, method, path string, body JSON) {
		t.Helper()
		if reply := p.API(method, path, body); reply.Status >= 300 {
			t.Fatalf("%s %s: %s", method, path, reply.Body)
		}
	}
	court, idle := c.Court("Court", tuesdays("08:00", "12:00")), c.Court("Idle", tuesdays("08:00", "12:00"))
	onCourt := JSON{"resource_ids": []string{court}, "max_participants": 4}
	single := c.Event(apptest.Class("Single", "2027-01-05T08:00:00Z").With(onCourt))
	empty := c.Event(apptest.Class("Empty", "2027-01-05T09:00:00Z").With(onCourt))
	weekly := c.Event(apptest.Class("Weekly", "2027-01-05T10:00:00Z").With(onCourt).With(JSON{"rrule": "FREQ=WEEKLY;COUNT=20"}))
	league := c.Event(apptest.Class("League", "2027-01-06T10:00:00Z").With(JSON{
		"rrule": "FREQ=WEEKLY;COUNT=20", "registration_type": "PER_SERIES", "max_participants": 1,
	}))
	ana, ben, cat := c.Member("Ana"), c.Member("Ben"), c.Member("Cat")
	singleDate, firstWeek := single.Dates()[0], weekly.Dates()[0]
	came := ana.Book(singleDate)
	cat.Book(firstWeek)
	inLeague, waiting := ana.Book(league.Dates()[0]), ben.Book(league.Dates()[0])

	tier := create(c.Owner, "/tiers", JSON{"name": "Gold", "billing_cycle": "monthly", "price_in_cents": 3000, "credits_per_month": 4})
	pack := create(c.Owner, "/products", JSON{"category": "CREDIT_PACK", "name": "Pack", "price_in_cents": 5000, "credits": 10, "validity_days": 365})
	order := "/api/v1/orders/" + create(ana, "/orders", JSON{"product_id": pack})
	do(c.Owner, "POST", order+"/pay", nil)
	lapsing := create(c.Owner, "/memberships", JSON{"user_id": ana.ID, "tier_id": tier})
	ahead := create(c.Owner, "/memberships", JSON{
		"user_id": ben.ID, "tier_id": tier, "current_period_start": "2027-03-05T00:00:00Z", "current_period_end": "2027-04-05T00:00:00Z",
	})
	w.Clock.Set(singleDate.End)
	do(c.Owner, "PUT", "/api/v1/occurrences/"+singleDate.ID+"/roster/"+came.ID+"/attendance", JSON{"attended": true})

	w.Clock.Set(apptest.At("2027-03-01T09:00:00Z"))
	want := reportOf(c, "2027-01-01", "2027-02-28")
	apptest.Equal(t, "the figures to keep", []int{want.AllClasses().Attended, want.AllUse().Part, len(want.Resources)}, []int{1, 600, 2})
	apptest.Equal(t, "the memberships to keep", want.Memberships, []report.Tier{{Name: "Gold", Started: 1, Ended: 1}})
	for _, change := range []struct {
		name string
		make func()
	}{
		{"deleting a class that is over", func() { do(c.Owner, "DELETE", single.API, nil) }},
		{"deleting one that nobody came to", func() { do(c.Owner, "DELETE", empty.API, nil) }},
		{"more places", func() { do(c.Owner, "PATCH", weekly.API, JSON{"max_participants": 9}) }},
		{"deleting a past date", func() { do(c.Owner, "DELETE", weekly.API+"?scope=this&occurrence_id="+firstWeek.ID, nil) }},
		{"a league's line moving", func() {
			ana.Cancel(inLeague)
			do(ben, "POST", waiting.API()+"/accept", nil)
		}},
		{"a refund", func() { do(c.Owner, "POST", order+"/refund", nil) }},
		{"renewing a lapsed membership", func() { do(c.Owner, "POST", c.API+"/memberships/"+lapsing+"/extend", nil) }},
		{"a membership beginning", func() { w.Clock.Advance(7 * 24 * time.Hour) }},
		{"ending it", func() { do(c.Owner, "POST", c.API+"/memberships/"+ahead+"/end", nil) }},
		{"other business hours", func() { do(c.Owner, "PATCH", c.API+"/resources/"+court, tuesdays("06:00", "22:00")) }},
		{"a new court", func() { c.Court("New") }},
		{"closing a court", func() { do(c.Owner, "PATCH", c.API+"/resources/"+idle, JSON{"is_active": false}) }},
		{"deleting it", func() { do(c.Owner, "DELETE", c.API+"/resources/"+idle, nil) }},
		{"deleting the court that was used", func() { do(c.Owner, "DELETE", c.API+"/resources/"+court, nil) }},
		{"deleting an account", func() { do(cat, "DELETE", "/api/v1/me", JSON{"password": apptest.Password}) }},
	} {
		w.Clock.Advance(time.Minute)
		change.make()
		w.RunJobs()
		got := reportOf(c, "2027-01-01", "2027-02-28")
		apptest.Equal(t, "classes after "+change.name, got.Classes, want.Classes)
		apptest.Equal(t, "use after "+change.name, got.AllUse(), want.AllUse())
		apptest.Equal(t, "revenue after "+change.name, got.Revenue, want.Revenue)
		apptest.Equal(t, "memberships after "+change.name, got.Memberships, want.Memberships)
		apptest.Equal(t, "credits after "+change.name, got.Credits, want.Credits)
		if t.Failed() {
			return
		}
	}
	march := reportOf(c, "2027-03-01", "2027-03-31")
	apptest.Equal(t, "March's revenue", march.Revenue, []report.Revenue{{Name: "Pack", Currency: "usd", Refunded: 5000}})
	apptest.Equal(t, "March's memberships", march.Memberships, []report.Tier{{Name: "Gold", Active: 1, Started: 2, Ended: 1}})
}

func TestWhatHappenedIsCountedOnce(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	league := c.Event(apptest.Class("League", "2027-01-13T10:00:00Z").With(JSON{
		"rrule": "FREQ=WEEKLY;COUNT=3", "registration_type": "PER_SERIES", "max_participants": 1,
	}))
	c.Member("Ana").Book(league.Dates()[0])
	c.Member("Ben").Book(league.Dates()[0])
	var waits []int
	for _, week := range [][2]string{{"04", "10"}, {"11", "17"}, {"18", "24"}, {"25", "31"}} {
		figures := reportOf(c, "2027-01-"+week[0], "2027-01-"+week[1])
		waits = append(waits, figures.AllClasses().Waitlisted)
	}
	apptest.Equal(t, "waits by week", waits, []int{0, 1, 0, 0})

	past := apptest.Class("Entered twice", "2027-01-02T10:00:00Z").With(JSON{"resource_ids": []string{c.Court("Court")}})
	c.Owner.API("DELETE", c.Event(past).API, nil).Want(http.StatusNoContent)
	c.Event(past)
	c.Owner.API("DELETE", c.Event(apptest.Class("Called off", "2027-01-05T10:00:00Z")).API, nil).Want(http.StatusNoContent)
	figures := reportOf(c, "2027-01-01", "2027-01-10")
	apptest.Equal(t, "dates and minutes", []int{figures.AllClasses().Dates, figures.AllUse().Part}, []int{1, 60})
}
