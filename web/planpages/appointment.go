package planpages

import (
	"net/http"
	"net/url"
	"time"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/views/planview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type appointmentPages struct {
	*site.Site
	plans *plan.Service
}

func (p appointmentPages) mount(routes site.Routes) {
	r := routes.User.Under(plan.AppointmentsPath)
	r.GET("", p.list)
	r.POST("", p.list)
	r.GET("/:id", p.edit)
	r.POST("/:id", p.edit)
	r.POST("/:id/delete", p.delete)
}

func (p appointmentPages) list(c echo.Context) error {
	zone, err := p.plans.Zone(c.Request().Context(), owner(c))
	if err != nil {
		return err
	}
	ahead, err := p.plans.AppointmentsAhead(c.Request().Context(), owner(c).ID)
	if err != nil {
		return err
	}
	page := func(f ui.Form) templ.Component { return planview.AppointmentsPage(ahead, zone, f) }
	if c.Request().Method == http.MethodPost {
		return p.save(c, uuid.Nil, zone, page)
	}
	return p.Page(c, page(ui.Form{}))
}

func (p appointmentPages) edit(c echo.Context) error {
	zone, err := p.plans.Zone(c.Request().Context(), owner(c))
	if err != nil {
		return err
	}
	a, err := p.plans.Appointment(c.Request().Context(), owner(c).ID, request.ID(c, "id"))
	if err != nil {
		return err
	}
	page := func(f ui.Form) templ.Component { return planview.AppointmentPage(a, f) }
	if c.Request().Method == http.MethodPost {
		return p.save(c, a.ID, zone, page)
	}
	return p.Page(c, page(ui.Form{Values: url.Values{
		"title": {a.Title}, "start": {a.StartsAt.In(zone).Format(planview.LocalTime)}, "end": {a.EndsAt.In(zone).Format(planview.LocalTime)},
	}}))
}

func (p appointmentPages) save(c echo.Context, id uuid.UUID, zone *time.Location, page func(ui.Form) templ.Component) error {
	var check fault.Check
	instant := func(name string) string { return localTime(&check, name, c.FormValue(name), zone).Format(time.RFC3339) }
	in := plan.AppointmentInput{Title: c.FormValue("title"), Start: instant("start"), End: instant("end")}
	err := check.Err()
	if err == nil {
		_, err = p.plans.SaveAppointment(c.Request().Context(), owner(c).ID, id, in)
	}
	if err != nil {
		return p.Reject(c, err, page)
	}
	return p.Done(c, plan.AppointmentsPath, "common.saved")
}

func (p appointmentPages) delete(c echo.Context) error {
	return p.Finish(c, p.plans.DeleteAppointment(c.Request().Context(), owner(c).ID, request.ID(c, "id")), plan.AppointmentsPath, "common.deleted")
}
