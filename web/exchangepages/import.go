package exchangepages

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
	"dayloom/web/site"
)

// importPages take a file, show what it would do, and import it.
type importPages struct {
	*site.Site
	calendar *calendar.Service
	imports  *importer.Service
	notices  *notify.Service
}

func (p importPages) mount(r site.Routes) {
	r.Staff.GET("/imports", func(c echo.Context) error { return p.hub(c, "", nil) })
	r.Staff.GET("/imports/progress", p.progress)
	r.Staff.POST("/imports/ics", p.upload(importer.CalendarFile))
	r.Staff.GET("/imports/ics/:id", p.events)
	r.Staff.POST("/imports/ics/:id", p.events)
	r.Staff.POST("/imports/members", p.upload(importer.MemberFile))
	r.Staff.GET("/imports/members/:id", p.members)
	r.Staff.POST("/imports/members/:id", p.members)
	r.Staff.POST("/imports/invitations", p.invite)
}

// hub shows the upload forms, with the refusal of one kind of file if there is any.
func (p importPages) hub(c echo.Context, kind importer.FileKind, refusal error) (err error) {
	page := exchangeview.Hub{Actor: request.Actor(c), Refused: kind, SendsMail: p.notices.SendsMail(), Exports: exportForm(c, p.Now())}
	if page.Uninvited, err = p.imports.Uninvited(c.Request().Context(), page.Actor); err != nil {
		return err
	}
	if page.Started, err = p.imports.Started(c.Request().Context(), page.Actor); err != nil {
		return err
	}
	if refusal == nil {
		return p.Page(c, exchangeview.HubPage(page))
	}
	return p.Reject(c, refusal, func(f ui.Form) templ.Component {
		page.Upload = f
		return exchangeview.HubPage(page)
	})
}

func (p importPages) upload(kind importer.FileKind) echo.HandlerFunc {
	return func(c echo.Context) error {
		file, err := request.ReadFile(c)
		if err != nil {
			return p.hub(c, kind, err)
		}
		id, err := p.imports.Keep(c.Request().Context(), request.Actor(c), file.Name, file.Content)
		if err != nil {
			return err
		}
		return p.Redirect(c, site.ClubPath(c, "/imports/"+string(kind)+"/"+id.String()))
	}
}

// isPreview holds until the import button itself is pressed.
func isPreview(c echo.Context) bool { return c.Request().PostFormValue("confirm") != "true" }

// events is both the preview and the import.
func (p importPages) events(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	upload, err := p.imports.Upload(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return p.withoutUpload(c, err)
	}
	page := exchangeview.EventImport{Actor: actor, FileName: upload.Name, Form: site.PostedForm(c)}
	if len(page.Form.Values) == 0 {
		page.Form = site.FormOf(importer.EventOptions{ImportChoices: calendar.ImportChoices{EventType: calendar.Bookable}})
	}
	options, err := site.DecodeForm[importer.EventOptions](c, page.Form.Values)
	options.DryRun = isPreview(c)
	if err == nil && !options.DryRun && importer.IsLong(upload) {
		return p.start(c, importer.Job{UploadID: upload.ID, Events: &options})
	}
	if err == nil {
		page.Report, err = p.imports.Events(ctx, actor, upload.Content, options)
	}
	switch {
	case err == nil && !options.DryRun:
		return p.imported(c, upload, page.Report.Tally, site.ClubPath(c, "/events"))
	case err != nil && !site.IsCorrectable(err):
		return err
	case err != nil && len(fault.As(err).Fields) == 0: // No choice can cure it.
		return p.refuseFile(c, importer.CalendarFile, err)
	}
	page.Form.Refusal = fault.As(err)
	if page.Facilities, err = p.calendar.Facilities(ctx, actor.Club.ID); err != nil {
		return err
	}
	return p.PageOrFragment(c, exchangeview.EventImportPage(page), exchangeview.EventPreview(page))
}

func (p importPages) refuseFile(c echo.Context, kind importer.FileKind, refusal error) error {
	if site.IsHTMX(c) {
		return refusal
	}
	return p.hub(c, kind, refusal)
}

func (p importPages) imported(c echo.Context, upload importer.Upload, tally importer.Tally, next string) error {
	if err := p.imports.Discard(c.Request().Context(), upload); err != nil {
		return err
	}
	p.Flash(c, ui.Good, tally.Summary(request.Locale(c)))
	return p.Redirect(c, next)
}

func (p importPages) start(c echo.Context, job importer.Job) error {
	if err := p.imports.Start(c.Request().Context(), request.Actor(c), job); err != nil {
		return err
	}
	return p.Redirect(c, site.ClubPath(c, "/imports"))
}

// withoutUpload leads from the preview of a file that is being imported to its progress.
func (p importPages) withoutUpload(c echo.Context, err error) error {
	if importer.ErrRunning.Is(err) {
		return p.Redirect(c, site.ClubPath(c, "/imports"))
	}
	return err
}

// progress draws the whole page again once the imports have ended, since it then has more to offer.
func (p importPages) progress(c echo.Context) error {
	started, err := p.imports.Started(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	if !site.IsHTMX(c) || !exchangeview.IsAnyRunning(started) {
		return p.Redirect(c, site.ClubPath(c, "/imports"))
	}
	return p.Fragment(c, exchangeview.Started(request.Actor(c), started))
}

// members is both the preview and the import.
func (p importPages) members(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	upload, err := p.imports.Upload(ctx, actor, request.ID(c, "id"))
	if err != nil {
		return p.withoutUpload(c, err)
	}
	options, err := site.Bind[importer.MemberOptions](c)
	if err != nil {
		return err
	}
	options.DryRun = isPreview(c)
	if shown := c.FormValue("shown"); shown != "" && shown != exchangeview.Layout(options.Sheet, options.HeaderLine) {
		// The choices were for other columns, so guess again and let the person look first.
		options.Columns, options.DryRun = nil, true
		if !strings.HasSuffix(shown, ":"+options.Sheet) {
			options.HeaderLine = 0
		}
	}
	if !options.DryRun && importer.IsLong(upload) {
		return p.start(c, importer.Job{UploadID: upload.ID, Members: &options})
	}
	report, err := p.imports.Members(ctx, actor, upload.Content, options)
	switch {
	case err == nil && !options.DryRun:
		return p.imported(c, upload, report.Tally, site.ClubPath(c, "/imports"))
	case err != nil && !site.IsCorrectable(err):
		return err
	case err != nil && len(report.List.Columns) == 0 && c.FormValue("shown") == "":
		return p.refuseFile(c, importer.MemberFile, err)
	}
	options.Sheet, options.HeaderLine, options.Columns = report.List.Sheet, report.List.HeaderLine, nil
	page := exchangeview.MemberImport{Actor: actor, FileName: upload.Name, Form: site.FormOf(options), Report: report}
	page.Form.Refusal = fault.As(err)
	return p.PageOrFragment(c, exchangeview.MemberImportPage(page), exchangeview.MemberPreview(page))
}

func (p importPages) invite(c echo.Context) error {
	count, err := p.imports.Invite(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	p.Flash(c, ui.Good, request.Locale(c).N("import.invited", count))
	return p.Redirect(c, site.ClubPath(c, "/people"))
}
