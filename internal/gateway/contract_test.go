package gateway_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/span"
	"dayloom/internal/testkit/fakepay"
)

func TestProductsSyncOnce(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		product := gateway.Product{ID: uuid.New(), Name: "요가", Price: 9000, Currency: "KRW", Interval: gateway.Yearly}
		s.fake.SetCurrency("krw")
		sync := func() gateway.ProductRef {
			ref, err := s.SyncProduct(t.Context(), product)
			wantError(t, err, nil)
			return ref
		}
		first := sync()
		want(t, sync().ProductID, first.ProductID) // as if the first answer had been lost

		product.Ref, product.Name, product.Price = first, strings.Repeat("é", 200), 12000
		if changed := sync(); changed.PriceID == first.PriceID || changed.PriceID == "" {
			t.Errorf("the price is %q, and was %q", changed.PriceID, first.PriceID)
		}
		product.Archived = true
		sync()
		synced := s.fake.Product(first.ProductID)
		want(t, synced, fakepay.Product{Name: synced.Name, Price: 12000, Interval: "year", IsArchived: true})
		want(t, strings.HasPrefix(synced.Name, "ééé"), true)
		want(t, s.fake.Totals().Products, 1)
	})
}

func TestPaymentIsTheSameByWebhookAndByAsking(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		for _, amount := range []int64{3000, 0} {
			request := order(amount, gateway.OneTime)
			id := s.start(request).ID
			unpaid := gateway.Payment{OrderID: request.OrderID, CheckoutID: id}
			want(t, s.lookUp(id), gateway.Checkout{State: gateway.CheckoutOpen, Payment: unpaid})

			s.fake.Pay(id)
			paid := s.lastEvent(gateway.Paid).Payment
			want(t, paid, gateway.Payment{
				ID: paid.ID, CustomerID: paid.CustomerID, OrderID: request.OrderID, CheckoutID: id, Amount: amount, Currency: "usd",
			})
			want(t, s.lookUp(id), gateway.Checkout{State: gateway.CheckoutPaid, Payment: paid})
		}
		want(t, s.fake.Totals().Charged, 3000)
	})
}

func TestStaleProductAndOddAddressBlockNoSale(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		request := order(3000, gateway.OneTime)
		request.Product.Ref.ProductID, request.Email = "of-another-account", "ana@club.invalid"
		want(t, s.buy(request).Amount, 3000)
	})
}

func TestAmountsAreConverted(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		for currency, onWire := range map[string]int64{"krw": 5000, "isk": 500000, "mga": 50} {
			request, before := order(5000, gateway.OneTime), s.fake.Totals().Charged
			request.Currency, request.Product.Currency, request.Product.Price = currency, currency, 5000
			s.fake.SetCurrency(currency)
			want(t, s.buy(request).Amount, 5000)
			want(t, s.fake.Totals().Charged-before, onWire)
		}
		s.fake.SetCurrency("usd")
		for currency, amount := range map[string]int64{"mga": 5050, "usd": s.MinimumAmount("USD") - 1} {
			request := order(amount, gateway.OneTime)
			request.Currency = currency
			_, err := s.StartCheckout(t.Context(), request)
			wantError(t, err, gateway.ErrRefused)
		}
		s.start(order(s.MinimumAmount("usd"), gateway.OneTime))
	})
}

func TestPolarsMinimumsAreTheSmallestPricesThatSell(t *testing.T) {
	t.Parallel()
	fake := fakepay.Start(t, fakepay.Polar)
	provider := connect(fakepay.Polar, fake.Config())
	for currency, least := range map[string]int64{"sek": 500, "nok": 500, "dkk": 320, "czk": 1500, "eur": 50, "byn": 50} {
		want(t, provider.MinimumAmount(currency), least)
		fake.SetCurrency(currency)
		for price, wanted := range map[int64]error{least: nil, least - 1: gateway.ErrRefused} {
			_, err := provider.SyncProduct(t.Context(), gateway.Product{ID: uuid.New(), Name: "Drop-in", Price: price, Currency: currency})
			wantError(t, err, wanted)
		}
	}
}

func TestCheckoutEnds(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		request := order(0, gateway.OneTime)
		id := s.start(request).ID
		s.fake.Expire(id)
		want(t, s.lastEvent(gateway.CheckoutEnded).Payment, gateway.Payment{OrderID: request.OrderID, CheckoutID: id})
		want(t, s.lookUp(id).State, gateway.CheckoutClosed)

		id = s.start(order(3000, gateway.OneTime)).ID
		for range 2 {
			closed, err := s.CloseCheckout(t.Context(), id)
			wantError(t, err, nil)
			want(t, closed, s.fake.Provider == fakepay.Stripe)
		}
		want(t, s.fake.TryPay(id), s.fake.Provider == fakepay.Polar)

		closed, err := s.CloseCheckout(t.Context(), s.buy(order(3000, gateway.OneTime)).CheckoutID)
		wantError(t, err, nil)
		want(t, closed, false)

		_, err = s.Checkout(t.Context(), "unknown")
		wantError(t, err, gateway.ErrNotFound)
	})
}

