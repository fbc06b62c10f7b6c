package deskpages

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/club"
	"dayloom/internal/desk"
	"dayloom/internal/fault"
	"dayloom/views/deskview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type personPages struct {
	people
	desk *desk.Service
}

func (p personPages) mount(routes site.Routes) {
	r := routes.Staff.Under("/people")
	r.GET("/new", p.newForm)
	r.POST("/new", p.add)
	r.GET("/:id/edit", p.with(p.editForm))
	r.POST("/:id/edit", p.with(p.update))
	r.GET("/:id/guardians", p.with(p.chooseGuardian))
	r.POST("/:id/guardians/:guardian", p.changeGuardian(p.desk.AddGuardian))
	r.POST("/:id/guardians/:guardian/remove", p.changeGuardian(p.desk.RemoveGuardian))
}

// namedGuardian is nil unless guardian_id is somebody in the club.
func (p personPages) namedGuardian(c echo.Context) (*club.Person, error) {
	id, _ := uuid.Parse(c.FormValue("guardian_id"))
	guardian, err := p.clubs.Person(c.Request().Context(), request.Actor(c), id)
	if errors.Is(err, fault.ErrNotFound) {
		return nil, nil
	}
	return &guardian, err
}

func (p personPages) newForm(c echo.Context) error {
	guardian, err := p.namedGuardian(c)
	if err != nil {
		return err
	}
	return p.Page(c, deskview.NewPerson(request.Actor(c), guardian, site.QueryForm(c)))
}

func (p personPages) add(c echo.Context) error {
	guardian, err := p.namedGuardian(c)
	if err != nil {
		return err
	}
	var person club.Person
	in, err := site.Bind[desk.NewPerson](c)
	if err == nil {
		person, err = p.desk.Add(c.Request().Context(), request.Actor(c), in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return deskview.NewPerson(request.Actor(c), guardian, f) })
	}
	return p.Done(c, pathOf(c, person), "family.added", "name", person.User.Name)
}

func (p personPages) editForm(c echo.Context, person club.Person) error {
	return p.Page(c, deskview.EditPerson(request.Actor(c), person, site.FormOf(desk.DetailsOf(person))))
}

func (p personPages) update(c echo.Context, person club.Person) error {
	in, err := site.Bind[desk.Details](c)
	if err == nil {
		_, err = p.desk.Update(c.Request().Context(), request.Actor(c), person.User.ID, in)
	}
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return deskview.EditPerson(request.Actor(c), person, f) })
	}
	return p.Done(c, pathOf(c, person), "common.saved")
}

func (p personPages) chooseGuardian(c echo.Context, person club.Person) error {
	matches, err := p.othersMatching(c, person)
	if err != nil {
		return err
	}
	return p.Page(c, deskview.ChooseGuardian(request.Actor(c), person, matches))
}

func (p personPages) changeGuardian(change func(ctx context.Context, actor club.Actor, id, guardianID uuid.UUID) error) echo.HandlerFunc {
	return p.with(func(c echo.Context, person club.Person) error {
		err := change(c.Request().Context(), request.Actor(c), person.User.ID, request.ID(c, "guardian"))
		return p.Finish(c, err, pathOf(c, person), "common.saved")
	})
}
