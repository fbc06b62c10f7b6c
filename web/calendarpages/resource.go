package calendarpages

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/views/billingview"
	"dayloom/views/calendarview/eventview"
	"dayloom/views/calendarview/resourceview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type resourcePages struct {
	*site.Site
	calendar *calendar.Service
	bookings *booking.Service
	billing  *billing.Service
}

func (p resourcePages) mount(r site.Routes) {
	r.Staff.GET("/resources", p.list)
	r.Staff.GET("/resources/new", p.newForm)
	r.Staff.POST("/resources/new", p.save)
	r.Staff.GET("/resources/:id", p.editForm)
	r.Staff.POST("/resources/:id", p.save)
	r.Staff.POST("/resources/:id/delete", p.delete)
	r.Staff.GET("/resource-types/new", p.typeForm)
	r.Staff.POST("/resource-types/new", p.saveType)
	r.Staff.GET("/resource-types/:id", p.typeForm)
	r.Staff.POST("/resource-types/:id", p.saveType)
	r.Staff.POST("/resource-types/:id/delete", p.deleteType)
}

func (p resourcePages) list(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	resources, err := p.calendar.Resources(ctx, actor)
	if err != nil {
		return err
	}
	types, err := p.calendar.ResourceTypes(ctx, actor)
	if err != nil {
		return err
	}
	return p.Page(c, resourceview.List(actor, resources, types))
}

func resourceEditor(c echo.Context, f ui.Form) resourceview.Editor {
	return resourceview.Editor{Actor: request.Actor(c), Path: c.Request().URL.Path, IsNew: c.Param("id") == "", Form: f}
}