func TestRefundHappensOnce(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		payment := s.buy(order(3000, gateway.OneTime))
		part := refundOf(payment, 1000)
		part.IsFresh = true
		s.fake.TimeOutAfterRefund()
		wantError(t, s.refund(part), gateway.ErrUnavailable)
		wantError(t, s.refund(part), nil)
		refunded := s.lastEvent(gateway.Refunded).Payment
		want(t, refunded.ID, payment.ID)
		want(t, refunded.Refunded, 1000)

		s.fake.SetClock(func() time.Time { return now.AddDate(0, 0, 3) })
		part.IsFresh = false
		wantError(t, s.refund(part), nil)
		want(t, s.fake.Totals().Refunds, 1)

		if s.fake.Provider == fakepay.Stripe {
			wantError(t, s.refund(refundOf(payment, 2001)), gateway.ErrRefused)
		}
		s.fake.RefundAtProvider(payment.CheckoutID, 2000)
		want(t, s.lookUp(payment.CheckoutID).Payment.Refunded, 3000)
		wantError(t, s.refund(refundOf(payment, 1)), gateway.ErrNothingToRefund)
		wantError(t, s.refund(refundOf(s.buy(order(0, gateway.OneTime)), 1)), gateway.ErrNothingToRefund)
	})
}

func TestARefundThatMayRepeatIsNotSentUnchecked(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		part := refundOf(s.buy(order(3000, gateway.OneTime)), 1000)
		part.IsFresh = true
		s.fake.RefuseLookUps()
		s.fake.TimeOutAfterRefund()
		wantError(t, s.refund(part), gateway.ErrUnavailable)
		part.MayRepeat = true
		_ = s.refund(part) // Stripe knows it by its key, and Polar's is refused.
		want(t, s.fake.Totals().Refunds, 1)
	})
}

func TestRefundsOfAPriceWithTaxAddUp(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		s.fake.IncludeTax(21)
		payment := s.buy(order(1000, gateway.OneTime))
		want(t, payment.Amount, 1000)
		var asked, reported int64
		for _, amount := range []int64{333, 333, 1, 333} {
			wantError(t, s.refund(refundOf(payment, amount)), nil)
			asked += amount
			if reported = s.lastEvent(gateway.Refunded).Payment.Refunded; reported > asked || reported < asked-3 {
				t.Errorf("asked for %d, and %d is reported", asked, reported)
			}
		}
		want(t, reported, 1000)
		want(t, s.fake.Totals().Refunded, s.fake.Totals().Charged)
	})
}

func TestFailedRefundIsReported(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		payment := s.buy(order(3000, gateway.OneTime))
		request := refundOf(payment, 3000)
		wantError(t, s.refund(request), nil)
		s.fake.FailRefund(payment.CheckoutID)
		event := s.lastEvent(gateway.RefundFailed)
		want(t, event.RefundID, request.ID)
		want(t, event.Payment.ID, payment.ID)
		wantError(t, s.refund(request), gateway.ErrRefused)
	})
}

func TestSubscriptionRenewsAndRenewalIsRefunded(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		request := order(4000, gateway.Monthly)
		started := s.start(request)
		id := started.ID
		s.fake.Pay(id)
		first := s.lastEvent(gateway.Paid).Payment
		want(t, first.ID, s.lookUp(id).Payment.ID)
		want(t, first.Period, span.Span{Start: now, End: now.AddDate(0, 1, 0)})
		want(t, first.IsRenewal, false)

		s.fake.Renew(id)
		renewal := s.lastEvent(gateway.Paid).Payment
		want(t, renewal, gateway.Payment{
			ID: renewal.ID, OrderID: request.OrderID, CustomerID: first.CustomerID, Amount: 4000, Currency: "usd",
			SubscriptionID: first.SubscriptionID, IsRenewal: true, ProductID: started.Product.ProductID,
			Period: span.Span{Start: first.Period.End, End: now.AddDate(0, 2, 0)},
		})

		wantError(t, s.refund(refundOf(renewal, 4000)), nil)
		refundedID, err := s.ResolvePaymentID(t.Context(), s.lastEvent(gateway.Refunded).Payment.ID)
		wantError(t, err, nil)
		want(t, refundedID, renewal.ID)

		portal, err := s.PortalURL(t.Context(), gateway.PortalRequest{CustomerID: first.CustomerID, UserID: request.UserID})
		wantError(t, err, nil)
		want(t, s.fake.PortalOwner(portal), request.Email)
	})
}

