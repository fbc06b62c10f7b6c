package calendarpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/views/billingview"
	"dayloom/views/calendarview/eventview"
	"dayloom/web/request"
)

// takeTypedPrice turns a price that was typed into a form into a product, and chooses that in the form's own field.
func takeTypedPrice(c echo.Context, products *billing.Service, field string, category billing.Category) error {
	values, actor, l := c.Request().PostForm, request.Actor(c), request.Locale(c)
	if fault.IsBlank(values.Get(billingview.TypedPriceField)) {
		return nil
	}
	var check fault.Check
	amount := check.Money(billingview.TypedPriceField, values.Get(billingview.TypedPriceField), actor.Club.Currency, l)
	if err := check.Err(); err != nil {
		return err
	}
	values.Del(field)
	if amount > 0 {
		product, err := products.PlainPrice(c.Request().Context(), actor, category, amount, l)
		if err != nil {
			return err
		}
		values.Set(field, product.ID.String())
	}
	values.Del(billingview.TypedPriceField)
	return nil
}

// takeEventPrice also brings the editor's list of products up to date.
func (p eventPages) takeEventPrice(c echo.Context, editor *eventview.Editor) (err error) {
	category := billing.CalendarEvent
	switch calendar.EventType(c.FormValue("event_type")) {
	case calendar.Block:
		return nil
	case calendar.CoachingSlot:
		category = billing.CoachingSlot
	default:
	}
	if err := takeTypedPrice(c, p.billing, "product_id", category); err != nil {
		return err
	}
	editor.Products, err = p.billing.Products(c.Request().Context(), editor.Actor)
	return err
}
