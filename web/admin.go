package web

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/views/accountview"
	"dayloom/views/clubview"
	"dayloom/web/request"
)

// adminPages are for those who run the instance.
type adminPages struct {
	*site
	accounts *account.Service
	clubs    *club.Service
}

func (p adminPages) mount(r pageRoutes) {
	r.admin.GET("", p.listAccounts)
	r.admin.POST("/accounts/:id/reset-link", p.makeResetLink)
	r.admin.GET("/clubs", p.listClubs)
	r.admin.GET("/clubs/new", func(c echo.Context) error { return p.page(c, clubview.New(formOf(suggestedSettings(c)))) })
	r.admin.POST("/clubs", p.createClub)
}

func (p adminPages) listAccounts(c echo.Context) error {
	users, err := p.accounts.Search(c.Request().Context(), request.User(c), c.QueryParam("q"), pageOf(c))
	if err != nil {
		return err
	}
	return p.page(c, accountview.Accounts(users))
}

func (p adminPages) makeResetLink(c echo.Context) error {
	user, url, err := p.accounts.ResetURL(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.page(c, accountview.ResetLink(user, url))
}

func (p adminPages) listClubs(c echo.Context) error {
	clubs, err := p.clubs.Directory(c.Request().Context(), request.User(c), pageOf(c))
	if err != nil {
		return err
	}
	return p.page(c, accountview.Clubs(clubs))
}

func (p adminPages) createClub(c echo.Context) error {
	var owner club.Actor
	settings, err := bind[club.Settings](c)
	if err == nil {
		owner, err = p.clubs.Create(c.Request().Context(), request.User(c), settings)
	}
	if err != nil {
		return p.reject(c, err, clubview.New)
	}
	return p.done(c, club.Path(owner.Club), "club.created")
}
