package paperworkpages

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/paperwork"
	"dayloom/views/paperworkview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type detailsPages struct {
	*site.Site
	paperwork *paperwork.Service
}

func (p detailsPages) mount(r site.Routes) {
	signedIn := r.Club.With(request.RequireUser)
	signedIn.GET("/details", p.show)
	signedIn.POST("/details", p.save)
	signedIn.GET("/acceptances/:id", p.record)
}

func (p detailsPages) file(c echo.Context) (paperwork.File, error) {
	person, err := p.WhomInClub(c)
	if err != nil {
		return paperwork.File{}, err
	}
	return p.paperwork.File(c.Request().Context(), request.Actor(c), person.ID)
}

func (p detailsPages) show(c echo.Context) error {
	file, err := p.file(c)
	if err != nil {
		return err
	}
	return p.Page(c, paperworkview.Details(request.Actor(c), file, paperworkview.FormOf(file)))
}

func (p detailsPages) save(c echo.Context) error {
	file, err := p.file(c)
	if err != nil {
		return err
	}
	actor := request.Actor(c)
	in, err := site.Bind[paperwork.Submission](c)
	if err == nil {
		err = p.paperwork.Submit(c.Request().Context(), actor, in, false)
	}
	switch {
	case err != nil:
		return p.Reject(c, err, func(f ui.Form) templ.Component { return paperworkview.Details(actor, file, f) })
	case !account.ActsFor(actor.User, file.Person.User.ID):
		return p.Done(c, club.PersonPath(actor.Club, file.Person.User.ID), "common.saved")
	}
	return p.Done(c, site.PathFor(c, paperwork.Path(actor.Club)), "common.saved")
}

func (p detailsPages) record(c echo.Context) error {
	record, err := p.paperwork.Record(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.Page(c, paperworkview.RecordPage(request.Actor(c), record))
}
