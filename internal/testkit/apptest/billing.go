package apptest

import (
	"fmt"
	"slices"
	"time"
)

func AddProduct(c *Club, category string, price int, more ...JSON) string {
	body := JSON{"category": category, "name": "Ticket", "price_in_cents": price}.With(append(more, nil)[0])
	return c.Owner.API("POST", c.API+"/products", body).Want(201).ID()
}

func GrantCredits(c *Club, p *Person, amount int, expires string) {
	c.Owner.API("POST", c.API+"/credits", JSON{"user_id": p.ID, "amount": amount, "expires_at": expires}).Want(201)
}

type CreditAccount struct {
	Balance int
	Batches []struct {
		Source           string
		Amount, Consumed int
		ExpiresAt        time.Time `json:"expires_at"`
	}
}

func CreditsOf(c *Club, p *Person) CreditAccount {
	return As[CreditAccount](p.API("GET", c.API+"/me/credits", nil).Want(200))
}

type Order struct {
	ID, Status, Method, Kind  string
	Amount, Refunded, Credits int
	UserID                    string     `json:"user_id"`
	ForUserID                 string     `json:"for_user_id"`
	RegistrationID            string     `json:"registration_id"`
	CheckoutURL               string     `json:"checkout_url"`
	WrittenOffAt              *time.Time `json:"written_off_at"`
}

// Books are the person's orders, oldest first, each as in "PAID 2000" or, after a refund, "PAID 2000-500".
func Books(p *Person) []string {
	var books []string
	for _, o := range slices.Backward(Items[Order](p.API("GET", "/api/v1/me/orders", nil))) {
		line := fmt.Sprint(o.Status, " ", o.Amount)
		if o.Refunded > 0 {
			line += fmt.Sprint("-", o.Refunded)
		}
		books = append(books, line)
	}
	return books
}

// PayAtTheDesk marks the person's latest order as paid.
func PayAtTheDesk(c *Club, p *Person) {
	c.Owner.API("POST", "/api/v1/orders/"+LatestOrder(p).ID+"/pay", nil).Want(200)
}

// Hire books a court through the API.
func (c *Club) Hire(p *Person, court, start string, minutes int) Registration {
	return As[Registration](p.API("POST", c.API+"/hires", JSON{"resource_id": court, "start": start, "minutes": minutes}).Want(201))
}

// EventOf is the event that a registration is for.
func (c *Club) EventOf(r Registration) *Event {
	return c.EventByID(As[Occurrence](c.Owner.API("GET", "/api/v1/occurrences/"+r.OccurrenceID, nil).Want(200)).EventID)
}

func LatestOrder(p *Person) Order { return Items[Order](p.API("GET", "/api/v1/me/orders", nil))[0] }

func BuyAtTheDesk(c *Club, p *Person, what JSON) {
	id := p.API("POST", c.API+"/orders", what).Want(201).ID()
	c.Owner.API("POST", "/api/v1/orders/"+id+"/pay", nil).Want(200)
}

func AddTier(c *Club, cycle string, credits int) string {
	return c.Owner.API("POST", c.API+"/tiers", JSON{"name": "Gold", "billing_cycle": cycle, "price_in_cents": 3000, "credits_per_month": credits}).Want(201).ID()
}

func GrantMembership(c *Club, p *Person, tierID string, more JSON) string {
	return c.Owner.API("POST", c.API+"/memberships", JSON{"user_id": p.ID, "tier_id": tierID}.With(more)).Want(201).ID()
}

func (a CreditAccount) Consumed() (counts []int) {
	for _, batch := range a.Batches {
		counts = append(counts, batch.Consumed)
	}
	return counts
}
