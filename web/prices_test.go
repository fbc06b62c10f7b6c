package web_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestAClubSetsItsPricesOnThePages(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	court := c.Court("Court 1")
	c.Owner.Open(c.Path+"/resources/"+court).Press("Save", Fields("is_hireable", "true", "typed_price", "twelve")).Want(400)
	c.Owner.Open(c.Path+"/resources/"+court).Press("Save", Fields("is_hireable", "true", "typed_price", "12")).Want(200)
	product := Items[struct{ ID string }](c.Owner.API("GET", c.API+"/products", nil))[0].ID
	rates := c.Path + "/products/" + product + "/rates"

	c.Owner.Open(rates).Follow("Add a rate").Press("Save", Fields("price_in_cents", "18", "start_time", "18:00", "end_time", "00:00"))
	page := c.Owner.Open(rates).Follow("Add a rate").Press("Save", Fields("price_in_cents", "6", "members", "true", "start_time", "18:00", "days_of_week", "tuesday"))
	page.Shows("Everybody: $18.00, 18:00–24:00.", "Members: $6.00", "This rate never applies.")
	otherTab := c.Owner.Open(rates)
	page.Press("Move up", nil).Hides("This rate never applies.")
	otherTab.Press("Move up", nil).Shows("changed by somebody else")
	c.Owner.Open(c.Path+"/products/"+product).Press("Save", Fields("guest_fee_in_cents", "4", "refund_scale[0].before", "1/3", "refund_scale[0].refund", "2/3")).Shows("2 rates")
	Equal(t, "the guest fee", c.Owner.Open(c.Path+"/products/"+product).Value("guest_fee_in_cents"), "4.00")
	c.Owner.Open(rates+"?date=2027-01-05&time=17:30&minutes=90&person=ana").Shows("Ana: $24.00", "17:30–18:00, $12.00 an hour", "18:00–19:00, $18.00 an hour")

	c.Owner.Open(c.Path+"/tiers/new").Press("Save", Fields("name", "Gold", "price_in_cents", "30", "includes[0].product_ids", product)).Shows(": unlimited")
	c.Owner.Open(c.Path+"/products").Follow("Gold").Press("Save", Fields("includes[0].limit", "2")).Shows(": 2 a week")
	ana.Open(c.Path + "/shop").Shows(": 2 a week")

	Equal(t, "credits without a pack", c.Owner.Open(c.Path+"/events/new").Value("credit_cost"), "")
	AddProduct(c, "CREDIT_PACK", 5000)
	c.Owner.Open(c.Path+"/events/new").Submit(c.Path+"/events/new", Fields("title", "Flow", "typed_price", "15")).Want(200)
	ana.Open(c.PageOf(c.Dates(ana)[0])).Shows("1 credit or $15.00")
}

func TestMembersAndPeakPricesInOneForm(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	rates := c.Path + "/products/" + AddProduct(c, "CALENDAR_EVENT", 1200) + "/rates"
	otherTab := c.Owner.Open(rates)

	page := c.Owner.Open(rates).Press("Save", Fields("member_price", "0", "visitor_peak_price", "18")).Shows("at which hours the peak is")
	page = page.Press("Save", Fields("start_time", "18:00", "end_time", "22:00", "member_peak_price", "6"))
	Equal(t, "the rates", page.Texts(".rate-list a"),
		[]string{"Members: $6.00, 18:00–22:00.", "Members: Free, at any time.", "Everybody: $18.00, 18:00–22:00.", "Otherwise: $12.00."})
	otherTab.Press("Save", Fields("member_price", "1")).Shows("changed by somebody else", "Members: Free")
}
