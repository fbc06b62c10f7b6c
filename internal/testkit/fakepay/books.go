package fakepay

import (
	"cmp"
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
	customers     []*customer
}

type customer struct {
	id, email  string
	externalID string // Polar only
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
	email                 string   // the buyer may change it
	customerID            string
	isExpired             bool
	debit                 debit
	payments              []*payment
	subscription          *subscription
}

func (c *checkout) isOpen() bool { return !c.isExpired && len(c.payments) == 0 && c.debit == noDebit }

// debit is the state of a first payment that a bank takes days over.
type debit int

const (
	noDebit debit = iota
	debitUnderWay
	debitFailed
)

type payment struct {
	id, invoiceID string
	checkout      *checkout
	productID     string
	price         price
	disputeID     string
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
	isPastDue         bool
	nextProduct       *product // takes over at the next renewal
}

func (s *subscription) status() string {
	if s.hasEnded {
		return "canceled"
	}
	if s.isPastDue {
		return "past_due"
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

// knownCustomer is nil for a new one. Stripe makes a customer for every checkout. Polar goes by the external id, and
// failing that by whatever address the buyer has typed, without giving that customer the external id.
func (s *Server) knownCustomer(c *checkout) *customer {
	if s.Provider != Polar {
		return nil
	}
	return cmp.Or(
		find(s.customers, func(known *customer) bool { return c.reference != "" && known.externalID == c.reference }),
		find(s.customers, func(known *customer) bool { return c.email != "" && known.email == c.email }),
	)
}

// mayComplete keeps a customer to one subscription, which counts until it has ended.
func (s *Server) mayComplete(c *checkout) bool {
	buyer := s.knownCustomer(c)
	isRunning := func(sub *subscription) bool { return sub.checkout.customerID == buyer.id && !sub.hasEnded }
	return c.isOpen() && (buyer == nil || c.price.interval == "" || !slices.ContainsFunc(s.subscriptions, isRunning))
}

func (s *Server) complete(c *checkout) {
	s.enrol(c)
	s.charge(c)
}

// enrol gives a checkout its customer, and its subscription if it sells one.
func (s *Server) enrol(c *checkout) {
	buyer := s.knownCustomer(c)
	if buyer == nil {
		buyer = &customer{id: s.service.newID("cus"), email: c.email, externalID: c.reference}
		s.customers = append(s.customers, buyer)
	}
	c.customerID = buyer.id
	if c.price.interval != "" {
		period := periodFrom(s.now().UTC().Truncate(time.Second), c.price.interval)
		c.subscription = &subscription{id: s.service.newID("sub"), checkout: c, period: period}
		s.subscriptions = append(s.subscriptions, c.subscription)
	}
}

// cycle begins a subscription's next period, which both providers do before they have been paid for it.
func (s *Server) cycle(sub *subscription) {
	c := sub.checkout
	if sub.nextProduct != nil {
		c.productID, c.price, sub.nextProduct = sub.nextProduct.id, sub.nextProduct.price, nil
	}
	sub.period = periodFrom(sub.period.End, c.price.interval)
	s.service.announceSubscription(sub)
}

func (s *Server) charge(c *checkout) {
	p := &payment{
		id: s.service.newID("pi"), checkout: c, productID: c.productID, price: c.price, net: c.price.amount,
		isRenewal: len(c.payments) > 0 || c.debit == debitFailed,
	}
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
