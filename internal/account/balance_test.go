package account_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestMoneyIsSettledOrWrittenOffBeforeAnAccountGoes(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	zoe := c.Member("Zoe")
	dates := c.Event(DailyClass(3, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)})).Dates()
	zoe.Book(dates[0])
	debt := LatestOrder(zoe)
	zoe.Book(dates[1])
	PayAtTheDesk(c, zoe)
	paid := LatestOrder(zoe)
	zoe.Book(dates[2])
	zoe.API("POST", c.API+"/orders", JSON{"tier_id": AddTier(c, "monthly", 0)}).Want(201)
	GrantCredits(c, zoe, 4, "2027-06-01T00:00:00Z")
	w.Clock.Set(dates[0].End)

	zoe.Open("/account/data").Shows("You owe Club home $15.00", "would have $15.00 to give back", "Your 4 credits at Club home will be written off")
	zoe.API("DELETE", "/api/v1/me", JSON{"password": Password}).WantError(409, "MONEY_OWED")
	c.Owner.API("POST", "/api/v1/orders/"+debt.ID+"/cancel", nil).Want(200)
	zoe.API("DELETE", "/api/v1/me", JSON{"password": Password}).Want(204)
	w.RunJobs()

	for _, state := range []string{"DUE", "REFUND_WAITS"} {
		Equal(t, state, Items[Order](c.Owner.API("GET", c.API+"/orders?status="+state, nil)), nil)
	}
	c.Owner.Open("/orders/" + debt.ID).Shows("Written off")
	c.Owner.Open("/orders/" + paid.ID).Shows("Refund never collected, and written off")
	Equal(t, "credits written off", w.Count("SELECT sum(change) FROM credit_ledger WHERE kind = 'written_off'"), -4)
	w.CheckInvariants()
}

func TestAnAccountThatGoesGetsItsOnlinePaymentsBack(t *testing.T) {
	WithEachProvider(t, func(_ *testing.T, k *Till) {
		zoe := k.Home.Member("Zoe")
		k.PayFor(zoe.Book(k.Date).CheckoutURL)
		review := JSON{"product_id": AddProduct(k.Home, "COACHING_SESSION", 2000), "note": "My serve"}
		k.PayFor(As[Order](zoe.API("POST", k.Home.API+"/orders", review).Want(201)).CheckoutURL)
		zoe.API("DELETE", "/api/v1/me", JSON{"password": Password}).Want(204)
		k.WantRefunds(2, 3000)
	})
}
