package fakepay

import (
	"slices"
	"time"

	"dayloom/internal/span"
)

// books is what the provider remembers, in the order that it happened.
type books struct {
	products      []*product
	checkouts     []*checkout
	payments      []*payment
	refunds       []*refund
	subscriptions []*subscription
}

type metadata map[string]string

type price struct {
	id       string
	amount   int64
	currency string
	interval string // "month", "year" or empty
}

type product struct {
	id, name   string
	price      price
	metadata   metadata
	isArchived bool
}

type checkout struct {
	id, name, productID   string
	price                 price
	successURL, cancelURL string
	reference             string   // Polar's external customer id, or Stripe's client reference
	metadata              metadata // its own
	passedOn              metadata // for its payments and subscription
	customerID            string
	isExpired             bool
	payments              []*payment
	subscription          *subscription
}

func (c *checkout) isOpen() bool { return !c.isExpired && len(c.payments) == 0 }

type payment struct {
	id, invoiceID string
	checkout      *checkout
	net           int64 // without tax; refunds count against it
	refunded      int64
	isRenewal     bool
	period        span.Span
}

func (p *payment) refundable() int64 { return p.net - p.refunded }

type refund struct {
	id        string
	payment   *payment
	amount    int64
	metadata  metadata
	hasFailed bool
}

func (r *refund) status() string {
	if r.hasFailed {
		return "failed"
	}
	return "succeeded"
}

type subscription struct {
	id                string
	checkout          *checkout
	period            span.Span
	cancelAtPeriodEnd bool
	hasEnded          bool
}

func (s *subscription) status() string {
	if s.hasEnded {
		return "canceled"
	}
	return "active"
}

func find[T any](items []*T, matches func(*T) bool) *T {
	if i := slices.IndexFunc(items, matches); i >= 0 {
		return items[i]
	}
	return nil
}

func (b *books) product(id string) *product {
	return find(b.products, func(p *product) bool { return p.id == id })
}

func (b *books) checkout(id string) *checkout {
	return find(b.checkouts, func(c *checkout) bool { return c.id == id })
}

func (b *books) payment(id string) *payment {
	return find(b.payments, func(p *payment) bool { return p.id == id })
}

func (b *books) subscription(id string) *subscription {
	return find(b.subscriptions, func(s *subscription) bool { return s.id == id })
}

func periodFrom(start time.Time, interval string) span.Span {
	if interval == "year" {
		return span.Span{Start: start, End: start.AddDate(1, 0, 0)}
	}
	return span.Span{Start: start, End: start.AddDate(0, 1, 0)}
}

func (s *Server) complete(c *checkout) {
	c.customerID = s.service.newID("cus")
	if c.price.interval != "" {
		period := periodFrom(s.now().UTC().Truncate(time.Second), c.price.interval)
		c.subscription = &subscription{id: s.service.newID("sub"), checkout: c, period: period}
		s.subscriptions = append(s.subscriptions, c.subscription)
	}
	s.charge(c)
}

func (s *Server) charge(c *checkout) {
	p := &payment{id: s.service.newID("pi"), checkout: c, net: c.price.amount, isRenewal: len(c.payments) > 0}
	if s.Provider == Polar {
		p.net = p.net * 100 / (100 + s.includedTaxPercent)
	}
	if c.subscription != nil {
		p.invoiceID, p.period = s.service.newID("in"), c.subscription.period
	}
	c.payments, s.payments = append(c.payments, p), append(s.payments, p)
	s.service.announcePayment(p)
}

func (s *Server) expire(c *checkout) {
	c.isExpired = true
	s.service.announceExpiry(c)
}

func (s *Server) refund(p *payment, amount int64, labels metadata) *refund {
	r := &refund{id: s.service.newID("re"), payment: p, amount: amount, metadata: labels}
	p.refunded += amount
	s.refunds = append(s.refunds, r)
	s.service.announceRefund(r)
	return r
}

func (s *Server) setCancelAtPeriodEnd(sub *subscription, cancel bool) {
	sub.cancelAtPeriodEnd = cancel
	s.service.announceSubscription(sub)
}

func (s *Server) end(sub *subscription) {
	sub.hasEnded = true
	s.service.announceSubscription(sub)
}
