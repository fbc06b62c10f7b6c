package fakepay

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
)

type polarCheckout struct {
	Products   []string                `json:"products"`
	Prices     map[string][]polarPrice `json:"prices"`
	Currency   string                  `json:"currency"`
	CustomerID string                  `json:"external_customer_id"`
	Email      string                  `json:"customer_email"`
	Metadata   metadata                `json:"metadata"`
	SuccessURL string                  `json:"success_url"`
	ReturnURL  string                  `json:"return_url"`
}

func (p *polar) createCheckout(_ *http.Request, body polarCheckout) reply {
	if len(body.Products) == 0 {
		return unprocessable("products", "Field required")
	}
	sold := p.product(body.Products[0])
	switch {
	case sold == nil || sold.isArchived:
		return unprocessable("products", "Product does not exist or is archived")
	case !body.Metadata.fitsPolar():
		return unprocessable("metadata", "Out of bounds")
	case strings.HasSuffix(body.Email, ".invalid"): // Polar looks the domain up.
		return unprocessable("customer_email", "The domain name does not exist")
	}
	charge := sold.price
	if prices, isGiven := body.Prices[sold.id]; isGiven {
		var problem string
		if charge, problem = p.onePrice(prices, charge.interval); problem != "" {
			return unprocessable("prices", problem)
		}
	}
	if body.Currency != "" && body.Currency != charge.currency {
		return unprocessable("currency", "No price in this currency")
	}
	c := &checkout{
		id: p.newID(""), name: sold.name, productID: sold.id, price: charge, reference: body.CustomerID, email: body.Email,
		successURL: body.SuccessURL, cancelURL: body.ReturnURL, metadata: body.Metadata, passedOn: body.Metadata,
	}
	p.checkouts = append(p.checkouts, c)
	return reply{http.StatusCreated, p.checkoutJSON(c)}
}

func (p *polar) getCheckout(r *http.Request) reply {
	if c := p.checkout(r.PathValue("id")); c != nil {
		return ok(p.checkoutJSON(c))
	}
	return p.missing()
}

func (p *polar) listOrders(r *http.Request) reply {
	id, customerID := r.URL.Query().Get("checkout_id"), r.URL.Query().Get("customer_id")
	return polarPage(r, p.payments, func(o *payment) bool {
		return (id == "" || o.checkout.id == id && !o.isRenewal) && (customerID == "" || o.checkout.customerID == customerID)
	}, p.orderJSON)
}

func (p *polar) getOrder(r *http.Request) reply {
	if order := p.payment(r.PathValue("id")); order != nil {
		return ok(p.orderJSON(order))
	}
	return p.missing()
}

func (p *polar) listRefunds(r *http.Request) reply {
	id := r.URL.Query().Get("order_id")
	return polarPage(r, p.refunds, func(item *refund) bool { return id == "" || item.payment.id == id }, p.refundJSON)
}

type polarRefund struct {
	OrderID  string   `json:"order_id"`
	Amount   int64    `json:"amount"`
	Reason   string   `json:"reason"`
	Metadata metadata `json:"metadata"`
}

func (p *polar) createRefund(_ *http.Request, body polarRefund) reply {
	reasons := []string{"duplicate", "fraudulent", "customer_request", "service_disruption", "satisfaction_guarantee", "other"}
	order := p.payment(body.OrderID)
	switch {
	case !slices.Contains(reasons, body.Reason):
		return unprocessable("reason", "Unknown reason")
	case !body.Metadata.fitsPolar():
		return unprocessable("metadata", "Out of bounds")
	case order == nil:
		return p.missing()
	case order.refundable() == 0:
		return p.failure(http.StatusForbidden, "RefundedAlready", "Order is already fully refunded")
	case p.isUnsettled:
		return p.failure(http.StatusNotFound, "RefundPaymentTransactionNotFound", "Payment transaction not found")
	case body.Amount < 1 || body.Amount > order.refundable():
		return unprocessable("amount", "Refund amount exceeds refundable amount")
	}
	return reply{http.StatusCreated, p.refundJSON(p.refund(order, body.Amount, body.Metadata))}
}

func (p *polar) getSubscription(r *http.Request) reply {
	if sub := p.subscription(r.PathValue("id")); sub != nil {
		return ok(p.subscriptionJSON(sub))
	}
	return p.missing()
}

func (p *polar) alreadyCancelled() reply {
	return p.failure(http.StatusForbidden, "AlreadyCanceledSubscription", "This subscription is already canceled")
}

// polarSubscriptionUpdate does one thing at a time.
type polarSubscriptionUpdate struct {
	Cancel        *bool           `json:"cancel_at_period_end"`
	ProductID     string          `json:"product_id"`
	Proration     string          `json:"proration_behavior"`
	PendingUpdate json.RawMessage `json:"pending_update"`
}

func (p *polar) updateSubscription(r *http.Request, body polarSubscriptionUpdate) reply {
	sub := p.subscription(r.PathValue("id"))
	switch {
	case sub == nil:
		return p.missing()
	case sub.hasEnded:
		return p.alreadyCancelled()
	case body.ProductID != "":
		return p.switchProduct(sub, body)
	case string(body.PendingUpdate) == "null":
		if sub.nextProduct == nil {
			return unprocessable("pending_update", "This subscription has no pending update to clear.")
		}
		sub.nextProduct = nil
	case body.Cancel == nil:
		return unprocessable("body", "Nothing to update")
	case *body.Cancel && sub.cancelAtPeriodEnd:
		return p.alreadyCancelled()
	default:
		p.setCancelAtPeriodEnd(sub, *body.Cancel)
	}
	return ok(p.subscriptionJSON(sub))
}

func (p *polar) switchProduct(sub *subscription, body polarSubscriptionUpdate) reply {
	next := p.product(body.ProductID)
	switch {
	case sub.cancelAtPeriodEnd:
		return p.alreadyCancelled()
	case body.Proration != "next_period":
		return unprocessable("proration_behavior", "This fake does not prorate")
	case next == nil || next.isArchived || next.price.interval == "":
		return unprocessable("product_id", "Product does not exist, is archived or does not recur")
	case next.price.currency != sub.checkout.price.currency:
		return unprocessable("product_id", "The product has no price in the subscription's currency")
	}
	sub.nextProduct = next
	p.announceSubscription(sub)
	return ok(p.subscriptionJSON(sub))
}

func (p *polar) endSubscription(r *http.Request) reply {
	sub := p.subscription(r.PathValue("id"))
	switch {
	case sub == nil:
		return p.missing()
	case sub.hasEnded:
		return p.alreadyCancelled()
	}
	p.end(sub)
	return ok(p.subscriptionJSON(sub))
}

type polarCustomer struct {
	ID         string `json:"customer_id"`
	ExternalID string `json:"external_customer_id"`
}

func (p *polar) createPortal(_ *http.Request, body polarCustomer) reply {
	owner := find(p.customers, func(c *customer) bool {
		return c.id == body.ID || body.ExternalID != "" && c.externalID == body.ExternalID
	})
	if owner == nil {
		return unprocessable("customer_id", "Customer does not exist.")
	}
	return reply{http.StatusCreated, object{"customer_portal_url": p.portalURL(owner), "token": p.newID("")}}
}
