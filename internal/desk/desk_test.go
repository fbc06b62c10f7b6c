package desk_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

type balance struct {
	Owed     int
	ToReturn int `json:"to_return"`
}

func balanceOf(c *Club, userID string) balance {
	return As[balance](c.Owner.API("GET", c.API+"/members/"+userID+"/balance", nil).Want(200))
}

func creditsOf(c *Club, userID string) int {
	return As[CreditAccount](c.Owner.API("GET", c.API+"/members/"+userID+"/credits", nil).Want(200)).Balance
}

func TestStaffAddAPersonByNameAndCorrectThem(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, ben := w.Club("home"), w.User("Ben")
	c.Owner.Open(c.Path+"/people").Follow("Add a person").Submit(c.Path+"/people/new", Fields("name", "Tom Col")).Shows("Tom Col").Hides("@")
	tom := Items[struct {
		UserID string `json:"user_id"`
	}](c.Owner.API("GET", c.API+"/members?q=tom", nil))[0].UserID
	details := c.API + "/members/" + tom + "/details"
	c.Owner.API("PATCH", details, JSON{"email": c.Owner.Email}).WantError(409, "ALREADY_LISTED")
	c.Owner.API("PATCH", details, JSON{"name": "Tom Cole", "email": "tom@example.org"}).Want(200)
	Equal(t, "by address", c.Names("tom@example"), []string{"Tom Cole"})

	// The reply must not tell the club what the owner of an address calls themselves.
	c.AddPerson(JSON{"name": "B. Smith", "email": ben.Email})
	Equal(t, "under the club's name for him", c.Names("Smith"), []string{"B. Smith"})
}

func TestACoachIsGivenClassesBeforeSigningIn(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	coach := c.AddPerson(JSON{"name": "Cho Park", "role": "coach"})
	c.Owner.API("POST", c.API+"/invitations", JSON{"email": "dana@example.org", "role": "coach"}).Want(201)
	c.Owner.Open(c.Path+"/events/new").Shows("Cho Park", "dana")
	c.Owner.Open(c.PageOf(c.Event(DailyClass(1, JSON{"coach_id": coach})).Dates()[0])).Shows("Cho Park")
}

func TestSearchIgnoresAccentsCaseAndApostrophes(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	c.AddPerson(JSON{"name": "Zoë O’Brien", "phone": "+34 612 345 678"})
	for _, name := range []string{"Álvaro Núñez", "Søren Łukasz", "이하은", "Bea 100%", "alba Nunez"} {
		c.AddPerson(JSON{"name": name})
	}
	for search, want := range map[string][]string{
		"zoe o'b": {"Zoë O’Brien"}, "OBRIEN": {"Zoë O’Brien"}, "612345": {"Zoë O’Brien"}, "345-678": {"Zoë O’Brien"},
		"núñez": {"alba Nunez", "Álvaro Núñez"}, "nunez alv": {"Álvaro Núñez"}, "soren luk": {"Søren Łukasz"}, "하은": {"이하은"},
		"%": {"Bea 100%"}, "invalid": nil,
	} {
		Equal(t, search, c.Names(search), want)
	}
}

func TestTheDeskSellsAndTakesPayment(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	pack := AddProduct(c, "CREDIT_PACK", 5000, JSON{"credits": 5})
	dates := c.Event(DailyClass(3, JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500), "credit_cost": 1})).Dates()
	tom := c.AddPerson(JSON{"name": "Tom"})
	for _, date := range dates {
		c.Owner.BookFor(tom, date)
	}
	Equal(t, "owed", balanceOf(c, tom), balance{Owed: 4500})
	due := Items[Order](c.Owner.API("GET", c.API+"/orders", nil))

	c.Owner.API("POST", "/api/v1/orders/"+due[0].ID+"/pay", JSON{"paid_by": "credits"}).Want(409)
	c.Member("Eve").API("POST", c.API+"/orders", JSON{"product_id": pack, "paid_by": "cash"}).Want(403)
	c.Owner.API("POST", c.API+"/orders", JSON{"product_id": pack, "for_user_id": tom, "paid_by": "card"}).Want(201)
	c.Owner.API("POST", "/api/v1/orders/"+due[0].ID+"/pay", JSON{"paid_by": "credits"}).Want(200)
	Equal(t, "credits", creditsOf(c, tom), 4)

	payment := JSON{"order_ids": []string{due[1].ID, due[2].ID}, "paid_by": "cash"}
	c.Owner.API("POST", c.API+"/payments", payment).Want(204)
	c.Owner.API("POST", c.API+"/payments", payment).Want(409)
	Equal(t, "owed after paying", balanceOf(c, tom), balance{})
	c.Owner.Open("/").Shows("Taken today", "Cash$30.00", "Card$50.00")

	c.Owner.API("DELETE", "/api/v1/registrations/"+due[0].RegistrationID, nil).Want(204)
	c.Owner.API("DELETE", "/api/v1/registrations/"+due[1].RegistrationID, nil).Want(204)
	Equal(t, "credits after cancelling", creditsOf(c, tom), 5)
	Equal(t, "money after cancelling", balanceOf(c, tom), balance{ToReturn: 1500})
	w.CheckInvariants()
}

func TestStaffBookAClassFromAPersonsPage(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	c.Event(DailyClass(1, JSON{"title": "Flow", "product_id": AddProduct(c, "CALENDAR_EVENT", 1500)}))
	tom := c.AddPerson(JSON{"name": "Tom"})
	c.Owner.Open(c.Path+"/people/"+tom+"/book?date=2027-01-10").Follow("Flow").Press("Book · $15.00", nil).Shows("$15.00 due")
}

func TestTheDeskOffersCreditsOnlyForABookingThatTakesThem(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	price := JSON{"product_id": AddProduct(c, "CALENDAR_EVENT", 1500)}
	tom := c.AddPerson(JSON{"name": "Tom"})
	pages := func() []*Page {
		newest := Items[Order](c.Owner.API("GET", c.API+"/orders", nil))[0]
		return []*Page{c.Owner.Open(c.Path + "/people/" + tom), c.Owner.Open("/orders/" + newest.ID)}
	}
	c.Owner.BookFor(tom, c.Event(DailyClass(1, price)).Dates()[0])
	for _, page := range pages() {
		page.Shows("Cash").Hides("Use credits")
	}
	c.Owner.BookFor(tom, c.Event(DailyClass(1, price.With(JSON{"credit_cost": 1}))).Dates()[0])
	for _, page := range pages() {
		page.Shows("Use credits")
	}
}
