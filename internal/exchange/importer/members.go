package importer

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/audit"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/paperwork"
	"dayloom/internal/span"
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
	GiveRoles    bool              `json:"give_roles"`    // without it, everybody is imported as an ordinary person
	DryRun       bool              `json:"dry_run"`

	onProgress func(done, total int)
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

	known     knownUser // whom the row is about; zero for a new stand-in
	other     knownUser // another with the same address, if any; the two become one person once it is verified
	givenRole club.Role // empty unless the row raises them
	tier      *membership.Tier

	isKeyed        bool // found by a key or a name, not by an address
	isOnlyGuardian bool // it has no row of its own
	wasImported    bool
	stored, said   record // before this row, and after it

	changedDetails audit.Fields
}

// Raise is a role that a file would give somebody, beyond what they have.
type Raise struct {
	Name string
	Role club.Role
}

// MemberReport is what a member list did, or would do.
type MemberReport struct {
	Tally
	List    sheet.MemberList
	Members []ImportedMember
	Raised  []Raise // whether or not they were given
}

// Members imports a CSV or XLSX list, and sends no mail. An address that is not in the club gets a stand-in. With an
// error, the report's List may still say how the file was read.
func (s *Service) Members(ctx context.Context, actor club.Actor, data []byte, options MemberOptions) (MemberReport, error) {
	if err := cmp.Or(actor.Require(club.Staff), options.check()); err != nil {
		return MemberReport{}, err
	}
	questions, err := s.db.QuestionList(ctx, actor.Club.ID)
	if err != nil {
		return MemberReport{}, fault.During("list the questions", err)
	}
	list, err := sheet.ReadMembers(data, sheet.MemberOptions{
		Questions: questionColumns(questions), Today: span.DateOf(s.db.Now().In(actor.Zone())),
		CodePage: options.Encoding, Sheet: options.Sheet, HeaderLine: options.HeaderLine, Columns: options.Columns, DateOrder: options.DateOrder,
	})
	if err != nil {
		return MemberReport{List: list}, err
	}
	var run *memberImport
	err = s.inTx(ctx, options.DryRun, func(tx *db.Tx) error {
		// Without the club's lock, two imports at once would each see the other's members as new.
		actor, err := club.LockAs(ctx, tx, actor, club.Staff)
		if err != nil {
			return err
		}
		if run, err = newMemberImport(ctx, tx, actor, options); err != nil {
			return err
		}
		run.questions = questions
		return run.apply(ctx, list.Members)
	})
	if err != nil {
		return MemberReport{List: list}, err
	}
	return run.report(list), nil
}

// memberImport is one attempt at a list.
type memberImport struct {
	tx        *db.Tx
	actor     club.Actor
	options   MemberOptions
	tiers     []membership.Tier
	questions []paperwork.Question
	cause     credit.Cause
	members   []ImportedMember
	repeats   []ImportedMember // rows about somebody who has been merged into a person with another row
	raised    []Raise
	notes     []sheet.RowNote // about rows that were left out, and rows that were taken only in part
	isNoted   map[string]bool // what tends to be on many rows is noted only on the first

	// Stored together at the end, which is safe because no two rows have one address.
	newCredits     []credit.Issue
	newMemberships []membership.Running
}

func newMemberImport(ctx context.Context, tx *db.Tx, actor club.Actor, options MemberOptions) (*memberImport, error) {
	tiers, err := tx.TierList(ctx, actor.Club.ID)
	return &memberImport{
		tx: tx, actor: actor, options: options, tiers: tiers, isNoted: map[string]bool{},
		cause: credit.Cause{ActorID: &actor.User.ID, Reason: i18n.For(actor.User.Language).T("history.imported")},
	}, fault.During("list the tiers", err)
}

func (run *memberImport) noteOnce(row sheet.Member, problem i18n.Text) {
	if text := strings.ToLower(problem(i18n.English)); !run.isNoted[text] {
		run.isNoted[text] = true
		run.note(row, problem)
	}
}

func (run *memberImport) note(row sheet.Member, problem i18n.Text) {
	run.notes = append(run.notes, sheet.RowNote{Line: row.Line, Text: func(l *i18n.Locale) string {
		return l.T("sheet.at_line", "line", strconv.Itoa(row.Line), "problem", problem(l))
	}})
}

// The stages of an import, each of which counts for the same share of its progress.
const (
	admitting = iota
	givingDetails
	givingHoldings
	storingHoldings
	stages
)

func (run *memberImport) reach(stage, member int) {
	if run.options.onProgress != nil {
		run.options.onProgress(stage*len(run.members)+member, stages*len(run.members))
	}
}

func (run *memberImport) apply(ctx context.Context, rows []sheet.Member) error {
	if err := run.resolve(ctx, withGuardians(rows)); err != nil {
		return err
	}
	run.reach(admitting, 0)
	if err := run.admit(ctx); err != nil {
		return err
	}
	if err := run.giveDetails(ctx); err != nil {
		return err
	}
	if err := run.record(ctx); err != nil {
		return err
	}
	return run.giveHoldings(ctx)
}

func (run *memberImport) report(list sheet.MemberList) MemberReport {
	members := slices.DeleteFunc(slices.Concat(run.members, run.repeats), func(m ImportedMember) bool { return m.isOnlyGuardian })
	report := MemberReport{List: list, Members: members, Raised: run.raised}
	report.Skipped, report.Warnings = len(list.BadRows)+len(list.Members)-len(members), list.Warnings
	notes := slices.Concat(list.BadRows, list.Notes, run.notes)
	slices.SortStableFunc(notes, func(a, b sheet.RowNote) int { return a.Line - b.Line })
	for _, note := range notes {
		report.Warnings = append(report.Warnings, note.Text)
	}
	for _, m := range members {
		report.add(m.Action)
	}
	report.trimWarnings()
	return report
}
