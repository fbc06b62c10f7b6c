package report_test

import (
	"net/http"
	"os"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/report"
	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type JSON = apptest.JSON

func reportOf(c *apptest.Club, first, last string) report.Report {
	return apptest.As[report.Report](c.Owner.API("GET", c.API+"/reports?first="+first+"&last="+last, nil).Want(http.StatusOK))
}

// Two weeks of a court that opens on Tuesdays from 18:00 to 22:00, in Seoul.
func TestClassesAndUseInAWorkedCase(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home", "Asia/Seoul")
	court := c.Court("Court 1", JSON{"is_hireable": true, "business_hours": []JSON{{"days_of_week": []string{"tuesday"}, "start_time": "18:00", "end_time": "22:00"}}})
	onCourt := JSON{"resource_ids": []string{court}}
	class := c.Event(apptest.Class("Class", "2027-01-05T18:30:00+09:00").With(onCourt).With(JSON{"rrule": "FREQ=WEEKLY;COUNT=3", "max_participants": 2}))
	league := c.Event(apptest.Class("League", "2027-01-06T18:00:00+09:00").With(JSON{"rrule": "FREQ=WEEKLY;COUNT=3", "registration_type": "PER_SERIES"}))
	c.Event(apptest.Class("Cleaning", "2027-01-05T21:00:00+09:00").With(onCourt).With(JSON{"event_type": "BLOCK", "is_public": false}))
	w.Club("away").Event(apptest.Class("Elsewhere", "2027-01-05T10:00:00Z"))
	dates := class.Dates()
	ana, ben, cat, dan := c.Member("Ana"), c.Member("Ben"), c.Member("Cat"), c.Member("Dan")

	// The first date fills and two wait; Ben leaves and Cat takes his place. The second has only Ana. The third is outside.
	came, left, absent := ana.Book(dates[0]), ben.Book(dates[0]), cat.Book(dates[0])
	dan.Book(dates[0])
	ben.Cancel(left)
	cat.API("POST", absent.API()+"/accept", nil).Want(http.StatusOK)
	ana.Book(dates[1])
	ana.Book(dates[2])
	ben.Book(league.Dates()[0])
	dan.API("POST", c.API+"/hires", JSON{"resource_id": court, "start": "2027-01-12T20:00:00+09:00", "minutes": 60}).Want(http.StatusCreated)
	w.Clock.Set(dates[0].End)
	for id, attended := range map[string]bool{came.ID: true, absent.ID: false} {
		c.Owner.API("PUT", "/api/v1/occurrences/"+dates[0].ID+"/roster/"+id+"/attendance", JSON{"attended": attended}).Want(http.StatusOK)
	}

	got := reportOf(c, "2027-01-04", "2027-01-17")
	apptest.Equal(t, "classes", got.Classes, []report.Class{
		{
			EventID: uuid.MustParse(class.ID), Title: "Class", Dates: 2, Booked: 3, Places: 4, Filled: 3, Attended: 1, NoShows: 1, Waitlisted: 2, GotIn: 1,
			LastStart: apptest.At("2027-01-12T09:30:00Z"),
		},
		{EventID: uuid.MustParse(league.ID), Title: "League", Dates: 2, Booked: 2, LastStart: apptest.At("2027-01-13T09:00:00Z")},
	})
	use := got.Resources[0]
	apptest.Equal(t, "minutes used from 18:00", use.Used[time.Tuesday][18:22], []int{60, 60, 60, 0})
	apptest.Equal(t, "all use", use.Total(), report.Ratio{Part: 180, Whole: 480})

	page := c.Owner.Open(c.Path + "/reports?first=2027-01-04&last=2027-01-17").Shows("3 of 8 hours")
	apptest.Equal(t, "headline figures", page.Texts(".stat dd")[:4], []string{"5", "75%", "50%", "38%"})
	apptest.Equal(t, "the fill bar", page.Find(`svg[aria-label="Fill rate"] .mark`).AttrOr("width", ""), "75.00%")
	apptest.Equal(t, "the fill table", page.Texts(`[aria-label="Fill rate"] tbody tr:first-child > *`), []string{"Class", "2", "3", "4", "75%"})
	apptest.Equal(t, "a table for each chart", page.Find("svg.report-chart").Length(), page.Find("table").Length())
}

func TestUseFollowsTheWallClockWhenItChanges(t *testing.T) {
	t.Parallel()
	c := apptest.New(t).Club("home", "America/New_York")
	c.Event(apptest.Class("Night", "2027-11-06T23:30:00-04:00").With(JSON{"end": "2027-11-07T02:00:00-05:00", "resource_ids": []string{c.Court("Hall")}}))
	use := reportOf(c, "2027-11-07", "2027-11-07").Resources[0]
	apptest.Equal(t, "minutes from midnight", use.Used[time.Sunday][:3], []int{60, 120, 0})
	apptest.Equal(t, "all use", use.Total(), report.Ratio{Part: 180, Whole: 25 * 60})
}

func TestBadPeriodsAreRefused(t *testing.T) {
	t.Parallel()
	c := apptest.New(t).Club("home")
	c.Owner.Open(c.Path + "/reports").Shows("Add your courts and rooms")
	for _, query := range []string{"first=0000-01-01", "last=9999-12-31", "first=2027-02-01&last=2027-01-01", "first=2000-01-01&last=2010-01-01", "first=x"} {
		c.Owner.API("GET", c.API+"/reports?"+query, nil).WantError(400, "INVALID")
		apptest.Equal(t, "messages beside the fields", c.Owner.Open(c.Path+"/reports?"+query).Find(".field-error").Length(), 1)
	}
}

func TestMoneyInAWorkedCase(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	post := func(p *apptest.Person, path string, body JSON) string {
		return p.API("POST", c.API+path, body).Want(http.StatusCreated).ID()
	}
	buy := func(p *apptest.Person, what JSON) string {
		order := "/api/v1/orders/" + post(p, "/orders", what)
		c.Owner.API("POST", order+"/pay", nil).Want(http.StatusOK)
		return order
	}
	pack := JSON{"product_id": post(c.Owner, "/products", JSON{"category": "CREDIT_PACK", "name": "Pack", "price_in_cents": 5000, "credits": 10, "validity_days": 90})}
	gold := JSON{"tier_id": post(c.Owner, "/tiers", JSON{"name": "Gold", "billing_cycle": "monthly", "price_in_cents": 3000, "credits_per_month": 4})}
	ana, ben := c.Member("Ana"), c.Member("Ben")

	// January: two packs, one refunded in part; a membership, of whose credits Ana spends 3; and an order that is never paid.
	buy(ana, pack)
	c.Owner.API("POST", buy(ben, pack)+"/refund", JSON{"amount": 1250}).Want(http.StatusOK)
	buy(ana, gold)
	post(ben, "/orders", pack)
	ana.Book(c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z").With(JSON{"credit_cost": 3})).Dates()[0])
	// February: Ana's membership lapses with a credit unused, and Ben buys one.
	w.Clock.Set(apptest.At("2027-02-10T09:00:00Z"))
	buy(ben, gold)

	january, february := reportOf(c, "2027-01-01", "2027-01-31"), reportOf(c, "2027-02-01", "2027-02-28")
	apptest.Equal(t, "January's revenue", january.Revenue, []report.Revenue{
		{Name: "Pack", Currency: "usd", Orders: 2, Paid: 10000, Refunded: 1250}, {Name: "Gold", Currency: "usd", Orders: 1, Paid: 3000},
	})
	apptest.Equal(t, "February's revenue", february.NetIn("usd"), 3000)
	apptest.Equal(t, "January's memberships", january.Memberships, []report.Tier{{Name: "Gold", Active: 1, Started: 1}})
	apptest.Equal(t, "February's memberships", february.Memberships, []report.Tier{{Name: "Gold", Active: 1, Started: 1, Ended: 1}})
	apptest.Equal(t, "January's credits", january.Credits, []report.Credits{
		{Source: "subscription", Outstanding: 1, Issued: 4, Spent: 3}, {Source: "pack", Outstanding: 20, Issued: 20},
	})
	apptest.Equal(t, "February's credits", february.Credits, []report.Credits{
		{Source: "subscription", Outstanding: 4, Issued: 4, Expired: 1}, {Source: "pack", Outstanding: 20},
	})
	c.Owner.Open(c.Path+"/reports?first=2027-01-01&last=2027-01-31").Shows("$117.50", "$87.50")
}
