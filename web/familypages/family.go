package familypages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/family"
	"dayloom/internal/notify"
	"dayloom/views/familyview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type familyPages struct {
	*site.Site
	family  *family.Service
	notices *notify.Service
}

func (p familyPages) mount(routes site.Routes) {
	r := routes.User.Under(family.Path)
	r.GET("", func(c echo.Context) error { return p.list(c, nil) })
	r.POST("", p.add)
	r.GET("/:id", func(c echo.Context) error { return p.show(c, nil, nil) })
	r.POST("/:id", p.update)
	r.POST("/:id/delete", p.delete)
	r.POST("/:id/invitations", p.invite)
	r.POST("/:id/invitations/:invitation/withdraw", p.withdraw)
	r.POST("/:id/guardians/:guardian/agree", p.agree)
	r.POST("/:id/guardians/:guardian/remove", p.removeGuardian)
}

// list shows the form for a new dependant again, if that was refused.
func (p familyPages) list(c echo.Context, refusal error) (err error) {
	ctx, user := c.Request().Context(), request.User(c)
	page := familyview.Family{Next: c.FormValue("next"), Now: p.Now()}
	if page.Dependants, err = p.family.Dependants(ctx, user); err != nil {
		return err
	}
	if page.Proposals, err = p.family.Proposals(ctx, user); err != nil {
		return err
	}
	if page.OwnGuardians, err = p.family.Guardians(ctx, user, user.ID); err != nil {
		return err
	}
	if refusal == nil {
		return p.Page(c, familyview.FamilyPage(page, ui.Form{}))
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component { return familyview.FamilyPage(page, f) })
}

func (p familyPages) add(c echo.Context) error {
	var dependant account.User
	in, err := site.Bind[family.DependantInput](c)
	if err == nil {
		dependant, err = p.family.Add(c.Request().Context(), request.User(c), in)
	}
	if err != nil {
		return p.list(c, err)
	}
	next := family.Path
	if c.FormValue("next") != "" {
		next = notify.PathFor(site.LocalPath(c.FormValue("next")), dependant.ID)
	}
	return p.Done(c, next, "family.added", "name", dependant.Name)
}

func dependantPath(c echo.Context) string { return family.Path + "/" + request.ID(c, "id").String() }

// show puts a refused form in the place that form picks.
func (p familyPages) show(c echo.Context, refusal error, form func(*familyview.Dependant) *ui.Form) (err error) {
	ctx, user, id := c.Request().Context(), request.User(c), request.ID(c, "id")
	page := &familyview.Dependant{SendsMail: p.notices.SendsMail()}
	if page.User, err = p.family.Dependant(ctx, user, id); err != nil {
		return err
	}
	if page.Guardians, err = p.family.Guardians(ctx, user, id); err != nil {
		return err
	}
	invitations, err := p.family.Invitations(ctx, user, id)
	if err != nil {
		return err
	}
	for _, invitation := range invitations {
		page.Invitations = append(page.Invitations, familyview.OpenInvitation{Invitation: invitation, URL: p.family.InvitationURL(invitation)})
	}
	page.Details = site.FormOf(family.InputOf(page.User))
	if refusal == nil {
		return p.Page(c, familyview.DependantPage(page))
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		*form(page) = f
		return familyview.DependantPage(page)
	})
}

func (p familyPages) update(c echo.Context) error {
	in, err := site.Bind[family.DependantInput](c)
	if err == nil {
		_, err = p.family.Update(c.Request().Context(), request.User(c), request.ID(c, "id"), in)
	}
	if err != nil {
		return p.show(c, err, func(page *familyview.Dependant) *ui.Form { return &page.Details })
	}
	return p.Done(c, dependantPath(c), "common.saved")
}

func (p familyPages) delete(c echo.Context) error {
	return p.Finish(c, p.family.Delete(c.Request().Context(), request.User(c), request.ID(c, "id")), family.Path, "common.deleted")
}

func (p familyPages) invite(c echo.Context) error {
	in, err := site.Bind[family.InvitationInput](c)
	if err == nil {
		_, err = p.family.Invite(c.Request().Context(), request.User(c), request.ID(c, "id"), in)
	}
	if err == nil {
		return p.Done(c, dependantPath(c), "people.invited")
	}
	return p.show(c, err, func(page *familyview.Dependant) *ui.Form {
		if in.Kind == family.ToSignIn {
			return &page.SignIn
		}
		return &page.Invite
	})
}

func (p familyPages) withdraw(c echo.Context) error {
	err := p.family.Withdraw(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "invitation"))
	return p.Finish(c, err, dependantPath(c), "people.withdrawn")
}

func (p familyPages) agree(c echo.Context) error {
	err := p.family.Agree(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "guardian"))
	return p.Finish(c, err, family.Path, "common.saved")
}

func (p familyPages) removeGuardian(c echo.Context) error {
	err := p.family.RemoveGuardian(c.Request().Context(), request.User(c), request.ID(c, "id"), request.ID(c, "guardian"))
	return p.Finish(c, err, family.Path, "common.saved")
}
