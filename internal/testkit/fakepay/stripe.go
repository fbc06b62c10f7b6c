package fakepay

import (
	"cmp"
	"crypto/rand"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const (
	stripeVersion     = "2026-05-27.dahlia"
	oldStripeVersion  = "2024-06-20"
	idempotencyMemory = 24 * time.Hour
)

var stripeMinimums = map[string]int64{"usd": 50, "eur": 50, "gbp": 30, "aud": 50, "jpy": 50}

type stripe struct {
	*Server
	router               *router
	prices               map[string]price
	answered             map[string]answered // by idempotency key
	portalConfigurations []object
}

type answered struct {
	request string
	reply   reply
	at      time.Time
}

func newStripe(server *Server) *stripe {
	s := &stripe{Server: server, prices: map[string]price{}, answered: map[string]answered{}}
	s.router = newRouter(map[string]func(*http.Request) reply{
		"POST /v1/products":                      s.createProduct,
		"POST /v1/products/{id}":                 s.updateProduct,
		"POST /v1/prices":                        s.createPrice,
		"POST /v1/checkout/sessions":             s.createSession,
		"GET /v1/checkout/sessions/{id}":         s.getSession,
		"POST /v1/checkout/sessions/{id}/expire": s.expireSession,
		"GET /v1/refunds":                        s.listRefunds,
		"POST /v1/refunds":                       s.createRefund,
		"GET /v1/invoices":                       s.listInvoices,
		"GET /v1/invoices/{id}":                  s.getInvoice,
		"GET /v1/invoice_payments":               s.listInvoicePayments,
		"GET /v1/subscriptions/{id}":             s.getSubscription,
		"POST /v1/subscriptions/{id}":            s.updateSubscription,
		"DELETE /v1/subscriptions/{id}":          s.endSubscription,
		"POST /v1/billing_portal/sessions":       s.createPortal,
		"GET /v1/billing_portal/configurations":  s.listPortalConfigurations,
		"POST /v1/billing_portal/configurations": s.createPortalConfiguration,
	})
	return s
}

func (s *stripe) serve(r *http.Request) reply {
	if r.ParseForm() != nil || !strings.HasSuffix(r.Header.Get("Stripe-Version"), ".dahlia") {
		return s.invalid("Bad form or API version.")
	}
	key, request := r.Header.Get("Idempotency-Key"), r.URL.Path+"?"+r.Form.Encode()
	if earlier, isKnown := s.answered[key]; isKnown && s.now().Sub(earlier.at) < idempotencyMemory {
		if earlier.request != request {
			return s.failure(http.StatusBadRequest, "idempotency_key_in_use", "This key was used with other parameters.")
		}
		return earlier.reply
	}
	answer := s.router.route(r, s.failure(http.StatusNotFound, "", "Unrecognized request URL."))
	if key != "" && r.Method == http.MethodPost && answer.status == http.StatusOK {
		s.answered[key] = answered{request, answer, s.now()}
	}
	return answer
}

func (s *stripe) newID(kind string) string { return kind + "_" + rand.Text() }

func (s *stripe) failure(status int, code, message string) reply {
	return reply{status, object{"error": object{"type": "invalid_request_error", "code": code, "message": message}}}
}

func (s *stripe) invalid(message string) reply {
	return s.failure(http.StatusBadRequest, "parameter_invalid", message)
}

func (s *stripe) missing() reply {
	return s.failure(http.StatusNotFound, "resource_missing", "No such object.")
}

func stripeList(items ...object) object {
	return object{"object": "list", "has_more": false, "data": append([]object{}, items...)}
}

// nested is the form name of a field inside parent, which may be empty: "a[b]" and "c" give "a[b][c]".
func nested(parent, field string) string {
	if parent == "" {
		return field
	}
	return parent + "[" + field + "]"
}

func formMetadata(r *http.Request, parent string) metadata {
	found := metadata{}
	for name, values := range r.Form {
		if key, isInside := strings.CutPrefix(name, nested(parent, "metadata")+"["); isInside {
			found[strings.TrimSuffix(key, "]")] = values[0]
		}
	}
	return found
}

func (s *stripe) formPrice(r *http.Request, parent string) (price, bool) {
	amount, err := strconv.ParseInt(r.Form.Get(nested(parent, "unit_amount")), 10, 64)
	p := price{
		id: s.newID("price"), amount: amount, currency: r.Form.Get(nested(parent, "currency")),
		interval: r.Form.Get(nested(nested(parent, "recurring"), "interval")),
	}
	return p, err == nil && amount >= 0 && len(p.currency) == 3
}

func expands(r *http.Request, field string) bool {
	for name, values := range r.Form {
		if strings.HasPrefix(name, "expand[") && values[0] == field {
			return true
		}
	}
	return false
}

func (s *stripe) createProduct(r *http.Request) reply {
	id := cmp.Or(r.Form.Get("id"), s.newID("prod"))
	listPrice, isValid := s.formPrice(r, "default_price_data")
	switch {
	case r.Form.Get("name") == "" || !isValid || r.Form.Has("description") && r.Form.Get("description") == "":
		return s.invalid("A name and a price are required, and a description cannot be empty.")
	case s.product(id) != nil:
		return s.failure(http.StatusBadRequest, "resource_already_exists", "Product already exists.")
	}
	created := &product{id: id, name: r.Form.Get("name"), price: listPrice, isArchived: r.Form.Get("active") == "false"}
	s.products = append(s.products, created)
	return ok(productJSON(r, created))
}

func (s *stripe) updateProduct(r *http.Request) reply {
	found := s.product(r.PathValue("id"))
	if found == nil {
		return s.missing()
	}
	if r.Form.Has("default_price") {
		listPrice, exists := s.prices[r.Form.Get("default_price")]
		if !exists {
			return s.invalid("No such price.")
		}
		found.price = listPrice
	}
	if r.Form.Has("active") {
		found.isArchived = r.Form.Get("active") == "false"
	}
	found.name = cmp.Or(r.Form.Get("name"), found.name)
	return ok(productJSON(r, found))
}

func (s *stripe) createPrice(r *http.Request) reply {
	created, isValid := s.formPrice(r, "")
	if !isValid || s.product(r.Form.Get("product")) == nil {
		return s.invalid("A product, a currency and an amount are required.")
	}
	s.prices[created.id] = created
	return ok(priceJSON(created))
}

func productJSON(r *http.Request, p *product) object {
	body := object{"id": p.id, "object": "product", "name": p.name, "active": !p.isArchived, "default_price": p.price.id}
	if expands(r, "default_price") {
		body["default_price"] = priceJSON(p.price)
	}
	return body
}

func priceJSON(p price) object {
	body := object{"id": p.id, "object": "price", "unit_amount": p.amount, "currency": p.currency}
	if p.interval != "" {
		body["recurring"] = object{"interval": p.interval}
	}
	return body
}
