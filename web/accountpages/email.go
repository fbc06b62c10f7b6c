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

// emailPages let people change their address.
type emailPages struct {
	*site.Site
	accounts *account.Service
	notices  *notify.Service
}

func (p emailPages) mount(r site.Routes) {
	r.User.GET("/account/email", func(c echo.Context) error { return p.show(c, nil) })
	r.User.POST("/account/email", p.ask)
	r.User.POST("/account/email/cancel", p.cancel)
	r.User.GET("/account/email/confirm/:token", p.openLink)
	r.User.POST("/account/email/confirm/:token", p.confirm)
}

func (p emailPages) show(c echo.Context, refusal error) error {
	pending, err := p.accounts.PendingEmail(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	view := func(f ui.Form) templ.Component { return accountview.ChangeEmail(f, pending, p.notices.SendsMail()) }
	if refusal != nil {
		return p.Reject(c, refusal, view)
	}
	return p.Page(c, view(ui.Form{}))
}

func (p emailPages) ask(c echo.Context) error {
	in := account.EmailChange{Email: c.FormValue("email"), Password: c.FormValue("password")}
	if err := p.accounts.RequestEmailChange(c.Request().Context(), request.Session(c), in, request.Client(c)); err != nil {
		return p.show(c, err)
	}
	return p.Redirect(c, "/account/email")
}

func (p emailPages) cancel(c echo.Context) error {
	return p.Finish(c, p.accounts.CancelEmailChange(c.Request().Context(), request.User(c).ID), "/account", "email_change.cancelled")
}

func (p emailPages) openLink(c echo.Context) error {
	email, err := p.accounts.EmailToConfirm(c.Request().Context(), request.User(c), c.Param("token"))
	if err != nil {
		return err
	}
	return p.Page(c, accountview.ConfirmEmail(email))
}

func (p emailPages) confirm(c echo.Context) error {
	_, err := p.accounts.ConfirmEmailChange(c.Request().Context(), request.User(c), c.Param("token"))
	return p.Finish(c, err, "/account", "email_change.done_subject")
}
