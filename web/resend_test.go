package web_test

import (
	"maps"
	"net/url"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func filledIn(page *Page, action string, changes url.Values) url.Values {
	form := FormValues(page.Find(`form[action="` + action + `"]`))
	maps.Copy(form, changes)
	return form
}

func TestAFormThatIsSentAgainHasOneEffect(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, tier := c.Member("Ana"), AddTier(c, "monthly", 0)
	person, roster := c.Path+"/people/"+ana.ID.String(), c.PageOf(c.Event(DailyClass(1, nil)).Dates()[0])+"/roster"
	for _, form := range []struct {
		page, action, table string
		values              url.Values
	}{
		{person, person + "/memberships", "memberships", Fields("tier_id", tier)},
		{person, person + "/credits", "credit_batches", Fields("amount", "5", "expires_at", "2027-06-01", "reason", "A prize")},
		{roster, roster, "registrations", Fields("name", "A guest")},
		{c.Path + "/products/new", c.Path + "/products/new", "products", Fields("name", "Ticket", "price_in_cents", "8")},
		{"/account/keys", "/account/keys", "api_keys", Fields("name", "A script")},
	} {
		values := filledIn(c.Owner.Open(form.page), form.action, form.values)
		replies := AtOnce(4, func(int) *Reply { return c.Owner.Post(form.action, values) })
		replies = append(replies, c.Owner.Post(form.action, values))
		for _, reply := range replies {
			Equal(t, form.table+": a reply is no refusal", reply.Status < 400, true)
		}
		Equal(t, form.table+" after five sendings", w.Count("SELECT count(*) FROM "+form.table), 1)
		page := c.Owner.Open(form.page).Shows("so it was done only once")

		if form.table != "memberships" {
			c.Owner.Post(form.action, filledIn(page, form.action, form.values))
			Equal(t, form.table+" after the form is filled in anew", w.Count("SELECT count(*) FROM "+form.table), 2)
		}
	}
}

func TestARefusedFormCanBeSentAgain(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, date := c.Member("Ana"), c.Event(DailyClass(1, JSON{"credit_cost": 1})).Dates()[0]
	page := ana.Open(c.PageOf(date))
	page.Press("Book my place", nil).Hides("You have a place")
	GrantCredits(c, ana, 1, "2027-06-01T00:00:00Z")
	page.Press("Book my place", nil).Shows("You have a place")
}
