package fakepay

import (
	"path"
	"slices"
)

// CheckoutID is the id in a hosted checkout's URL.
func CheckoutID(checkoutURL string) string { return path.Base(checkoutURL) }

// act changes a purchase as the buyer or the provider would. The change reports whether it was possible.
func (s *Server) act(verb, checkoutID string, change func(*checkout) bool) {
	s.t.Helper()
	var done bool
	s.locked(func() {
		c := s.checkout(checkoutID)
		done = c != nil && change(c)
	})
	if !done {
		s.t.Errorf("fakepay: cannot %s checkout %q", verb, checkoutID)
	}
	s.postQueued()
}

// TryPay pays a checkout if it is still open. Stripe's may have been closed early, and Polar refuses a customer a second
// subscription.
func (s *Server) TryPay(checkoutID string) (paid bool) {
	s.t.Helper()
	s.act("find", checkoutID, func(c *checkout) bool {
		if paid = s.mayComplete(c); paid {
			s.complete(c)
		}
		return true
	})
	return paid
}

// Pay pays an open checkout.
func (s *Server) Pay(checkoutID string) {
	s.t.Helper()
	if !s.TryPay(checkoutID) {
		s.t.Errorf("fakepay: checkout %q cannot be paid", checkoutID)
	}
}

// TypeEmail changes the address at an open checkout, as its buyer may.
func (s *Server) TypeEmail(checkoutID, email string) {
	s.t.Helper()
	s.act("type an address at", checkoutID, func(c *checkout) bool {
		c.email = email
		return c.isOpen()
	})
}

// SetAmount changes what an open checkout will charge, for a properly signed payment of the wrong amount.
func (s *Server) SetAmount(checkoutID string, amount int64) {
	s.t.Helper()
	s.act("reprice", checkoutID, func(c *checkout) bool {
		c.price.amount = amount
		return c.isOpen()
	})
}

// Expire lets an open checkout run out.
func (s *Server) Expire(checkoutID string) {
	s.t.Helper()
	s.act("expire", checkoutID, func(c *checkout) bool {
		if !c.isOpen() {
			return false
		}
		s.expire(c)
		return true
	})
}

// RefundAtProvider refunds part or all of a purchase's latest payment, as staff would on the provider's own site.
func (s *Server) RefundAtProvider(checkoutID string, amount int64) {
	s.t.Helper()
	s.act("refund", checkoutID, func(c *checkout) bool {
		if len(c.payments) == 0 || amount <= 0 || c.price.amount == 0 {
			return false
		}
		latest := c.payments[len(c.payments)-1]
		net := amount * latest.net / c.price.amount
		if net > latest.refundable() {
			return false
		}
		s.refund(latest, net, metadata{})
		return true
	})
}

// FailRefund has the bank send back a purchase's latest refund.
func (s *Server) FailRefund(checkoutID string) {
	s.t.Helper()
	s.act("fail a refund of", checkoutID, func(c *checkout) bool {
		for _, r := range slices.Backward(s.refunds) {
			if r.payment.checkout == c && !r.hasFailed {
				r.hasFailed = true
				r.payment.refunded -= r.amount
				s.service.announceRefund(r)
				return true
			}
		}
		return false
	})
}

// Renew ends a subscription's period. The next is charged, unless it was cancelled at period end, when it ends.
func (s *Server) Renew(checkoutID string) {
	s.t.Helper()
	s.act("renew", checkoutID, func(c *checkout) bool {
		switch sub := c.subscription; {
		case sub == nil || sub.hasEnded:
			return false
		case sub.cancelAtPeriodEnd:
			s.end(sub)
		default:
			s.cycle(sub)
			s.charge(c)
		}
		return true
	})
}

// BeginRenewal starts a subscription's next period without charging for it, as in the hour that Stripe's invoice is a draft.
func (s *Server) BeginRenewal(checkoutID string) {
	s.t.Helper()
	s.changeSubscription("begin to renew", checkoutID, s.cycle)
}

// DeclineRenewal fails the charge for a renewal that has begun. The provider goes on trying for days.
func (s *Server) DeclineRenewal(checkoutID string) {
	s.t.Helper()
	s.changeSubscription("decline the renewal of", checkoutID, func(sub *subscription) {
		sub.isPastDue = true
		s.service.announceSubscription(sub)
	})
}

// CollectRenewal charges for a renewal that has begun.
func (s *Server) CollectRenewal(checkoutID string) {
	s.t.Helper()
	s.changeSubscription("collect the renewal of", checkoutID, func(sub *subscription) {
		sub.isPastDue = false
		s.charge(sub.checkout)
		s.service.announceSubscription(sub)
	})
}

// HasEnded reports whether a purchase's subscription is over.
func (s *Server) HasEnded(checkoutID string) (ended bool) {
	s.t.Helper()
	s.act("find the subscription of", checkoutID, func(c *checkout) bool {
		ended = c.subscription != nil && c.subscription.hasEnded
		return c.subscription != nil
	})
	return ended
}

// CancelInPortal cancels a subscription at period end, as its holder would on the provider's own site.
func (s *Server) CancelInPortal(checkoutID string) {
	s.t.Helper()
	s.changeSubscription("cancel", checkoutID, func(sub *subscription) { s.setCancelAtPeriodEnd(sub, true) })
}

// Revoke ends a subscription now.
func (s *Server) Revoke(checkoutID string) {
	s.t.Helper()
	s.changeSubscription("revoke", checkoutID, s.end)
}

func (s *Server) changeSubscription(verb, checkoutID string, change func(*subscription)) {
	s.t.Helper()
	s.act(verb, checkoutID, func(c *checkout) bool {
		if c.subscription == nil || c.subscription.hasEnded {
			return false
		}
		change(c.subscription)
		return true
	})
}

// Totals is what has happened at the provider. Free checkouts are no charges, and failed refunds are left out.
type Totals struct {
	Products, Checkouts int
	Charges, Refunds    int
	Charged, Refunded   int64 // without tax
}

func (s *Server) Totals() Totals {
	s.mu.Lock()
	defer s.mu.Unlock()
	totals := Totals{Products: len(s.products), Checkouts: len(s.checkouts)}
	for _, p := range s.payments {
		if p.net > 0 {
			totals.Charges++
			totals.Charged += p.net
		}
	}
	for _, r := range s.refunds {
		if !r.hasFailed {
			totals.Refunds++
			totals.Refunded += r.amount
		}
	}
	return totals
}

// Product is the provider's copy of a product.
type Product struct {
	Name       string
	Price      int64
	Interval   string
	IsArchived bool
}

// Product is zero if there is none with this id.
func (s *Server) Product(id string) Product {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.product(id)
	if p == nil {
		return Product{}
	}
	return Product{Name: p.name, Price: p.price.amount, Interval: p.price.interval, IsArchived: p.isArchived}
}

// Calls lists the API requests so far, such as "POST /v1/refunds".
func (s *Server) Calls() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.calls)
}
