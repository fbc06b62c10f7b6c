package fakepay

import (
	"encoding/base64"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// orNull writes empty text as null.
func orNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func (p *polar) productJSON(item *product) object {
	return object{
		"id": item.id, "name": item.name, "is_archived": item.isArchived, "metadata": item.metadata,
		"is_recurring": item.price.interval != "", "recurring_interval": orNull(item.price.interval),
		"prices": []object{{"id": item.price.id, "price_amount": item.price.amount, "price_currency": item.price.currency}},
	}
}

func (p *polar) checkoutJSON(c *checkout) object {
	status := "succeeded"
	if c.isOpen() {
		status = "open"
	} else if c.isExpired {
		status = "expired"
	}
	return object{
		"id": c.id, "url": p.checkoutURL(c), "status": status, "total_amount": c.price.amount,
		"metadata": c.metadata, "external_customer_id": orNull(c.reference), "product_id": c.productID,
	}
}

func (p *polar) orderJSON(o *payment) object {
	c := o.checkout
	order := object{
		"id": o.id, "status": "paid", "paid": true, "billing_reason": "purchase", "checkout_id": c.id,
		"subscription_id": nil, "subscription": nil, "product_id": o.productID, "customer_id": c.customerID,
		"metadata": c.passedOn, "currency": o.price.currency,
		"subtotal_amount": o.price.amount, "discount_amount": 0, "net_amount": o.net, "tax_amount": o.price.amount - o.net,
		"total_amount": o.price.amount, "refunded_amount": o.refunded, "refundable_amount": o.refundable(),
	}
	if sub := c.subscription; sub != nil {
		order["billing_reason"], order["subscription_id"], order["subscription"] = "subscription_create", sub.id, p.subscriptionJSON(sub)
	}
	if o.isRenewal {
		order["billing_reason"], order["checkout_id"] = "subscription_cycle", nil
	}
	if o.refunded > 0 {
		order["status"] = "partially_refunded"
		if o.refundable() == 0 {
			order["status"] = "refunded"
		}
	}
	return order
}

func (p *polar) refundJSON(r *refund) object {
	return object{"id": r.id, "order_id": r.payment.id, "amount": r.amount, "status": r.status(), "metadata": r.metadata}
}

func (p *polar) subscriptionJSON(sub *subscription) object {
	c := sub.checkout
	return object{
		"id": sub.id, "status": sub.status(), "cancel_at_period_end": sub.cancelAtPeriodEnd,
		"current_period_start": sub.period.Start, "current_period_end": sub.period.End,
		"product_id": c.productID, "checkout_id": c.id, "customer_id": c.customerID, "metadata": c.passedOn,
	}
}

// emit queues one event about data for each action.
func (p *polar) emit(subject string, data object, actions ...string) {
	for _, action := range actions {
		eventType := subject + "." + action
		p.enqueue(p.newID(""), eventType, object{
			"type": eventType, "timestamp": p.now().UTC(), "api_version": polarVersion, "data": data,
		})
	}
}

func (p *polar) announcePayment(o *payment) {
	if !o.isRenewal {
		p.emit("checkout", p.checkoutJSON(o.checkout), "updated")
		if sub := o.checkout.subscription; sub != nil {
			p.emit("subscription", p.subscriptionJSON(sub), "created", "active")
		}
	}
	order := p.orderJSON(o)
	if o.isRenewal {
		p.emit("order", order.with(object{"status": "pending", "paid": false}), "created")
	} else {
		p.emit("order", order, "created")
	}
	p.emit("order", order, "updated", "paid")
}

func (p *polar) announceExpiry(c *checkout) { p.emit("checkout", p.checkoutJSON(c), "expired") }

func (p *polar) announceRefund(r *refund) {
	if r.hasFailed {
		p.emit("refund", p.refundJSON(r), "updated")
		return
	}
	p.emit("refund", p.refundJSON(r), "created")
	p.emit("order", p.orderJSON(r.payment), "refunded")
}

func (p *polar) announceSubscription(sub *subscription) {
	actions := []string{"updated"}
	if sub.hasEnded {
		actions = append(actions, "revoked")
	} else if sub.cancelAtPeriodEnd {
		actions = append(actions, "canceled")
	}
	p.emit("subscription", p.subscriptionJSON(sub), actions...)
}

func (p *polar) sign(webhookID string, body []byte, at time.Time) http.Header {
	key, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(WebhookSecret, "whsec_"))
	if p.usesOldSigningKey {
		key = []byte(WebhookSecret)
	}
	timestamp := strconv.FormatInt(at.Unix(), 10)
	return http.Header{
		"Webhook-Id":        {webhookID},
		"Webhook-Timestamp": {timestamp},
		"Webhook-Signature": {"v1," + base64.StdEncoding.EncodeToString(mac(key, webhookID, timestamp, string(body)))},
	}
}
