package billingpages

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
	"dayloom/views/billingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type ratePages struct {
	*site.Site
	billing     *billing.Service
	memberships *membership.Service
	bookings    *booking.Service
	clubs       *club.Service
}

var errRatesChanged = fault.New(fault.Conflict, "STALE", i18n.T("rate.changed_meanwhile"))

func (p ratePages) mount(routes site.Routes) {
	r := routes.Coach.Under("/products/:id/rates")
	r.GET("", p.with(p.list))
	r.POST("", p.with(p.saveUsual))
	for _, path := range []string{"/new", "/:rate"} {
		r.GET(path, p.with(p.form))
		r.POST(path, p.with(p.save))
	}
	r.POST("/:rate/up", p.with(p.rearrange(func(rates pricing.Rates, i int) pricing.Rates {
		above := max(0, i-1)
		rates[above], rates[i] = rates[i], rates[above]
		return rates
	})))
	r.POST("/:rate/delete", p.with(p.rearrange(func(rates pricing.Rates, i int) pricing.Rates { return slices.Delete(rates, i, i+1) })))
}

// rateHandler gets the product of the path, and the index of its rate, which is -1 where the path names none.
type rateHandler func(c echo.Context, page billingview.Rates, index int) error

func (p ratePages) with(handle rateHandler) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		ctx, actor := c.Request().Context(), request.Actor(c)
		today := span.DateOf(p.Now().In(actor.Zone()))
		page := billingview.Rates{Actor: actor, Today: today, Week: today}
		page.Trial.Values = url.Values{"date": {today.String()}, "time": {"18:00"}}
		if page.Product, err = p.billing.EditableProduct(ctx, actor, request.ID(c, "id")); err != nil {
			return err
		}
		if page.Tiers, err = p.memberships.Tiers(ctx, actor); err != nil {
			return err
		}
		number, _ := strconv.Atoi(c.Param("rate"))
		if c.Param("rate") != "" && (number < 1 || number > len(page.Product.Rates)) {
			return fault.ErrNotFound
		}
		return handle(c, page, number-1)
	}
}

func (p ratePages) list(c echo.Context, page billingview.Rates, _ int) error {
	if c.QueryParam("date") != "" {
		page.Trial = site.QueryForm(c)
		if err := p.try(c, &page); site.IsCorrectable(err) {
			page.Trial.Refusal = fault.As(err)
		} else if err != nil {
			return err
		}
	}
	return p.Page(c, billingview.RatesPage(page))
}

// saveUsual gives a product its first rates, from the form for members' and peak prices.
func (p ratePages) saveUsual(c echo.Context, page billingview.Rates, _ int) error {
	rates, err := postedUsualRates(c, page.Product.Currency)
	if err == nil {
		err = p.store(c, page, rates)
	}
	if errors.Is(err, errRatesChanged) { // The page has rates now, and so no longer has this form.
		return p.Finish(c, err, billingview.RatesPath(page.Actor, page.Product.ID), "")
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			page.Usual = f
			return billingview.RatesPage(page)
		})
	}
	return p.Done(c, billingview.RatesPath(page.Actor, page.Product.ID), "common.saved")
}

func postedUsualRates(c echo.Context, currency string) (pricing.Rates, error) {
	var check fault.Check
	price := func(name string) *int64 {
		if fault.IsBlank(c.FormValue(name)) {
			return nil
		}
		return new(check.Money(name, c.FormValue(name), currency, request.Locale(c)))
	}
	usual := pricing.Usual{
		Member:      price("member_price"),
		MemberPeak:  price("member_peak_price"),
		VisitorPeak: price("visitor_peak_price"),
		Peak:        site.PostedHours(c, &check),
	}
	rates := usual.Rates(&check)
	return rates, check.Err()
}

