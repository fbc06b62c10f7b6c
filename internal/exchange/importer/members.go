package importer

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
)

// Action is what became of one entry of a file.
type Action = calendar.ImportAction

const (
	Created   = calendar.ImportCreated
	Updated   = calendar.ImportUpdated
	Unchanged = calendar.ImportUnchanged
	Cancelled = calendar.ImportCancelled
	Skipped   = calendar.ImportSkipped
)

const (
	UsualCreditMonths = 12
	maxCreditMonths   = 120
)

// MemberOptions correct the guesses about a file. Whatever is left zero is guessed.
type MemberOptions struct {
	Encoding     textfile.Encoding `json:"encoding"`
	Sheet        string            `json:"sheet"`
	HeaderLine   int               `json:"header_line"`
	Columns      []sheet.Field     `json:"columns"`
	DateOrder    sheet.DateOrder   `json:"date_order"`
	CreditMonths int               `json:"credit_months"` // how long imported credits last
	DryRun       bool              `json:"dry_run"`
}

func (o MemberOptions) check() error {
	var check fault.Check
	if o.DateOrder != "" {
		fault.OneOf(&check, "date_order", o.DateOrder, sheet.DateOrders...)
	}
	check.Between("credit_months", cmp.Or(o.CreditMonths, UsualCreditMonths), 1, maxCreditMonths)
	check.Between("header_line", o.HeaderLine, sheet.NoHeader, sheet.MaxRows)
	return cmp.Or(check.Err(), checkEncoding(o.Encoding))
}

// ImportedMember is a row that was taken.
type ImportedMember struct {
	sheet.Member
	UserID uuid.UUID
	Action Action

	known sqlc.ImportedMemberResolveRow // zero for a new address
}

// MemberReport is what a member list did, or would do.
type MemberReport struct {
	Tally
	List    sheet.MemberList
	Members []ImportedMember
}

// Members imports a CSV or XLSX list, and sends no mail. An address that no account has proved gets a stand-in. With an
// error, the report's List may still say how the file was read.
func (s *Service) Members(ctx context.Context, actor club.Actor, data []byte, options MemberOptions) (MemberReport, error) {
	if err := cmp.Or(actor.Require(club.Staff), options.check()); err != nil {
		return MemberReport{}, err
	}
	list, err := sheet.ReadMembers(data, sheet.MemberOptions{
		CodePage: options.Encoding, Sheet: options.Sheet, HeaderLine: options.HeaderLine, Columns: options.Columns, DateOrder: options.DateOrder,
	})
	if err != nil {
		return MemberReport{List: list}, err
	}
	var run memberImport
	err = s.inTx(ctx, options.DryRun, func(tx *db.Tx) error {
		run = memberImport{tx: tx, actor: actor, options: options, notes: slices.Clone(list.BadRows), missingTiers: map[string]bool{}}
		return run.apply(ctx, list.Members)
	})
	if err != nil {
		return MemberReport{List: list}, err
	}
	return run.report(list), nil
}

// memberImport is one attempt at a list.
type memberImport struct {
	tx      *db.Tx
	actor   club.Actor
	options MemberOptions
	members []ImportedMember
	notes   []sheet.RowNote // about rows that were left out, and rows that were taken only in part

	missingTiers map[string]bool

	// Stored together at the end, which is safe because no two rows have one address.
	newCredits     []credit.Issue
	newMemberships []membership.Running
}

func (run *memberImport) note(row sheet.Member, problem i18n.Text) {
	run.notes = append(run.notes, sheet.RowNote{Line: row.Line, Text: func(l *i18n.Locale) string {
		return l.T("sheet.at_line", "line", strconv.Itoa(row.Line), "problem", problem(l))
	}})
}

func (run *memberImport) apply(ctx context.Context, rows []sheet.Member) error {
	// Two imports at once would each see the other's members as new.
	if _, err := run.tx.ClubLock(ctx, run.actor.Club.ID); err != nil {
		return err
	}
	if err := run.resolve(ctx, rows); err != nil {
		return err
	}
	if err := run.admit(ctx); err != nil {
		return err
	}
	return run.giveHoldings(ctx)
}

