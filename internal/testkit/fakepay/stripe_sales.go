package fakepay

import (
	"net/http"
	"slices"
	"strconv"
)

func (s *stripe) createSession(r *http.Request) reply {
	const priceData = "line_items[0][price_data]"
	charge, isValid := s.formPrice(r, priceData)
	name := r.Form.Get(priceData + "[product_data][name]")
	mode, passesOnTo := "payment", "payment_intent_data"
	if charge.interval != "" {
		mode, passesOnTo = "subscription", "subscription_data"
	}
	switch {
	case !isValid || name == "" || r.Form.Get("line_items[0][quantity]") != "1" || r.Form.Get("success_url") == "":
		return s.invalid("A priced line item and a success URL are required.")
	case r.Form.Get("mode") != mode:
		return s.invalid("The mode does not fit the price.")
	case charge.amount != 0 && charge.amount < stripeMinimums[charge.currency]:
		return s.failure(http.StatusBadRequest, "amount_too_small", "The total must be at least the minimum.")
	}
	c := &checkout{
		id: s.newID("cs"), name: name, price: charge, reference: r.Form.Get("client_reference_id"), email: r.Form.Get("customer_email"),
		successURL: r.Form.Get("success_url"), cancelURL: r.Form.Get("cancel_url"),
		metadata: formMetadata(r, ""), passedOn: formMetadata(r, passesOnTo),
	}
	s.checkouts = append(s.checkouts, c)
	return ok(s.sessionJSON(c))
}

func (s *stripe) getSession(r *http.Request) reply {
	c := s.checkout(r.PathValue("id"))
	if c == nil {
		return s.missing()
	}
	session := s.sessionJSON(c)
	if session["payment_intent"] != nil && expands(r, `payment_intent.latest_charge`) {
		paid := c.payments[0]
		session["payment_intent"] = object{"id": paid.id, "status": "succeeded", "latest_charge": chargeJSON(paid)}
	}
	if c.subscription != nil && expands(r, "subscription") {
		session["subscription"] = subscriptionJSON(c.subscription)
	}
	if c.debit != noDebit && expands(r, "invoice") {
		session["invoice"] = object{"id": session["invoice"], "status": map[debit]string{debitUnderWay: "open", debitFailed: "void"}[c.debit]}
	}
	return ok(session)
}

func (s *stripe) expireSession(r *http.Request) reply {
	c := s.checkout(r.PathValue("id"))
	switch {
	case c == nil:
		return s.missing()
	case !c.isOpen():
		return s.invalid("Only an open session can be expired.")
	}
	s.expire(c)
	return ok(s.sessionJSON(c))
}

func (s *stripe) listRefunds(r *http.Request) reply {
	var items []object
	for _, item := range s.refunds {
		if item.payment.id == r.Form.Get("payment_intent") {
			items = append(items, refundJSON(item))
		}
	}
	return ok(stripeList(items...))
}

func (s *stripe) createRefund(r *http.Request) reply {
	paid := s.payment(r.Form.Get("payment_intent"))
	amount, err := strconv.ParseInt(r.Form.Get("amount"), 10, 64)
	switch {
	case paid == nil:
		return s.missing()
	case paid.refundable() == 0:
		return s.failure(http.StatusBadRequest, "charge_already_refunded", "The charge has already been refunded.")
	case !r.Form.Has("amount"):
		amount = paid.refundable()
	case err != nil || amount < 1 || amount > paid.refundable():
		return s.invalid("The amount is greater than the unrefunded amount.")
	}
	return ok(refundJSON(s.refund(paid, amount, formMetadata(r, ""))))
}

func (s *stripe) listInvoices(r *http.Request) reply {
	var items []object
	for _, paid := range slices.Backward(s.payments) {
		if sub := paid.checkout.subscription; sub != nil && sub.id == r.Form.Get("subscription") {
			items = append(items, invoiceJSON(paid))
		}
	}
	return ok(stripeList(items...))
}

func (s *stripe) getInvoice(r *http.Request) reply {
	paid := find(s.payments, func(p *payment) bool { return p.invoiceID == r.PathValue("id") })
	if paid == nil {
		return s.missing()
	}
	invoice := invoiceJSON(paid)
	if expands(r, "payments") {
		invoice["payments"] = invoicePaymentsJSON(paid)
	}
	return ok(invoice)
}

func (s *stripe) listInvoicePayments(r *http.Request) reply {
	if paid := s.payment(r.Form.Get("payment[payment_intent]")); paid != nil && paid.invoiceID != "" {
		return ok(invoicePaymentsJSON(paid))
	}
	return ok(stripeList())
}

func (s *stripe) getSubscription(r *http.Request) reply {
	if sub := s.subscription(r.PathValue("id")); sub != nil {
		return ok(subscriptionJSON(sub))
	}
	return s.missing()
}

func (s *stripe) updateSubscription(r *http.Request) reply {
	sub := s.subscription(r.PathValue("id"))
	switch {
	case sub == nil:
		return s.missing()
	case sub.hasEnded:
		return s.invalid("A canceled subscription cannot be updated.")
	}
	if amount, err := strconv.ParseInt(r.Form.Get("items[0][price_data][unit_amount]"), 10, 64); err == nil {
		if r.Form.Get("items[0][id]") != "si_"+sub.id || r.Form.Get("proration_behavior") != "none" {
			return s.invalid("This would add an item, or charge for the rest of the period.")
		}
		sub.nextProduct = &product{id: r.Form.Get("items[0][price_data][product]"), price: sub.checkout.price}
		sub.nextProduct.price.amount = amount
	}
	s.setCancelAtPeriodEnd(sub, r.Form.Get("cancel_at_period_end") == "true")
	return ok(subscriptionJSON(sub))
}

func (s *stripe) endSubscription(r *http.Request) reply {
	sub := s.subscription(r.PathValue("id"))
	if sub == nil || sub.hasEnded {
		return s.missing()
	}
	s.end(sub)
	return ok(subscriptionJSON(sub))
}

// createPortal is that of an account whose owner has never saved the portal's settings, and so has no default ones.
func (s *stripe) createPortal(r *http.Request) reply {
	owner := find(s.customers, func(c *customer) bool { return c.id == r.Form.Get("customer") })
	isChosen := func(configuration object) bool { return configuration["id"] == r.Form.Get("configuration") }
	switch {
	case owner == nil:
		return s.missing()
	case !slices.ContainsFunc(s.portalConfigurations, isChosen):
		return s.invalid("No configuration provided and your default configuration has not been created.")
	}
	return ok(object{"id": s.newID("bps"), "url": s.portalURL(owner)})
}

func (s *stripe) listPortalConfigurations(*http.Request) reply {
	return ok(stripeList(s.portalConfigurations...))
}

func (s *stripe) createPortalConfiguration(r *http.Request) reply {
	created := object{"id": s.newID("bpc"), "active": true, "is_default": false, "metadata": formMetadata(r, "")}
	s.portalConfigurations = append(s.portalConfigurations, created)
	return ok(created)
}
