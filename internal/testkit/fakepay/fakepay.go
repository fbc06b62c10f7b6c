// Package fakepay stands in for Polar and Stripe on loopback, behind one test API:
//
//	fakepay.Each(t, func(t *testing.T, pay *fakepay.Server) {
//		// Point the code under test at pay.Config(), and have it start a checkout.
//		pay.Pay(fakepay.CheckoutID(checkoutURL))
//		for _, webhook := range pay.TakeWebhooks() {
//			webhook.Post(app.URL + "/webhooks/" + string(pay.Provider) + "/club")
//		}
//	})
//
// The fakes check what the services are documented to check: the token, the version, required fields, smallest
// amounts and idempotency keys. They share no code with our clients. Amounts are in the provider's units, and a
// purchase is named by its checkout's id. A method that is misused fails the test.
package fakepay

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"
	"time"

	"dayloom/internal/gateway"
)

// Provider is a service's name, as in a club's payment settings.
type Provider string

const (
	Polar  Provider = "polar"
	Stripe Provider = "stripe"
)

// The made-up credentials that every fake expects.
const (
	Token         = "fakepay_access_token"
	WebhookSecret = "whsec_AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=" //nolint:gosec // The bytes 0 to 31.
)

// Server is one account at one provider. It is safe for concurrent use.
type Server struct {
	Provider Provider
	URL      string // the origin of the API and of the hosted pages
	BaseURL  string // for DAYLOOM_POLAR_BASE_URL or DAYLOOM_STRIPE_BASE_URL

	t       testing.TB
	service service

	mu sync.Mutex // guards the rest, and is held while a route runs
	books
	now        func() time.Time
	queue      []Webhook
	webhookURL string
	calls      []string

	isDown, throttleNext, loseRefundReply bool
	usesOldSigningKey, refusesLookUps     bool
	includedTaxPercent                    int64
	isUnsettled, usesOldEndpoint          bool
	currency                              string
}

// service is what differs between the providers. Its methods run with the lock held.
type service interface {
	// serve answers a call to the API.
	serve(r *http.Request) reply
	failure(status int, code, message string) reply
	newID(kind string) string
	sign(webhookID string, body []byte, at time.Time) http.Header

	announcePayment(*payment)
	announceExpiry(*checkout)
	announceRefund(*refund)
	announceSubscription(*subscription)
}

// Start runs a fake until the test ends.
func Start(t testing.TB, provider Provider) *Server {
	t.Helper()
	s := &Server{Provider: provider, t: t, now: time.Now, currency: "usd"}
	mux := http.NewServeMux()
	mux.HandleFunc("/v1/", s.serveAPI)
	mux.HandleFunc("GET /pay/{id}", s.showCheckout)
	mux.HandleFunc("POST /pay/{id}", s.submitCheckout)
	mux.HandleFunc("GET /portal/{customer}", showPortal)
	server := httptest.NewUnstartedServer(mux)
	s.URL = "http://" + server.Listener.Addr().String()
	switch provider {
	case Polar:
		s.service, s.BaseURL = newPolar(s), s.URL+"/v1"
	case Stripe:
		s.service, s.BaseURL = newStripe(s), s.URL
	default:
		t.Fatalf("fakepay: no provider %q", provider)
	}
	server.Start()
	t.Cleanup(server.Close)
	return s
}

// Each runs test once for each provider, as subtests.
func Each(t *testing.T, test func(*testing.T, *Server)) {
	t.Helper()
	for _, provider := range []Provider{Polar, Stripe} {
		t.Run(string(provider), func(t *testing.T) { test(t, Start(t, provider)) })
	}
}

// Config reaches this fake.
func (s *Server) Config() gateway.Config {
	return gateway.Config{Token: Token, WebhookSecret: WebhookSecret, BaseURL: s.BaseURL}
}

// SetClock replaces the real clock, which dates periods, events and signatures.
func (s *Server) SetClock(now func() time.Time) { s.locked(func() { s.now = now }) }

// SetDown makes the API answer 503, or stop doing so.
func (s *Server) SetDown(down bool) { s.locked(func() { s.isDown = down }) }

