package web

import (
	"maps"
	"strconv"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/views/moneyview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

const priceField = "price_in_cents"

type productPages struct {
	*site
	billing     *billing.Service
	memberships *membership.Service
}

func (p productPages) mount(r pageRoutes) {
	r.coach.GET("/products", p.list)
	for _, path := range []string{"/new", "/:id"} {
		r.coach.GET("/products"+path, p.productForm)
		r.coach.POST("/products"+path, p.saveProduct)
		r.staff.GET("/tiers"+path, p.tierForm)
		r.staff.POST("/tiers"+path, p.saveTier)
	}
}

func (p productPages) list(c echo.Context) (err error) {
	ctx := c.Request().Context()
	catalogue := moneyview.Catalogue{Actor: request.Actor(c)}
	if catalogue.Products, err = p.billing.Products(ctx, catalogue.Actor); err != nil {
		return err
	}
	if catalogue.Actor.Is(club.Staff) {
		if catalogue.Tiers, err = p.memberships.Tiers(ctx, catalogue.Actor); err != nil {
			return err
		}
	}
	if catalogue.Synced, err = p.billing.SyncState(ctx, catalogue.Actor.Club); err != nil {
		return err
	}
	return p.page(c, moneyview.CataloguePage(catalogue))
}

func itemEditor(c echo.Context, f ui.Form) moneyview.ItemEditor {
	return moneyview.ItemEditor{Actor: request.Actor(c), Path: c.Request().URL.Path, IsNew: c.Param("id") == "", Form: f}
}

// pricedForm shows the price as people write it, and leaves a new item's empty.
func pricedForm[T any](c echo.Context, in T, price int64) moneyview.ItemEditor {
	editor := itemEditor(c, formOf(in))
	if editor.Form.Values.Del(priceField); !editor.IsNew {
		editor.Form.Values.Set(priceField, i18n.PlainAmount(price, editor.Actor.Club.Currency))
	}
	return editor
}

// bindPriced is bind for a form that pricedForm made.
func bindPriced[T any](c echo.Context) (in T, err error) {
	var check fault.Check
	values := maps.Clone(c.Request().PostForm)
	values.Set(priceField, strconv.FormatInt(check.Money(priceField, values.Get(priceField), request.Actor(c).Club.Currency), 10))
	if err := check.Err(); err != nil {
		return in, err
	}
	return decodeForm[T](values)
}

func (p productPages) productForm(c echo.Context) error {
	in := billing.NewProductInput()
	in.Category, in.Credits = billing.CategoriesFor(request.Actor(c))[0], 10
	if id := request.ID(c, "id"); id != uuid.Nil {
		product, err := p.billing.EditableProduct(c.Request().Context(), request.Actor(c), id)
		if err != nil {
			return err
		}
		in = billing.ProductInputOf(product)
	}
	return p.page(c, moneyview.ProductForm(pricedForm(c, in, in.PriceInCents)))
}

func (p productPages) saveProduct(c echo.Context) error {
	if id := request.ID(c, "id"); id != uuid.Nil {
		if _, err := p.billing.EditableProduct(c.Request().Context(), request.Actor(c), id); err != nil {
			return err
		}
	}
	in, err := bindPriced[billing.ProductInput](c)
	if err == nil {
		_, err = p.billing.SaveProduct(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	return p.savedItem(c, err, moneyview.ProductForm)
}

func (p productPages) tierForm(c echo.Context) error {
	in := membership.TierInput{BillingCycle: membership.Monthly, IsActive: true}
	if id := request.ID(c, "id"); id != uuid.Nil {
		tier, err := p.memberships.Tier(c.Request().Context(), request.Actor(c), id)
		if err != nil {
			return err
		}
		in = membership.TierInputOf(tier)
	}
	return p.page(c, moneyview.TierForm(pricedForm(c, in, in.PriceInCents)))
}

func (p productPages) saveTier(c echo.Context) error {
	in, err := bindPriced[membership.TierInput](c)
	if err == nil {
		_, err = p.billing.SaveTier(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	return p.savedItem(c, err, moneyview.TierForm)
}

func (p productPages) savedItem(c echo.Context, err error, form func(moneyview.ItemEditor) templ.Component) error {
	if err != nil {
		return p.reject(c, err, func(f ui.Form) templ.Component { return form(itemEditor(c, f)) })
	}
	return p.done(c, clubPath(c, "/products"), "common.saved")
}
