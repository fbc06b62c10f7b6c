package calendarpages

import (
	"errors"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
	"dayloom/views/calendarview"
	"dayloom/web/request"
	"dayloom/web/site"
)

type calendarPages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service
	courts   courtPages

	forVisitors *cache[site.VisitorPage]
	forMembers  *cache[*calendarview.Drawing]
}

func newCalendarPages(s *site.Site, use site.Services) calendarPages {
	return calendarPages{
		Site: s, calendar: use.Calendar, bookings: use.Bookings, courts: newCourtPages(s, use),
		forVisitors: &cache[site.VisitorPage]{calendar: use.Calendar, now: s.Now},
		forMembers:  &cache[*calendarview.Drawing]{calendar: use.Calendar, now: s.Now},
	}
}

func (p calendarPages) mount(r site.Routes) {
	r.Club.GET("", p.show)
	r.Framed.GET("", p.embed)
	p.courts.mount(r)
}

func (p calendarPages) empty(c echo.Context) *calendarview.Calendar {
	view := &calendarview.Calendar{Actor: request.Actor(c), Now: p.Now()}
	view.Query = calendarview.ParseQuery(c.QueryParams(), view.Actor.Club, view.Now)
	return view
}

func (p calendarPages) fill(c echo.Context, view *calendarview.Calendar) (err error) {
	ctx := c.Request().Context()
	if view.Facilities, err = p.calendar.Facilities(ctx, view.Actor.Club.ID); err != nil {
		return err
	}
	filter := view.Filter(view.Facilities)
	filter.WithClosures = true
	entries, err := p.calendar.Entries(ctx, view.Actor, windowOf(view), filter)
	view.Show(entries)
	return err
}

// windowOf is the time whose entries the page needs. For a reader whose clock is a day or more from the club's, an
// all-day event does not overlap its own date at all.
func windowOf(view *calendarview.Calendar) span.Span {
	window := view.Window()
	gap := span.Wall(window.Start, view.Zone).Sub(span.Wall(window.Start, view.Actor.Zone())).Abs()
	if excess := gap - 22*time.Hour; excess > 0 { // The two hours are for clock changes within the window.
		return window.Widen(excess)
	}
	return window
}

func coverageOf(view *calendarview.Calendar) calendar.Coverage {
	return calendar.CoverageOf(view.Actor.Club.ID, view.Facilities, windowOf(view))
}

// drawing is what a member who has booked nothing would see.
func (p calendarPages) drawing(c echo.Context) (*calendarview.Drawing, error) {
	return p.forMembers.get(c.Request().Context(), pageName(c), func() (made rendering[*calendarview.Drawing], err error) {
		view := p.empty(c)
		view.Actor.User = account.User{ID: db.NewID()}
		if err := p.fill(c, view); err != nil {
			return made, err
		}
		if made.value, err = calendarview.Draw(c.Request().Context(), *view); err != nil {
			return made, err
		}
		made.bytes, made.coverage = made.value.Size(), coverageOf(view)
		return made, nil
	})
}

// showToVisitor sends the page that all who are not signed in share.
func (p calendarPages) showToVisitor(c echo.Context, component func(*calendarview.Calendar) templ.Component) error {
	name := pageName(c) + strconv.FormatBool(site.TakesGzip(c))
	page, err := p.forVisitors.get(c.Request().Context(), name, func() (made rendering[site.VisitorPage], err error) {
		view := p.empty(c)
		if err := p.fill(c, view); err != nil {
			return made, err
		}
		made.value, err = p.DrawForVisitor(c, sharedURL(c), component(view))
		made.bytes, made.coverage, made.isOwn = cap(made.value.Body), coverageOf(view), made.value.HasForm
		return made, err
	})
	if err != nil {
		return err
	}
	return p.SendToVisitor(c, page)
}

// load gives a plain member the drawing that members share, and draws the calendar anew for anybody else.
func (p calendarPages) load(c echo.Context) (view *calendarview.Calendar, err error) {
	ctx := c.Request().Context()
	view = p.empty(c)
	if view.Marks, err = p.bookings.Marks(ctx, view.Actor); err != nil {
		return nil, err
	}
	if !view.Actor.Is(club.Member) || view.Actor.Is(club.Coach) {
		return view, p.fill(c, view)
	}
	drawing, err := p.drawing(c)
	if err != nil {
		return nil, err
	}
	own := map[uuid.UUID]*calendar.Entry{}
	for _, id := range drawing.ReservedFor(view.Marks) {
		date, err := p.calendar.Detail(ctx, view.Actor.User, id)
		if errors.Is(err, fault.ErrNotFound) { // They have left the club this very moment.
			continue
		}
		if err != nil {
			return nil, err
		}
		own[id] = &date.Entry
	}
	view.Use(drawing, own)
	return view, nil
}

func (p calendarPages) show(c echo.Context) error {
	if site.IsVisitor(c) {
		c.Response().Header().Add(echo.HeaderVary, "HX-Request")
		if site.IsHTMX(c) {
			return p.showToVisitor(c, calendarview.Part)
		}
		return p.showToVisitor(c, calendarview.Page)
	}
	view, err := p.load(c)
	if err != nil {
		return err
	}
	return p.PageOrFragment(c, calendarview.Page(view), calendarview.Part(view))
}

// embed never reads the cookie, so it shows everyone the same whatever their browser blocks.
func (p calendarPages) embed(c echo.Context) error {
	if l, chosen := i18n.Find(c.QueryParam("lang")); chosen {
		request.SetLanguage(c, l)
	}
	site.AllowFraming(c, request.Actor(c).Club.EmbedSites)
	if calendarview.View(c.QueryParam("view")) == calendarview.Courts {
		return p.courts.embed(c)
	}
	return p.showToVisitor(c, func(view *calendarview.Calendar) templ.Component {
		view.Embedded = true
		return calendarview.Embed(view)
	})
}
