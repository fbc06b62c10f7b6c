package polar

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"dayloom/internal/gateway"
)

type checkoutRequest struct {
	Products           []string           `json:"products"`
	Prices             map[string][]price `json:"prices"`
	Currency           string             `json:"currency"`
	ExternalCustomerID string             `json:"external_customer_id"`
	CustomerEmail      string             `json:"customer_email,omitempty"`
	Metadata           metadata           `json:"metadata"`
	SuccessURL         string             `json:"success_url,omitempty"`
	ReturnURL          string             `json:"return_url,omitempty"`
	AllowDiscountCodes bool               `json:"allow_discount_codes"`
}

type checkout struct {
	ID       string   `json:"id"`
	URL      string   `json:"url"`
	Status   string   `json:"status"`
	Metadata metadata `json:"metadata"`
}

func (c checkout) isClosed() bool { return c.Status == "expired" || c.Status == "failed" }

func (c checkout) unpaid() gateway.Payment {
	return gateway.Payment{CheckoutID: c.ID, OrderID: gateway.OurID(string(c.Metadata[gateway.OrderKey]))}
}

// StartCheckout may leave a spare checkout behind when repeated. Nobody has its URL, so it cannot be paid.
func (c *Client) StartCheckout(ctx context.Context, request gateway.CheckoutRequest) (gateway.StartedCheckout, error) {
	if request.Product.Ref.ProductID != "" {
		started, err := c.openCheckout(ctx, request)
		if !isRefusalAbout(err, "product") { // Otherwise Polar's copy is gone or archived, which a sync mends.
			return started, err
		}
	}
	request.Product.Archived = false
	var err error
	if request.Product.Ref, err = c.SyncProduct(ctx, request.Product); err != nil {
		return gateway.StartedCheckout{}, err
	}
	return c.openCheckout(ctx, request)
}

func (c *Client) openCheckout(ctx context.Context, request gateway.CheckoutRequest) (gateway.StartedCheckout, error) {
	prices, err := fixedPrice(request.Amount, request.Currency)
	if err != nil {
		return gateway.StartedCheckout{}, err
	}
	productID := request.Product.Ref.ProductID
	body := checkoutRequest{
		Products:           []string{productID},
		Prices:             map[string][]price{productID: prices}, // always, as Polar's list price may be stale
		Currency:           strings.ToLower(request.Currency),
		ExternalCustomerID: request.UserID.String(),
		CustomerEmail:      request.Email,
		Metadata:           metadata{gateway.OrderKey: scalar(request.OrderID.String())},
		SuccessURL:         request.SuccessURL,
		ReturnURL:          request.CancelURL,
	}
	var reply checkout
	err = c.call(ctx, http.MethodPost, "/checkouts/", body, &reply)
	if isRefusalAbout(err, "customer_email") { // Polar checks the domain in DNS. The buyer can type another address.
		body.CustomerEmail = ""
		err = c.call(ctx, http.MethodPost, "/checkouts/", body, &reply)
	}
	switch {
	case err != nil:
		return gateway.StartedCheckout{}, err
	case reply.ID == "" || reply.URL == "":
		return gateway.StartedCheckout{}, gateway.Unavailable("the reply names no checkout")
	}
	return gateway.StartedCheckout{ID: reply.ID, URL: reply.URL, Product: request.Product.Ref}, nil
}

func isRefusalAbout(err error, field string) bool {
	return errors.Is(err, gateway.ErrRefused) && strings.Contains(strings.ToLower(err.Error()), field)
}

func (c *Client) Checkout(ctx context.Context, id string) (gateway.Checkout, error) {
	reply := checkout{ID: id}
	if err := c.call(ctx, http.MethodGet, "/checkouts/"+url.PathEscape(id), nil, &reply); err != nil {
		return gateway.Checkout{}, err
	}
	result := gateway.Checkout{State: gateway.CheckoutOpen, Payment: reply.unpaid()}
	if reply.isClosed() {
		result.State = gateway.CheckoutClosed
	}
	if reply.Status != "succeeded" && reply.Status != "confirmed" {
		return result, nil
	}
	orders, err := c.ordersOf(ctx, id)
	if err != nil {
		return gateway.Checkout{}, err
	}
	for _, o := range orders {
		if o.isPaid() && !o.isRenewal() {
			if len(o.Metadata) == 0 {
				o.Metadata = reply.Metadata
			}
			o.CheckoutID = id
			return gateway.Checkout{State: gateway.CheckoutPaid, Payment: o.payment()}, nil
		}
	}
	return result, nil
}

// CloseCheckout does nothing, since Polar has no route for it.
func (c *Client) CloseCheckout(context.Context, string) (bool, error) { return false, nil }
