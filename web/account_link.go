package web

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/notify"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// accountLinkPages ask for, and open, the links that verify an address or reset a password.
type accountLinkPages struct {
	*site
	accounts *account.Service
	notices  *notify.Service
}

func (p accountLinkPages) mount(r pageRoutes) {
	r.anyone.GET("/forgot", func(c echo.Context) error { return p.page(c, p.forgotForm(ui.Form{})) })
	r.anyone.POST("/forgot", p.requestReset)
	r.anyone.GET("/reset/:token", p.resetForm)
	r.anyone.POST("/reset/:token", p.reset)
	r.anyone.GET("/verify/:token", p.openVerification)
	r.anyone.POST("/verify/:token", p.verify)
	r.user.POST("/account/verification", p.resendVerification)
}

func (p accountLinkPages) forgotForm(f ui.Form) templ.Component {
	return accountview.Forgot(f, p.notices.SendsMail())
}

func (p accountLinkPages) requestReset(c echo.Context) error {
	if err := p.accounts.RequestReset(c.Request().Context(), c.FormValue("email"), request.Client(c)); err != nil {
		return p.reject(c, err, p.forgotForm)
	}
	return p.done(c, "/signin", "account.reset_sent")
}

func (p accountLinkPages) resetForm(c echo.Context) error {
	if err := p.accounts.CheckReset(c.Request().Context(), c.Param("token")); err != nil {
		return err
	}
	return p.page(c, accountview.Reset(ui.Form{}, c.Request().URL.Path))
}

func (p accountLinkPages) reset(c echo.Context) error {
	user, err := p.accounts.Reset(c.Request().Context(), c.Param("token"), c.FormValue("password"))
	if err != nil {
		return p.reject(c, err, func(f ui.Form) templ.Component { return accountview.Reset(f, c.Request().URL.Path) })
	}
	if err := p.signIn(c, user); err != nil {
		return err
	}
	return p.done(c, "/", "account.password_changed")
}

// openVerification asks first unless the account itself opens the link. Anyone can sign up with any address, and a mail
// scanner that follows the link must not hand a stranger what a club holds for it.
func (p accountLinkPages) openVerification(c echo.Context) error {
	user, err := p.accounts.ToVerify(c.Request().Context(), c.Param("token"))
	if err != nil {
		return err
	}
	if user.VerifiedAt != nil || user.ID == request.User(c).ID {
		return p.verify(c)
	}
	return p.page(c, accountview.Verify(user, c.Request().URL.Path))
}

func (p accountLinkPages) verify(c echo.Context) error {
	return p.finish(c, p.accounts.Verify(c.Request().Context(), c.Param("token")), "/", "account.verified")
}

func (p accountLinkPages) resendVerification(c echo.Context) error {
	return p.finish(c, p.accounts.ResendVerification(c.Request().Context(), request.User(c)), "/account", "account.verification_sent")
}
