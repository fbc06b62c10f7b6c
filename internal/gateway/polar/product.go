package polar

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"dayloom/internal/gateway"
)

const (
	minNameLength = 3
	maxNameLength = 64
)

type price struct {
	Type     string `json:"amount_type"`
	Amount   int64  `json:"price_amount"`
	Currency string `json:"price_currency"`
}

func fixedPrice(amount int64, currency string) ([]price, error) {
	wire, err := gateway.ToWire(amount, currency)
	return []price{{Type: "fixed", Amount: wire, Currency: strings.ToLower(currency)}}, err
}

type product struct {
	ID       string           `json:"id"`
	Interval gateway.Interval `json:"recurring_interval"`
	Metadata metadata         `json:"metadata"`
	Prices   []struct {
		ID string `json:"id"`
	} `json:"prices"`
}

func (p product) ref() gateway.ProductRef {
	ref := gateway.ProductRef{ProductID: p.ID}
	if len(p.Prices) > 0 {
		ref.PriceID = p.Prices[0].ID
	}
	return ref
}

// SyncProduct cannot change a product's interval, which Polar fixes for good. Clear its Ref to get a new one.
func (c *Client) SyncProduct(ctx context.Context, p gateway.Product) (gateway.ProductRef, error) {
	prices, err := fixedPrice(p.Price, p.Currency)
	if err != nil {
		return gateway.ProductRef{}, err
	}
	if p.Ref.ProductID != "" {
		// One that is not found was deleted, or belongs to an account that the club has left.
		if ref, err := c.updateProduct(ctx, p.Ref.ProductID, p, prices); !errors.Is(err, gateway.ErrNotFound) {
			return ref, err
		}
	}
	id, err := c.findProduct(ctx, p)
	switch {
	case err != nil:
		return gateway.ProductRef{}, err
	case id != "":
		return c.updateProduct(ctx, id, p, prices)
	case p.Archived:
		return gateway.ProductRef{}, nil
	}
	return c.createProduct(ctx, p, prices)
}

// CheckCurrency offers Polar a price, since every price list must hold the organization's default currency. Reading
// that currency instead would need one more scope on the token.
func (c *Client) CheckCurrency(ctx context.Context, sample gateway.Product) error {
	_, err := c.SyncProduct(ctx, sample)
	if isRefusalAbout(err, "currency") {
		return &gateway.Error{Kind: gateway.ErrCurrency, Reason: gateway.CallError(err).Reason}
	}
	return err
}

// findProduct looks for what an earlier try made before its answer was lost.
func (c *Client) findProduct(ctx context.Context, p gateway.Product) (string, error) {
	query := url.Values{"metadata[" + gateway.ProductKey + "]": {p.ID.String()}}
	products, err := list[product](ctx, c, "/products/?"+query.Encode())
	if errors.Is(err, gateway.ErrUnavailable) { // A refused search risks only a spare product.
		return "", err
	}
	for _, found := range products {
		if gateway.OurID(string(found.Metadata[gateway.ProductKey])) == p.ID && found.Interval == p.Interval {
			return found.ID, nil
		}
	}
	return "", nil
}

func (c *Client) createProduct(ctx context.Context, p gateway.Product, prices []price) (gateway.ProductRef, error) {
	body := struct {
		Name        string           `json:"name"`
		Description string           `json:"description,omitempty"`
		Prices      []price          `json:"prices"`
		Interval    gateway.Interval `json:"recurring_interval,omitempty"`
		Visibility  string           `json:"visibility"`
		Metadata    metadata         `json:"metadata"`
	}{
		Name: fitName(p.Name), Description: p.Description, Prices: prices, Interval: p.Interval,
		Visibility: "private", // A sale that did not start here would have no order.
		Metadata:   metadata{gateway.ProductKey: scalar(p.ID.String())},
	}
	var reply product
	err := c.call(ctx, http.MethodPost, "/products/", body, &reply)
	return reply.ref(), err
}

func (c *Client) updateProduct(ctx context.Context, id string, p gateway.Product, prices []price) (gateway.ProductRef, error) {
	body := struct {
		Name        string  `json:"name"`
		Description string  `json:"description"`
		Prices      []price `json:"prices"`
		IsArchived  bool    `json:"is_archived"`
	}{fitName(p.Name), p.Description, prices, p.Archived}
	var reply product
	if err := c.call(ctx, http.MethodPatch, "/products/"+url.PathEscape(id), body, &reply); err != nil {
		return gateway.ProductRef{}, err
	}
	reply.ID = cmp.Or(reply.ID, id)
	return reply.ref(), nil
}

// fitName brackets a short name, such as 요가, since Polar would trim padding.
func fitName(name string) string {
	name = cmp.Or(strings.TrimSpace(name), "-")
	if utf8.RuneCountInString(name) < minNameLength {
		return "[" + name + "]"
	}
	return gateway.Shorten(name, maxNameLength)
}
