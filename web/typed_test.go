package web_test

import (
	"net/http"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func speak(p *Person, language string) {
	p.API("PATCH", "/api/v1/me", JSON{"language": language}).Want(http.StatusOK)
}

func TestPricesAreReadInTheReadersLanguage(t *testing.T) {
	t.Parallel()
	w := New(t)
	for _, test := range []struct {
		language, currency, typed string
		want                      int
		shown                     string
	}{
		{"ko", "krw", "₩15,000", 15_000, "15000"},
		{"es", "eur", "1.200,00 €", 120_000, "1200,00"},
		{"en", "usd", "$.50", 50, "0.50"},
	} {
		c := w.Club(test.currency)
		c.Owner.API("PATCH", c.API, JSON{"currency": test.currency}).Want(http.StatusOK)
		speak(c.Owner, test.language)
		path := c.Path + "/tiers/new"
		c.Owner.Open(path).Submit(path, Fields("name", "Gold", "price_in_cents", test.typed, "credits_per_month", "10.0")).Want(http.StatusOK)
		tier := Items[struct {
			ID      string
			Price   int `json:"price_in_cents"`
			Credits int `json:"credits_per_month"`
		}](c.Owner.API("GET", c.API+"/tiers", nil))[0]
		Equal(t, test.typed, []int{tier.Price, tier.Credits}, []int{test.want, 10})
		Equal(t, "the price to edit", c.Owner.Open(c.Path+"/tiers/"+tier.ID).Value("price_in_cents"), test.shown)
	}
}

func TestWhatCannotBeReadIsRefusedInPlainWords(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	path := c.Path + "/tiers/new"
	for _, test := range []struct{ price, credits, want string }{
		{"1.200", "1", "“1.200” could mean thousands or decimals. Write it like 1200.00, without a separator for thousands."},
		{"€12", "1", "Enter an amount in USD, such as 12.50."},
		{"12", "10.5", "Enter a whole number."},
	} {
		page := c.Owner.Open(path).Submit(path, Fields("name", "Gold", "price_in_cents", test.price, "credits_per_month", test.credits))
		Equal(t, "the message", page.Texts(".field-error"), []string{test.want})
		Equal(t, "what was typed", page.Value("price_in_cents"), test.price)
	}
	for _, email := range []string{"a7@example", "a\u200b7@example.org"} {
		Equal(t, email, c.Owner.API("POST", c.API+"/invitations", JSON{"email": email}).WantError(400, "INVALID").Paths(), []string{"email"})
	}
	Equal(t, "an invisible name", c.Owner.API("PATCH", "/api/v1/me", JSON{"name": "\u3164\u200b"}).WantError(400, "INVALID").Paths(), []string{"name"})
}

func TestNumbersAreReadInEveryKindOfForm(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	c.Owner.Open(c.Path+"/events/new").Press("Save", Fields(
		"title", "Fun run", "date", "2027-01-09", "max_participants", "1,000", "frequency", "daily", "ends", "count", "count", "２"))
	dates := c.Dates(c.Owner)
	Equal(t, "dates and places", []int{len(dates), *dates[0].PlacesLeft}, []int{2, 1000})

	person := c.Path + "/people/" + ana.ID.String()
	c.Owner.Open(person).Submit(person+"/credits", Fields("amount", "1,200", "expires_at", "2028-01-01")).Shows("1,200 credits")

	pack := JSON{"category": "CREDIT_PACK", "name": "Pack", "price_in_cents": 200_000, "credits": 1, "validity_days": 30}
	productID := c.Owner.API("POST", c.API+"/products", pack).Want(http.StatusCreated).ID()
	order := "/orders/" + ana.API("POST", c.API+"/orders", JSON{"product_id": productID}).Want(http.StatusCreated).ID()
	c.Owner.API("POST", "/api/v1"+order+"/pay", nil).Want(http.StatusOK)
	c.Owner.Open(order).Press("Refund", Fields("amount", "$1,200"))
	Equal(t, "the refund", w.Count("SELECT sum(amount) FROM refunds"), 120_000)
}
