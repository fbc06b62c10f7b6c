package clubpages

import (
	"net/url"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/desk"
	"dayloom/internal/membership"
	"dayloom/internal/paperwork"
	"dayloom/views/clubview"
	"dayloom/views/creditview"
	"dayloom/views/deskview"
	"dayloom/views/membershipview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// PersonPages show what one person has in a club, to them and to staff.
type PersonPages struct {
	*site.Site
	clubs       *club.Service
	bookings    *booking.Service
	credits     *credit.Service
	memberships *membership.Service
	billing     *billing.Service
	desk        *desk.Service
	paperwork   *paperwork.Service
}

func NewPersonPages(s *site.Site, use site.Services) PersonPages {
	return PersonPages{s, use.Clubs, use.Bookings, use.Credits, use.Memberships, use.Billing, use.Desk, use.Paperwork}
}

func (p PersonPages) mount(r site.Routes) {
	r.Member.GET("/me", p.own)
	r.Staff.GET("/people/:id", p.show)
}

// Parts are the sections of a person's page.
type Parts struct {
	Memberships membershipview.Memberships
	Credits     creditview.Credits
	Desk        deskview.Person // for staff
}

func (parts *Parts) component() templ.Component {
	return templ.Join(membershipview.Part(parts.Memberships), creditview.Part(parts.Credits))
}

func (p PersonPages) parts(c echo.Context, userID uuid.UUID) (_ *Parts, err error) {
	ctx, actor := c.Request().Context(), request.Actor(c)
	parts := &Parts{
		Memberships: membershipview.Memberships{Actor: actor, Now: p.Now()},
		Credits:     creditview.Credits{Actor: actor, Now: p.Now()},
	}
	if parts.Memberships.Held, err = p.memberships.Of(ctx, actor, userID); err != nil {
		return nil, err
	}
	if err := p.addMembershipDetails(c, userID, &parts.Memberships); err != nil {
		return nil, err
	}
	if parts.Credits.Account, err = p.credits.Account(ctx, actor, userID); err != nil {
		return nil, err
	}
	parts.Credits.History, err = p.credits.History(ctx, actor, userID, site.PageOf(c))
	return parts, err
}

func (p PersonPages) addMembershipDetails(c echo.Context, userID uuid.UUID, part *membershipview.Memberships) (err error) {
	ctx := c.Request().Context()
	if part.Tiers, err = p.memberships.Tiers(ctx, part.Actor); err != nil {
		return err
	}
	if part.Pauses, err = p.memberships.PausesToCome(ctx, part.Held...); err != nil {
		return err
	}
	part.Bills, err = p.billing.OpenBills(ctx, part.Actor, userID)
	return err
}

func (p PersonPages) own(c echo.Context) error {
	actor := request.Actor(c)
	person, err := p.Whom(c)
	if err != nil {
		return err
	}
	parts, err := p.parts(c, person.ID)
	if err != nil {
		return err
	}
	pass := p.BaseURL + p.bookings.PassPath(actor.Club, person.ID)
	return p.Page(c, clubview.Membership(actor, pass, site.PathFor(c, paperwork.Path(actor.Club)), parts.component()))
}

func personPath(c echo.Context) string {
	return site.ClubPath(c, "/people/"+request.ID(c, "id").String())
}

func (p PersonPages) loadForStaff(c echo.Context) (club.Person, *Parts, error) {
	ctx, actor := c.Request().Context(), request.Actor(c)
	person, err := p.clubs.Person(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return person, nil, err
	}
	parts, err := p.parts(c, person.User.ID)
	if err != nil {
		return person, nil, err
	}
	parts.Memberships.PersonPath = personPath(c)
	parts.Credits.PersonPath = personPath(c)
	parts.Desk, err = p.atTheDesk(c, person)
	return person, parts, err
}

// latestShown is how many bookings, orders and lines of history the page has.
const latestShown = 8

func (p PersonPages) atTheDesk(c echo.Context, person club.Person) (page deskview.Person, err error) {
	ctx, actor, id := c.Request().Context(), request.Actor(c), person.User.ID
	page.Actor, page.Now = actor, p.Now()
	if page.File, err = p.paperwork.File(ctx, actor, id); err != nil {
		return page, err
	}
	if page.Family, err = p.desk.Family(ctx, actor, person); err != nil {
		return page, err
	}
	if page.Balances, err = p.billing.Balances(ctx, actor, id); err != nil {
		return page, err
	}
	if page.Due, err = p.billing.Due(ctx, actor, id); err != nil {
		return page, err
	}
	if page.DueTakesCredits, err = p.billing.AnyTakesCredits(ctx, page.Due); err != nil {
		return page, err
	}
	if page.Orders, err = p.billing.LatestOrders(ctx, actor, id, latestShown); err != nil {
		return page, err
	}
	if page.Bookings, err = p.bookings.RegistrationsIn(ctx, actor, id, db.Page{Size: latestShown}); err != nil {
		return page, err
	}
	page.History, err = p.desk.History(ctx, actor, id, latestShown)
	return page, err
}

func personPage(c echo.Context, person club.Person, parts *Parts) templ.Component {
	role := ui.Form{Values: url.Values{"role": {string(person.Role)}}}
	return deskview.PersonPage(parts.Desk, parts.component(), clubview.OwnersTools(request.Actor(c), person, role))
}

func (p PersonPages) show(c echo.Context) error {
	person, parts, err := p.loadForStaff(c)
	if err != nil {
		return err
	}
	return p.Page(c, personPage(c, person, parts))
}

// AfterForm ends a form of the person's page. A refused form is shown again, in the place that form picks.
func (p PersonPages) AfterForm(c echo.Context, refusal error, form func(*Parts) *ui.Form) error {
	person, parts, err := p.loadForStaff(c)
	if err != nil {
		return err
	}
	if refusal == nil {
		return p.Done(c, personPath(c), "common.saved")
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		*form(parts) = f
		return personPage(c, person, parts)
	})
}
