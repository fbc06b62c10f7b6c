package accountpages

import (
	"errors"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/pricing"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/bookingpages"
	"dayloom/web/request"
	"dayloom/web/site"
)

type signInPages struct {
	*site.Site
	accounts *account.Service
	clubs    *club.Service
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p signInPages) mount(r site.Routes) {
	r.Anyone.GET("/signin", func(c echo.Context) error { return p.Page(c, accountview.SignIn(site.QueryForm(c), p.chosen(c))) })
	r.Anyone.POST("/signin", p.submitSignIn)
	r.Anyone.GET("/signup", func(c echo.Context) error { return p.Page(c, accountview.SignUp(site.QueryForm(c), p.chosen(c))) })
	r.Anyone.POST("/signup", p.submitSignUp)
	r.User.POST("/signout", p.signOut)
	r.User.POST("/account/signout-everywhere", p.signOutEverywhere)
}

func (p signInPages) submitSignIn(c echo.Context) error {
	user, err := p.accounts.Authenticate(c.Request().Context(), c.FormValue("email"), c.FormValue("password"), request.Client(c))
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return accountview.SignIn(f, p.chosen(c)) })
	}
	return p.enter(c, user)
}

func (p signInPages) submitSignUp(c echo.Context) error {
	var user account.User
	in, err := site.Bind[account.SignUp](c)
	if err == nil {
		user, err = p.accounts.SignUp(c.Request().Context(), site.FromBrowser(c, in), request.Client(c))
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return accountview.SignUp(f, p.chosen(c)) })
	}
	return p.enter(c, user)
}

// enter signs the person in and takes them where they were going, booking the place that they had asked for.
func (p signInPages) enter(c echo.Context, user account.User) error {
	if err := p.SignIn(c, user); err != nil {
		return err
	}
	next := site.LocalPath(c.FormValue("next"))
	if site.NextOf(c).Page == "home" { // The public home is for visitors.
		next = "/"
	}
	occurrenceID, err := uuid.Parse(c.FormValue("book"))
	if err != nil {
		return p.Redirect(c, next)
	}
	// The request came by a link, which must never cost the person anything unseen.
	req := booking.Request{Party: booking.Self(user), OccurrenceID: occurrenceID, Expected: pricing.Nothing()}
	r, err := p.bookings.Book(c.Request().Context(), req)
	if _, hasPrice := errors.AsType[*pricing.ChangedError](err); hasPrice || errors.Is(err, credit.ErrNoCredits) || booking.NeedsPaperwork(err) {
		return p.Redirect(c, next)
	}
	return bookingpages.AfterBooking(c, p.Site, p.billing, err, next, r)
}

func (p signInPages) signOut(c echo.Context) error {
	return p.leave(c, p.accounts.SignOut(c.Request().Context(), request.Session(c)))
}

func (p signInPages) signOutEverywhere(c echo.Context) error {
	return p.leave(c, p.accounts.SignOutEverywhere(c.Request().Context(), request.Session(c)))
}

func (p signInPages) leave(c echo.Context, err error) error {
	if err != nil {
		return err
	}
	site.ForgetSession(c)
	return p.Done(c, "/", "account.signed_out")
}