func TestSubscriptionIsCancelled(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		payment := s.buy(order(4000, gateway.Yearly))
		id := payment.SubscriptionID
		for _, cancel := range []bool{true, true, false} {
			subscription, err := s.SetCancelAtPeriodEnd(t.Context(), id, cancel)
			wantError(t, err, nil)
			want(t, subscription.CancelAtPeriodEnd, cancel)
			want(t, subscription.State, gateway.SubscriptionActive)
		}
		s.fake.CancelInPortal(payment.CheckoutID)
		current, err := s.Subscription(t.Context(), id)
		wantError(t, err, nil)
		want(t, s.lastEvent(gateway.SubscriptionChanged).Subscription, current)
		want(t, current.OrderID, payment.OrderID)
		want(t, current.Period.End, now.AddDate(1, 0, 0))

		wantError(t, s.EndSubscription(t.Context(), id), nil)
		wantError(t, s.EndSubscription(t.Context(), id), nil)
		want(t, s.lastEvent(gateway.SubscriptionEnded).Subscription.ID, id)
		_, err = s.SetCancelAtPeriodEnd(t.Context(), id, false)
		wantError(t, err, gateway.ErrRefused)
		wantError(t, s.EndSubscription(t.Context(), "unknown"), gateway.ErrNotFound)
	})
}

func TestWebhooksAreVerified(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		s.fake.Expire(s.start(order(3000, gateway.OneTime)).ID)
		webhook := s.fake.TakeWebhooks()[0]
		parse := func(provider gateway.Provider, w fakepay.Webhook) error {
			_, err := provider.ParseWebhook(w.Header(), w.Body, now)
			return err
		}
		wantError(t, parse(s, webhook.Aged(300*time.Second)), nil)
		for _, bad := range []fakepay.Webhook{webhook.Tampered(), webhook.Aged(301 * time.Second), webhook.Aged(-301 * time.Second)} {
			wantError(t, parse(s, bad), gateway.ErrBadSignature)
		}
		for _, secret := range []string{"", "whsec_", "whsec_b3RoZXI="} {
			config := s.fake.Config()
			config.WebhookSecret = secret
			wantError(t, parse(connect(s.fake.Provider, config), webhook), gateway.ErrBadSignature)
		}
		_, err := s.ParseWebhook(http.Header{}, webhook.Body, now)
		wantError(t, err, gateway.ErrBadSignature)
		wantError(t, parse(s, webhook.Edited("{", "[")), gateway.ErrBadEvent)

		s.fake.UseOldSigningKey()
		unknown := webhook.Edited(webhook.Type, "novel.thing")
		event, err := s.ParseWebhook(unknown.Header(), unknown.Body, now)
		wantError(t, err, nil)
		want(t, event.Kind, gateway.Ignored)
	})
}

func TestFailuresAreToldApart(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		s.fake.ThrottleOnce()
		s.start(order(3000, gateway.OneTime))

		config := s.fake.Config()
		config.Token = "a-wrong-token"
		_, err := connect(s.fake.Provider, config).StartCheckout(t.Context(), order(3000, gateway.OneTime))
		wantError(t, err, gateway.ErrRefused)
		want(t, strings.Contains(fmt.Sprintf("%#v", err), config.Token), false)
		want(t, fault.As(gateway.Fault(err)).Code, "PAYMENT_REFUSED")

		s.fake.SetDown(true)
		_, err = s.StartCheckout(t.Context(), order(3000, gateway.OneTime))
		wantError(t, err, gateway.ErrUnavailable)
		want(t, fault.As(gateway.Fault(err)).Kind, fault.Unavailable)
		want(t, s.fake.Totals().Checkouts, 1)
	})
}

func TestHostedPagePaysAndPostsWebhooks(t *testing.T) {
	eachShop(t, func(t *testing.T, s shop) {
		var isPaid atomic.Bool
		app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			if event, _ := s.ParseWebhook(r.Header, body, now); event.Kind == gateway.Paid {
				isPaid.Store(true)
			}
			fmt.Fprint(w, "app")
		}))
		defer app.Close()
		s.fake.PostWebhooksTo(app.URL)
		request := order(3000, gateway.OneTime)
		request.SuccessURL = app.URL
		started := s.start(request)
		want(t, fakepay.CheckoutID(started.URL), started.ID)

		for _, step := range [][2]string{{http.MethodGet, `<button id="pay">`}, {http.MethodPost, "app"}} {
			visit, _ := http.NewRequestWithContext(t.Context(), step[0], started.URL, nil)
			response, err := http.DefaultClient.Do(visit)
			wantError(t, err, nil)
			page, _ := io.ReadAll(response.Body)
			response.Body.Close()
			want(t, strings.Contains(string(page), step[1]), true)
		}
		want(t, isPaid.Load(), true)
	})
}
