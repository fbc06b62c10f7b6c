package importer

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// A row is about whoever has its address in the club. Any other address gets a stand-in, even if an account has it: the
// club learns nothing about that account, and its owner joins only by accepting.

// knownUser is an account or a stand-in. Its Role is empty unless it is in the club.
type knownUser = sqlc.ImportedMemberResolveRow

// record is what files have said about one person. A cell counts only where it differs from this, so importing again
// gives back nothing that has been spent, and undoes nothing that has been decided here since.
type record = sqlc.ImportedMember

// address is who may stand behind one address. Either may be zero.
type address struct {
	account, standIn knownUser
	keyed            knownUser // whom the club has since made of it; it counts instead of the two
}

func (run *memberImport) lookUp(ctx context.Context, rows []fileRow) (map[string]address, map[uuid.UUID]record, error) {
	emails := make([]string, len(rows))
	for i, row := range rows {
		emails[i] = row.identity()
	}
	users, err := run.tx.ImportedMemberResolve(ctx, run.actor.Club.ID, emails)
	if err != nil {
		return nil, nil, fault.During("find the file's addresses", err)
	}
	addresses, ids := make(map[string]address, len(users)), make([]uuid.UUID, len(users))
	for i, user := range users {
		known := addresses[user.Email]
		if user.IsStandIn {
			known.standIn = user
		} else {
			known.account = user
		}
		addresses[user.Email], ids[i] = known, user.ID
	}
	keyed, err := run.lookUpKeys(ctx, rows, addresses)
	if err != nil {
		return nil, nil, err
	}
	ids = append(ids, keyed...)
	stored, err := run.tx.ImportedMemberList(ctx, run.actor.Club.ID, ids)
	records := make(map[uuid.UUID]record, len(stored))
	for _, r := range stored {
		records[r.UserID] = r
	}
	return addresses, records, fault.During("load what earlier files said", err)
}

// resolve finds whom each row is about, and leaves out the rows that cannot be taken.
func (run *memberImport) resolve(ctx context.Context, rows []fileRow) error {
	addresses, records, err := run.lookUp(ctx, rows)
	if err != nil {
		return err
	}
	hasRow := map[uuid.UUID]bool{}
	for _, behind := range addresses {
		hasRow[behind.account.ID], hasRow[behind.standIn.ID] = true, true
	}
	for _, entry := range rows {
		var check fault.Check
		row := entry.Member
		if row.Email != "" {
			row.Email = account.CheckEmail(&check, "email", row.Email)
		}
		if check.Err() != nil {
			run.note(row, i18n.T("sheet.bad_email", "value", textfile.Excerpt(row.Email)))
			continue
		}
		m := run.identify(row, addresses[entry.identity()], records)
		m.isOnlyGuardian = entry.isOnlyGuardian
		if m.isKeyed && hasRow[m.UserID] {
			run.repeats = append(run.repeats, m)
			continue
		}
		hasRow[m.UserID] = true
		run.readHoldings(&m)
		// Only an owner can remove somebody, so only an owner's file, with something new in it, brings them back.
		if m.hasLeft() && (!run.actor.Is(club.Owner) || !run.saysMoreAbout(&m)) {
			run.note(row, i18n.T("import.has_left", "name", row.Name))
			continue
		}
		run.decideRole(&m)
		switch {
		case m.known.Role == "":
			m.Action = Created
		case m.isRenamed():
			m.Action = Updated
		}
		run.members = append(run.members, m)
	}
	return nil
}

func (run *memberImport) identify(row sheet.Member, behind address, records map[uuid.UUID]record) ImportedMember {
	m := ImportedMember{Member: row, Action: Unchanged, known: behind.standIn, other: behind.account}
	if behind.account.Role != "" && behind.standIn.Role == "" {
		m.known, m.other = behind.account, behind.standIn
	}
	if behind.keyed.ID != uuid.Nil {
		m.known, m.other, m.isKeyed = behind.keyed, knownUser{}, true
	}
	m.UserID = m.known.ID
	if m.UserID == uuid.Nil {
		m.UserID = db.NewID()
	}
	m.stored, m.wasImported = records[m.known.ID]
	m.said = m.stored
	if !m.wasImported {
		m.said, m.wasImported = records[m.other.ID]
		m.said.IsVouched = m.needsStandIn() || m.known.IsVerified
		m.said.MembershipWaits, m.said.WaitingCredits = false, 0
	}
	if !m.wasImported {
		m.said.Role = new(club.Member)
	}
	m.said.DetailDigests = append([]string{}, m.said.DetailDigests...)
	m.said.ClubID, m.said.UserID = run.actor.Club.ID, m.UserID
	return m
}

