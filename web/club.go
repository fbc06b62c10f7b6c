package web

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/views/clubview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

type clubPages struct {
	*site
	clubs *club.Service
}

func (p clubPages) mount(r pageRoutes) {
	r.club.POST("/join", p.join)
	r.member.POST("/leave", p.leave)
	r.staff.GET("/settings", p.firstSettings)
	r.owner.GET("/settings/general", p.settingsForm)
	r.owner.POST("/settings/general", p.saveSettings)
	r.staff.GET("/settings/rules", p.rulesForm)
	r.staff.POST("/settings/rules", p.saveRules)
}

func (p clubPages) join(c echo.Context) error {
	_, err := p.clubs.Join(c.Request().Context(), request.Actor(c))
	return p.finish(c, err, clubPath(c, ""), "club.joined")
}

func (p clubPages) leave(c echo.Context) error {
	if err := p.clubs.Remove(c.Request().Context(), request.Actor(c), request.User(c).ID); err != nil {
		return p.finish(c, err, clubPath(c, "/me"), "")
	}
	return p.done(c, "/", "club.left")
}

func (p clubPages) firstSettings(c echo.Context) error {
	if request.Actor(c).Is(club.Owner) {
		return p.redirect(c, clubPath(c, "/settings/general"))
	}
	return p.redirect(c, clubPath(c, "/settings/rules"))
}

func (p clubPages) settingsForm(c echo.Context) error {
	actor := request.Actor(c)
	return p.page(c, clubview.Settings(actor, formOf(club.SettingsOf(actor.Club))))
}

func (p clubPages) saveSettings(c echo.Context) error {
	actor := request.Actor(c)
	settings, err := bind[club.Settings](c)
	if err == nil {
		_, err = p.clubs.Update(c.Request().Context(), actor, settings)
	}
	if err != nil {
		return p.reject(c, err, func(f ui.Form) templ.Component { return clubview.Settings(actor, f) })
	}
	return p.done(c, clubPath(c, "/settings/general"), "common.saved")
}

func (p clubPages) rulesForm(c echo.Context) error {
	actor := request.Actor(c)
	return p.page(c, clubview.Rules(actor, formOf(club.RulesOf(actor.Club))))
}

func (p clubPages) saveRules(c echo.Context) error {
	actor := request.Actor(c)
	rules, err := bind[club.Rules](c)
	if err == nil {
		_, err = p.clubs.SetRules(c.Request().Context(), actor, rules)
	}
	if err != nil {
		return p.reject(c, err, func(f ui.Form) templ.Component { return clubview.Rules(actor, f) })
	}
	return p.done(c, clubPath(c, "/settings/rules"), "common.saved")
}
