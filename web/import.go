package web

import (
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/exchange/importer"
	"dayloom/internal/fault"
	"dayloom/internal/notify"
	"dayloom/views/exchangeview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// importPages take a file, show what it would do, and import it.
type importPages struct {
	*site
	calendar *calendar.Service
	imports  *importer.Service
	notices  *notify.Service
}

func (p importPages) mount(r pageRoutes) {
	r.staff.GET("/imports", func(c echo.Context) error { return p.hub(c, "", nil) })
	r.staff.POST("/imports/ics", p.upload(exchangeview.CalendarFile))
	r.staff.GET("/imports/ics/:id", p.events)
	r.staff.POST("/imports/ics/:id", p.events)
	r.staff.POST("/imports/members", p.upload(exchangeview.MemberFile))
	r.staff.GET("/imports/members/:id", p.members)
	r.staff.POST("/imports/members/:id", p.members)
	r.staff.POST("/imports/invitations", p.invite)
}

// hub shows the upload forms, with the refusal of one kind of file if there is any.
func (p importPages) hub(c echo.Context, kind exchangeview.FileKind, refusal error) (err error) {
	page := exchangeview.Hub{Actor: request.Actor(c), Refused: kind, SendsMail: p.notices.SendsMail(), Exports: exportForm(c, p.now())}
	if page.Uninvited, err = p.imports.Uninvited(c.Request().Context(), page.Actor); err != nil {
		return err
	}
	if refusal == nil {
		return p.page(c, exchangeview.HubPage(page))
	}
	return p.reject(c, refusal, func(f ui.Form) templ.Component {
		page.Upload = f
		return exchangeview.HubPage(page)
	})
}

func (p importPages) upload(kind exchangeview.FileKind) echo.HandlerFunc {
	return func(c echo.Context) error {
		file, err := request.ReadFile(c)
		if err != nil {
			return p.hub(c, kind, err)
		}
		id, err := p.imports.Keep(c.Request().Context(), request.Actor(c), file.Name, file.Content)
		if err != nil {
			return err
		}
		return p.redirect(c, clubPath(c, "/imports/"+string(kind)+"/"+id.String()))
	}
}

// isPreview holds until the import button itself is pressed.
func isPreview(c echo.Context) bool { return c.Request().PostFormValue("confirm") != "true" }

// events is both the preview and the import.
func (p importPages) events(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	upload, err := p.imports.Upload(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return err
	}
	page := exchangeview.EventImport{Actor: actor, FileName: upload.Name, Form: postedForm(c)}
	if len(page.Form.Values) == 0 {
		page.Form = formOf(importer.EventOptions{ImportChoices: calendar.ImportChoices{EventType: calendar.Bookable}})
	}
	if page.Form.Get("max_participants") == "" {
		page.Form.Values.Del("max_participants")
	}
	options, err := decodeForm[importer.EventOptions](page.Form.Values)
	if options.DryRun = isPreview(c); err == nil {
		page.Report, err = p.imports.Events(ctx, actor, upload.Content, options)
	}
	switch {
	case err == nil && !options.DryRun:
		return p.imported(c, upload, page.Report.Tally, clubPath(c, "/events"))
	case err != nil && !isCorrectable(err):
		return err
	case err != nil && len(fault.As(err).Fields) == 0: // No choice can cure it.
		return p.refuseFile(c, exchangeview.CalendarFile, err)
	}
	page.Form.Refusal = fault.As(err)
	if page.Facilities, err = p.calendar.Facilities(ctx, actor.Club.ID); err != nil {
		return err
	}
	return p.pageOrFragment(c, exchangeview.EventImportPage(page), exchangeview.EventPreview(page))
}

func (p importPages) refuseFile(c echo.Context, kind exchangeview.FileKind, refusal error) error {
	if isHTMX(c) {
		return refusal
	}
	return p.hub(c, kind, refusal)
}

func (p importPages) imported(c echo.Context, upload importer.Upload, tally importer.Tally, next string) error {
	if err := p.imports.Discard(c.Request().Context(), upload); err != nil {
		return err
	}
	l := request.Locale(c)
	return p.done(c, next, "import.done",
		"created", l.Number(tally.Created), "updated", l.Number(tally.Updated-tally.Unchanged), "skipped", l.Number(tally.Skipped))
}

// members is both the preview and the import.
func (p importPages) members(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	upload, err := p.imports.Upload(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return err
	}
	options, err := bind[importer.MemberOptions](c)
	if err != nil {
		return err
	}
	options.DryRun = isPreview(c)
	if shown := c.FormValue("shown"); shown != "" && shown != exchangeview.Layout(options.Sheet, options.HeaderLine) {
		// The choices were for other columns, so guess again and let the person look first.
		if options.Columns, options.DryRun = nil, true; !strings.HasSuffix(shown, ":"+options.Sheet) {
			options.HeaderLine = 0
		}
	}
	report, err := p.imports.Members(ctx, actor, upload.Content, options)
	switch {
	case err == nil && !options.DryRun:
		return p.imported(c, upload, report.Tally, clubPath(c, "/imports"))
	case err != nil && !isCorrectable(err):
		return err
	case err != nil && len(report.List.Columns) == 0 && c.FormValue("shown") == "":
		return p.refuseFile(c, exchangeview.MemberFile, err)
	}
	options.Sheet, options.HeaderLine, options.Columns = report.List.Sheet, report.List.HeaderLine, nil
	page := exchangeview.MemberImport{Actor: actor, FileName: upload.Name, Form: formOf(options), Report: report}
	page.Form.Refusal = fault.As(err)
	return p.pageOrFragment(c, exchangeview.MemberImportPage(page), exchangeview.MemberPreview(page))
}

func (p importPages) invite(c echo.Context) error {
	count, err := p.imports.Invite(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	p.flash(c, ui.Good, request.Locale(c).N("import.invited", count))
	return p.redirect(c, clubPath(c, "/people"))
}
