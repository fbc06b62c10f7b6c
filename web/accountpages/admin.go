package accountpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/views/accountview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// adminPages are for those who run the instance.
type adminPages struct {
	*site.Site
	accounts *account.Service
}

func (p adminPages) mount(r site.Routes) {
	r.Admin.GET("", p.listAccounts)
	r.Admin.POST("/accounts/:id/reset-link", p.makeResetLink)
}

func (p adminPages) listAccounts(c echo.Context) error {
	users, err := p.accounts.Search(c.Request().Context(), request.User(c), c.QueryParam("q"), site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, accountview.Accounts(users))
}

func (p adminPages) makeResetLink(c echo.Context) error {
	user, url, err := p.accounts.ResetURL(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	site.TookEffect(c, "/admin")
	return p.Page(c, accountview.ResetLink(user, url))
}
