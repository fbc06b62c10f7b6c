package fakepay

import (
	"encoding/hex"
	"net/http"
	"strconv"
	"time"
)

func (s *stripe) sessionJSON(c *checkout) object {
	session := object{
		"id": c.id, "url": s.checkoutURL(c), "status": "open", "payment_status": "unpaid",
		"amount_subtotal": c.price.amount, "amount_total": c.price.amount, "currency": c.price.currency,
		"client_reference_id": orNull(c.reference), "metadata": c.metadata, "payment_intent": nil,
	}
	switch {
	case c.isExpired:
		session["status"] = "expired"
	case c.debit != noDebit:
		session["status"] = "complete"
		session["subscription"], session["invoice"], session["customer"] = c.subscription.id, "in_"+c.id, c.customerID
	case c.subscription != nil:
		session["status"], session["payment_status"] = "complete", "paid"
		session["subscription"], session["invoice"], session["customer"] = c.subscription.id, c.payments[0].invoiceID, c.customerID
	case !c.isOpen():
		session["status"], session["payment_status"], session["payment_intent"] = "complete", "paid", c.payments[0].id
	}
	if c.price.amount == 0 {
		session["payment_status"], session["payment_intent"] = "no_payment_required", nil
	}
	return session
}

func chargeJSON(p *payment) object {
	charge := object{
		"id": "ch_" + p.id, "object": "charge", "payment_intent": p.id, "currency": p.checkout.price.currency,
		"amount": p.net, "amount_refunded": p.refunded, "refunded": p.refundable() == 0,
	}
	if p.invoiceID == "" {
		charge["metadata"] = p.checkout.passedOn
	}
	return charge
}

func refundJSON(r *refund) object {
	return object{
		"id": r.id, "object": "refund", "payment_intent": r.payment.id,
		"amount": r.amount, "status": r.status(), "metadata": r.metadata,
	}
}

func disputeJSON(p *payment, status string) object {
	return object{
		"id": p.disputeID, "object": "dispute", "charge": "ch_" + p.id, "payment_intent": p.id,
		"amount": p.refundable(), "currency": p.price.currency, "status": status,
	}
}

func invoiceJSON(p *payment) object {
	c, reason := p.checkout, "subscription_create"
	if p.isRenewal {
		reason = "subscription_cycle"
	}
	return object{
		"id": p.invoiceID, "object": "invoice", "status": "paid", "billing_reason": reason, "customer": c.customerID,
		"currency": c.price.currency, "subtotal": p.net, "total": p.net, "amount_paid": p.net,
		"period_end": p.period.Start.Unix(),
		"lines":      stripeList(object{"period": object{"start": p.period.Start.Unix(), "end": p.period.End.Unix()}}),
		"parent":     object{"subscription_details": object{"subscription": c.subscription.id, "metadata": c.passedOn}},
	}
}

func invoicePaymentsJSON(p *payment) object {
	if p.net == 0 {
		return stripeList()
	}
	return stripeList(object{
		"id": "inpay_" + p.id, "invoice": p.invoiceID, "status": "paid",
		"payment": object{"type": "payment_intent", "payment_intent": p.id},
	})
}

func subscriptionJSON(sub *subscription) object {
	return object{
		"id": sub.id, "object": "subscription", "status": sub.status(), "customer": sub.checkout.customerID,
		"cancel_at_period_end": sub.cancelAtPeriodEnd, "metadata": sub.checkout.passedOn,
		"items": stripeList(object{
			"id": "si_" + sub.id, "current_period_start": sub.period.Start.Unix(), "current_period_end": sub.period.End.Unix(),
		}),
	}
}

func (s *stripe) emit(subject, action string, data object) {
	id, eventType := s.newID("evt"), subject+"."+action
	version := stripeVersion
	if s.usesOldEndpoint {
		version = oldStripeVersion
	}
	s.enqueue(id, eventType, object{
		"id": id, "object": "event", "api_version": version, "created": s.now().Unix(),
		"type": eventType, "data": object{"object": data},
	})
}

func (s *stripe) announcePayment(p *payment) {
	if !p.isRenewal {
		s.emit("checkout", `session.completed`, s.sessionJSON(p.checkout))
	}
	if p.invoiceID == "" {
		return
	}
	invoice := invoiceJSON(p)
	if s.usesOldEndpoint {
		delete(invoice, "parent")
		invoice["subscription"], invoice["subscription_details"] = p.checkout.subscription.id, object{"metadata": p.checkout.passedOn}
	}
	s.emit("invoice", "paid", invoice)
}

func (s *stripe) announceExpiry(c *checkout) { s.emit("checkout", `session.expired`, s.sessionJSON(c)) }

func (s *stripe) announceRefund(r *refund) {
	if r.hasFailed {
		s.emit("refund", "failed", refundJSON(r))
		return
	}
	s.emit("refund", "updated", refundJSON(r))
	s.emit("charge", "refunded", chargeJSON(r.payment))
}

func (s *stripe) announceSubscription(sub *subscription) {
	action := "updated"
	if sub.hasEnded {
		action = "deleted"
	}
	data := subscriptionJSON(sub)
	if s.usesOldEndpoint {
		data["items"] = stripeList(object{"id": "si_" + sub.id})
		data["current_period_start"], data["current_period_end"] = sub.period.Start.Unix(), sub.period.End.Unix()
	}
	s.emit(`customer.subscription`, action, data)
}

func (s *stripe) sign(_ string, body []byte, at time.Time) http.Header {
	timestamp := strconv.FormatInt(at.Unix(), 10)
	signature := hex.EncodeToString(mac([]byte(WebhookSecret), timestamp, string(body)))
	return http.Header{"Stripe-Signature": {"t=" + timestamp + ",v1=" + signature}}
}
