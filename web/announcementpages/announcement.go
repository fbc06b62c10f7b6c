// Package announcementpages serves the pages on which staff write to the club's people.
package announcementpages

import (
	"cmp"
	"net/url"

	"github.com/google/uuid"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/announcement"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/views/announcementview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type pages struct {
	*site.Site
	announcements *announcement.Service
	memberships   *membership.Service
	notices       *notify.Service
}

func Mount(s *site.Site, routes site.Routes, use site.Services) {
	p, r := pages{s, use.Announcements, use.Memberships, use.Notices}, routes.Staff.Under("/announcements")
	r.GET("", p.list)
	r.GET("/new", p.form)
	r.POST("/new", p.send)
}

func (p pages) list(c echo.Context) error {
	sent, err := p.announcements.List(c.Request().Context(), request.Actor(c), site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, announcementview.List(request.Actor(c), sent))
}

func (p pages) editor(c echo.Context) (editor announcementview.Editor, err error) {
	ctx := c.Request().Context()
	editor.Actor, editor.SendsMail = request.Actor(c), p.notices.SendsMail()
	if editor.Tiers, err = p.memberships.Tiers(ctx, editor.Actor); err != nil {
		return editor, err
	}
	editor.Classes, err = p.announcements.Classes(ctx, editor.Actor)
	return editor, err
}

func (p pages) form(c echo.Context) error {
	editor, err := p.editor(c)
	if err != nil {
		return err
	}
	return p.Page(c, announcementview.Form(editor, ui.Form{Values: url.Values{"audience": {announcementview.Everybody}}}))
}

// posted keeps only the fields of the audience that was chosen, since the form still sends those that it hides. A choice
// that names nobody is refused, because leaving it out would mean everybody.
func posted(c echo.Context) (announcement.Input, error) {
	in, err := site.Bind[announcement.Input](c)
	if err != nil {
		return in, err
	}
	given := in.Audience
	in.Audience = announcement.Audience{}
	switch c.FormValue("audience") {
	case announcementview.Everybody:
	case announcementview.Members:
		in.MembersOnly = true
	case announcementview.Tiers:
		if in.TierIDs = given.TierIDs; len(in.TierIDs) == 0 {
			err = fault.BadField("tier_ids", i18n.T("announcement.choose_tiers"))
		}
	case announcementview.Class:
		in.EventID = cmp.Or(given.EventID, &uuid.Nil)
	default:
		err = fault.BadField("audience", i18n.T("invalid.required"))
	}
	return in, err
}

// send shows the preview, from which the form comes back with step set to send or to change.
func (p pages) send(c echo.Context) error {
	ctx := c.Request().Context()
	editor, err := p.editor(c)
	if err != nil {
		return err
	}
	form := func(f ui.Form) templ.Component { return announcementview.Form(editor, f) }
	in, err := posted(c)
	if err != nil {
		return p.Reject(c, err, form)
	}
	switch c.FormValue("step") {
	case "change":
		return p.Page(c, form(site.PostedForm(c)))
	case "send":
		sent, err := p.announcements.Send(ctx, editor.Actor, in)
		if err != nil {
			return p.Reject(c, err, form)
		}
		p.Flash(c, ui.Good, request.Locale(c).N("roster.sent", sent.Recipients))
		return p.Redirect(c, announcementview.Path(editor.Actor))
	}
	draft, err := p.announcements.Preview(ctx, editor.Actor, in)
	if err != nil {
		return p.Reject(c, err, form)
	}
	return p.Page(c, announcementview.Preview(editor, draft, site.PostedForm(c)))
}
