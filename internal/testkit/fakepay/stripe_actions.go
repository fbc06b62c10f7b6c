package fakepay

// atStripe is act for what only Stripe does.
func (s *Server) atStripe(verb, checkoutID string, change func(*stripe, *checkout) bool) {
	s.t.Helper()
	s.act(verb, checkoutID, func(c *checkout) bool {
		service, isStripe := s.service.(*stripe)
		return isStripe && change(service, c)
	})
}

// PayByDebit completes a subscription's checkout with a bank debit. The subscription is active before any money has come.
func (s *Server) PayByDebit(checkoutID string) {
	s.t.Helper()
	s.atStripe("pay by debit at", checkoutID, func(service *stripe, c *checkout) bool {
		if !c.isOpen() || c.price.interval == "" {
			return false
		}
		c.debit = debitUnderWay
		s.enrol(c)
		service.emit("checkout", `session.completed`, service.sessionJSON(c))
		return true
	})
}

// FailDebit has the bank refuse that debit. Its invoice is voided, and the subscription stays active.
func (s *Server) FailDebit(checkoutID string) {
	s.t.Helper()
	s.atStripe("fail the debit of", checkoutID, func(service *stripe, c *checkout) bool {
		if c.debit != debitUnderWay {
			return false
		}
		c.debit = debitFailed
		service.emit("checkout", `session.async_payment_failed`, service.sessionJSON(c))
		return true
	})
}

// Dispute has the payer's bank charge back what is left of a purchase's latest payment.
func (s *Server) Dispute(checkoutID string) {
	s.t.Helper()
	s.atStripe("dispute", checkoutID, func(service *stripe, c *checkout) bool {
		if len(c.payments) == 0 {
			return false
		}
		latest := c.payments[len(c.payments)-1]
		latest.disputeID = service.newID("dp")
		service.emit(`charge.dispute`, "created", disputeJSON(latest, "needs_response"))
		return true
	})
}

// CloseDispute settles a purchase's dispute as "won" or "lost". Neither counts as a refund at Stripe.
func (s *Server) CloseDispute(checkoutID, status string) {
	s.t.Helper()
	s.atStripe("close a dispute of", checkoutID, func(service *stripe, c *checkout) bool {
		disputed := find(c.payments, func(p *payment) bool { return p.disputeID != "" })
		if disputed != nil {
			service.emit(`charge.dispute`, "closed", disputeJSON(disputed, status))
		}
		return disputed != nil
	})
}
