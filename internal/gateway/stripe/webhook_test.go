package stripe

import (
	"net/http"
	"testing"
	"time"

	"github.com/stripe/stripe-go/v85/webhook"

	"dayloom/internal/gateway"
)

func TestSparseEventsSignedByStripesLibrary(t *testing.T) {
	now := time.Unix(1800000000, 0)
	tests := []struct {
		eventType, object string
		kind              gateway.EventKind
		payment           gateway.Payment
	}{
		{
			"checkout.session.async_payment_succeeded",
			`{"id":"cs_1","payment_status":"paid","payment_intent":"pi_1","amount_total":500,"currency":"usd"}`,
			gateway.Paid,
			gateway.Payment{ID: "pi_1", CheckoutID: "cs_1", Amount: 500, Currency: "usd"},
		},
		{"checkout.session.completed", `{"id":"cs_1","payment_status":"unpaid"}`, gateway.Ignored, gateway.Payment{}},
		{"checkout.session.async_payment_failed", `{"id":"cs_1"}`, gateway.CheckoutEnded, gateway.Payment{CheckoutID: "cs_1"}},
		{"invoice.paid", `{"id":"in_1","billing_reason":"manual"}`, gateway.Ignored, gateway.Payment{}},
		{
			"invoice.paid", `{"id":"in_1","billing_reason":"subscription_cycle","amount_paid":700,"lines":{"data":[null]}}`,
			gateway.Paid,
			gateway.Payment{ID: "in_1", Amount: 700, IsRenewal: true},
		},
	}
	for _, test := range tests {
		body := []byte(`{"id":"evt_1","type":"` + test.eventType + `","data":{"object":` + test.object + `}}`)
		signed := webhook.GenerateTestSignedPayload(&webhook.UnsignedPayload{Payload: body, Secret: "whsec_x", Timestamp: now})
		got, err := New(gateway.Config{WebhookSecret: "whsec_x"}).ParseWebhook(http.Header{"Stripe-Signature": {signed.Header}}, body, now)
		if err != nil || got.Kind != test.kind || got.Payment != test.payment || !got.At.Equal(now) {
			t.Errorf("%s %s: got %+v, %v", test.eventType, test.object, got, err)
		}
	}
}
