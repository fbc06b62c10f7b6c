package accountpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/api"
	"dayloom/web/request"
	"dayloom/web/site"
)

type apiKeyPages struct {
	*site.Site
	accounts *account.Service
}

func (p apiKeyPages) mount(r site.Routes) {
	r.User.GET("/account/keys", func(c echo.Context) error { return p.show(c, "", nil) })
	r.User.POST("/account/keys", p.create)
	r.User.POST("/account/keys/:id/revoke", p.revoke)
}

func (p apiKeyPages) show(c echo.Context, newKey string, refusal error) (err error) {
	page := accountview.Keys{New: newKey, APIURL: p.BaseURL + api.Prefix}
	if page.Keys, err = p.accounts.APIKeys(c.Request().Context(), request.User(c).ID); err != nil {
		return err
	}
	if refusal == nil {
		return p.Page(c, accountview.KeysPage(page))
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		page.Form = f
		return accountview.KeysPage(page)
	})
}

// create does not redirect, since the key would have to wait somewhere to be shown.
func (p apiKeyPages) create(c echo.Context) error {
	_, text, err := p.accounts.CreateAPIKey(c.Request().Context(), request.Session(c), c.FormValue("name"))
	if err != nil {
		return p.show(c, "", err)
	}
	site.TookEffect(c, "/account/keys")
	return p.show(c, text, nil)
}

func (p apiKeyPages) revoke(c echo.Context) error {
	return p.Finish(c, p.accounts.RevokeAPIKey(c.Request().Context(), request.User(c).ID, request.ID(c, "id")), "/account/keys", "keys.revoked")
}
