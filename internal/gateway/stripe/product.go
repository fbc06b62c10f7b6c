package stripe

import (
	"context"
	"errors"
	"fmt"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"dayloom/internal/gateway"
)

// SyncProduct mirrors a product in Stripe's catalogue. Checkouts do not depend on it.
func (c *Client) SyncProduct(ctx context.Context, p gateway.Product) (gateway.ProductRef, error) {
	amount, err := gateway.ToWire(p.Price, p.Currency)
	if err != nil {
		return gateway.ProductRef{}, err
	}
	p.Currency = strings.ToLower(p.Currency)
	if p.Ref.ProductID != "" {
		// One that is not found was deleted, or belongs to an account that the club has left.
		if ref, err := c.updateProduct(ctx, p.Ref.ProductID, p, amount); !errors.Is(err, gateway.ErrNotFound) {
			return ref, err
		}
	}
	id := "dayloom_" + p.ID.String() // Choosing the id keeps a second try from making a second product.
	ref, err := c.createProduct(ctx, id, p, amount)
	if gateway.HasCode(err, string(sdk.ErrorCodeResourceAlreadyExists)) {
		return c.updateProduct(ctx, id, p, amount)
	}
	return ref, err
}

// CheckCurrency has nothing to ask, since a Stripe account is not tied to one currency.
func (c *Client) CheckCurrency(context.Context, gateway.Product) error { return nil }

func (c *Client) createProduct(ctx context.Context, id string, p gateway.Product, amount int64) (gateway.ProductRef, error) {
	params := &sdk.ProductCreateParams{
		ID: &id, Name: &p.Name, Description: optional(p.Description), Active: new(!p.Archived),
		Metadata:         map[string]string{gateway.ProductKey: p.ID.String()},
		DefaultPriceData: &sdk.ProductCreateDefaultPriceDataParams{Currency: &p.Currency, UnitAmount: &amount},
	}
	if p.Interval != gateway.OneTime {
		params.DefaultPriceData.Recurring = &sdk.ProductCreateDefaultPriceDataRecurringParams{Interval: new(string(p.Interval))}
	}
	created, err := c.api.V1Products.Create(ctx, params)
	if err != nil {
		return gateway.ProductRef{}, c.failure(err)
	}
	return gateway.ProductRef{ProductID: created.ID, PriceID: orZero(created.DefaultPrice).ID}, nil
}

func (c *Client) updateProduct(ctx context.Context, id string, p gateway.Product, amount int64) (gateway.ProductRef, error) {
	updated, err := c.api.V1Products.Update(ctx, id, &sdk.ProductUpdateParams{
		Name: &p.Name, Description: &p.Description, Active: new(!p.Archived), Expand: []*string{new("default_price")},
	})
	if err != nil {
		return gateway.ProductRef{}, c.failure(err)
	}
	old := orZero(updated.DefaultPrice)
	sameInterval := string(orZero(old.Recurring).Interval) == string(p.Interval)
	if p.Archived || old.UnitAmount == amount && string(old.Currency) == p.Currency && sameInterval {
		return gateway.ProductRef{ProductID: id, PriceID: old.ID}, nil
	}

	// A price cannot change, so it is replaced.
	params := &sdk.PriceCreateParams{Product: &id, Currency: &p.Currency, UnitAmount: &amount}
	if p.Interval != gateway.OneTime {
		params.Recurring = &sdk.PriceCreateRecurringParams{Interval: new(string(p.Interval))}
	}
	params.SetIdempotencyKey(fmt.Sprintf("price-%s-%s-%d%s%s", id, old.ID, amount, p.Currency, p.Interval))
	price, err := c.api.V1Prices.Create(ctx, params)
	if err == nil {
		_, err = c.api.V1Products.Update(ctx, id, &sdk.ProductUpdateParams{DefaultPrice: &price.ID})
	}
	if err != nil {
		return gateway.ProductRef{}, c.failure(err)
	}
	return gateway.ProductRef{ProductID: id, PriceID: price.ID}, nil
}
