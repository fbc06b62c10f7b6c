package api

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/calendar"
	"dayloom/internal/exchange/export"
	"dayloom/internal/exchange/importer"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/report"
	"dayloom/internal/span"
	"dayloom/web/request"
)

// exchangeRoutes move a club's data in and out.
type exchangeRoutes struct {
	now     func() time.Time
	imports *importer.Service
	exports *export.Service
	reports *report.Service
}

func (h exchangeRoutes) mount(r routes) {
	r.staff.POST("/imports/ics", h.importEvents)
	r.staff.POST("/imports/members", h.importMembers)
	r.staff.POST("/imports/invitations", h.invite)
	r.staff.GET("/exports/:table", h.export)
	r.staff.GET("/reports", h.report)
	r.staff.GET("/books", h.books)
	r.user.GET("/occurrences/:id/roster/export", h.exportRoster)
}

// queryFlag refuses what it cannot read: a misspelt dry_run must not import.
func queryFlag(c echo.Context, check *fault.Check, name string) bool {
	is, err := strconv.ParseBool(cmp.Or(c.QueryParam(name), "false"))
	if err != nil || c.QueryParam(name) == "" && c.QueryParams().Has(name) {
		check.Fail(name, i18n.T("invalid.one_of", "choices", "true, false"))
	}
	return is
}

type tallyJSON struct {
	Created   int      `json:"created"`
	Updated   int      `json:"updated"`
	Unchanged int      `json:"unchanged"`
	Skipped   int      `json:"skipped"`
	Warnings  []string `json:"warnings"`
}

func tallyOf(c echo.Context, t importer.Tally) tallyJSON {
	return tallyJSON{t.Created, t.Updated, t.Unchanged, t.Skipped, each(t.Warnings, func(text i18n.Text) string { return text(request.Locale(c)) })}
}

// eventOptions reads the query. Choices that are given apply to the events that are already here too.
func eventOptions(c echo.Context) (importer.EventOptions, error) {
	var check fault.Check
	options := importer.EventOptions{Encoding: textfile.Encoding(c.QueryParam("encoding")), DryRun: queryFlag(c, &check, "dry_run")}
	options.IsPublic, options.CoachID = queryFlag(c, &check, "public"), request.QueryID(c, "coach_id")
	options.EventType = calendar.EventType(c.QueryParam("event_type"))
	options.Overwrite = options.IsPublic || options.EventType != ""
	if options.EventType == "" {
		options.EventType = calendar.Block
		if options.IsPublic {
			options.EventType = calendar.Bookable
		}
	}
	for _, text := range c.QueryParams()["resource_id"] {
		id, _ := uuid.Parse(text) // The nil id names no resource, and is refused as such.
		options.ResourceIDs = append(options.ResourceIDs, id)
	}
	if text := c.QueryParam("max_participants"); text != "" {
		options.MaxParticipants = new(check.Int("max_participants", text))
	}
	return options, check.Err()
}

func (h exchangeRoutes) importEvents(c echo.Context) error {
	options, err := eventOptions(c)
	if err != nil {
		return err
	}
	file, err := request.ReadFile(c)
	if err != nil {
		return err
	}
	result, err := h.imports.Events(c.Request().Context(), request.Actor(c), file.Content, options)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, tallyOf(c, result.Tally))
}

func memberOptions(c echo.Context) (importer.MemberOptions, error) {
	var check fault.Check
	options := importer.MemberOptions{
		Encoding: textfile.Encoding(c.QueryParam("encoding")), Sheet: c.QueryParam("sheet"), DateOrder: sheet.DateOrder(c.QueryParam("date_order")),
		HeaderLine:   check.Int("header_line", cmp.Or(c.QueryParam("header_line"), "0")),
		CreditMonths: check.Int("credit_months", cmp.Or(c.QueryParam("credit_months"), "0")),
		DryRun:       queryFlag(c, &check, "dry_run"),
		GiveRoles:    true, // A program cannot be asked. It has dry_run to look first.
	}
	if columns := c.QueryParam("columns"); columns != "" {
		for name := range strings.SplitSeq(columns, ",") {
			options.Columns = append(options.Columns, sheet.Field(strings.TrimSpace(name)))
		}
	}
	return options, check.Err()
}

type importedMemberJSON struct {
	Name          string     `json:"name"`
	Email         string     `json:"email"`
	Role          sheet.Role `json:"role,omitempty"`
	Tier          string     `json:"tier,omitempty"`
	MembershipEnd span.Date  `json:"membership_end,omitzero"`
	Credits       *int       `json:"credits,omitempty"`

	GuardianEmail string    `json:"guardian_email,omitempty"`
	BirthDate     span.Date `json:"birth_date,omitzero"`
	Phone         string    `json:"phone,omitempty"`
}

type memberImportJSON struct {
	tallyJSON
	Members []importedMemberJSON `json:"members"`
}

func importedMemberOf(m importer.ImportedMember) importedMemberJSON {
	reply := importedMemberJSON{Name: m.Name, Email: m.Email, Role: m.Role, Tier: m.Tier, MembershipEnd: m.MembershipEnd}
	reply.GuardianEmail, reply.BirthDate, reply.Phone = m.GuardianEmail, m.BirthDate, m.Phone
	if m.NeverEnds {
		reply.MembershipEnd = 0
	}
	if m.HasCredits {
		reply.Credits = &m.Credits
	}
	return reply
}

func (h exchangeRoutes) importMembers(c echo.Context) error {
	options, err := memberOptions(c)
	if err != nil {
		return err
	}
	file, err := request.ReadFile(c)
	if err != nil {
		return err
	}
	result, err := h.imports.Members(c.Request().Context(), request.Actor(c), file.Content, options)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, memberImportJSON{tallyOf(c, result.Tally), each(result.Members, importedMemberOf)})
}

type invitedJSON struct {
	Invited int `json:"invited"`
}

func (h exchangeRoutes) invite(c echo.Context) error {
	count, err := h.imports.Invite(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, invitedJSON{count})
}

func exportFormat(c echo.Context) export.Format {
	return cmp.Or(export.Format(c.QueryParam("format")), export.CSV)
}

func sendExport(c echo.Context, file export.File, err error) error {
	if err != nil {
		return err
	}
	return request.SendFile(c, file.Name, file.Type, file.Content)
}

func (h exchangeRoutes) export(c echo.Context) error {
	in := export.Request{Table: export.Table(c.Param("table")), Format: exportFormat(c), Period: request.Period(c, h.now())}
	file, err := h.exports.Club(c.Request().Context(), request.Actor(c), in, request.Locale(c))
	return sendExport(c, file, err)
}

func (h exchangeRoutes) exportRoster(c echo.Context) error {
	file, err := h.exports.Roster(c.Request().Context(), request.User(c), request.ID(c, "id"), exportFormat(c), request.Locale(c))
	return sendExport(c, file, err)
}

func (h exchangeRoutes) report(c echo.Context) error {
	figures, err := h.reports.Report(c.Request().Context(), request.Actor(c), request.Period(c, h.now()))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, figures)
}

func (h exchangeRoutes) books(c echo.Context) error {
	books, err := h.reports.Books(c.Request().Context(), request.Actor(c), request.Period(c, h.now()))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, books)
}
