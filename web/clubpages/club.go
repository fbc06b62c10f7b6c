package clubpages

import (
	"cmp"
	"maps"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/views/clubview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type clubPages struct {
	*site.Site
	clubs    *club.Service
	calendar *calendar.Service
}

func (p clubPages) mount(r site.Routes) {
	r.Club.POST("/join", p.join)
	r.Member.POST("/leave", p.leave)
	r.Staff.GET("/settings", p.firstSettings)
	r.Owner.GET("/settings/general", p.settingsForm)
	r.Owner.POST("/settings/general", p.saveSettings)
	r.Owner.GET("/settings/parts", p.featuresForm)
	r.Owner.POST("/settings/parts", p.saveFeatures)
	r.Staff.GET("/settings/rules", p.rulesForm)
	r.Staff.POST("/settings/rules", p.saveRules)
}

func (p clubPages) join(c echo.Context) error {
	_, err := p.clubs.Join(c.Request().Context(), request.Actor(c))
	return p.Finish(c, err, site.ClubPath(c, ""), "club.joined")
}

func (p clubPages) leave(c echo.Context) error {
	if err := p.clubs.Remove(c.Request().Context(), request.Actor(c), request.User(c).ID, ""); err != nil {
		return p.Finish(c, err, site.ClubPath(c, "/me"), "")
	}
	return p.Done(c, "/", "club.left")
}

func (p clubPages) firstSettings(c echo.Context) error {
	if request.Actor(c).Is(club.Owner) {
		return p.Redirect(c, site.ClubPath(c, "/settings/general"))
	}
	return p.Redirect(c, site.ClubPath(c, "/settings/rules"))
}

func (p clubPages) settingsForm(c echo.Context) error {
	actor := request.Actor(c)
	return p.Page(c, clubview.Settings(actor, site.FormOf(club.SettingsOf(actor.Club))))
}

func (p clubPages) saveSettings(c echo.Context) error {
	actor := request.Actor(c)
	var saved club.Club
	var overlaps []calendar.Overlap
	settings, err := site.Bind[club.Settings](c)
	if err == nil {
		settings.Uses, settings.Face = club.UsesOf(actor.Club), club.FaceOf(actor.Club) // Those have forms of their own.
		saved, overlaps, err = p.calendar.UpdateClub(c.Request().Context(), actor, settings)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			return clubview.Settings(actor, f)
		})
	}
	path, l := club.Path(saved)+"/settings/general", request.Locale(c)
	switch {
	case len(overlaps) > 0:
		first := overlaps[0].Booking(l, club.Zone(saved))
		p.Flash(c, ui.Warning, l.N("zone_change.saved_with_overlaps", len(overlaps), "first", first))
		return p.Redirect(c, path)
	case saved.Timezone != actor.Club.Timezone:
		return p.Done(c, path, "zone_change.saved")
	}
	return p.Done(c, path, "common.saved")
}

func (p clubPages) featuresForm(c echo.Context) error {
	actor := request.Actor(c)
	return p.Page(c, clubview.Uses(actor, site.FormOf(club.UsesOf(actor.Club))))
}

func (p clubPages) saveFeatures(c echo.Context) (err error) {
	actor := request.Actor(c)
	settings := club.SettingsOf(actor.Club)
	if settings.Uses, err = site.Bind[club.Uses](c); err == nil {
		_, _, err = p.calendar.UpdateClub(c.Request().Context(), actor, settings)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component {
			return clubview.Uses(actor, f)
		})
	}
	return p.Done(c, site.ClubPath(c, "/settings/parts"), "common.saved")
}

func (p clubPages) rulesForm(c echo.Context) error {
	actor := request.Actor(c)
	rules := club.RulesOf(actor.Club)
	f := site.FormOf(rules)
	site.ShowAmount(c, f, "late_cancel_fee_in_cents", rules.LateCancelFeeInCents, actor.Club.Currency)
	site.ShowAmount(c, f, "no_show_fee_in_cents", rules.NoShowFeeInCents, actor.Club.Currency)
	return p.Page(c, clubview.Rules(actor, f))
}

func (p clubPages) saveRules(c echo.Context) error {
	actor := request.Actor(c)
	var check fault.Check
	values := maps.Clone(c.Request().PostForm)
	site.ReadAmounts(c, &check, values, actor.Club.Currency, "late_cancel_fee_in_cents", "no_show_fee_in_cents")
	rules, err := site.DecodeForm[club.Rules](c, values)
	if err = cmp.Or(check.Err(), err); err == nil {
		_, err = p.clubs.SetRules(c.Request().Context(), actor, rules)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return clubview.Rules(actor, f) })
	}
	return p.Done(c, site.ClubPath(c, "/settings/rules"), "common.saved")
}