// RefuseLookUps answers every GET with 405 from now on.
func (s *Server) RefuseLookUps() { s.locked(func() { s.refusesLookUps = true }) }

// ThrottleOnce answers the next call with 429 and a Retry-After of zero.
func (s *Server) ThrottleOnce() { s.locked(func() { s.throttleNext = true }) }

// TimeOutAfterRefund applies the next refund and then answers 504, so that the test need not wait.
func (s *Server) TimeOutAfterRefund() { s.locked(func() { s.loseRefundReply = true }) }

// IncludeTax makes Polar find this much tax inside later payments. Stripe is unaffected.
func (s *Server) IncludeTax(percent int64) { s.locked(func() { s.includedTaxPercent = percent }) }

// UseOldSigningKey makes Polar sign as it does with a secret from before 8 September 2026.
func (s *Server) UseOldSigningKey() { s.locked(func() { s.usesOldSigningKey = true }) }

// SetCurrency changes the default currency of the organization at Polar, which starts as usd. Stripe is unaffected.
func (s *Server) SetCurrency(code string) { s.locked(func() { s.currency = code }) }

// SetUnsettled makes Polar refuse refunds as it does until a charge has settled, or stop doing so.
func (s *Server) SetUnsettled(unsettled bool) { s.locked(func() { s.isUnsettled = unsettled }) }

// UseOldEndpoint gives Stripe's webhooks the shape that they have on API versions before 2025-03-31.
func (s *Server) UseOldEndpoint() { s.locked(func() { s.usesOldEndpoint = true }) }

func (s *Server) locked(do func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do()
}

// object is JSON as the provider writes it. It is loose so that it cannot share a mistake with a client's structs.
type object map[string]any

type reply struct {
	status int
	body   object
}

func ok(body object) reply { return reply{http.StatusOK, body} }

// router picks the route for a request, and hands back its reply instead of writing it.
type router struct {
	mux    *http.ServeMux
	answer reply // safe to share, as routes run one at a time
}

func newRouter(routes map[string]func(*http.Request) reply) *router {
	rt := &router{mux: http.NewServeMux()}
	for pattern, route := range routes {
		rt.mux.HandleFunc(pattern, func(_ http.ResponseWriter, r *http.Request) { rt.answer = route(r) })
	}
	return rt
}

func (rt *router) route(r *http.Request, notFound reply) reply {
	rt.answer = notFound
	rt.mux.ServeHTTP(httptest.NewRecorder(), r)
	return rt.answer
}

func (s *Server) serveAPI(w http.ResponseWriter, r *http.Request) {
	var answer reply
	s.locked(func() { answer = s.answer(r) })
	s.postQueued()
	if answer.status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "0")
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(answer.status)
	_ = json.NewEncoder(w).Encode(answer.body) // The client may have gone.
}

func (s *Server) answer(r *http.Request) reply {
	s.calls = append(s.calls, r.Method+" "+r.URL.Path)
	switch token := r.Header.Get("Authorization"); {
	case s.isDown:
		return s.service.failure(http.StatusServiceUnavailable, "unavailable", "The service is down.")
	case s.throttleNext:
		s.throttleNext = false
		return s.service.failure(http.StatusTooManyRequests, "rate_limit", "Too many requests.")
	case token != "Bearer "+Token:
		return s.service.failure(http.StatusUnauthorized, "invalid_token", "Invalid token: "+token)
	case s.refusesLookUps && r.Method == http.MethodGet:
		return s.service.failure(http.StatusMethodNotAllowed, "", "Method Not Allowed")
	}
	refundsBefore := len(s.refunds)
	answer := s.service.serve(r)
	if s.loseRefundReply && len(s.refunds) > refundsBefore {
		s.loseRefundReply = false
		return s.service.failure(http.StatusGatewayTimeout, "timeout", "The request timed out.")
	}
	return answer
}

// with is o and more.
func (o object) with(more object) object {
	joined := maps.Clone(o)
	maps.Copy(joined, more)
	return joined
}