func (p ratePages) try(c echo.Context, page *billingview.Rates) error {
	ctx, f := c.Request().Context(), page.Trial
	var check fault.Check
	day := check.Date("date", f.Get("date"))
	trial := booking.Trial{Product: page.Product, Start: day.At(check.TimeOfDay("time", f.Get("time")), page.Actor.Zone())}
	trial.HireMinutes = check.Between("minutes", check.Int("minutes", cmp.Or(f.Get("minutes"), "0")), 0, int(span.EndOfDay))
	page.Person = request.Locale(c).T("rate.visitors")
	if !fault.IsBlank(f.Get("person")) {
		found, err := p.clubs.People(ctx, page.Actor, f.Get("person"), db.Page{Size: 1})
		switch {
		case err != nil:
			return err
		case len(found.Items) == 0:
			check.Fail("person", i18n.T("rate.nobody_found"))
		default:
			trial.UserID, page.Person = found.Items[0].User.ID, found.Items[0].User.Name
		}
	}
	if err := check.Err(); err != nil {
		return err
	}
	quote, err := p.bookings.TryPrice(ctx, page.Actor, trial)
	page.Quote, page.Week = &quote, day
	return err
}

func rateForm(c echo.Context, page billingview.Rates) func(ui.Form) templ.Component {
	editor := billingview.RateEditor{Rates: page, Path: c.Request().URL.Path, IsNew: c.Param("rate") == ""}
	return func(f ui.Form) templ.Component { return billingview.RateForm(editor, f) }
}

func (p ratePages) form(c echo.Context, page billingview.Rates, index int) error {
	f := ui.Form{Values: url.Values{}}
	if index >= 0 {
		rate := page.Product.Rates[index]
		f.Values = url.Values{
			priceField: {request.Locale(c).PlainAmount(rate.PriceInCents, page.Product.Currency)},
			"members":  {strconv.FormatBool(rate.IsForMembers())},
			"tier_ids": site.IDTexts(rate.TierIDs),
			"from":     {account.DateText(rate.From)},
			"to":       {account.DateText(rate.To)},
		}
		site.ShowHours(f, rate.Hours)
	}
	return p.Page(c, rateForm(c, page)(f))
}

func postedRate(c echo.Context, currency string) (pricing.Rate, error) {
	who, err := site.Bind[struct {
		Members bool        `json:"members"`
		TierIDs []uuid.UUID `json:"tier_ids"`
	}](c)
	var check fault.Check
	date := func(name string) span.Date {
		if c.FormValue(name) == "" {
			return 0
		}
		return check.Date(name, c.FormValue(name))
	}
	rate := pricing.Rate{
		PriceInCents: check.Money(priceField, c.FormValue(priceField), currency, request.Locale(c)),
		Members:      who.Members, TierIDs: who.TierIDs, Hours: site.PostedHours(c, &check), From: date("from"), To: date("to"),
	}
	// Checking it here gives the errors this form's paths. The membership types are checked on saving.
	return rate.Checked(&check, "", currency, who.TierIDs), cmp.Or(err, check.Err())
}

func (p ratePages) save(c echo.Context, page billingview.Rates, index int) error {
	rate, err := postedRate(c, page.Product.Currency)
	if err == nil {
		err = p.store(c, page, page.Product.Rates.With(index, rate))
	}
	if err != nil {
		return p.Reject(c, err, rateForm(c, page))
	}
	return p.Done(c, billingview.RatesPath(page.Actor, page.Product.ID), "common.saved")
}

func (p ratePages) rearrange(change func(pricing.Rates, int) pricing.Rates) rateHandler {
	return func(c echo.Context, page billingview.Rates, index int) error {
		err := p.store(c, page, change(slices.Clone(page.Product.Rates), index))
		return p.Finish(c, err, billingview.RatesPath(page.Actor, page.Product.ID), "common.saved")
	}
}

func (p ratePages) store(c echo.Context, page billingview.Rates, rates pricing.Rates) error {
	if c.FormValue("seen") != page.Product.Rates.Fingerprint() {
		return errRatesChanged
	}
	in := billing.ProductInputOf(page.Product)
	in.Rates = rates
	_, err := p.billing.SaveProduct(c.Request().Context(), page.Actor, page.Product.ID, in)
	return err
}
