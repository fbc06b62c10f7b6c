package exchange_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

func addTier(c *apptest.Club, name string) string {
	body := JSON{"name": name, "billing_cycle": "monthly", "price_in_cents": 2950, "credits_per_month": 4}
	return c.Owner.API("POST", c.API+"/tiers", body).Want(http.StatusCreated).ID()
}

// holdingsOf is a balance, and the end of each active membership.
func holdingsOf(c *apptest.Club, p *apptest.Person) string {
	text := fmt.Sprint(apptest.As[struct{ Balance int }](p.API("GET", c.API+"/me/credits", nil).Want(http.StatusOK)).Balance)
	for _, m := range apptest.Items[struct {
		IsActive bool      `json:"is_active"`
		End      time.Time `json:"current_period_end"`
	}](p.API("GET", c.API+"/me/memberships", nil)) {
		if m.IsActive {
			text += m.End.Format(" until 2006-01-02 15:04")
		}
	}
	return text
}

const holdingsHeader = "name,email,tier,membership end,credits\n"

func TestImportingTwiceDoublesNothing(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home", "Asia/Seoul")
	addTier(c, "Gold")
	addTier(c, "Silver")
	ana := c.Member("Ana")
	load := func(row string) tally {
		return importMembers(c, c.Owner, "", holdingsHeader+"Ana,ana@example.org,"+row)
	}
	holds := func(what, want string) {
		t.Helper()
		apptest.Equal(t, what, holdingsOf(c, ana), want)
	}

	apptest.AtOnce(3, func(int) *apptest.Reply {
		return c.Owner.Send("POST", c.API+"/imports/members", "text/csv", []byte(holdingsHeader+"Ana,ana@example.org,gold,2027-06-30,10"))
	})
	holds("after three imports at once", "10 until 2027-06-30 15:00")
	ana.Book(c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z").With(JSON{"credit_cost": 3})).Dates()[0])
	apptest.Equal(t, "counts", load("gold,2027-06-30,10").counts(), [4]int{0, 1, 1, 0})
	holds("what was spent stays spent", "7 until 2027-06-30 15:00")
	load(",,")
	holds("blanks change nothing", "7 until 2027-06-30 15:00")

	for _, language := range []string{"ko", "es", "en"} {
		c.Owner.API("PATCH", "/api/v1/me", JSON{"language": language}).Want(http.StatusOK)
		exported := importMembers(c, c.Owner, "", string(c.Owner.API("GET", c.API+"/exports/members", nil).Body))
		apptest.Equal(t, "the club's own export", exported.counts(), [4]int{0, 2, 2, 0})
	}
	load("Gold,2027-09-30,12").warns(t, "Line 2: Ana's credits go from 7 to 12.")
	holds("a newer file", "12 until 2027-09-30 15:00")
	c.Owner.API("POST", c.API+"/credits", JSON{"user_id": ana.ID, "amount": 5, "expires_at": "2030-01-01T00:00:00Z"}).Want(http.StatusCreated)
	load("Silver,,0")
	holds("another tier, and only imported credits are taken", "5 until 2027-02-04 09:00")

	rest := importMembers(c, c.Owner, "", holdingsHeader+"Ben,ben@example.org,Platinum,,\nCat,cat@example.org,Gold,2020-01-01,\nDan,dan@example.org,,,999999\nEve,eve@example.org,,2030-01-01,")
	apptest.Equal(t, "counts", rest.counts(), [4]int{4, 0, 0, 0})
	rest.warns(t, "Line 2: There is no membership type named “Platinum”", "Line 3: This membership has ended", "Line 4: ", "Line 5: A membership needs a type")
	w.CheckInvariants()
}

func TestImportedHoldingsWaitForAVerifiedAddress(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	addTier(c, "Gold")
	const file = holdingsHeader + "Ana,ana@example.org,Gold,2027-06-30,10"
	importMembers(c, c.Owner, "", file)
	w.RunJobs()
	apptest.Equal(t, "mail", len(mail.To("ana@example.org")), 0)

	ana := signUp(w, "ana@example.org")
	ana.API("POST", c.API+"/join", nil).Want(http.StatusCreated)
	importMembers(c, c.Owner, "", file)
	apptest.Equal(t, "before", holdingsOf(c, ana), "0")
	ana.API("POST", "/api/v1/plans", biologyPlan).Want(http.StatusCreated)
	w.RunJobs()
	ana.Open(mail.To(ana.Email)[0].Path())
	apptest.Equal(t, "after", holdingsOf(c, ana), "10 until 2027-07-01 00:00")
	w.RunJobs()
	importMembers(c, c.Owner, "", file)
	apptest.Equal(t, "after another import", holdingsOf(c, ana), "10 until 2027-07-01 00:00")
	ana.Open("/account/data/download").Shows(`"plan_type": "paid"`, `"tier": "Gold"`, `"change": 10`)
	w.CheckInvariants()
}

func TestTheBooksOutliveAnAccount(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	zoe := c.Member("Zoe Leaver")
	review := c.Owner.API("POST", c.API+"/products", JSON{"category": "COACHING_SESSION", "name": "Review", "price_in_cents": 2000}).Want(http.StatusCreated).ID()
	for _, purchase := range []JSON{{"tier_id": addTier(c, "Gold")}, {"product_id": review, "note": "I am Zoe Leaver"}} {
		c.Owner.API("POST", "/api/v1/orders/"+zoe.API("POST", c.API+"/orders", purchase).Want(http.StatusCreated).ID()+"/pay", nil).Want(http.StatusOK)
	}
	books := func() string {
		return strings.Join(append(cellsOf(t, c.Owner.API("GET", c.API+"/exports/orders", nil)), cellsOf(t, c.Owner.API("GET", c.API+"/exports/ledger?format=csv_semicolon", nil))...), "\n")
	}
	before := books()
	for _, row := range []string{"|Zoe Leaver|zoe.leaver@example.org|Gold|Gold|29.50|0.00|USD|0|At the desk|Paid|2027-01-04 09:00|", "|Added|4|Membership|2027-02-04 09:00|Gold"} {
		if !strings.Contains(before, row) {
			t.Errorf("the exports lack %q:\n%s", row, before)
		}
	}
	zoe.Open("/account/data/download").Shows(`"note": "I am Zoe Leaver"`)

	zoe.API("DELETE", "/api/v1/me", JSON{"password": apptest.Password}).Want(http.StatusNoContent)
	w.RunJobs()
	after := books()
	before = strings.ReplaceAll(before, "Zoe Leaver|zoe.leaver@example.org", "|")
	before = strings.Replace(before, "20.00|0.00|USD|0|At the desk|Paid|", "20.00|0.00|USD|0|At the desk|Paid; refund never collected|", 1)
	for row := range strings.SplitSeq(before, "\n") {
		if !strings.Contains(after, row) {
			t.Errorf("the books have lost %q:\n%s", row, after)
		}
	}
	apptest.Equal(t, "new rows", strings.Count(after, "\n")-strings.Count(before, "\n"), 1)
	apptest.Equal(t, "rows for her unused credits", strings.Count(after, "|Written off: account deleted|-4|"), 1)
	c.Owner.Open(c.Path + "/reports").Shows("$49.50")
	c.Owner.Open(c.Path + "/orders").Shows("Review")
	apptest.Equal(t, "running memberships", w.Count("SELECT count(*) FROM memberships WHERE is_active"), 0)
	apptest.Equal(t, "tables that still name her", tablesHolding(w, "zoe.leaver", "Zoe Leaver", zoe.ID.String()), nil)
	w.CheckInvariants()
}

func TestAnImportedMembershipUpgradesARunningPlan(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	addTier(c, "Gold")
	ana.MakePlan(apptest.Evenings(60))
	importMembers(c, c.Owner, "", holdingsHeader+"Ana,ana@example.org,Gold,,\nBo,bo@example.org,Gold,,")
	apptest.Equal(t, "jobs", w.Count("SELECT count(*) FROM river_job WHERE kind = 'membership_started'"), 1)
	w.RunJobs()
	apptest.Equal(t, "Ana's plan", ana.ActivePlan().PlanType, "paid")
}