// newForm starts from the last resource, since a club's courts tend to share a type and hours.
func (p resourcePages) newForm(c echo.Context) error {
	resources, err := p.calendar.Resources(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	in := calendar.ResourceInput{IsActive: true}
	if len(resources) > 0 {
		last := resources[len(resources)-1].Input()
		in.ResourceTypeID, in.BusinessHours, in.IsHireable = last.ResourceTypeID, last.BusinessHours, last.IsHireable
		in.HireProductID, in.Setting = last.HireProductID, last.Setting
	}
	if len(in.BusinessHours) == 0 {
		everyDay := []time.Weekday{0, 1, 2, 3, 4, 5, 6}
		in.BusinessHours = []calendar.HoursInput{{DaysOfWeek: calendar.Hours{{Weekdays: everyDay}}.Input()[0].DaysOfWeek}}
	}
	return p.showForm(c, in)
}

func (p resourcePages) editForm(c echo.Context) error {
	resource, err := p.calendar.Resource(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.showForm(c, resource.Input())
}

// A time input has no 24:00, so the form says 00:00 for closing at midnight.
func replaceClosingTime(hours []calendar.HoursInput, from, to string) {
	for i := range hours {
		if hours[i].EndTime == from {
			hours[i].EndTime = to
		}
	}
}

func resourceForm(in calendar.ResourceInput) ui.Form {
	in.BusinessHours = slices.Clone(in.BusinessHours)
	replaceClosingTime(in.BusinessHours, "24:00", "00:00")
	return site.WithColors(site.FormOf(in), in.Colors)
}

func (p resourcePages) editor(c echo.Context, in calendar.ResourceInput) (_ resourceview.Editor, err error) {
	editor := resourceEditor(c, resourceForm(in))
	if editor.Types, err = p.calendar.ResourceTypes(c.Request().Context(), editor.Actor); err != nil {
		return editor, err
	}
	editor.Products, err = p.billing.Products(c.Request().Context(), editor.Actor)
	editor.Form.Values.Set(billingview.TypedPriceField, c.Request().PostForm.Get(billingview.TypedPriceField))
	return editor, err
}

func (p resourcePages) showForm(c echo.Context, in calendar.ResourceInput) error {
	editor, err := p.editor(c, in)
	if err != nil {
		return err
	}
	if c.FormValue("name") != "" {
		editor.Form.Values.Set("name", c.FormValue("name"))
	}
	return p.PageOrFragment(c, resourceview.Form(editor), resourceview.Hours(editor))
}

func (p resourcePages) save(c echo.Context) error {
	priceErr := takeTypedPrice(c, p.billing, "hire_product_id", billing.CalendarEvent)
	in, err := site.Bind[calendar.ResourceInput](c)
	err = cmp.Or(err, priceErr)
	in.Colors = site.PostedColors(c)
	if c.FormValue("add_hours") != "" {
		in.BusinessHours = append(in.BusinessHours, calendar.HoursInput{})
		return p.showForm(c, in)
	}
	// A row with no days is how a row is removed. Every day with no times is how the form starts, and means always open.
	in.BusinessHours = slices.DeleteFunc(in.BusinessHours, func(row calendar.HoursInput) bool {
		hasNoTimes := row.StartTime+row.EndTime == ""
		return len(row.DaysOfWeek) == 0 && (c.Param("id") != "" || hasNoTimes) || len(row.DaysOfWeek) == 7 && hasNoTimes
	})
	replaceClosingTime(in.BusinessHours, "00:00", "24:00")
	if err == nil {
		err = p.saveWithType(c, &in)
	}
	switch {
	case err != nil:
		return p.refuse(c, in, err)
	case c.FormValue("another") != "":
		return p.Done(c, site.ClubPath(c, "/resources/new"), "resource.saved", "name", in.Title)
	}
	return p.saved(c, in)
}

// saveWithType first makes the type that the form names, if it names one.
func (p resourcePages) saveWithType(c echo.Context, in *calendar.ResourceInput) error {
	ctx, actor, name := c.Request().Context(), request.Actor(c), strings.TrimSpace(c.FormValue("name"))
	if name != "" || !c.Request().PostForm.Has("resource_type_id") {
		types, err := p.calendar.ResourceTypes(ctx, actor)
		if err != nil {
			return err
		}
		var named calendar.ResourceType
		if at := slices.IndexFunc(types, func(t calendar.ResourceType) bool { return strings.EqualFold(t.Name, name) }); at >= 0 {
			named = types[at]
		} else if named, err = p.calendar.SaveResourceType(ctx, actor, uuid.Nil, calendar.ResourceTypeInput{Name: name}); err != nil {
			return err
		}
		in.ResourceTypeID = named.ID
	}
	_, err := p.calendar.SaveResource(ctx, actor, request.ID(c, "id"), *in)
	return err
}

// refuse shows the rows as they were judged, without the empty ones, so that each message is beside its own row.
func (p resourcePages) refuse(c echo.Context, in calendar.ResourceInput, refusal error) error {
	editor, err := p.editor(c, in)
	if err != nil {
		return err
	}
	return p.Reject(c, refusal, func(posted ui.Form) templ.Component {
		editor.Form.Refusal = posted.Refusal
		editor.Form.Values.Set("name", posted.Get("name"))
		editor.Form.Values.Set("position", posted.Get("position"))
		return resourceview.Form(editor)
	})
}

// delete first shows who has booked the resource, if anybody has.
func (p resourcePages) delete(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	resource, err := p.calendar.Resource(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return err
	}
	result, err := p.bookings.DeleteResource(ctx, actor, resource.ID, true, saveOptions(c))
	if err != nil || result.Saved {
		return p.Finish(c, err, site.ClubPath(c, "/resources"), "common.deleted")
	}
	return p.Page(c, eventview.Confirm(eventview.Confirmation{
		Title: "resource.delete", Event: resource.Title, Button: "resource.delete", Change: request.Locale(c).T("resource.is_booked"),
		Review: eventview.Review{Result: &result, Zone: actor.Zone()}, CancelURL: site.ClubPath(c, "/resources/"+resource.ID.String()),
	}))
}

// saved warns when a resource that is no longer to be hired still has hires, because those stay.
func (p resourcePages) saved(c echo.Context, in calendar.ResourceInput) error {
	list := site.ClubPath(c, "/resources")
	if in.IsActive && in.IsHireable || c.Param("id") == "" {
		return p.Done(c, list, "resource.saved", "name", in.Title)
	}
	hires, err := p.calendar.CountHires(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	if hires == 0 {
		return p.Done(c, list, "resource.saved", "name", in.Title)
	}
	p.Flash(c, ui.Warning, request.Locale(c).N("resource.saved_with_hires", hires, "name", in.Title))
	return p.Redirect(c, list)
}

func (p resourcePages) typeForm(c echo.Context) error {
	var in calendar.ResourceTypeInput
	if id := request.ID(c, "id"); id != uuid.Nil {
		stored, err := p.calendar.ResourceType(c.Request().Context(), request.Actor(c), id)
		if err != nil {
			return err
		}
		in = calendar.ResourceTypeInputOf(stored)
	}
	return p.Page(c, resourceview.TypeForm(resourceEditor(c, site.WithColors(site.FormOf(in), in.Colors))))
}

func (p resourcePages) saveType(c echo.Context) error {
	in := calendar.ResourceTypeInput{Name: c.FormValue("name"), Colors: site.PostedColors(c)}
	if _, err := p.calendar.SaveResourceType(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in); err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return resourceview.TypeForm(resourceEditor(c, f)) })
	}
	return p.Done(c, site.ClubPath(c, "/resources"), "common.saved")
}

func (p resourcePages) deleteType(c echo.Context) error {
	err := p.calendar.DeleteResourceType(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	return p.Finish(c, err, site.ClubPath(c, "/resources"), "common.deleted")
}
