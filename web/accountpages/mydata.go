package accountpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/exchange/export"
	"dayloom/views/accountview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// myDataPages let people take their data, and leave.
type myDataPages struct {
	*site.Site
	accounts *account.Service
	exports  *export.Service
}

func (p myDataPages) mount(r site.Routes) {
	r.User.GET("/account/data", func(c echo.Context) error { return p.show(c, nil) })
	r.User.GET("/account/data/download", p.download)
	r.User.POST("/account/delete", p.delete)
}

func (p myDataPages) show(c echo.Context, refusal error) error {
	balances, err := p.accounts.Balances(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	if refusal == nil {
		return p.Page(c, accountview.MyData(ui.Form{}, balances))
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component { return accountview.MyData(f, balances) })
}

func (p myDataPages) download(c echo.Context) error {
	file, err := p.exports.Personal(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	return request.SendFile(c, file.Name, file.Type, file.Content)
}

func (p myDataPages) delete(c echo.Context) error {
	if err := p.accounts.Delete(c.Request().Context(), request.User(c), c.FormValue("password"), request.Client(c)); err != nil {
		return p.show(c, err)
	}
	site.ForgetSession(c)
	return p.Done(c, "/", "mydata.deleted")
}
