package gateway_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"dayloom/internal/gateway"
	"dayloom/internal/testkit/fakepay"
)

func TestOddRepliesMeanTryLater(t *testing.T) {
	throttled := func(seconds string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", seconds)
			w.WriteHeader(http.StatusTooManyRequests)
		}
	}
	answering := func(body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(body)) }
	}
	tests := map[string]struct {
		handler             http.Handler
		timeout, retryAfter time.Duration
	}{
		"long pause":     {handler: throttled("60"), retryAfter: time.Minute},
		"endless pauses": {handler: throttled("0")},
		"redirect":       {handler: http.RedirectHandler("/elsewhere", http.StatusFound)},
		"not JSON":       {handler: answering("<html>")},
		"too large":      {handler: answering(strings.Repeat(" ", 5<<20) + "{}")},
		"silence": {
			handler: http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }),
			timeout: 10 * time.Millisecond,
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server := httptest.NewServer(test.handler)
			defer server.Close()
			for _, provider := range []fakepay.Provider{fakepay.Polar, fakepay.Stripe} {
				config := gateway.Config{Token: "token", BaseURL: server.URL + "/v1/", Timeout: test.timeout}
				_, err := connect(provider, config).Checkout(t.Context(), "id")
				wantError(t, err, gateway.ErrUnavailable)
				failure, _ := errors.AsType[*gateway.Error](err)
				want(t, failure.RetryAfter, test.retryAfter)
			}
		})
	}
}
