package clubpages

import (
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/internal/notify"
	"dayloom/views/clubview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

const invitationsShown = 10

type peoplePages struct {
	*site.Site
	clubs   *club.Service
	notices *notify.Service
}

func (p peoplePages) mount(r site.Routes) {
	r.Staff.GET("/people", p.list)
	r.Owner.POST("/people/:id/role", p.setRole)
	r.Owner.POST("/people/:id/remove", p.remove)
	r.Staff.POST("/invitations", p.invite)
	r.Staff.POST("/invitations/:id/withdraw", p.withdraw)
	r.Anyone.GET("/invitations/:token", p.invitation)
	r.User.POST("/invitations/:token", p.accept)
}

func (p peoplePages) people(c echo.Context) (page clubview.People, err error) {
	ctx := c.Request().Context()
	page = clubview.People{Actor: request.Actor(c), SendsMail: p.notices.SendsMail()}
	if page.Members, err = p.clubs.People(ctx, page.Actor, c.QueryParam("q"), site.PageOf(c)); err != nil {
		return page, err
	}
	invitations, err := p.clubs.Invitations(ctx, page.Actor)
	// An import may have invited thousands, so the search narrows these too.
	invitations = slices.DeleteFunc(invitations, func(i club.Invitation) bool { return !strings.Contains(i.Email, strings.ToLower(c.QueryParam("q"))) })
	page.MoreInvitations = max(len(invitations)-invitationsShown, 0)
	for _, invitation := range invitations[:len(invitations)-page.MoreInvitations] {
		page.Invitations = append(page.Invitations, clubview.OpenInvitation{Invitation: invitation, URL: p.clubs.InvitationURL(invitation)})
	}
	return page, err
}

func (p peoplePages) list(c echo.Context) error {
	page, err := p.people(c)
	if err != nil {
		return err
	}
	return p.Page(c, clubview.PeoplePage(page))
}

// afterChangeTo is the list of people, unless owners who changed themselves may no longer see it.
func afterChangeTo(c echo.Context, err error) string {
	if err == nil && request.ID(c, "id") == request.User(c).ID {
		return "/"
	}
	return site.ClubPath(c, "/people")
}

func (p peoplePages) setRole(c echo.Context) error {
	err := p.clubs.SetRole(c.Request().Context(), request.Actor(c), request.ID(c, "id"), club.Role(c.FormValue("role")))
	return p.Finish(c, err, afterChangeTo(c, err), "common.saved")
}

func (p peoplePages) remove(c echo.Context) error {
	err := p.clubs.Remove(c.Request().Context(), request.Actor(c), request.ID(c, "id"), c.FormValue("reason"))
	return p.Finish(c, err, afterChangeTo(c, err), "people.removed")
}

func (p peoplePages) invite(c echo.Context) error {
	_, refusal := p.clubs.Invite(c.Request().Context(), request.Actor(c), c.FormValue("email"), club.Role(c.FormValue("role")))
	if refusal == nil {
		return p.Done(c, site.ClubPath(c, "/people"), "people.invited")
	}
	page, err := p.people(c)
	if err != nil {
		return err
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		page.Invite = f
		return clubview.PeoplePage(page)
	})
}

func (p peoplePages) withdraw(c echo.Context) error {
	return p.Finish(c, p.clubs.Withdraw(c.Request().Context(), request.Actor(c), request.ID(c, "id")), site.ClubPath(c, "/people"), "people.withdrawn")
}

func (p peoplePages) invitation(c echo.Context) error {
	invited, err := p.clubs.OpenInvitation(c.Request().Context(), c.Param("token"))
	if err != nil {
		return err
	}
	return p.Page(c, clubview.InvitationPage(invited, c.Request().URL.Path))
}

func (p peoplePages) accept(c echo.Context) error {
	actor, err := p.clubs.Accept(c.Request().Context(), request.User(c), c.Param("token"))
	if err != nil {
		return err
	}
	return p.Done(c, club.Path(actor.Club), "club.joined")
}
