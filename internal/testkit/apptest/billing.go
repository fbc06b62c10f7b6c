package apptest

import (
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
	ID, Status, Method string
	Amount, Refunded   int
	CheckoutURL        string `json:"checkout_url"`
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
