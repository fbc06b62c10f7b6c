package api

import (
	"io"
	"math"
	"net/http"
	"strings"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/web/request"
)

// WebhookPrefix is where providers post. Its errors have the API's shape.
const WebhookPrefix = "/webhooks"

type productRoutes struct {
	billing     *billing.Service
	memberships *membership.Service
}

func (h productRoutes) mount(r routes) {
	r.owner.GET("/payment-settings", func(c echo.Context) error { return c.JSON(http.StatusOK, h.settingsOf(request.Actor(c).Club)) })
	r.owner.PUT("/payment-settings", h.saveSettings)
	r.club.GET("/products", h.list)
	r.coach.POST("/products", h.save)
	r.coach.PATCH("/products/:id", h.save)
	r.club.GET("/tiers", h.listTiers)
	r.staff.POST("/tiers", h.saveTier)
	r.staff.PATCH("/tiers/:id", h.saveTier)
}

func mountWebhooks(e *echo.Echo, clubs *club.Service, payments *billing.Service) {
	for _, provider := range []order.Method{order.Polar, order.Stripe} {
		e.POST(WebhookPrefix+"/"+string(provider)+"/:club", func(c echo.Context) error {
			body, err := io.ReadAll(c.Request().Body)
			if err != nil {
				return request.Unreadable(err)
			}
			if err := payments.Webhook(c.Request().Context(), request.Actor(c).Club, provider, c.Request().Header, body); err != nil {
				return err
			}
			return c.NoContent(http.StatusOK)
		}, request.EnterClub(clubs))
	}
}

type paymentSettingsJSON struct {
	billing.Settings
	WebhookURL *string `json:"webhook_url"`
}

func (h productRoutes) settingsOf(c club.Club) paymentSettingsJSON {
	reply := paymentSettingsJSON{Settings: billing.SettingsOf(c)}
	if order.IsOnline(c.PaymentProvider) {
		reply.WebhookURL = new(h.billing.WebhookURL(c, c.PaymentProvider))
	}
	return reply
}

func (h productRoutes) saveSettings(c echo.Context) error {
	in := billing.SettingsInput{Settings: billing.SettingsOf(request.Actor(c).Club)}
	in.Provider = ""
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	saved, err := h.billing.SaveSettings(c.Request().Context(), request.Actor(c), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, h.settingsOf(saved))
}

type productJSON struct {
	ID uuid.UUID `json:"id"`
	billing.ProductInput
	CreatedBy         *uuid.UUID `json:"created_by"`
	ProviderProductID *string    `json:"provider_product_id"`
	ProviderPriceID   *string    `json:"provider_price_id"`
}

// orNull is nil for the empty string.
func orNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func (h productRoutes) productsOf(c echo.Context, products ...billing.Product) ([]productJSON, error) {
	synced, err := h.billing.SyncState(c.Request().Context(), request.Actor(c).Club)
	return each(products, func(p billing.Product) productJSON {
		reply := productJSON{ID: p.ID, ProductInput: billing.ProductInputOf(p), CreatedBy: p.CreatedBy}
		if billing.MayEdit(request.Actor(c), p) {
			reply.ProviderProductID, reply.ProviderPriceID = orNull(synced[p.ID].ProviderProductID), orNull(synced[p.ID].ProviderPriceID)
		}
		return reply
	}), err
}

func (h productRoutes) list(c echo.Context) error {
	products, err := h.billing.Products(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	items, err := h.productsOf(c, products...)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, list[productJSON]{Items: items})
}

func (h productRoutes) save(c echo.Context) error {
	ctx, actor, id := c.Request().Context(), request.Actor(c), request.ID(c, "id")
	in := billing.NewProductInput()
	in.PriceInCents = -1 // So that leaving it out is refused, rather than making the product free.
	if id != uuid.Nil {
		stored, err := h.billing.EditableProduct(ctx, actor, id)
		if err != nil {
			return err
		}
		in = billing.ProductInputOf(stored)
	}
	if err := readPriced(c, &in, &in.PriceInCents, &in.Currency); err != nil {
		return err
	}
	saved, err := h.billing.SaveProduct(ctx, actor, id, in)
	if err != nil {
		return err
	}
	items, err := h.productsOf(c, saved)
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), items[0])
}

// readPriced reads the body over in, whose fields price and currency are. A change of currency must come with a
// price, since the stored number would mean something else in it.
func readPriced[T any](c echo.Context, in *T, price *int64, currency *string) error {
	const leftOut = math.MinInt64
	storedPrice, storedCurrency := *price, *currency
	*price = leftOut
	if err := request.JSON(c, in); err != nil || *price != leftOut {
		return err
	}
	*price = storedPrice
	asked := strings.TrimSpace(*currency)
	if storedPrice > 0 && asked != "" && !strings.EqualFold(asked, storedCurrency) {
		return fault.BadField("price_in_cents", i18n.T("product.price_with_currency"))
	}
	return nil
}

type tierJSON struct {
	ID uuid.UUID `json:"id"`
	membership.TierInput
}

func tierOf(t membership.Tier) tierJSON { return tierJSON{t.ID, membership.TierInputOf(t)} }

func (h productRoutes) listTiers(c echo.Context) error {
	tiers, err := h.memberships.Tiers(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(tiers, tierOf))
}

func (h productRoutes) saveTier(c echo.Context) error {
	ctx, actor, id := c.Request().Context(), request.Actor(c), request.ID(c, "id")
	in := membership.TierInput{IsActive: true, PriceInCents: -1}
	if id != uuid.Nil {
		stored, err := h.memberships.Tier(ctx, actor, id)
		if err != nil {
			return err
		}
		in = membership.TierInputOf(stored)
	}
	if err := readPriced(c, &in, &in.PriceInCents, &in.Currency); err != nil {
		return err
	}
	saved, err := h.billing.SaveTier(ctx, actor, id, in)
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), tierOf(saved))
}