// resolve finds whom each row is about, and leaves out the rows that cannot be taken.
func (run *memberImport) resolve(ctx context.Context, rows []sheet.Member) error {
	emails := make([]string, len(rows))
	for i := range rows {
		rows[i].Email = account.NormalizeEmail(rows[i].Email)
		emails[i] = rows[i].Email
	}
	found, err := run.tx.ImportedMemberResolve(ctx, run.actor.Club.ID, emails)
	known := make(map[string]sqlc.ImportedMemberResolveRow, len(found))
	for _, row := range found {
		known[row.Email] = row
	}
	for _, row := range rows {
		m := ImportedMember{Member: row, UserID: cmp.Or(known[row.Email].ID, db.NewID()), Action: Unchanged, known: known[row.Email]}
		if problem := run.problemWith(&m); problem != nil {
			run.note(row, problem)
			continue
		}
		switch {
		case m.known.Role == "":
			m.Action = Created
		case m.rises(), m.known.IsStandIn && m.known.Name != m.Name:
			m.Action = Updated
		}
		run.members = append(run.members, m)
	}
	return err
}

func (m *ImportedMember) role() club.Role { return cmp.Or(club.Role(m.Role), club.Member) }

// rises reports whether the row gives a role that its member does not have yet.
func (m *ImportedMember) rises() bool { return !club.Actor{Role: club.Role(m.known.Role)}.Is(m.role()) }

func (m *ImportedMember) needsStandIn() bool { return m.known.ID == uuid.Nil || m.known.IsStandIn }

func (run *memberImport) problemWith(m *ImportedMember) i18n.Text {
	var check fault.Check
	account.CheckEmail(&check, "email", m.Email)
	switch {
	case check.Err() != nil:
		return i18n.T("sheet.bad_email", "value", textfile.Excerpt(m.Email))
	case m.Credits > credit.MaxAmount:
		return i18n.N("import.too_many_credits", credit.MaxAmount)
	case m.rises() && !slices.Contains(run.actor.InvitableRoles(), m.role()):
		return func(l *i18n.Locale) string {
			return l.T("import.role_needs_owner", "role", l.T("role."+string(m.Role)))
		}
	case m.rises() && m.role() != club.Member && !m.needsStandIn() && !m.known.IsVerified: // Staff may have used its invitation.
		return i18n.T("import.role_needs_address", "email", m.Email)
	}
	return nil
}

func (run *memberImport) admit(ctx context.Context) error {
	clubID, now := run.actor.Club.ID, run.tx.Now
	standIns := sqlc.StandInInsertManyParams{ClubID: clubID, Language: run.actor.User.Language, Now: now, MutedTopics: []string{string(notify.EveryTopic)}}
	admitted := sqlc.ImportedMemberAdmitManyParams{ClubID: clubID, Now: now}
	for _, m := range run.members {
		if m.needsStandIn() && m.Action != Unchanged {
			standIns.IDs, standIns.Emails, standIns.Names = append(standIns.IDs, m.UserID), append(standIns.Emails, m.Email), append(standIns.Names, m.Name)
		}
		admitted.UserIds, admitted.Roles = append(admitted.UserIds, m.UserID), append(admitted.Roles, string(m.role()))
	}
	if err := run.tx.StandInInsertMany(ctx, standIns); err != nil {
		return err
	}
	return run.tx.ImportedMemberAdmitMany(ctx, admitted)
}

func (run *memberImport) report(list sheet.MemberList) MemberReport {
	report := MemberReport{List: list, Members: run.members}
	report.Skipped, report.Warnings = len(list.BadRows)+len(list.Members)-len(run.members), list.Warnings
	slices.SortStableFunc(run.notes, func(a, b sheet.RowNote) int { return a.Line - b.Line })
	for _, note := range run.notes {
		report.Warnings = append(report.Warnings, note.Text)
	}
	for _, m := range run.members {
		report.add(m.Action)
	}
	report.trimWarnings()
	return report
}
