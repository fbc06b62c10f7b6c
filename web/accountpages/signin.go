package accountpages

import (
	"errors"
	"net/http"
	"strings"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/family"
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
	families *family.Service
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p signInPages) mount(r site.Routes) {
	r.Anyone.GET("/signin", func(c echo.Context) error { return p.Page(c, accountview.SignIn(site.QueryForm(c), p.chosen(c))) })
	r.Anyone.POST("/signin", p.submitSignIn)
	r.Anyone.GET("/signin/code", p.codeForm)
	r.Anyone.POST("/signin/code", p.submitCode)
	r.Anyone.GET("/signup", p.signUpForm)
	r.Anyone.POST("/signup", p.submitSignUp)
	r.User.POST("/signout", p.signOut)
	r.User.POST("/account/signout-everywhere", p.signOutEverywhere)
}

func (p signInPages) submitSignIn(c echo.Context) error {
	user, err := p.accounts.Authenticate(c.Request().Context(), c.FormValue("email"), c.FormValue("password"), request.Client(c))
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return accountview.SignIn(f, p.chosen(c)) })
	}
	if !user.HasSecondFactor {
		return p.enter(c, user)
	}
	token, err := p.accounts.Challenge(c.Request().Context(), user)
	if err != nil {
		return err
	}
	site.SetChallenge(c, token)
	// Not Redirect, which would lead a repeat of this form to the next page without the cookie that it needs.
	return p.LeadTo(c, accountview.Onward("/signin/code", site.PostedForm(c)))
}

func (p signInPages) codeForm(c echo.Context) error {
	if site.Challenge(c) == "" {
		return p.Redirect(c, accountview.Onward("/signin", site.QueryForm(c)))
	}
	return p.Page(c, accountview.Code(site.QueryForm(c)))
}

func (p signInPages) submitCode(c echo.Context) error {
	session, err := p.accounts.AnswerChallenge(c.Request().Context(), site.Challenge(c), c.FormValue("code"))
	if errors.Is(err, account.ErrDeadLink) {
		site.SetChallenge(c, "")
		p.Flash(c, ui.Info, request.Locale(c).T("second_factor.too_late"))
		return p.Redirect(c, accountview.Onward("/signin", site.PostedForm(c)))
	}
	if err != nil {
		return p.Reject(c, err, accountview.Code)
	}
	if err := p.UseSession(c, session); err != nil {
		return err
	}
	return p.goOn(c, session.User)
}

// invitedEmail is the address of the invitation to which the person is on their way, or empty.
func (p signInPages) invitedEmail(c echo.Context) (string, error) {
	_, token, _ := strings.Cut(c.FormValue("next"), "/invitations/")
	return request.InvitedEmail(c.Request().Context(), p.clubs, p.families, token)
}

func (p signInPages) signUpForm(c echo.Context) error {
	invitedEmail, err := p.invitedEmail(c)
	if err != nil {
		return err
	}
	if p.accounts.InvitedOnly && invitedEmail == "" {
		return p.PageWithStatus(c, http.StatusForbidden, accountview.SignUpClosed(site.QueryForm(c)))
	}
	return p.Page(c, accountview.SignUp(site.QueryForm(c), p.chosen(c)))
}

func (p signInPages) submitSignUp(c echo.Context) error {
	invitedEmail, err := p.invitedEmail(c)
	if err != nil {
		return err
	}
	var user account.User
	in, err := site.Bind[account.SignUp](c)
	if err == nil {
		user, err = p.accounts.SignUp(c.Request().Context(), site.FromBrowser(c, in), invitedEmail, request.Client(c))
	}
	if errors.Is(err, account.ErrSignUpClosed) {
		return p.PageWithStatus(c, http.StatusForbidden, accountview.SignUpClosed(site.PostedForm(c)))
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return accountview.SignUp(f, p.chosen(c)) })
	}
	return p.enter(c, user)
}

func (p signInPages) enter(c echo.Context, user account.User) error {
	if err := p.SignIn(c, user); err != nil {
		return err
	}
	return p.goOn(c, user)
}

// goOn takes somebody who has just signed in where they were going, booking the place that they had asked for.
func (p signInPages) goOn(c echo.Context, user account.User) error {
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
