package polar

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"dayloom/internal/gateway"
)

func (c *Client) ParseWebhook(header http.Header, body []byte, now time.Time) (gateway.Event, error) {
	seconds, err := strconv.ParseInt(header.Get(standardwebhooks.HeaderWebhookTimestamp), 10, 64)
	signed := time.Unix(seconds, 0)
	if err != nil || !gateway.IsTimely(signed, now) || !c.isSigned(header, body) {
		return gateway.Event{}, gateway.ErrBadSignature
	}
	var envelope struct {
		Type      string          `json:"type"`
		Timestamp time.Time       `json:"timestamp"`
		Data      json.RawMessage `json:"data"`
	}
	if err := json.Unmarshal(body, &envelope); err != nil {
		return gateway.Event{}, fmt.Errorf("%w: %w", gateway.ErrBadEvent, err)
	}
	event, err := interpret(envelope.Type, envelope.Data)
	if err != nil {
		return gateway.Event{}, fmt.Errorf("%w: %w", gateway.ErrBadEvent, err)
	}
	event.ID = header.Get(standardwebhooks.HeaderWebhookID)
	event.At = cmp.Or(envelope.Timestamp, signed).UTC()
	return event, nil
}

// isSigned tries both keys. A secret made since 8 September 2026 is base64; an older one is the key as it stands.
func (c *Client) isSigned(header http.Header, body []byte) bool {
	verifies := func(verifier *standardwebhooks.Webhook, err error) bool {
		return err == nil && verifier.VerifyIgnoringTimestamp(body, header) == nil
	}
	secret := c.config.WebhookSecret
	return verifies(standardwebhooks.NewWebhook(secret)) || verifies(standardwebhooks.NewWebhookRaw([]byte(secret)))
}

var ignored = gateway.Event{Kind: gateway.Ignored}

func interpret(eventType string, data json.RawMessage) (gateway.Event, error) {
	switch object, action, _ := strings.Cut(eventType, "."); object {
	case "order":
		return decode(data, action, orderEvent)
	case "refund":
		return decode(data, action, refundEvent)
	case "checkout":
		return decode(data, action, checkoutEvent)
	case "subscription":
		return decode(data, action, subscriptionEvent)
	}
	return ignored, nil
}

func decode[T any](data json.RawMessage, action string, read func(T, string) gateway.Event) (gateway.Event, error) {
	var object T
	if err := json.Unmarshal(data, &object); err != nil {
		return gateway.Event{}, err
	}
	return read(object, action), nil
}

func orderEvent(o order, action string) gateway.Event {
	switch {
	case o.ID == "" || o.isAdjustment():
		return ignored
	case action == "paid", action == "created" && o.Paid: // A free order may get only the second.
		return gateway.Event{Kind: gateway.Paid, Payment: o.payment()}
	case action == "refunded":
		return gateway.Event{Kind: gateway.Refunded, Payment: o.payment()}
	}
	return ignored
}

func refundEvent(r refund, _ string) gateway.Event {
	if !r.hasFailed() {
		return ignored
	}
	return gateway.Event{
		Kind:     gateway.RefundFailed,
		Payment:  gateway.Payment{ID: r.OrderID},
		RefundID: gateway.OurID(string(r.Metadata[gateway.RefundKey])),
	}
}

func checkoutEvent(c checkout, action string) gateway.Event {
	if action != "expired" && !c.isClosed() {
		return ignored
	}
	return gateway.Event{Kind: gateway.CheckoutEnded, Payment: c.unpaid()}
}

func subscriptionEvent(s subscription, action string) gateway.Event {
	if action == "revoked" {
		s.Status = "canceled"
	}
	if s.ID == "" {
		return ignored
	}
	return gateway.SubscriptionEvent(s.neutral())
}
