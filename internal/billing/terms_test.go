package billing_test

import (
	"testing"

	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

type price struct {
	Amount   int `json:"price_in_cents"`
	Currency string
}

func TestAnAmountNeverChangesCurrencyByItself(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	items := []string{"/tiers/" + AddTier(c, "monthly", 0), "/products/" + AddProduct(c, "CREDIT_PACK", 3000)}
	openedBefore := c.Owner.Open(c.Path + "/products/new")
	c.Owner.API("PATCH", c.API, JSON{"currency": "krw"}).Want(200)
	openedBefore.Press("Save", Fields("name", "Late", "price_in_cents", "30")).Shows("the club's currency, KRW").Want(400)

	for _, item := range items {
		patch := func(body JSON) *Reply { return c.Owner.API("PATCH", c.API+item, body) }
		Equal(t, "renamed by the API", As[price](patch(JSON{"name": "Silver"}).Want(200)), price{3000, "usd"})
		form := c.Owner.Open(c.Path + item).Shows("This price stays in USD")
		Equal(t, "the form's price", form.Value("price_in_cents"), "30.00")
		form.Press("Save", Fields("name", "Bronze")).Shows("Saved.")
		Equal(t, "renamed by the form", As[price](patch(JSON{}).Want(200)), price{3000, "usd"})

		Equal(t, "a currency alone", patch(JSON{"currency": "krw"}).WantError(400, "INVALID").Paths(), []string{"price_in_cents"})
		Equal(t, "a third one", patch(JSON{"currency": "eur", "price_in_cents": 1}).WantError(400, "INVALID").Paths(), []string{"currency"})
		form.Press("Save", Fields("currency", "krw", "price_in_cents", "40000")).Shows("₩40,000")
		Equal(t, "moved on purpose", As[price](patch(JSON{}).Want(200)), price{40000, "krw"})
	}
}

func TestRevenueInTwoCurrenciesHasTwoTotals(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	mia := c.Member("Mia")
	BuyAtTheDesk(c, mia, JSON{"tier_id": AddTier(c, "monthly", 0)})
	c.Owner.API("PATCH", c.API, JSON{"currency": "krw"}).Want(200)
	BuyAtTheDesk(c, mia, JSON{"product_id": AddProduct(c, "CREDIT_PACK", 5000)})
	stats := c.Owner.Open(c.Path + "/reports?from=2027-01-01&to=2027-01-31").Texts(".report-stats dd")
	Equal(t, "totals", stats[len(stats)-2:], []string{"₩5,000", "$30.00"})
}

func TestAnOrderKeepsItsTermsThroughAnEdit(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Clock.Set(At("2027-03-20T09:00:00Z")) // The clocks go forward on the 28th.
	c := w.Club("home", "Europe/Madrid")
	mia := c.Member("Mia")
	pack, tier := AddProduct(c, "CREDIT_PACK", 2000, JSON{"credits": 10, "validity_days": 20}), AddTier(c, "monthly", 4)
	order := func(what JSON) string { return mia.API("POST", c.API+"/orders", what).Want(201).ID() }
	before := []string{order(JSON{"product_id": pack}), order(JSON{"tier_id": tier})}
	Equal(t, "ordered again, unchanged", []string{order(JSON{"product_id": pack}), order(JSON{"tier_id": tier})}, before)

	c.Owner.API("PATCH", c.API+"/products/"+pack, JSON{"credits": 2, "validity_days": 1}).Want(200)
	c.Owner.API("PATCH", c.API+"/tiers/"+tier, JSON{"credits_per_month": 1}).Want(200)
	if order(JSON{"product_id": pack}) == before[0] || order(JSON{"tier_id": tier}) == before[1] {
		t.Error("an order on the new terms was answered with one on the old")
	}
	for _, id := range before {
		c.Owner.API("POST", "/api/v1/orders/"+id+"/pay", nil).Want(200)
	}
	batches := CreditsOf(c, mia).Batches
	Equal(t, "sizes", []int{batches[0].Amount, batches[1].Amount}, []int{10, 4})
	Equal(t, "twenty of the club's days on", batches[0].ExpiresAt, At("2027-04-09T08:00:00Z"))
}

func TestASubscriptionRenewsOnItsOwnTerms(t *testing.T) {
	WithEachProvider(t, func(t *testing.T, k *Till) {
		c, a, tier := k.Home, k.Home.Member("Ana"), AddTier(k.Home, "monthly", 4)
		checkout := subscribe(k, a, tier)
		first := LatestOrder(a)
		c.Owner.API("PATCH", c.API+"/tiers/"+tier, JSON{"credits_per_month": 1, "price_in_cents": 5000}).Want(200)
		k.RunJobs()
		k.Clock.Set(At("2027-02-04T09:00:00Z"))
		k.Pay.Renew(checkout)
		k.Deliver(k.Pay.TakeWebhooks()...)
		Equal(t, "price and credits", []int{LatestOrder(a).Amount, CreditsOf(c, a).Balance}, []int{3000, 4})

		c.Owner.API("POST", "/api/v1/orders/"+first.ID+"/refund", nil).Want(200)
		k.WantRefunds(1, 3000)
		a.Open(c.Path+"/me").Shows("Renews on 4 Mar 2027", "4 credits")
	})
}

func TestTheProvidersCopyKeepsItsCurrency(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Polar) // Polar refuses a price in any currency but its own, which is usd.
	c, tier := k.Home, AddTier(k.Home, "monthly", 0)
	c.Owner.API("PATCH", c.API, JSON{"currency": "idr"}).Want(200) // Its minimum is far above 3000.
	c.Owner.API("PATCH", c.API+"/tiers/"+tier, JSON{"name": "Silver"}).Want(200)
	k.RunJobs()
	c.Owner.Open(c.Path + "/products").Shows("$30.00 a month").Hides("refused")
	subscribe(k, c.Member("Ana"), tier)
	Equal(t, "charged", k.Pay.Totals().Charged, 3000)
}
