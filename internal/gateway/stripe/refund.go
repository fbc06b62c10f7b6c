package stripe

import (
	"context"
	"errors"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"dayloom/internal/gateway"
)

const (
	invoicePrefix = "in_"
	sessionPrefix = "cs_"
)

func (c *Client) Refund(ctx context.Context, request gateway.RefundRequest) (gateway.Refund, error) {
	amount, err := gateway.ToWire(request.Amount, request.Currency)
	if err != nil {
		return gateway.Refund{}, err
	}
	intentID, err := c.intentOf(ctx, request.PaymentID)
	if err != nil {
		return gateway.Refund{}, err
	}
	if !request.IsFresh { // Stripe forgets an idempotency key after a day, and a job may retry for longer.
		for earlier, err := range c.api.V1Refunds.List(ctx, &sdk.RefundListParams{PaymentIntent: &intentID}).All(ctx) {
			if err != nil {
				if err = c.failure(err); errors.Is(err, gateway.ErrNotFound) {
					break
				}
				return gateway.Refund{}, err
			}
			if earlier.Metadata[gateway.RefundKey] == request.ID.String() {
				return refundResult(earlier)
			}
		}
	}
	params := &sdk.RefundCreateParams{
		PaymentIntent: &intentID, Amount: &amount, Metadata: map[string]string{gateway.RefundKey: request.ID.String()},
	}
	params.SetIdempotencyKey("refund-" + request.ID.String())
	refund, err := c.api.V1Refunds.Create(ctx, params)
	if err == nil {
		return refundResult(refund)
	}
	if err = c.failure(err); gateway.HasCode(err, string(sdk.ErrorCodeChargeAlreadyRefunded)) {
		err = &gateway.Error{Kind: gateway.ErrNothingToRefund, Reason: "the payment is refunded"}
	}
	return gateway.Refund{}, err
}

func refundHasFailed(refund *sdk.Refund) bool {
	return refund.Status == sdk.RefundStatusFailed || refund.Status == sdk.RefundStatusCanceled
}

func refundResult(refund *sdk.Refund) (gateway.Refund, error) {
	if refundHasFailed(refund) {
		return gateway.Refund{}, gateway.Refused("the refund has the status " + string(refund.Status))
	}
	return gateway.Refund{ID: refund.ID, IsPending: refund.Status != sdk.RefundStatusSucceeded}, nil
}

// intentOf finds the payment intent behind a payment id, since only that can be refunded.
func (c *Client) intentOf(ctx context.Context, paymentID string) (string, error) {
	if strings.HasPrefix(paymentID, invoicePrefix) {
		invoice, err := c.api.V1Invoices.Retrieve(ctx, paymentID, &sdk.InvoiceRetrieveParams{Expand: []*string{new("payments")}})
		if err != nil {
			return "", c.failure(err)
		}
		for _, attempt := range orZero(invoice.Payments).Data {
			intent := orZero(orZero(attempt).Payment).PaymentIntent
			if intent != nil && attempt.Status != "open" && attempt.Status != "canceled" {
				return intent.ID, nil
			}
		}
	} else if !strings.HasPrefix(paymentID, sessionPrefix) {
		return paymentID, nil
	}
	return "", &gateway.Error{Kind: gateway.ErrNothingToRefund, Reason: "Stripe took no money for this"}
}

// ResolvePaymentID finds the invoice that a payment intent paid.
func (c *Client) ResolvePaymentID(ctx context.Context, id string) (string, error) {
	payments := c.api.V1InvoicePayments.List(ctx, &sdk.InvoicePaymentListParams{
		Payment: &sdk.InvoicePaymentListPaymentParams{Type: new("payment_intent"), PaymentIntent: &id},
	})
	if err := payments.Err(); err != nil {
		if err = c.failure(err); !errors.Is(err, gateway.ErrNotFound) {
			return "", err
		}
		return id, nil
	}
	for _, payment := range payments.Data() {
		if invoice := orZero(payment).Invoice; invoice != nil {
			return invoice.ID, nil
		}
	}
	return id, nil
}
