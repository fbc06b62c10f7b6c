package api

import (
	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/exchange/export"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/report"
	"dayloom/internal/span"
	oa "dayloom/web/api/openapi"
)

func exchangeDocs() oa.Group {
	var (
		importing = oa.All(
			oa.Query[bool]("dry_run", glossary["dry_run"]),
			oa.Query[textfile.Encoding]("encoding", "For a file that is not Unicode. Without it, one is guessed, with a warning."),
		)
		period = oa.All(oa.Query[span.Date]("first", "The first day; 29 days ago if left out."), oa.Query[span.Date]("last", "The last day; today if left out."))
		table  = oa.All(oa.Query[export.Format]("format", "csv if left out."), oa.GivesFile(sheet.CSVType, sheet.XLSXType))
	)
	return oa.Group{Name: "Import and export", Operations: []oa.Operation{
		oa.Op("POST /clubs/{club}/imports/ics", forStaff, "Import an iCalendar file", oa.TakesFile(ical.ContentType), oa.Gives[tallyJSON](), importing,
			oa.Query[bool]("public", "Makes the events public and, unless `event_type` says otherwise, bookable."),
			oa.Query[calendar.EventType]("event_type", "BLOCK if neither this nor `public` is given."),
			oa.Query[[]uuid.UUID]("resource_id", "What every event takes. Dates that clash are left out, with a warning."),
			oa.Query[uuid.UUID]("coach_id", "Who coaches them."), oa.Query[int]("max_participants", "Their places."),
			oa.Note("Events are matched by UID. Those that are here already take these choices only if `public=true` or `event_type` is given.")),
		oa.Op("POST /clubs/{club}/imports/members", forStaff, "Import a list of members", oa.TakesFile(sheet.CSVType, sheet.XLSXType), oa.Gives[memberImportJSON](), importing,
			oa.Query[string]("columns", "What each column holds, with commas between: name, first_name, last_name, second_last_name, email, role, tier, membership_end, membership_status, credits, or nothing."),
			oa.Query[sheet.DateOrder]("date_order", "How to read 03/04/2027."), oa.Query[string]("sheet", "The name of a workbook's sheet."),
			oa.Query[int]("header_line", "The line of the header, or -1 for none."), oa.Query[int]("credit_months", "How long the credits last; 12 if left out."),
			oa.Note("It sends no mail. 400 COLUMNS_UNKNOWN asks for `columns`, and AMBIGUOUS_DATES for `date_order`.")),
		oa.Op("POST /clubs/{club}/imports/invitations", forStaff, "Invite the imported members who have no account", oa.Gives[invitedJSON]()),
		oa.Op("GET /clubs/{club}/exports/{table}", forStaff, "Export a table", period, table, oa.Note("The tables are members, rosters, orders, ledger, books and balances.")),
		oa.Op("GET /occurrences/{id}/roster/export", forCoaches, "Export one roster", table),
		oa.Op("GET /clubs/{club}/reports", forStaff, "Get the club's figures for a period", period, oa.Gives[report.Report]()),
		oa.Op("GET /clubs/{club}/books", forStaff, "Get the money that moved in a period, and what is open today", period, oa.Gives[report.Books]()),
		oa.Op("GET /me/feed", forUsers, "Get the secret address of your calendar feed", oa.Gives[feedJSON]()),
		oa.Op("POST /me/feed/reset", forUsers, "Replace that address", oa.Gives[feedJSON]()),
		oa.Op("GET /me/timetables", forUsers, "List your timetables", oa.Gives[list[timetableJSON]]()),
		oa.Op("POST /me/timetables", forUsers, "Subscribe to a timetable", oa.Takes[subscriptionRequest]("url"), oa.Creates[timetableJSON]()),
		oa.Op("POST /me/timetables/imports", forUsers, "Upload a timetable", oa.TakesFile(ical.ContentType), oa.Creates[timetableJSON](),
			oa.Query[string]("name", "It replaces an earlier upload of this name."), oa.Query[string]("timezone", "For times that name none; yours if left out.")),
		oa.Op("POST /me/timetables/{id}/refresh", forUsers, "Read a timetable again now", oa.Gives[timetableJSON]()),
		oa.Op("DELETE /me/timetables/{id}", forUsers, "Delete a timetable", oa.GivesNothing()),
	}}
}
