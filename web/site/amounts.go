package site

import (
	"net/url"
	"strconv"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// ShowAmount puts an optional amount on a form as people write it. Nothing is shown as blank.
func ShowAmount(c echo.Context, f ui.Form, name string, amount int64, currency string) {
	f.Values.Del(name)
	if amount != 0 {
		f.Values.Set(name, request.Locale(c).PlainAmount(amount, currency))
	}
}

// ReadAmounts turns optional amounts that were typed into minor units, ready for DecodeForm.
func ReadAmounts(c echo.Context, check *fault.Check, values url.Values, currency string, names ...string) {
	for _, name := range names {
		if text := values.Get(name); !fault.IsBlank(text) {
			values.Set(name, strconv.FormatInt(check.Money(name, text, currency, request.Locale(c)), 10))
		}
	}
}

// ShowHours and PostedHours are for ui.HoursFields.
func ShowHours(f ui.Form, hours pricing.Hours) {
	f.Values["days_of_week"] = hours.DaysOfWeek
	for name, clock := range map[string]*span.TimeOfDay{"start_time": hours.StartTime, "end_time": hours.EndTime} {
		f.Values.Del(name)
		if clock != nil {
			f.Values.Set(name, (*clock % span.EndOfDay).String()) // A time input has no 24:00.
		}
	}
}

func PostedHours(c echo.Context, check *fault.Check) pricing.Hours {
	clock := func(name string) *span.TimeOfDay {
		if c.FormValue(name) == "" {
			return nil
		}
		return new(check.TimeOfDay(name, c.FormValue(name)))
	}
	return pricing.Hours{DaysOfWeek: c.Request().PostForm["days_of_week"], StartTime: clock("start_time"), EndTime: clock("end_time")}
}

// IDTexts are ids as a form holds them.
func IDTexts(ids []uuid.UUID) []string {
	return uuid.UUIDs(ids).Strings()
}
