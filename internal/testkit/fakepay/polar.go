package fakepay

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"
)

const polarVersion = "2026-10"

var polarMinimums = map[string]int64{
	"gbp": 40, "aud": 70, "jpy": 80, "krw": 800, "mxn": 900, "sek": 500, "nok": 500, "dkk": 320, "czk": 1500,
}

type polar struct {
	*Server
	router *router
}

func newPolar(s *Server) *polar {
	p := &polar{Server: s}
	p.router = newRouter(map[string]func(*http.Request) reply{
		"GET /v1/products/{$}":           p.listProducts,
		"POST /v1/products/{$}":          withBody(p.createProduct),
		"PATCH /v1/products/{id}":        withBody(p.updateProduct),
		"POST /v1/checkouts/{$}":         withBody(p.createCheckout),
		"GET /v1/checkouts/{id}":         p.getCheckout,
		"GET /v1/orders/{$}":             p.listOrders,
		"GET /v1/orders/{id}":            p.getOrder,
		"GET /v1/refunds/{$}":            p.listRefunds,
		"POST /v1/refunds/{$}":           withBody(p.createRefund),
		"GET /v1/subscriptions/{id}":     p.getSubscription,
		"PATCH /v1/subscriptions/{id}":   withBody(p.updateSubscription),
		"DELETE /v1/subscriptions/{id}":  p.endSubscription,
		"POST /v1/customer-sessions/{$}": withBody(p.createPortal),
	})
	return p
}

func (p *polar) serve(r *http.Request) reply {
	notFound := reply{http.StatusNotFound, object{"detail": "Not Found"}}
	if r.Header.Get("Polar-Version") != polarVersion {
		return notFound
	}
	return p.router.route(r, notFound)
}

func (p *polar) newID(string) string { return uuid.NewString() }

func (p *polar) failure(status int, code, message string) reply {
	return reply{status, object{"error": code, "detail": message}}
}

func (p *polar) missing() reply {
	return p.failure(http.StatusNotFound, "ResourceNotFound", "Not found")
}

func unprocessable(field, message string) reply {
	problem := object{"loc": []string{"body", field}, "msg": message, "type": "value_error"}
	return reply{http.StatusUnprocessableEntity, object{"error": "RequestValidationError", "detail": []object{problem}}}
}

func withBody[T any](route func(*http.Request, T) reply) func(*http.Request) reply {
	return func(r *http.Request) reply {
		var body T
		if r.Header.Get("Content-Type") != "application/json" || json.NewDecoder(r.Body).Decode(&body) != nil {
			return unprocessable("body", "Input should be valid JSON")
		}
		return route(r, body)
	}
}

// polarPage is one page of the items that match.
func polarPage[T any](r *http.Request, items []*T, matches func(*T) bool, render func(*T) object) reply {
	number := func(name string, fallback int) int {
		if n, err := strconv.Atoi(r.URL.Query().Get(name)); err == nil {
			return n
		}
		return fallback
	}
	limit, page := number("limit", 10), number("page", 1)
	if limit < 1 || limit > 100 || page < 1 {
		return unprocessable("limit", "Out of range")
	}
	all := []object{}
	for _, item := range items {
		if matches(item) {
			all = append(all, render(item))
		}
	}
	return ok(object{
		"items":      all[min((page-1)*limit, len(all)):min(page*limit, len(all))],
		"pagination": object{"total_count": len(all), "max_page": (len(all) + limit - 1) / limit},
	})
}

func (m metadata) fitsPolar() bool {
	for key, value := range m {
		if key == "" || len(key) > 40 || value == "" || len(value) > 500 {
			return false
		}
	}
	return len(m) <= 50
}

type polarPrice struct {
	Type     string `json:"amount_type"`
	Amount   *int64 `json:"price_amount"`
	Currency string `json:"price_currency"`
}

// onePrice reads a list that must hold one fixed price, free or large enough, in the organization's currency.
func (p *polar) onePrice(prices []polarPrice, interval string) (read price, problem string) {
	if len(prices) != 1 || prices[0].Type != "fixed" || prices[0].Amount == nil {
		return price{}, "There must be one fixed price"
	}
	amount, currency := *prices[0].Amount, prices[0].Currency
	switch {
	case slices.Contains([]string{"bhd", "kwd", "jod", "omr", "rub"}, currency):
		return price{}, "price_currency is not supported"
	case currency != p.currency:
		return price{}, "The organization's default presentment currency must be present in the prices."
	case amount != 0 && amount < cmp.Or(polarMinimums[currency], 50):
		return price{}, "The amount is below the minimum"
	}
	return price{p.newID(""), amount, currency, interval}, ""
}

type polarProduct struct {
	Name       *string      `json:"name"`
	Prices     []polarPrice `json:"prices"`
	Interval   string       `json:"recurring_interval"`
	Metadata   metadata     `json:"metadata"`
	IsArchived *bool        `json:"is_archived"`
}

func (p *polar) listProducts(r *http.Request) reply {
	return polarPage(r, p.products, func(item *product) bool {
		for name, values := range r.URL.Query() {
			key, isFilter := strings.CutPrefix(name, "metadata[")
			if isFilter && item.metadata[strings.TrimSuffix(key, "]")] != values[0] {
				return false
			}
		}
		return true
	}, p.productJSON)
}

func (p *polar) createProduct(_ *http.Request, body polarProduct) reply {
	switch {
	case body.Name == nil || body.Prices == nil:
		return unprocessable("name", "A name and prices are required")
	case !slices.Contains([]string{"", "month", "year"}, body.Interval):
		return unprocessable("recurring_interval", "Unknown interval")
	case !body.Metadata.fitsPolar():
		return unprocessable("metadata", "Out of bounds")
	}
	created := &product{id: p.newID(""), metadata: body.Metadata, price: price{interval: body.Interval}}
	answer := p.changeProduct(created, body)
	if answer.status == http.StatusOK {
		answer.status, p.products = http.StatusCreated, append(p.products, created)
	}
	return answer
}

func (p *polar) updateProduct(r *http.Request, body polarProduct) reply {
	if found := p.product(r.PathValue("id")); found != nil {
		return p.changeProduct(found, body)
	}
	return p.missing()
}

func (p *polar) changeProduct(target *product, body polarProduct) reply {
	changed := *target
	if body.Name != nil {
		changed.name = strings.TrimSpace(*body.Name)
		if length := utf8.RuneCountInString(changed.name); length < 3 || length > 64 {
			return unprocessable("name", "String should have 3 to 64 characters")
		}
	}
	if body.Prices != nil {
		var problem string
		if changed.price, problem = p.onePrice(body.Prices, target.price.interval); problem != "" {
			return unprocessable("prices", problem)
		}
	}
	if body.IsArchived != nil {
		changed.isArchived = *body.IsArchived
	}
	*target = changed
	return ok(p.productJSON(target))
}
