package stripe

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	sdk "github.com/stripe/stripe-go/v85"
	"github.com/stripe/stripe-go/v85/webhook"

	"dayloom/internal/gateway"
	"dayloom/internal/span"
)

// ParseWebhook takes any API version, since an endpoint that was made on a later one would otherwise lose every event.
func (c *Client) ParseWebhook(header http.Header, body []byte, now time.Time) (gateway.Event, error) {
	signature, secret := header.Get("Stripe-Signature"), c.config.WebhookSecret
	signed := signingTime(signature)
	// The library would judge the time by the wall clock, and in one direction only.
	if secret == "" || !gateway.IsTimely(signed, now) || webhook.ValidatePayloadIgnoringTolerance(body, signature, secret) != nil {
		return gateway.Event{}, gateway.ErrBadSignature
	}
	var envelope struct {
		ID      string        `json:"id"`
		Type    sdk.EventType `json:"type"`
		Created int64         `json:"created"`
		Data    struct {
			Object json.RawMessage `json:"object"`
		} `json:"data"`
	}
	if err := json.Unmarshal(body, &envelope); err != nil {
		return gateway.Event{}, fmt.Errorf("%w: %w", gateway.ErrBadEvent, err)
	}
	event, err := interpret(envelope.Type, envelope.Data.Object)
	if err != nil {
		return gateway.Event{}, fmt.Errorf("%w: %w", gateway.ErrBadEvent, err)
	}
	event.ID, event.At = envelope.ID, cmp.Or(instant(envelope.Created), signed)
	return event, nil
}

// signingTime is the header's last "t", which is the one that the library checks the signature with.
func signingTime(signature string) time.Time {
	var seconds int64
	for part := range strings.SplitSeq(signature, ",") {
		if text, ok := strings.CutPrefix(part, "t="); ok {
			seconds, _ = strconv.ParseInt(text, 10, 64) // Nonsense is far from any clock.
		}
	}
	return instant(seconds)
}

var ignored = gateway.Event{Kind: gateway.Ignored}

func interpret(eventType sdk.EventType, object json.RawMessage) (gateway.Event, error) {
	switch eventType {
	case sdk.EventTypeCheckoutSessionCompleted, sdk.EventTypeCheckoutSessionAsyncPaymentSucceeded:
		return decode(object, checkoutCompleted)
	case sdk.EventTypeCheckoutSessionExpired, sdk.EventTypeCheckoutSessionAsyncPaymentFailed:
		return decode(object, checkoutEnded)
	case sdk.EventTypeInvoicePaid:
		return decode(object, func(invoice *anyInvoice) gateway.Event { return invoicePaid(&invoice.Invoice) })
	case sdk.EventTypeChargeRefunded:
		return decode(object, chargeRefunded)
	case sdk.EventTypeChargeDisputeCreated, sdk.EventTypeChargeDisputeClosed:
		return decode(object, disputeChanged)
	case sdk.EventTypeRefundUpdated, sdk.EventTypeRefundFailed:
		return decode(object, refundChanged)
	case sdk.EventTypeCustomerSubscriptionUpdated:
		return decode(object, subscriptionUpdated)
	case sdk.EventTypeCustomerSubscriptionDeleted:
		return decode(object, subscriptionDeleted)
	default:
		return ignored, nil
	}
}

func decode[T any](data json.RawMessage, read func(*T) gateway.Event) (gateway.Event, error) {
	var object T
	if err := json.Unmarshal(data, &object); err != nil {
		return gateway.Event{}, err
	}
	return read(&object), nil
}

func checkoutCompleted(session *sdk.CheckoutSession) gateway.Event {
	if !isSettled(session) { // A delayed payment, whose outcome is another event.
		return ignored
	}
	return gateway.Event{Kind: gateway.Paid, Payment: sessionPayment(session)}
}

func checkoutEnded(session *sdk.CheckoutSession) gateway.Event {
	return gateway.Event{Kind: gateway.CheckoutEnded, Payment: unpaid(session)}
}

func invoicePaid(invoice *sdk.Invoice) gateway.Event {
	isRenewal := invoice.BillingReason == sdk.InvoiceBillingReasonSubscriptionCycle
	if !isRenewal && invoice.BillingReason != sdk.InvoiceBillingReasonSubscriptionCreate {
		return ignored
	}
	details := orZero(orZero(invoice.Parent).SubscriptionDetails)
	currency := strings.ToLower(string(invoice.Currency))
	return gateway.Event{Kind: gateway.Paid, Payment: gateway.Payment{
		ID:             invoice.ID,
		OrderID:        gateway.OurID(details.Metadata[gateway.OrderKey]),
		CustomerID:     orZero(invoice.Customer).ID,
		Amount:         gateway.FromWire(cmp.Or(invoice.Subtotal, invoice.Total, invoice.AmountPaid), currency),
		Currency:       currency,
		SubscriptionID: orZero(details.Subscription).ID,
		IsRenewal:      isRenewal,
		Period:         invoicedPeriod(invoice),
	}}
}

// invoicedPeriod is the latest among the lines. The invoice's own period is the one that has just ended.
func invoicedPeriod(invoice *sdk.Invoice) span.Span {
	var latest sdk.Period
	for _, line := range orZero(invoice.Lines).Data {
		if period := orZero(orZero(line).Period); period.End > latest.End {
			latest = *period
		}
	}
	return span.Span{Start: instant(latest.Start), End: instant(latest.End)}
}

func chargeRefunded(charge *sdk.Charge) gateway.Event {
	currency := strings.ToLower(string(charge.Currency))
	return gateway.Event{Kind: gateway.Refunded, Payment: gateway.Payment{
		ID:       cmp.Or(orZero(charge.PaymentIntent).ID, charge.ID),
		OrderID:  gateway.OurID(charge.Metadata[gateway.OrderKey]),
		Amount:   gateway.FromWire(charge.Amount, currency),
		Currency: currency,
		Refunded: gateway.FromWire(charge.AmountRefunded, currency),
	}}
}

func disputeChanged(dispute *sdk.Dispute) gateway.Event {
	state := gateway.DisputeOpen
	switch dispute.Status {
	case sdk.DisputeStatusLost:
		state = gateway.DisputeLost
	case sdk.DisputeStatusWon, sdk.DisputeStatusWarningClosed, sdk.DisputeStatusPrevented:
		state = gateway.DisputeWon // A prevented one is settled by a refund, which is an event of its own.
	default:
	}
	return gateway.Event{
		Kind:    gateway.Disputed,
		Payment: gateway.Payment{ID: cmp.Or(orZero(dispute.PaymentIntent).ID, orZero(dispute.Charge).ID)},
		Dispute: gateway.Dispute{ID: dispute.ID, State: state, Amount: gateway.FromWire(dispute.Amount, string(dispute.Currency))},
	}
}

func refundChanged(refund *sdk.Refund) gateway.Event {
	if !refundHasFailed(refund) {
		return ignored
	}
	return gateway.Event{
		Kind:     gateway.RefundFailed,
		Payment:  gateway.Payment{ID: orZero(refund.PaymentIntent).ID},
		RefundID: gateway.OurID(refund.Metadata[gateway.RefundKey]),
	}
}

func subscriptionUpdated(subscription *anySubscription) gateway.Event {
	return gateway.SubscriptionEvent(neutralSubscription(&subscription.Subscription))
}

func subscriptionDeleted(subscription *anySubscription) gateway.Event {
	subscription.Status = sdk.SubscriptionStatusCanceled
	return subscriptionUpdated(subscription)
}
