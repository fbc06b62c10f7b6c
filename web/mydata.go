package web

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/exchange/export"
	"dayloom/views/exchangeview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// myDataPages let people take their data, and leave.
type myDataPages struct {
	*site
	accounts *account.Service
	exports  *export.Service
}

func (p myDataPages) mount(r pageRoutes) {
	r.user.GET("/account/data", func(c echo.Context) error { return p.page(c, exchangeview.MyData(ui.Form{})) })
	r.user.GET("/account/data/download", p.download)
	r.user.POST("/account/delete", p.delete)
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
		return p.reject(c, err, exchangeview.MyData)
	}
	cookieOf(c).set(sessionValue, "")
	cookieOf(c).set(languageValue, request.Locale(c).Code)
	return p.done(c, "/", "mydata.deleted")
}
