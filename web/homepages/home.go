package homepages

import (
	"context"
	"slices"

	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/views/homeview"
	"dayloom/web/request"
	"dayloom/web/site"
)

const (
	upcomingShown = 5
	againShown    = 3
)

type homePages struct {
	*site.Site
	clubs    *club.Service
	bookings *booking.Service
	plans    *plan.Service
	billing  *billing.Service
	accounts *account.Service
	credits  *credit.Service
}

func (p homePages) mount(r site.Routes) {
	r.Anyone.GET("/", p.home)
}

func (p homePages) home(c echo.Context) error {
	if !request.SignedIn(c) {
		return p.welcome(c)
	}
	ctx, user := c.Request().Context(), request.User(c)
	open, err := p.clubs.Open(ctx)
	if err != nil {
		return err
	}
	clubs, err := p.ClubsOf(c)
	if err != nil {
		return err
	}
	dashboard := homeview.Dashboard{OpenClubs: open, AwaitsProof: p.accounts.MustVerifyFirst(user)}
	if dashboard.Standings, err = p.standings(ctx, clubs); err != nil {
		return err
	}
	if dashboard.Again, err = p.bookings.BookAgain(ctx, user.ID, againShown); err != nil {
		return err
	}
	if dashboard.Zone, err = p.plans.Zone(ctx, user); err != nil {
		return err
	}
	zone := dashboard.Zone
	date := span.DateOf(p.Now().In(zone))
	today := date.In(zone)
	if dashboard.Today, err = p.plans.FamilyToday(ctx, user, today, zone, request.Locale(c)); err != nil {
		return err
	}
	ahead := booking.Ahead{From: today.End, Limit: upcomingShown, CourseLimit: 1}
	if dashboard.Upcoming, err = p.bookings.UpcomingOfFamily(ctx, user, ahead); err != nil {
		return err
	}
	startsByToday := func(d booking.Date) bool { return d.SpanIn(zone).Start.Before(today.End) }
	dashboard.Upcoming = slices.DeleteFunc(dashboard.Upcoming, startsByToday)
	if dashboard.Duties, err = p.bookings.Duties(ctx, user.ID, date, zone, upcomingShown); err != nil {
		return err
	}
	if dashboard.Invitations, err = p.clubs.InvitationsFor(ctx, user); err != nil {
		return err
	}
	if dashboard.Desks, err = p.desks(ctx, clubs, dashboard.Duties); err != nil {
		return err
	}
	return p.Page(c, homeview.Home(dashboard))
}

// welcome leads straight to the club on a site that has only one.
func (p homePages) welcome(c echo.Context) error {
	only, err := p.clubs.Only(c.Request().Context())
	if err != nil {
		return err
	}
	if only != nil {
		return p.Redirect(c, club.HomePath(*only))
	}
	open, err := p.clubs.Open(c.Request().Context())
	if err != nil {
		return err
	}
	return p.Page(c, homeview.Welcome(open))
}

func (p homePages) standings(ctx context.Context, clubs []club.Actor) ([]homeview.Standing, error) {
	standings := make([]homeview.Standing, len(clubs))
	for i, actor := range clubs {
		credits, err := p.credits.Account(ctx, actor, actor.User.ID)
		if err != nil {
			return nil, err
		}
		standings[i] = homeview.Standing{Actor: actor, Credits: credits.Balance, HasHadCredits: len(credits.Batches) > 0}
		if standings[i].Balances, err = p.billing.Balances(ctx, actor, actor.User.ID); err != nil {
			return nil, err
		}
	}
	return standings, nil
}

// desks are those of the clubs where the person is staff.
func (p homePages) desks(ctx context.Context, clubs []club.Actor, duties booking.Duties) (desks []homeview.Desk, err error) {
	for _, workplace := range duties.Clubs {
		at := slices.IndexFunc(clubs, func(actor club.Actor) bool { return actor.Club.ID == workplace.ID })
		if at < 0 || !clubs[at].Is(club.Staff) || workplace.IsNew() {
			continue
		}
		actor := clubs[at]
		takings, err := p.billing.Takings(ctx, actor)
		if err != nil {
			return nil, err
		}
		desks = append(desks, homeview.Desk{Club: actor.Club, Takings: takings})
	}
	return desks, nil
}
