package accountpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/notify"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// accountLinkPages ask for, and open, the links that verify an address or reset a password.
type accountLinkPages struct {
	*site.Site
	accounts *account.Service
	notices  *notify.Service
}

func (p accountLinkPages) mount(r site.Routes) {
	r.Anyone.GET("/forgot", func(c echo.Context) error { return p.Page(c, p.forgotForm(ui.Form{})) })
	r.Anyone.POST("/forgot", p.requestReset)
	r.Anyone.GET("/reset/:token", p.resetForm)
	r.Anyone.POST("/reset/:token", p.reset)
	r.Anyone.GET("/verify/:token", p.openVerification)
	r.Anyone.POST("/verify/:token", p.verify)
	r.User.POST("/account/verification", p.resendVerification)
}

func (p accountLinkPages) forgotForm(f ui.Form) templ.Component {
	return accountview.Forgot(f, p.notices.SendsMail())
}

func (p accountLinkPages) requestReset(c echo.Context) error {
	if err := p.accounts.RequestReset(c.Request().Context(), c.FormValue("email"), request.Client(c)); err != nil {
		return p.Reject(c, err, p.forgotForm)
	}
	return p.Done(c, "/signin", "account.reset_sent")
}

func (p accountLinkPages) resetForm(c echo.Context) error {
	user, err := p.accounts.ToReset(c.Request().Context(), c.Param("token"))
	if err != nil {
		return err
	}
	return p.Page(c, accountview.Reset(ui.Form{}, c.Request().URL.Path, user.HasSecondFactor))
}

func (p accountLinkPages) reset(c echo.Context) error {
	ctx := c.Request().Context()
	user, err := p.accounts.ToReset(ctx, c.Param("token"))
	if err != nil {
		return err
	}
	session, err := p.accounts.Reset(ctx, c.Param("token"), c.FormValue("password"), c.FormValue("code"))
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			return accountview.Reset(f, c.Request().URL.Path, user.HasSecondFactor)
		})
	}
	if err := p.UseSession(c, session); err != nil {
		return err
	}
	return p.Done(c, "/", "account.password_changed")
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
	return p.Page(c, accountview.Verify(user, c.Request().URL.Path))
}

func (p accountLinkPages) verify(c echo.Context) error {
	return p.Finish(c, p.accounts.Verify(c.Request().Context(), c.Param("token")), "/", "account.verified")
}

func (p accountLinkPages) resendVerification(c echo.Context) error {
	return p.Finish(c, p.accounts.ResendVerification(c.Request().Context(), request.User(c)), "/account", "account.verification_sent")
}
