package web

import (
	"errors"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/span"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

type signInPages struct {
	*site
	accounts *account.Service
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p signInPages) mount(r pageRoutes) {
	r.anyone.GET("/signin", func(c echo.Context) error { return p.page(c, accountview.SignIn(queryForm(c), p.purpose(c))) })
	r.anyone.POST("/signin", p.submitSignIn)
	r.anyone.GET("/signup", func(c echo.Context) error { return p.page(c, accountview.SignUp(queryForm(c), p.purpose(c))) })
	r.anyone.POST("/signup", p.submitSignUp)
	r.user.POST("/signout", p.signOut)
	r.user.POST("/account/signout-everywhere", p.signOutEverywhere)
}

// purpose says which date signing in will book. It is empty for one that the visitor may not see.
func (p signInPages) purpose(c echo.Context) string {
	id, err := uuid.Parse(c.FormValue("book"))
	if err != nil {
		return ""
	}
	date, err := p.calendar.Detail(c.Request().Context(), account.User{}, id)
	if err != nil {
		return ""
	}
	l := request.Locale(c)
	return l.T("account.to_book", "title", date.TitleIn(l), "when", l.When(date.Span(), date.AllDay, date.Actor.Zone()))
}

func (p signInPages) submitSignIn(c echo.Context) error {
	user, err := p.accounts.Authenticate(c.Request().Context(), c.FormValue("email"), c.FormValue("password"), request.Client(c))
	if err != nil {
		return p.reject(c, err, func(f ui.Form) templ.Component { return accountview.SignIn(f, p.purpose(c)) })
	}
	return p.enter(c, user)
}

func (p signInPages) submitSignUp(c echo.Context) error {
	var user account.User
	in, err := bind[account.SignUp](c)
	if err == nil {
		user, err = p.accounts.SignUp(c.Request().Context(), fromBrowser(c, in), request.Client(c))
	}
	if err != nil {
		return p.reject(c, err, func(f ui.Form) templ.Component { return accountview.SignUp(f, p.purpose(c)) })
	}
	return p.enter(c, user)
}

// fromBrowser takes the language from the page, and drops a zone that the browser reported but we do not know.
func fromBrowser(c echo.Context, in account.SignUp) account.SignUp {
	in.Language = request.Locale(c).Code
	if _, err := span.LoadZone(in.Timezone); err != nil {
		in.Timezone = ""
	}
	return in
}

// enter signs the person in and takes them where they were going, booking the place that they had asked for.
func (p signInPages) enter(c echo.Context, user account.User) error {
	if err := p.signIn(c, user); err != nil {
		return err
	}
	next := localPath(c.FormValue("next"))
	occurrenceID, err := uuid.Parse(c.FormValue("book"))
	if err != nil {
		return p.redirect(c, next)
	}
	r, err := p.bookings.RegisterIfFree(c.Request().Context(), user, occurrenceID)
	if errors.Is(err, booking.ErrNotFree) {
		return p.redirect(c, next)
	}
	return p.afterBooking(c, p.billing, r, err, next)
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
	cookieOf(c).set(sessionValue, "")
	cookieOf(c).set(languageValue, request.Locale(c).Code)
	return p.done(c, "/", "account.signed_out")
}
