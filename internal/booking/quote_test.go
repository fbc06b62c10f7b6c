package booking_test

import (
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

type quote struct {
	Amount, Credits int
	Currency        string
	PaysWith        string `json:"pays_with"`
}

func quoteAt(p *Person, path string) quote { return As[quote](p.API("GET", path, nil).Want(200)) }

func TestAQuoteIsWhatTheBookingThenCosts(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	date := c.Event(DailyClass(1, JSON{"credit_cost": 2, "product_id": AddProduct(c, "CALENDAR_EVENT", 800)})).Dates()[0]
	ana, ben, path := c.Member("Ana"), c.Member("Ben"), "/api/v1/occurrences/"+date.ID+"/quote"
	GrantCredits(c, ana, 2, "2027-06-01T00:00:00Z")
	inMoney, inCredits := quote{800, 0, "usd", "money"}, quote{0, 2, "usd", "credits"}
	Equal(t, "a visitor's", quoteAt(w.Visitor(), path), inMoney)
	Equal(t, "with credits", quoteAt(ana, path), inCredits)
	Equal(t, "as staff ask for her", quoteAt(c.Owner, path+"?for_user_id="+ana.ID.String()), inCredits)
	ben.API("GET", path+"?for_user_id="+ana.ID.String(), nil).Want(404)
	c.Owner.API("GET", path+"?for_user_id="+w.User("Stranger").ID.String(), nil).Want(404)

	ana.Book(date)
	ben.Book(date)
	sale := LatestOrder(ben)
	Equal(t, "her credits, and his amount", []int{LatestOrder(ana).Credits, sale.Amount}, []int{2, 800})
	Equal(t, "its payer and attendee", []string{sale.UserID, sale.ForUserID}, []string{ben.ID.String(), ben.ID.String()})

	court := c.Court("North", JSON{"is_hireable": true, "hire_product_id": AddProduct(c, "CALENDAR_EVENT", 1200)})
	hire := c.API + "/hire-quote?resource_id=" + court + "&start=2027-01-06T17:30:00Z&minutes="
	Equal(t, "a hire", quoteAt(w.Visitor(), hire+"90"), quote{1800, 0, "usd", "money"})
	Equal(t, "a length that is not hired out", ana.API("GET", hire+"7", nil).WantError(400, "INVALID").Paths(), []string{"minutes"})
	c.Hire(ana, court, "2027-01-06T17:30:00Z", 90)
	Equal(t, "its order", LatestOrder(ana).Amount, 1800)
}

func TestNothingIsBookedAtAPriceThatWasNotSeen(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ticket := AddProduct(c, "CALENDAR_EVENT", 800)
	dates := c.Event(DailyClass(2, Places(1).With(JSON{"product_id": ticket}))).Dates()
	court := c.Court("North", JSON{"is_hireable": true, "hire_product_id": ticket})
	ana, ben := c.Member("Ana"), c.Member("Ben")
	taken := ben.Book(dates[1])
	waiting := ana.Book(dates[1])
	ben.Cancel(taken)
	pages := map[string]*Page{
		"Book my place":  ana.Open(c.PageOf(dates[0])),
		"Take the place": ana.Open(c.PageOf(dates[1])),
		"Book":           ana.Open(c.Path + "/hire/confirm?resource_id=" + court + "&start=2027-01-06T10:00:00Z&minutes=60"),
		"Add · $8.00":    c.Owner.Open(c.PageOf(dates[0]) + "/roster?q=Ana"),
	}

	c.Owner.API("PATCH", c.API+"/products/"+ticket, JSON{"price_in_cents": 900}).Want(200)
	for button, page := range pages {
		page.Press(button, nil).Shows("The price has changed", "$9.00")
	}
	seen := JSON{"expected_amount": 800}
	ana.API("POST", "/api/v1/occurrences/"+dates[0].ID+"/registrations", seen).WantError(409, "PRICE_CHANGED")
	ana.API("POST", waiting.API()+"/accept", seen).WantError(409, "PRICE_CHANGED")
	ana.API("POST", c.API+"/hires", seen.With(JSON{"resource_id": court, "start": "2027-01-06T10:00:00Z", "minutes": 60})).WantError(409, "PRICE_CHANGED")
	Equal(t, "her orders", Books(ana), nil)
	Equal(t, "dates on the calendar", len(c.Dates(c.Owner)), 2)

	ana.Open(c.PageOf(dates[0])).Press("Book my place", nil).Shows("You have a place")
	ana.API("POST", waiting.API()+"/accept", JSON{"expected_amount": 900}).Want(200)
	Equal(t, "at the new price", Books(ana), []string{"DUE 900", "DUE 900"})
}

func TestPagesSayWhatTheRulesWould(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ticket, ana := AddProduct(c, "CALENDAR_EVENT", 800), c.Member("Ana")
	date := c.Event(DailyClass(1, JSON{"product_id": ticket})).Dates()[0]
	c.Owner.API("PATCH", c.API+"/products/"+ticket, JSON{"is_active": false}).Want(200)
	ana.Open(c.PageOf(date)).Shows(ana.TryToBook(date).WantError(409, "NOT_ON_SALE").Message).Hides("Book my place")

	court := c.Court("North", JSON{"is_hireable": true})
	c.Owner.API("PATCH", c.API+"/rules", JSON{"hire_max_held": 1}).Want(200)
	c.Hire(ana, court, "2027-01-06T10:00:00Z", 60)
	refusal := ana.API("POST", c.API+"/hires", JSON{"resource_id": court, "start": "2027-01-06T12:00:00Z", "minutes": 60}).WantError(409, "HIRE_LIMIT")
	ana.Open(c.Path + "/hire/confirm?resource_id=" + court + "&start=2027-01-06T12:00:00Z&minutes=60").Shows(refusal.Message).Hides("Book · ")
}

func TestTheHistorySaysWhichRulesStaffOverrode(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	date := c.Event(DailyClass(1, JSON{"members_only": true, "opens_before_min": 60})).Dates()[0]
	added := c.Add(club.Staff, "Sue").API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"user_id": c.Member("Ana").ID}).Want(201)
	c.Owner.Open("/registrations/"+added.ID()).Shows("Added by staff before booking opened", "Added by staff without a membership", "Sue")
}
