package polar

import (
	"net/http"
	"testing"
	"time"

	"dayloom/internal/gateway"
)

// Polar's own SDK accepts both of these signatures.
func TestSignatureVectors(t *testing.T) {
	client := New(gateway.Config{WebhookSecret: "whsec_AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8="})
	for signature, isGood := range map[string]bool{
		"v1,m+MdKhagF7L9NLIJbXhAX6KTimzQ6bB2PPxCqIwalTQ=":         true,
		"v1,kml/0YqBpDxWaW0B+g8/77b3HrKn6jy3u8qN//dnRMo=":         true,
		"v1,AAAA v1,kml/0YqBpDxWaW0B+g8/77b3HrKn6jy3u8qN//dnRMo=": true,
		"v1,kml/0YqBpDxWaW0B+g8/77b3HrKn6jy3u8qN//dnRMO=":         false,
	} {
		header := http.Header{"Webhook-Id": {"evt_1"}, "Webhook-Timestamp": {"1800000000"}, "Webhook-Signature": {signature}}
		_, err := client.ParseWebhook(header, []byte(`{"type":"order.paid","data":{}}`), time.Unix(1800000000, 0))
		if (err == nil) != isGood {
			t.Errorf("%s: %v", signature, err)
		}
	}
}

func TestSparseEvents(t *testing.T) {
	tests := []struct {
		eventType, data string
		want            gateway.Event
	}{
		{
			"order.paid", `{"id":"o","checkout_id":"c","total_amount":500,"currency":"USD","metadata":{"n":1,"b":true},"subscription":null}`,
			gateway.Event{Kind: gateway.Paid, Payment: gateway.Payment{ID: "o", CheckoutID: "c", Amount: 500, Currency: "usd"}},
		},
		{
			"order.paid", `{"id":"o","subtotal_amount":500,"net_amount":500,"total_amount":550}`,
			gateway.Event{Kind: gateway.Paid, Payment: gateway.Payment{ID: "o", Amount: 500}},
		},
		{"order.created", `{"id":"o","paid":false}`, ignored},
		{"order.paid", `{"id":"o","billing_reason":"subscription_update"}`, ignored},
		{"checkout.updated", `{"id":"c","status":"confirmed"}`, ignored},
		{
			"checkout.updated", `{"id":"c","status":"failed"}`,
			gateway.Event{Kind: gateway.CheckoutEnded, Payment: gateway.Payment{CheckoutID: "c"}},
		},
		{
			"subscription.revoked", `{"id":"s"}`,
			gateway.Event{Kind: gateway.SubscriptionEnded, Subscription: gateway.Subscription{ID: "s", State: gateway.SubscriptionOver}},
		},
	}
	for _, test := range tests {
		if got, err := interpret(test.eventType, []byte(test.data)); err != nil || got != test.want {
			t.Errorf("%s %s: got %+v, %v", test.eventType, test.data, got, err)
		}
	}
}
