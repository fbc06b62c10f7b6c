// Package export takes data out: a club's tables for its staff, and all of a person's own data for them.
package export

import (
	"bytes"
	"context"
	"strconv"

	"dayloom/db"
	"dayloom/internal/audit"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/report"
	"dayloom/internal/routine"
	"dayloom/internal/span"
)

// MaxRows bounds the memory that one export takes.
const MaxRows = 200_000

type Table string

const (
	Members  Table = "members"
	Rosters  Table = "rosters"
	Orders   Table = "orders"
	Ledger   Table = "ledger"
	Books    Table = "books"
	Balances Table = "balances"
)

var Tables = []Table{Members, Rosters, Orders, Ledger, Books, Balances}

type Format string

const (
	XLSX         Format = "xlsx"
	CSV          Format = "csv"
	SemicolonCSV Format = "csv_semicolon" // what Excel expects where decimals have a comma
)

var Formats = []Format{XLSX, CSV, SemicolonCSV}

// File is a download.
type File struct {
	Name, Type string
	Content    []byte
}

type Service struct {
	db       *db.DB
	bookings *booking.Service
	plans    *plan.Service
	routines *routine.Service
}

func New(database *db.DB, bookings *booking.Service, plans *plan.Service, routines *routine.Service) *Service {
	return &Service{db: database, bookings: bookings, plans: plans, routines: routines}
}

// Request names a table. The members and the balances are those of today, whatever its period.
type Request struct {
	Table  Table  `json:"table"`
	Format Format `json:"format"`
	report.Period
}

// tableMaker words one club's tables for one reader.
type tableMaker struct {
	db     *db.DB
	actor  club.Actor
	l      *i18n.Locale
	days   report.Days
	window span.Span
}

// Club exports one of the club's tables, with its headers in this language.
func (s *Service) Club(ctx context.Context, actor club.Actor, in Request, l *i18n.Locale) (File, error) {
	if err := actor.Require(club.Staff); err != nil {
		return File{}, err
	}
	var check fault.Check
	fault.OneOf(&check, "table", in.Table, Tables...)
	fault.OneOf(&check, "format", in.Format, Formats...)
	maker := tableMaker{db: s.db, actor: actor, l: l}
	name := actor.Club.ShortName + "-" + string(in.Table)
	if in.Table != Members && in.Table != Balances {
		days := in.Check(&check)
		maker.days = days
		maker.window, name = days.In(actor.Zone()), name+"-"+days.First.String()+"-"+days.Last.String()
	}
	if err := check.Err(); err != nil {
		return File{}, err
	}
	table, err := maker.make(ctx, in.Table)
	if err != nil {
		return File{}, err
	}
	table.Name = l.T("export.table_" + string(in.Table))
	return s.handOut(ctx, actor, in.Table, table, name, in.Format)
}

// handOut writes the file and records who took it, since every table names people.
func (s *Service) handOut(ctx context.Context, actor club.Actor, kind Table, table sheet.Table, name string, format Format) (File, error) {
	file, err := write(table, name, format)
	if err != nil {
		return File{}, err
	}
	entry := audit.Entry{Action: audit.Exported, Subject: string(kind), Fields: audit.Fields{{Name: "rows", To: strconv.Itoa(len(table.Rows))}}}
	return file, s.db.InTx(ctx, func(tx *db.Tx) error { return actor.Record(ctx, tx, entry) })
}

func (m tableMaker) make(ctx context.Context, table Table) (sheet.Table, error) {
	switch table {
	case Rosters:
		return m.rosters(ctx, nil)
	case Orders:
		return m.orders(ctx)
	case Ledger:
		return m.ledger(ctx)
	case Books:
		return m.books(ctx)
	case Balances:
		return m.balances(ctx)
	default:
		return m.members(ctx)
	}
}

func (m tableMaker) headers(keys ...string) []string {
	headers := make([]string, len(keys))
	for i, key := range keys {
		headers[i] = m.l.T(key)
	}
	return headers
}

func (m tableMaker) yesOrNo(is bool) sheet.Value {
	if is {
		return sheet.Text(m.l.T("common.yes"))
	}
	return sheet.Text(m.l.T("common.no"))
}

func write(table sheet.Table, name string, format Format) (File, error) {
	if len(table.Rows) > MaxRows {
		return File{}, fault.New(fault.TooLarge, "TOO_MANY_ROWS", i18n.N("export.too_many_rows", MaxRows))
	}
	var content bytes.Buffer
	if format == XLSX {
		err := table.WriteXLSX(&content)
		return File{name + ".xlsx", sheet.XLSXType, content.Bytes()}, err
	}
	dialect := sheet.Commas
	if format == SemicolonCSV {
		dialect = sheet.Semicolons
	}
	err := table.WriteCSV(&content, dialect)
	return File{name + ".csv", sheet.CSVType, content.Bytes()}, err
}
