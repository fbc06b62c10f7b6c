package stripe

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"

	"dayloom/internal/gateway"
)

const (
	mockProgram = "../../../bin/tools/stripe-mock"
	mockToken   = "sk_test_123"
)

// startMock runs Stripe's own test server, which checks each request against their OpenAPI file and keeps no state.
func startMock(t *testing.T) *url.URL {
	t.Helper()
	if _, err := os.Stat(mockProgram); err != nil {
		const reason = "stripe-mock is not built: run make stripe-mock"
		if os.Getenv("DAYLOOM_TEST_STRICT") == "1" {
			t.Fatal(reason)
		}
		t.Skip(reason)
	}
	command := exec.CommandContext(t.Context(), mockProgram, "-http-addr", "127.0.0.1:0")
	output, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Wait() }) // The end of the test's context has killed it.
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if _, address, found := strings.Cut(lines.Text(), "HTTP at address: "); found {
			go func() { _, _ = io.Copy(io.Discard, output) }()
			return &url.URL{Scheme: "http", Host: address}
		}
	}
	t.Fatal("stripe-mock ended without listening")
	return nil
}

// verdicts are what the mock answered. The client forgives some refusals, so its errors would not show them all.
type verdicts struct {
	mu       sync.Mutex
	accepted map[string]bool
	refused  []string
}

func (v *verdicts) record(response *http.Response) error {
	body, err := io.ReadAll(response.Body)
	response.Body = io.NopCloser(bytes.NewReader(body))
	v.mu.Lock()
	defer v.mu.Unlock()
	call := response.Request.Method + " " + response.Request.URL.Path
	if response.StatusCode == http.StatusOK {
		v.accepted[call] = true
	} else {
		v.refused = append(v.refused, call+": "+string(body))
	}
	return err
}

func TestStripesOwnMockAcceptsEveryRequest(t *testing.T) {
	t.Parallel()
	seen := &verdicts{accepted: map[string]bool{}}
	proxy := httputil.NewSingleHostReverseProxy(startMock(t))
	proxy.ModifyResponse = seen.record
	server := httptest.NewServer(proxy)
	defer server.Close()
	client := New(gateway.Config{Token: mockToken, BaseURL: server.URL})

	makeEveryCall(t, client)
	if len(seen.refused) > 0 {
		t.Errorf("refused:\n%s", strings.Join(seen.refused, "\n"))
	}
	want := []string{
		"DELETE /v1/subscriptions/sub_1",
		"GET /v1/billing_portal/configurations", "GET /v1/checkout/sessions/cs_1", "GET /v1/invoice_payments",
		"GET /v1/invoices", "GET /v1/invoices/in_1", "GET /v1/refunds", "GET /v1/subscriptions/sub_1",
		"POST /v1/billing_portal/configurations", "POST /v1/billing_portal/sessions", "POST /v1/checkout/sessions",
		"POST /v1/checkout/sessions/cs_1/expire", "POST /v1/prices", "POST /v1/products", "POST /v1/products/prod_1",
		"POST /v1/refunds", "POST /v1/subscriptions/sub_1",
	}
	if got := slices.Sorted(maps.Keys(seen.accepted)); !slices.Equal(got, want) {
		t.Errorf("accepted %q, want %q", got, want)
	}

	wrong := gateway.Product{ID: uuid.New(), Name: "Gold", Price: 3000, Currency: "usd", Interval: "fortnight"}
	if _, err := client.SyncProduct(t.Context(), wrong); err == nil {
		t.Error("the mock accepted an interval that Stripe does not have, so it checks nothing")
	}
}

func makeEveryCall(t *testing.T, client *Client) {
	ctx := t.Context()
	var errs []error
	keep := func(_ any, err error) { errs = append(errs, err) }
	for _, interval := range []gateway.Interval{gateway.OneTime, gateway.Monthly, gateway.Yearly} {
		product := gateway.Product{ID: uuid.New(), Name: "요가", Description: "Mats", Price: 3100, Currency: "USD", Interval: interval}
		keep(client.SyncProduct(ctx, product))
		product.Ref.ProductID, product.Description = "prod_1", ""
		keep(client.SyncProduct(ctx, product))
		for _, amount := range []int64{3100, 0} {
			keep(client.StartCheckout(ctx, gateway.CheckoutRequest{
				OrderID: uuid.New(), Email: "ana@example.com", Product: product, Amount: amount, Currency: "usd",
				SuccessURL: "https://club.example/thanks", CancelURL: "https://club.example/back",
			}))
		}
	}
	keep(client.Checkout(ctx, "cs_1"))
	keep(client.CloseCheckout(ctx, "cs_1"))
	keep(client.Refund(ctx, gateway.RefundRequest{ID: uuid.New(), PaymentID: "pi_1", Amount: 500, Currency: "usd"}))
	_, _ = client.intentOf(ctx, "in_1") // The mock's invoice has no payment, so only the request counts.
	keep(client.ResolvePaymentID(ctx, "pi_1"))
	keep(client.Subscription(ctx, "sub_1"))
	keep(client.Renewals(ctx, gateway.Subscription{ID: "sub_1"}))
	keep(client.SetCancelAtPeriodEnd(ctx, "sub_1", true))
	keep(nil, client.Reprice(ctx, "sub_1", gateway.Product{
		Price: 500, Currency: "eur", Interval: gateway.Monthly, Ref: gateway.ProductRef{ProductID: "prod_1"},
	}))
	keep(nil, client.EndSubscription(ctx, "sub_1"))
	portal := gateway.PortalRequest{CustomerID: "cus_1", ReturnURL: "https://club.example/me"}
	keep(client.PortalURL(ctx, portal))
	keep(client.ownPortalConfiguration(ctx))
	keep(client.openPortal(ctx, portal, "bpc_1"))
	if err := errors.Join(errs...); err != nil {
		t.Error(err)
	}
}