func (m *ImportedMember) needsStandIn() bool { return m.known.ID == uuid.Nil || m.known.IsStandIn }

// isUnverified is true of an account that anybody could have signed up for.
func (m *ImportedMember) isUnverified() bool { return !m.needsStandIn() && !m.known.IsVerified }

func (m *ImportedMember) hasLeft() bool { return m.wasImported && m.known.Role == "" }

func (m *ImportedMember) isRenamed() bool {
	return m.known.IsStandIn && !m.IsNameless && !m.isKeyed && m.known.Name != m.Name
}

func (m *ImportedMember) hasNewRole() bool {
	return m.Role != "" && (m.said.Role == nil || *m.said.Role != club.Role(m.Role))
}

func (run *memberImport) saysMoreAbout(m *ImportedMember) bool {
	givesRole := m.hasNewRole() && m.said.Role != nil && run.options.GiveRoles
	return givesRole || m.isRenamed() || m.hasNewMembership() || m.hasNewBalance()
}

// decideRole leaves in m.Role only what the person has, or will have. A role that is withheld is not recorded, so the
// same file can give it later.
func (run *memberImport) decideRole(m *ImportedMember) {
	role := club.Role(m.Role)
	if m.Role == "" {
		return
	}
	hasIt := role == club.Member || club.Actor{Role: club.Role(m.known.Role)}.Is(role)
	switch {
	case hasIt:
		m.said.Role = &role
		return
	case !m.hasNewRole() || m.said.Role == nil: // Without a record, an owner may have taken this very role away.
		run.noteRole(m, "import.role_stays")
	case !slices.Contains(run.actor.InvitableRoles(), role):
		run.noteRole(m, "import.role_needs_owner")
	default:
		run.raised = append(run.raised, Raise{m.Name, role})
		if run.options.GiveRoles {
			run.giveRole(m, role)
			return
		}
	}
	m.Role = ""
}

func (run *memberImport) giveRole(m *ImportedMember, role club.Role) {
	m.said.Role, m.givenRole = &role, role
	m.markChanged()
	if m.isUnverified() {
		run.noteRole(m, "import.role_waits")
	}
}

func (run *memberImport) noteRole(m *ImportedMember, key string) {
	name, role := m.Name, string(m.Role)
	run.note(m.Member, func(l *i18n.Locale) string { return l.T(key, "name", name, "role", l.T("role."+role)) })
}

func (run *memberImport) admit(ctx context.Context) error {
	clubID, now, actorID := run.actor.Club.ID, run.tx.Now, run.actor.User.ID
	standIns := sqlc.StandInInsertManyParams{
		ClubID: clubID, Language: run.actor.User.Language, Now: now, MutedTopics: []string{string(notify.EveryTopic)},
	}
	admitted := sqlc.ImportedMemberAdmitManyParams{ClubID: clubID, Now: now, GivenBy: actorID}
	for _, m := range run.members {
		if m.known.ID == uuid.Nil || m.isRenamed() {
			standIns.IDs = append(standIns.IDs, m.UserID)
			standIns.Emails = append(standIns.Emails, cmp.Or(m.Email, account.PlaceholderEmail()))
			standIns.Names = append(standIns.Names, m.Name)
		}
		role := club.Member
		switch {
		case m.givenRole == "":
		case m.isUnverified():
			waiting := sqlc.ImportedMemberSetWaitingRoleParams{ClubID: clubID, UserID: m.UserID, Role: m.givenRole, GivenBy: actorID}
			if err := run.tx.Piped.ImportedMemberSetWaitingRole(ctx, waiting); err != nil {
				return fault.During("hold a role back", err)
			}
		default:
			role = m.givenRole
		}
		admitted.UserIds = append(admitted.UserIds, m.UserID)
		admitted.Roles = append(admitted.Roles, string(role))
	}
	if err := run.tx.StandInInsertMany(ctx, standIns); err != nil {
		return fault.During("add the stand-ins", err)
	}
	return fault.During("add the people to the club", run.tx.ImportedMemberAdmitMany(ctx, admitted))
}
