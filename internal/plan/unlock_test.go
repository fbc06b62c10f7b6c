package plan_test

import (
	"net/http"
	"strings"
	"testing"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/fakepay"
)

func useUpFreePlan(p *apptest.Person) {
	p.API("DELETE", p.MakePlan(apptest.Evenings(60)).API(), nil).Want(http.StatusNoContent)
}

// draftAPlan gets as far as saving, which leads to the memberships.
func draftAPlan(p *apptest.Person) *apptest.Page {
	page := p.Open("/plans/new").Shows("You have used your free plan.").Follow("Write a draft meanwhile")
	return page.Press("Next", apptest.Fields("goals[0].title", "Chemistry", "goals[0].amount", "5")).Press("Next", nil).Press("Save the plan", nil)
}

func sellMembership(c *apptest.Club) string {
	return c.Owner.API("POST", c.API+"/tiers", JSON{"name": "Gold", "billing_cycle": "monthly", "price_in_cents": 3000}).Want(http.StatusCreated).ID()
}

func TestAFreePlanSaysWhatFallsAfterItsEnd(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	long := apptest.Fields("goals[0].title", "Biology", "goals[0].amount", "30", "period.period_end", "2027-04-11", "goals[0].due", "2027-04-01")
	check := func(p *apptest.Person) *apptest.Page {
		return p.Open("/plans/new").Press("Next", long).Press("Next", nil).Shows("This free plan ends on 8 Feb 2027").Hides("Everything fits")
	}
	ana, ben := w.User("Ana"), w.User("Ben")
	check(ana).Press("Fit it into the five weeks", nil).Shows("Everything fits").Press("Save the plan", nil).Shows("35 days left").Hides("after that")
	check(ben).Press("Save the plan", nil).Shows("fall after that")
	ben.Open("/plans/" + ben.ActivePlan().ID + "?week=8").Shows("After expiry")
}

func TestBuyingAtTheDeskLeadsBackToTheDraft(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	sellMembership(c)
	ana := c.Member("Ana")
	useUpFreePlan(ana)
	ana.Open(c.Path + "/shop").Shows("Includes personal plans")
	order := strings.TrimPrefix(draftAPlan(ana).Shows("Gold", "30.00").Press("Buy", nil).URL, w.URL)
	ana.Open("/plans/new").Shows("for Gold is awaited").Hides("Buy:")

	c.Owner.API("POST", "/api/v1"+order+"/pay", nil).Want(http.StatusOK)
	w.RunJobs()
	ana.Open("/inbox").Shows("You can make your plan now")
	apptest.Equal(t, "the draft", ana.Open(order).Follow("Open my draft").Value("goals[0].title"), "Chemistry")
}

func TestWithNothingOnSaleTheAdminIsToldOnce(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	admin, c := w.Admin("Root"), w.Club("home")
	ana := c.Member("Ana")
	useUpFreePlan(ana)
	draftAPlan(ana).Shows("No membership is on sale", c.Owner.Name)
	apptest.Equal(t, "notices", admin.Notices(), []string{"Ana cannot make a plan"})
	admin.Open("/admin/plans").Shows("No club has a membership on sale")
}

func TestACheckoutLeadsBackToTheDraft(t *testing.T) {
	t.Parallel()
	k := apptest.NewTill(t, fakepay.Stripe)
	tier, ana := sellMembership(k.Home), k.Home.Member("Ana")
	useUpFreePlan(ana)
	draftAPlan(ana)
	order := apptest.As[struct {
		ID          string
		CheckoutURL string `json:"checkout_url"`
	}](ana.API("POST", k.Home.API+"/orders", JSON{"tier_id": tier}).Want(http.StatusCreated))
	k.PayFor(order.CheckoutURL)
	ana.Open("/orders/"+order.ID+"/return").Press("Next", nil).Press("Next", nil).Press("Save the plan", nil).Shows("Your plan is ready.", "Chemistry")
}
