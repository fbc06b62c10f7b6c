package billingpages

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
	"dayloom/views/billingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

const priceField = "price_in_cents"

type productPages struct {
	*site.Site
	billing     *billing.Service
	memberships *membership.Service
}

func (p productPages) mount(r site.Routes) {
	r.Coach.GET("/products", p.list)
	for _, path := range []string{"/new", "/:id"} {
		r.Coach.GET("/products"+path, p.productForm)
		r.Coach.POST("/products"+path, p.saveProduct)
		r.Staff.GET("/tiers"+path, p.tierForm)
		r.Staff.POST("/tiers"+path, p.saveTier)
	}
}

func (p productPages) list(c echo.Context) (err error) {
	ctx := c.Request().Context()
	catalogue := billingview.Catalogue{Actor: request.Actor(c)}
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
	return p.Page(c, billingview.CataloguePage(catalogue))
}

func itemEditor(c echo.Context, f ui.Form) billingview.ItemEditor {
	return billingview.ItemEditor{Actor: request.Actor(c), Path: c.Request().URL.Path, IsNew: c.Param("id") == "", Form: f}
}

// pricedForm shows the price as people write it, and leaves a new item's empty.
func pricedForm[T any](c echo.Context, in T, price int64) billingview.ItemEditor {
	editor := itemEditor(c, site.FormOf(in))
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
	return site.DecodeForm[T](values)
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
	return p.Page(c, billingview.ProductForm(pricedForm(c, in, in.PriceInCents)))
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
	return p.savedItem(c, err, billingview.ProductForm)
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
	return p.Page(c, billingview.TierForm(pricedForm(c, in, in.PriceInCents)))
}

func (p productPages) saveTier(c echo.Context) error {
	in, err := bindPriced[membership.TierInput](c)
	if err == nil {
		_, err = p.billing.SaveTier(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	return p.savedItem(c, err, billingview.TierForm)
}

func (p productPages) savedItem(c echo.Context, err error, form func(billingview.ItemEditor) templ.Component) error {
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return form(itemEditor(c, f)) })
	}
	return p.Done(c, site.ClubPath(c, "/products"), "common.saved")
}
