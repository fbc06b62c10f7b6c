package timetablepages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/exchange/feed"
	"dayloom/internal/timetable"
	"dayloom/views/timetableview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// syncPages connect a person's other calendars: their feed out, and their timetables in.
type syncPages struct {
	*site.Site
	feeds      *feed.Service
	timetables *timetable.Service
}

func (p syncPages) mount(r site.Routes) {
	sync := r.User.Under(timetable.Path)
	sync.GET("", func(c echo.Context) error { return p.show(c, nil) })
	sync.POST("/feed/reset", p.resetFeed)
	sync.POST("/subscriptions", p.subscribe)
	sync.POST("/imports", p.upload)
	sync.POST("/timetables/:id/refresh", p.refresh)
	sync.POST("/timetables/:id/delete", p.remove)
}

func (p syncPages) show(c echo.Context, refusal error) (err error) {
	user := request.User(c)
	page := timetableview.Sync{FeedURL: p.feeds.URL(user)}
	if page.Timetables, err = p.timetables.List(c.Request().Context(), user.ID); err != nil {
		return err
	}
	if refusal == nil {
		return p.Page(c, timetableview.SyncPage(page))
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		if f.Values.Has("url") {
			page.Subscribe = f
		} else {
			page.Upload = f
		}
		return timetableview.SyncPage(page)
	})
}

func (p syncPages) resetFeed(c echo.Context) error {
	_, err := p.feeds.Reset(c.Request().Context(), request.User(c).ID)
	return p.Finish(c, err, timetable.Path, "sync.was_reset")
}

func (p syncPages) added(c echo.Context, err error) error {
	if err != nil {
		return p.show(c, err)
	}
	return p.Done(c, timetable.Path, "timetable.added")
}

func (p syncPages) subscribe(c echo.Context) error {
	_, err := p.timetables.Subscribe(c.Request().Context(), request.User(c), timetable.Details{}, c.FormValue("url"))
	return p.added(c, err)
}

func (p syncPages) upload(c echo.Context) error {
	file, err := request.ReadFile(c)
	if err == nil {
		_, err = p.timetables.Upload(c.Request().Context(), request.User(c), timetable.Details{Name: timetable.NameOfFile(file.Name)}, file.Content)
	}
	return p.added(c, err)
}

func (p syncPages) refresh(c echo.Context) error {
	refreshed, err := p.timetables.RefreshNow(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err == nil && refreshed.Failure != "" { // The list says why.
		return p.Redirect(c, timetable.Path)
	}
	return p.Finish(c, err, timetable.Path, "timetable.refreshed")
}

func (p syncPages) remove(c echo.Context) error {
	return p.Finish(c, p.timetables.Remove(c.Request().Context(), request.User(c).ID, request.ID(c, "id")), timetable.Path, "common.deleted")
}
