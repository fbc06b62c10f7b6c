package hostingpages

import (
	"cmp"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/hosting"
	"dayloom/views/hostingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

const usualMailPort = 587

func (p pages) mail(c echo.Context, refusal error) error {
	admin := request.User(c)
	state, err := p.hosting.MailState(c.Request().Context(), admin)
	if err != nil {
		return err
	}
	setup := hosting.MailSetup{MailServer: state.Stored, To: admin.Email}
	setup.Port = cmp.Or(setup.Port, usualMailPort)
	page := hostingview.MailPage{State: state, Setup: site.FormOf(setup), Trial: site.FormOf(setup)}
	if refusal == nil {
		return p.Page(c, hostingview.Mail(page))
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		isTrial := c.Path() == "/admin/mail/trial"
		if state.IsFixed || isTrial && state.Sender != "" {
			page.Trial = f
		} else {
			page.Setup = f
		}
		return hostingview.Mail(page)
	})
}

func (p pages) setUpMail(c echo.Context) error {
	setup, err := site.Bind[hosting.MailSetup](c)
	if err == nil {
		err = p.hosting.SetUpMail(c.Request().Context(), request.User(c), setup)
	}
	if err != nil {
		return p.mail(c, err)
	}
	return p.Done(c, "/admin/mail", "mailsetup.saved", "address", setup.To)
}

func (p pages) tryMail(c echo.Context) error {
	to := c.Request().PostFormValue("to")
	if err := p.hosting.TryMail(c.Request().Context(), request.User(c), to); err != nil {
		return p.mail(c, err)
	}
	return p.Done(c, "/admin/mail", "mailsetup.sent", "address", to)
}

func (p pages) turnMailOff(c echo.Context) error {
	return p.Finish(c, p.hosting.TurnMailOff(c.Request().Context(), request.User(c)), "/admin/mail", "mailsetup.turned_off")
}
