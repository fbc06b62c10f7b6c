package importer

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/i18n"
)

// fileRow is a row of the file, or a guardian whom its rows name and who has none.
type fileRow struct {
	sheet.Member
	isOnlyGuardian bool
}

// identity is the row's address or, without one, its key.
func (row fileRow) identity() string { return cmp.Or(account.NormalizeEmail(row.Email), row.Key) }

func withGuardians(members []sheet.Member) []fileRow {
	rows := make([]fileRow, len(members))
	hasRow := map[string]bool{"": true}
	for i, m := range members {
		rows[i].Member, hasRow[m.Email] = m, true
	}
	for _, m := range members {
		if hasRow[m.GuardianEmail] {
			continue
		}
		hasRow[m.GuardianEmail] = true
		mailbox, _, _ := strings.Cut(m.GuardianEmail, "@")
		guardian := sheet.Member{Line: m.Line, Email: m.GuardianEmail, Name: cmp.Or(m.GuardianName, mailbox), IsNameless: m.GuardianName == ""}
		rows = append(rows, fileRow{guardian, true})
	}
	return rows
}

// lookUpKeys finds the people whom no address in the club does: by an earlier file's key, or else by name. It adds them
// to addresses, and returns their ids.
func (run *memberImport) lookUpKeys(ctx context.Context, rows []fileRow, addresses map[string]address) (ids []uuid.UUID, err error) {
	var keys []string
	for _, row := range rows {
		if behind := addresses[row.identity()]; behind.account.Role == "" && behind.standIn.Role == "" {
			keys = append(keys, row.identity())
		}
	}
	found, err := run.tx.ImportedMemberResolveKeys(ctx, run.actor.Club.ID, keys)
	if err != nil {
		return nil, fault.During("find the file's keys", err)
	}
	isTaken := map[uuid.UUID]bool{}
	for _, user := range found {
		addresses[user.Email], isTaken[user.ID] = address{keyed: knownUser(user)}, true
	}
	isUnknown := func(row fileRow) bool { return row.Key != "" && addresses[row.Key].keyed.ID == uuid.Nil }
	if !slices.ContainsFunc(rows, isUnknown) {
		return slices.Collect(maps.Keys(isTaken)), nil
	}
	people, err := run.tx.ImportedMemberListWithoutAddress(ctx, run.actor.Club.ID)
	byName := map[string][]namesake{}
	for _, person := range people {
		byName[sheet.NameKey(person.Name)] = append(byName[sheet.NameKey(person.Name)], person)
	}
	for _, row := range rows {
		for _, person := range byName[sheet.NameKey(row.Name)] {
			if isUnknown(row) && !isTaken[person.ID] && mayBe(row, person) {
				known := knownUser{ID: person.ID, Name: person.Name, IsStandIn: person.IsStandIn, IsVerified: true, Role: string(person.Role)}
				addresses[row.Key], isTaken[person.ID] = address{keyed: known}, true
			}
		}
	}
	return slices.Collect(maps.Keys(isTaken)), fault.During("list the people without an address", err)
}

type namesake = sqlc.ImportedMemberListWithoutAddressRow

// mayBe is true unless a birth date or a guardian speaks against it.
func mayBe(row fileRow, person namesake) bool {
	if !row.BirthDate.IsZero() && !person.BirthDate.IsZero() && row.BirthDate != person.BirthDate {
		return false
	}
	hasNamedGuardian := slices.ContainsFunc(person.GuardianEmails, func(email string) bool { return account.ShownEmail(email) != "" })
	return !hasNamedGuardian || slices.Contains(person.GuardianEmails, account.NormalizeEmail(row.GuardianEmail))
}

// giveGuardian links a stand-in to the guardian that their row names. Anybody else's family is their own to say.
func (run *memberImport) giveGuardian(ctx context.Context, m *ImportedMember, person club.Person, guardian *ImportedMember) error {
	switch {
	case guardian == nil || guardian.UserID == m.UserID || slices.Contains(person.User.GuardianIDs, guardian.UserID):
		return nil
	case !m.needsStandIn():
		run.note(m.Member, i18n.T("import.own_family", "name", m.Name))
		return nil
	case guardian.isUnverified():
		run.note(m.Member, i18n.T("import.guardian_waits", "name", m.Name))
		m.markChanged()
		m.changedDetails.Note("guardians", true)
		return run.tx.Piped.GuardianshipInsert(ctx, sqlc.GuardianshipInsertParams{GuardianID: guardian.UserID, DependantID: m.UserID, CreatedAt: run.tx.Now})
	}
	err := family.Link(ctx, run.tx, guardian.UserID, m.UserID)
	if refusal := fault.As(err); refusal != nil {
		run.note(m.Member, refusal.Text)
		return nil //nolint:nilerr // The row's note reports the refusal, and the import goes on.
	}
	m.markChanged()
	m.changedDetails.Note("guardians", true)
	return err
}
