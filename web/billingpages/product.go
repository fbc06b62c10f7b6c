package billingpages

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
	"dayloom/views/billingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

const (
	priceField    = "price_in_cents"
	guestFeeField = "guest_fee_in_cents"
)

type productPages struct {
	*site.Site
	billing     *billing.Service
	memberships *membership.Service
}

func (p productPages) mount(r site.Routes) {
	r.Coach.GET("/products", p.list)
	r.Staff.POST("/products/credit-classes", p.acceptCredits)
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
		if catalogue.Classes, err = p.billing.PricedClasses(ctx, catalogue.Actor); err != nil {
			return err
		}
	}
	if catalogue.Synced, err = p.billing.SyncState(ctx, catalogue.Actor.Club); err != nil {
		return err
	}
	return p.Page(c, billingview.CataloguePage(catalogue))
}

func (p productPages) acceptCredits(c echo.Context) error {
	chosen, err := site.Bind[struct {
		ProductIDs []uuid.UUID `json:"product_ids"`
	}](c)
	if err == nil {
		err = p.billing.AcceptCredits(c.Request().Context(), request.Actor(c), chosen.ProductIDs)
	}
	return p.Finish(c, err, site.ClubPath(c, "/products"), "common.saved")
}

// itemEditor is for an item whose price is in this currency, which is empty for a new one.
func itemEditor(c echo.Context, currency string) billingview.ItemEditor {
	actor := request.Actor(c)
	return billingview.ItemEditor{
		Actor: actor, Path: c.Request().URL.Path, IsNew: c.Param("id") == "", Currency: cmp.Or(currency, actor.Club.Currency),
	}
}

// pricedForm shows the price as people write it, and leaves a new item's empty.
func pricedForm[T any](c echo.Context, in T, price int64, currency string) billingview.ItemEditor {
	editor := itemEditor(c, currency)
	editor.Form = site.FormOf(in)
	editor.Form.Values.Del(priceField)
	if !editor.IsNew {
		editor.Form.Values.Set(priceField, request.Locale(c).PlainAmount(price, currency))
	}
	return editor
}

// bindPriced is bind for a form that pricedForm made. It reads the price in the currency that the form showed.
func bindPriced[T any](c echo.Context, editor billingview.ItemEditor) (in T, err error) {
	var check fault.Check
	values := maps.Clone(c.Request().PostForm)
	currency := order.PriceCurrency(&check, values.Get("currency"), editor.Currency, editor.Actor.Club.Currency)
	price := check.Money(priceField, values.Get(priceField), currency, request.Locale(c))
	values.Set(priceField, strconv.FormatInt(price, 10))
	site.ReadAmounts(c, &check, values, currency, guestFeeField)
	if err := check.Err(); err != nil {
		return in, err
	}
	return site.DecodeForm[T](c, values)
}

// storedProduct is the one that the path names, or what a new one starts as.
func (p productPages) storedProduct(c echo.Context) (billing.ProductInput, error) {
	id := request.ID(c, "id")
	if id == uuid.Nil {
		in := billing.NewProductInput()
		in.Category, in.Credits = billing.CategoriesFor(request.Actor(c))[0], 10
		return in, nil
	}
	product, err := p.billing.EditableProduct(c.Request().Context(), request.Actor(c), id)
	return billing.ProductInputOf(product), err
}

func (p productPages) productForm(c echo.Context) error {
	stored, err := p.storedProduct(c)
	if err != nil {
		return err
	}
	editor := pricedForm(c, stored, stored.PriceInCents, stored.Currency)
	if editor.IsNew && c.QueryParam("offer") == billingview.FirstClassOffer && editor.Actor.Is(club.Staff) {
		editor.Form = site.FormOf(billing.NewFirstClass(request.Locale(c).T("first_class.name")))
	}
	site.ShowAmount(c, editor.Form, guestFeeField, stored.GuestFeeInCents, stored.Currency)
	return p.Page(c, billingview.ProductForm(editor))
}

func (p productPages) saveProduct(c echo.Context) error {
	stored, err := p.storedProduct(c)
	if err != nil {
		return err
	}
	editor := itemEditor(c, stored.Currency)
	in, err := bindPriced[billing.ProductInput](c, editor)
	if err == nil {
		in.Rates = stored.Rates // They have a page of their own.
		_, err = p.billing.SaveProduct(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	return p.savedItem(c, err, editor, billingview.ProductForm)
}

// storedTier is the one that the path names, or what a new one starts as.
func (p productPages) storedTier(c echo.Context) (membership.TierInput, error) {
	id := request.ID(c, "id")
	if id == uuid.Nil {
		return membership.TierInput{BillingCycle: membership.Monthly, IsActive: true}, nil
	}
	tier, err := p.memberships.Tier(c.Request().Context(), request.Actor(c), id)
	return membership.TierInputOf(tier), err
}

func (p productPages) tierForm(c echo.Context) error {
	stored, err := p.storedTier(c)
	if err != nil {
		return err
	}
	editor := pricedForm(c, stored, stored.PriceInCents, stored.Currency)
	for i, include := range stored.Includes {
		editor.Form.Values[fmt.Sprintf("includes[%d].product_ids", i)] = site.IDTexts(include.ProductIDs)
	}
	if editor.Products, err = p.billing.Products(c.Request().Context(), editor.Actor); err != nil {
		return err
	}
	return p.Page(c, billingview.TierForm(editor))
}

func (p productPages) saveTier(c echo.Context) error {
	stored, err := p.storedTier(c)
	if err != nil {
		return err
	}
	editor := itemEditor(c, stored.Currency)
	if editor.Products, err = p.billing.Products(c.Request().Context(), editor.Actor); err != nil {
		return err
	}
	in, err := bindPriced[membership.TierInput](c, editor)
	if err == nil {
		// A row with nothing ticked is how a row is removed.
		in.Includes = slices.DeleteFunc(in.Includes, func(row pricing.Include) bool { return len(row.ProductIDs) == 0 })
		_, err = p.billing.SaveTier(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	return p.savedItem(c, err, editor, billingview.TierForm)
}

func (p productPages) savedItem(
	c echo.Context, err error, editor billingview.ItemEditor, form func(billingview.ItemEditor) templ.Component,
) error {
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			editor.Form = f
			return form(editor)
		})
	}
	return p.Done(c, site.ClubPath(c, "/products"), "common.saved")
}
