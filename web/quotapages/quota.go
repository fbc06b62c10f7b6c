// Package quotapages serves the pages on which staff limit hiring.
package quotapages

import (
	"cmp"
	"maps"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/pricing"
	"dayloom/internal/quota"
	"dayloom/views/quotaview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type pages struct {
	*site.Site
	quotas      *quota.Service
	memberships *membership.Service
	calendar    *calendar.Service
}

func Mount(s *site.Site, routes site.Routes, use site.Services) {
	p, r := pages{s, use.Quotas, use.Memberships, use.Calendar}, routes.Staff.Under("/quotas")
	r.GET("", p.with(p.list))
	for _, path := range []string{"/new", "/:id"} {
		r.GET(path, p.with(p.form))
		r.POST(path, p.with(p.save))
	}
	r.POST("/:id/delete", p.with(p.delete))
}

func (p pages) with(handle func(echo.Context, quotaview.Choices) error) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		choices := quotaview.Choices{Actor: request.Actor(c)}
		if choices.Tiers, err = p.memberships.Tiers(c.Request().Context(), choices.Actor); err != nil {
			return err
		}
		if choices.Resources, err = p.calendar.Resources(c.Request().Context(), choices.Actor); err != nil {
			return err
		}
		return handle(c, choices)
	}
}

func (p pages) list(c echo.Context, choices quotaview.Choices) error {
	quotas, err := p.quotas.List(c.Request().Context(), choices.Actor)
	if err != nil {
		return err
	}
	return p.Page(c, quotaview.ListPage(choices, quotas))
}

func (p pages) form(c echo.Context, choices quotaview.Choices) (err error) {
	q := quota.Quota{Per: pricing.PerWeek}
	if c.Param("id") != "" {
		if q, err = p.quotas.Get(c.Request().Context(), choices.Actor, request.ID(c, "id")); err != nil {
			return err
		}
	}
	f := site.FormOf(quota.InputOf(q))
	f.Values["tier_ids"], f.Values["resource_ids"] = site.IDTexts(q.TierIDs), site.IDTexts(q.ResourceIDs)
	site.ShowHours(f, q.Hours)
	return p.Page(c, quotaview.Form(choices, c.Request().URL.Path, f))
}

func (p pages) save(c echo.Context, choices quotaview.Choices) error {
	values := maps.Clone(c.Request().PostForm)
	values.Del("start_time")
	values.Del("end_time")
	in, err := site.DecodeForm[quota.Input](c, values)
	var check fault.Check
	in.Hours = site.PostedHours(c, &check)
	if err = cmp.Or(err, check.Err()); err == nil {
		_, err = p.quotas.Save(c.Request().Context(), choices.Actor, request.ID(c, "id"), in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return quotaview.Form(choices, c.Request().URL.Path, f) })
	}
	return p.Done(c, choices.Path(), "common.saved")
}

func (p pages) delete(c echo.Context, choices quotaview.Choices) error {
	return p.Finish(c, p.quotas.Delete(c.Request().Context(), choices.Actor, request.ID(c, "id")), choices.Path(), "common.saved")
}
