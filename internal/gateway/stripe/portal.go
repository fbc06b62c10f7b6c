package stripe

import (
	"context"
	"errors"
	"strings"

	sdk "github.com/stripe/stripe-go/v85"

	"dayloom/internal/gateway"
)

// portalKey marks, in its metadata, the portal configuration that we made.
const portalKey = "dayloom_portal"

// PortalURL uses the portal as the club has set it up at Stripe. If the club never has, it uses settings of our own.
func (c *Client) PortalURL(ctx context.Context, request gateway.PortalRequest) (string, error) {
	if request.CustomerID == "" {
		return "", &gateway.Error{Kind: gateway.ErrNotFound, Reason: "Stripe has no customer for this person"}
	}
	url, err := c.openPortal(ctx, request, "")
	if !errors.Is(err, gateway.ErrRefused) || !strings.Contains(err.Error(), "configuration") {
		return url, err
	}
	configurationID, err := c.ownPortalConfiguration(ctx)
	if err != nil {
		return "", err
	}
	return c.openPortal(ctx, request, configurationID)
}

func (c *Client) openPortal(ctx context.Context, request gateway.PortalRequest, configurationID string) (string, error) {
	session, err := c.api.V1BillingPortalSessions.Create(ctx, &sdk.BillingPortalSessionCreateParams{
		Customer: &request.CustomerID, ReturnURL: optional(request.ReturnURL), Configuration: optional(configurationID),
	})
	if err != nil {
		return "", c.failure(err)
	}
	return session.URL, nil
}

// ownPortalConfiguration finds or makes one that shows invoices, changes the card, and stops a renewal.
func (c *Client) ownPortalConfiguration(ctx context.Context) (string, error) {
	active := c.api.V1BillingPortalConfigurations.List(ctx, &sdk.BillingPortalConfigurationListParams{Active: new(true)})
	for configuration, err := range active.All(ctx) {
		if err != nil {
			return "", c.failure(err)
		}
		if configuration.Metadata[portalKey] != "" {
			return configuration.ID, nil
		}
	}
	created, err := c.api.V1BillingPortalConfigurations.Create(ctx, &sdk.BillingPortalConfigurationCreateParams{
		Metadata: map[string]string{portalKey: "true"},
		Features: &sdk.BillingPortalConfigurationCreateFeaturesParams{
			InvoiceHistory:      &sdk.BillingPortalConfigurationCreateFeaturesInvoiceHistoryParams{Enabled: new(true)},
			PaymentMethodUpdate: &sdk.BillingPortalConfigurationCreateFeaturesPaymentMethodUpdateParams{Enabled: new(true)},
			SubscriptionCancel: &sdk.BillingPortalConfigurationCreateFeaturesSubscriptionCancelParams{
				Enabled: new(true), Mode: new("at_period_end"),
			},
		},
	})
	if err != nil {
		return "", c.failure(err)
	}
	return created.ID, nil
}
