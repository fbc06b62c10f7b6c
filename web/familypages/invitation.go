package familypages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/views/familyview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type invitationPages struct {
	*site.Site
	family *family.Service
}

func (p invitationPages) mount(r site.Routes) {
	r.Anyone.GET(family.Path+"/invitations/:token", p.show)
	r.Anyone.POST(family.Path+"/invitations/:token", p.accept)
}

func (p invitationPages) show(c echo.Context) error {
	invited, err := p.family.OpenInvitation(c.Request().Context(), c.Param("token"))
	if err != nil {
		return err
	}
	return p.Page(c, familyview.InvitationPage(invited, ui.Form{}))
}

func (p invitationPages) accept(c echo.Context) error {
	ctx, token := c.Request().Context(), c.Param("token")
	invited, err := p.family.OpenInvitation(ctx, token)
	switch {
	case err != nil:
		return err
	case invited.FamilyInvitation.Kind == family.ToSignIn:
		return p.setPassword(c, invited)
	case !request.SignedIn(c):
		return fault.ErrSignedOut
	}
	dependant, err := p.family.AcceptAsGuardian(ctx, request.User(c), token)
	if err != nil {
		return p.Finish(c, err, c.Request().URL.Path, "")
	}
	return p.Done(c, family.Path, "family.added", "name", dependant.Name)
}

func (p invitationPages) setPassword(c echo.Context, invited family.Invited) error {
	user, err := p.family.AcceptSignIn(c.Request().Context(), c.Param("token"), c.FormValue("password"))
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return familyview.InvitationPage(invited, f) })
	}
	if err := p.SignIn(c, user); err != nil {
		return err
	}
	return p.Redirect(c, "/")
}
