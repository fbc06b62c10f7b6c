package coachingpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/coaching"
	"dayloom/internal/span"
	"dayloom/views/coachingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type timePages struct {
	*site.Site
	coaching *coaching.Service
	calendar *calendar.Service
}

func (p timePages) mount(r site.Routes) {
	r.Coach.GET(coachingview.FindTimePath, p.find)
	r.Coach.POST(coachingview.FindTimePath, p.arrange)
}

func (p timePages) find(c echo.Context) (err error) {
	ctx, actor, f := c.Request().Context(), request.Actor(c), site.QueryForm(c)
	finder := coachingview.Finder{Club: actor.Club}
	if finder.Students, err = p.coaching.Students(ctx, actor); err != nil {
		return err
	}
	if finder.Rooms, err = p.calendar.Resources(ctx, actor); err != nil {
		return err
	}
	if !f.Values.Has("minutes") {
		today := span.DateOf(p.Now().In(actor.Zone()))
		search := coaching.Search{Minutes: 60, From: today.String(), To: today.AddDays(13).String(), StartTime: "09:00", EndTime: "21:00"}
		return p.Page(c, finder.Page(site.FormOf(search)))
	}
	search, err := site.DecodeForm[coaching.Search](c, f.Values)
	if err == nil {
		var found coaching.Slots
		found, err = p.coaching.FindTime(ctx, actor, search)
		finder.Found = &found
	}
	if err != nil {
		finder.Found = nil
		return p.Reject(c, err, func(refused ui.Form) templ.Component {
			return finder.Page(ui.Form{Values: f.Values, Refusal: refused.Refusal})
		})
	}
	return p.Page(c, finder.Page(f))
}

// arrange leads back to the search if the time has been taken meanwhile.
func (p timePages) arrange(c echo.Context) error {
	actor := request.Actor(c)
	back := site.ClubPath(c, coachingview.FindTimePath) + "?" + c.QueryParams().Encode()
	meeting, err := site.Bind[coaching.Meeting](c)
	if err != nil {
		return p.Finish(c, err, back, "common.saved")
	}
	arranged, err := p.coaching.Arrange(c.Request().Context(), actor, meeting)
	if err != nil {
		return p.Finish(c, err, back, "common.saved")
	}
	path := calendar.OccurrencePath(actor.Club, arranged.OccurrenceID)
	if l := request.Locale(c); len(arranged.NotBooked) > 0 {
		p.Flash(c, ui.Warning, l.T("find_time.not_booked", "names", l.List(arranged.NotBooked)))
		return p.Redirect(c, path)
	}
	return p.Done(c, path, "find_time.arranged")
}
