package calendarpages

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/span"
	"dayloom/views/calendarview/courtview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// courtPages serve the court grid. The sheet that a free cell opens is in bookingpages.
type courtPages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service

	layouts     *cache[*courtview.Layout]
	forVisitors *cache[site.VisitorPage]
}

func newCourtPages(s *site.Site, use site.Services) courtPages {
	return courtPages{
		Site: s, calendar: use.Calendar, bookings: use.Bookings,
		layouts:     &cache[*courtview.Layout]{calendar: use.Calendar, now: s.Now},
		forVisitors: &cache[site.VisitorPage]{calendar: use.Calendar, now: s.Now},
	}
}

func (p courtPages) mount(r site.Routes) { r.Club.GET("/hire", p.show) }

// courtQuery is which grid to show.
type courtQuery struct {
	date     span.Date
	isChosen bool // the address names the date
	minutes  int
	resource string
}

// query takes the default for whatever it cannot use, since an embed's address stays as it was pasted.
func (p courtPages) query(c echo.Context) courtQuery {
	host := request.Actor(c).Club
	today, last := calendar.HireDays(host, p.Now())
	q := courtQuery{date: today, minutes: calendar.UsualHireLength(host), resource: c.QueryParam("resource")}
	if date, err := span.ParseDate(c.QueryParam("date")); err == nil && date >= today {
		q.date, q.isChosen = min(date, last), true
	}
	if minutes, _ := strconv.Atoi(c.QueryParam("minutes")); slices.Contains(calendar.HireLengths(host), minutes) {
		q.minutes = minutes
	}
	return q
}

// lay goes on to tomorrow if no date was chosen and the courts have shut for the night.
func (p courtPages) lay(c echo.Context, q courtQuery) (*courtview.Layout, error) {
	host := request.Actor(c).Club
	day, err := p.calendar.CourtDay(c.Request().Context(), host, q.date)
	if err != nil {
		return nil, err
	}
	if q.resource != "" {
		day.Courts = slices.DeleteFunc(day.Courts, func(court calendar.Court) bool {
			return court.ID.String() != q.resource && court.ResourceTypeID.String() != q.resource
		})
	}
	layout := courtview.Lay(host, day, q.minutes)
	if _, last := calendar.HireDays(host, p.Now()); layout.IsOver() && !q.isChosen && q.date < last {
		q.date, q.isChosen = q.date+1, true
		return p.lay(c, q)
	}
	return layout, nil
}

func courtCoverage(c echo.Context, layout *courtview.Layout) calendar.Coverage {
	host := request.Actor(c).Club
	return calendar.CoverageOf(host.ID, calendar.Facilities{}, calendar.CourtDayWindow(host, layout.Day.Date))
}

func (p courtPages) grid(c echo.Context, layout *courtview.Layout, hirerID uuid.UUID) (_ *courtview.Grid, err error) {
	grid := &courtview.Grid{Layout: layout, Actor: request.Actor(c), Params: courtview.KnownParams(c.QueryParams()), Now: p.Now()}
	grid.Prices, err = p.bookings.HirePrices(c.Request().Context(), grid.Actor.Club, hirerID, &layout.Day)
	return grid, err
}

func (p courtPages) show(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	if err := calendar.MaySeeCourts(actor); err != nil {
		return err
	}
	hirer, err := p.WhomInClub(c)
	if err != nil {
		return err
	}
	if site.IsVisitor(c) {
		return p.showToVisitor(c, false)
	}
	q := p.query(c)
	layout, err := p.layouts.get(ctx, fmt.Sprintf("%v %#v", q, actor.Club), func() (made rendering[*courtview.Layout], err error) {
		if made.value, err = p.lay(c, q); err == nil {
			made.bytes, made.coverage = made.value.Size(), courtCoverage(c, made.value)
		}
		return made, err
	})
	if err != nil {
		return err
	}
	grid, err := p.grid(c, layout, hirer.ID)
	if err != nil {
		return err
	}
	if grid.Marks, err = p.bookings.Marks(ctx, actor); err != nil {
		return err
	}
	if !site.IsHTMX(c) {
		if grid.Allowances, err = p.bookings.Allowances(ctx, actor, hirer.ID, layout.Day.Date); err != nil {
			return err
		}
	}
	return p.PageOrFragment(c, courtview.Page(grid), courtview.Table(grid))
}

func (p courtPages) embed(c echo.Context) error {
	if actor := request.Actor(c); !actor.Club.IsOpen {
		return p.Fragment(c, courtview.Embed(&courtview.Grid{Actor: actor, Params: c.QueryParams(), IsHidden: true}))
	}
	return p.showToVisitor(c, true)
}

// showToVisitor sends the page that all who are not signed in share.
func (p courtPages) showToVisitor(c echo.Context, isEmbedded bool) error {
	c.Response().Header().Add(echo.HeaderVary, "HX-Request")
	address := &url.URL{Path: c.Request().URL.Path, RawQuery: courtview.KnownParams(c.QueryParams()).Encode()}
	name := fmt.Sprint(pageName(c), address, site.TakesGzip(c))
	page, err := p.forVisitors.get(c.Request().Context(), name, func() (made rendering[site.VisitorPage], err error) {
		layout, err := p.lay(c, p.query(c))
		if err != nil {
			return made, err
		}
		grid, err := p.grid(c, layout, uuid.Nil)
		if err != nil {
			return made, err
		}
		grid.Embedded = isEmbedded
		draw := courtview.Page
		switch {
		case site.IsHTMX(c):
			draw = courtview.Table
		case isEmbedded:
			draw = courtview.Embed
		}
		made.value, err = p.DrawForVisitor(c, address, draw(grid))
		made.bytes, made.coverage, made.isOwn = cap(made.value.Body), courtCoverage(c, layout), made.value.HasForm
		return made, err
	})
	if err != nil {
		return err
	}
	return p.SendToVisitor(c, page)
}
