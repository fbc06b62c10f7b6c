package accountpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type accountPages struct {
	*site.Site
	accounts *account.Service
	notices  *notify.Service
}

func (p accountPages) mount(r site.Routes) {
	r.User.GET("/account", func(c echo.Context) error { return p.Page(c, accountview.AccountPage(p.forms(c))) })
	r.User.POST("/account", p.saveProfile)
	r.User.POST("/account/password", p.changePassword)
	r.User.POST("/account/mail", p.saveMailTopics)
}

type mailTopics struct {
	Topics []notify.Topic `json:"topics"`
}

func (p accountPages) forms(c echo.Context) accountview.Account {
	user := request.User(c)
	return accountview.Account{
		Profile: site.FormOf(account.ProfileOf(user)), Mail: site.FormOf(mailTopics{notify.MailTopics(user)}), SendsMail: p.notices.SendsMail(),
	}
}

func (p accountPages) saveProfile(c echo.Context) error {
	profile, err := site.Bind[account.Profile](c)
	if err == nil {
		_, err = p.accounts.UpdateProfile(c.Request().Context(), request.User(c).ID, profile)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			forms := p.forms(c)
			forms.Profile = f
			return accountview.AccountPage(forms)
		})
	}
	request.SetLanguage(c, i18n.For(profile.Language))
	return p.Done(c, "/account", "common.saved")
}

func (p accountPages) changePassword(c echo.Context) error {
	err := p.accounts.ChangePassword(c.Request().Context(), request.Session(c), c.FormValue("current_password"), c.FormValue("password"), request.Client(c))
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			forms := p.forms(c)
			forms.Password = f
			return accountview.AccountPage(forms)
		})
	}
	return p.Done(c, "/account", "account.password_changed")
}

func (p accountPages) saveMailTopics(c echo.Context) error {
	in, err := site.Bind[mailTopics](c)
	if err == nil {
		err = p.notices.SetMailTopics(c.Request().Context(), request.User(c).ID, in.Topics)
	}
	return p.Finish(c, err, "/account", "common.saved")
}
