package club

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

var (
	ErrInvitationOnly = fault.New(fault.Forbidden, "INVITATION_ONLY", i18n.T("club.invitation_only"))
	ErrLastOwner      = fault.New(fault.Conflict, "LAST_OWNER", i18n.T("club.last_owner"))
)

// Person is somebody who belongs to a club. The last three fields are what its staff have entered.
type Person struct {
	User      account.User
	Role      Role
	BirthDate span.Date
	Phone     string
	Notes     string
}

// KnownBirthDate is the one that the club goes by, or zero.
func (p Person) KnownBirthDate() span.Date { return cmp.Or(p.BirthDate, p.User.BirthDate) }
func (p Person) KnownPhone() string        { return cmp.Or(p.Phone, p.User.Phone) }

// MemberLeftJob lets the packages above give up what a person held in a club that they are no longer in.
type MemberLeftJob struct {
	ClubID     uuid.UUID `json:"club_id"`
	UserID     uuid.UUID `json:"user_id"`
	WasRemoved bool      `json:"was_removed"` // by an owner, rather than leaving
	Reason     string    `json:"reason,omitempty"`
}

func (MemberLeftJob) Kind() string { return "member_left" }

// AddMember changes nothing for someone who already belongs.
func AddMember(ctx context.Context, tx *db.Tx, clubID, userID uuid.UUID, role Role) (added bool, err error) {
	rows, err := tx.MemberInsert(ctx, sqlc.MemberInsertParams{ClubID: clubID, UserID: userID, Role: role, JoinedAt: tx.Now})
	return rows > 0, err
}

// Join makes the actor a member, and returns them with their new role.
func (s *Service) Join(ctx context.Context, actor Actor) (Actor, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (Actor, error) { return Admit(ctx, tx, actor) })
}

// Admit is Join inside a larger transaction. It takes up an invitation to the actor's address, and what the club
// holds for that address, if it is verified.
func Admit(ctx context.Context, tx *db.Tx, actor Actor) (Actor, error) {
	if !actor.SignedIn() {
		return actor, fault.ErrSignedOut
	}
	invitations, err := invitationsFor(ctx, tx.Queries, actor.User, tx.Now)
	if err != nil {
		return actor, err
	}
	for _, invited := range invitations {
		if invited.Club.ID == actor.Club.ID {
			return takeUp(ctx, tx, actor, invited.Invitation)
		}
	}
	if actor.Is(Member) {
		return actor, nil
	}
	isListed, err := hasStandIn(ctx, tx.Queries, actor)
	if err != nil {
		return actor, err
	}
	if isListed {
		return takeOverStandIn(ctx, tx, actor, Owner)
	}
	if !actor.Club.IsOpen {
		return actor, ErrInvitationOnly
	}
	user, err := tx.UserGet(ctx, actor.User.ID)
	if db.NoRows(err) || err == nil && account.ShownEmail(user.Email) == "" { // The account was deleted during this request.
		return actor, fault.ErrSignedOut
	}
	if err != nil {
		return actor, fault.During("read the account", err)
	}
	actor.Role = Member
	_, err = AddMember(ctx, tx, actor.Club.ID, actor.User.ID, Member)
	return actor, err
}

// People finds people by any part of a name, an address or a phone number. Coaches may, so that they can add someone to
// a roster, but not by phone.
func (s *Service) People(ctx context.Context, actor Actor, search string, page db.Page) (db.Paged[Person], error) {
	if err := actor.Require(Coach); err != nil {
		return db.Paged[Person]{}, err
	}
	params := sqlc.MemberSearchParams{
		ClubID: actor.Club.ID, Search: search, Language: i18n.From(ctx).Code, PageLimit: page.Limit(), PageOffset: page.Offset(),
	}
	if actor.Is(Staff) {
		params.Digits = account.PhoneDigits(search)
	}
	rows, err := s.db.MemberSearch(ctx, params)
	people := make([]Person, len(rows))
	for i, row := range rows {
		people[i] = Person(row)
	}
	return db.PageOf(page, people), err
}

// Team lists the coaches, staff and owners, any of whom may coach an event.
func Team(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID) ([]Person, error) {
	rows, err := q.MemberListTeam(ctx, clubID)
	team := make([]Person, len(rows))
	for i, row := range rows {
		team[i] = Person(row)
	}
	return team, err
}

func (s *Service) SetRole(ctx context.Context, actor Actor, userID uuid.UUID, role Role) error {
	if err := actor.Require(Owner); err != nil {
		return err
	}
	var check fault.Check
	fault.OneOf(&check, "role", role, Roles...)
	if err := check.Err(); err != nil {
		return err
	}
	return s.changePerson(ctx, actor, Owner, userID, func(tx *db.Tx, held Role) error {
		if err := actor.RecordRole(ctx, tx, userID, held, role); err != nil {
			return err
		}
		if err := s.endPowers(ctx, tx, actor, userID, role); err != nil {
			return err
		}
		change := sqlc.MemberSetRoleParams{ClubID: actor.Club.ID, UserID: userID, Role: role, RoleGivenBy: &actor.User.ID}
		return db.Changed(tx.MemberSetRole(ctx, change))
	})
}

// Remove takes a person out of the club: anyone by an owner, or oneself. The events that they made stay. An owner's
// reason goes into the notices of the bookings that this cancels.
func (s *Service) Remove(ctx context.Context, actor Actor, userID uuid.UUID, reason string) error {
	needed := Owner
	if userID == actor.User.ID {
		needed = Member
	}
	if err := actor.Require(needed); err != nil {
		return err
	}
	reason, err := actor.Reason(reason)
	if err != nil {
		return err
	}
	return s.changePerson(ctx, actor, needed, userID, func(tx *db.Tx, held Role) error {
		if err := actor.Record(ctx, tx, audit.Entry{Action: audit.PersonRemoved, PersonID: userID, Fields: audit.Role(held, Visitor)}); err != nil {
			return err
		}
		if err := s.endPowers(ctx, tx, actor, userID, Member); err != nil {
			return err
		}
		if err := db.Changed(tx.MemberDelete(ctx, actor.Club.ID, userID)); err != nil {
			return err
		}
		if err := tx.AnswerDeleteOfPerson(ctx, actor.Club.ID, userID); err != nil {
			return fault.During("forget the person's answers", err)
		}
		return tx.Enqueue(ctx, MemberLeftJob{ClubID: actor.Club.ID, UserID: userID, WasRemoved: userID != actor.User.ID, Reason: reason})
	})
}

// changePerson holds the club's lock, so that two owners who step down at once cannot each count on the other. It
// drops the person's open invitation, which would let them undo the change.
func (s *Service) changePerson(ctx context.Context, actor Actor, needed Role, userID uuid.UUID, change func(tx *db.Tx, held Role) error) error {
	clubID := actor.Club.ID
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if _, err := LockAs(ctx, tx, actor, needed); err != nil {
			return err
		}
		held, err := db.Found(tx.MemberLock(ctx, clubID, userID))
		if err != nil {
			return fault.During("read the person's role", err)
		}
		if err := change(tx, held); err != nil {
			return err
		}
		// The job does nothing for somebody who still coaches, or never did.
		if err := tx.Enqueue(ctx, CoachLeftJob{ClubID: clubID, UserID: userID}); err != nil {
			return err
		}
		hasOwner, err := tx.MemberOwnerExists(ctx, clubID)
		if err != nil {
			return err
		}
		if !hasOwner {
			return ErrLastOwner
		}
		return tx.InvitationDeleteForUser(ctx, clubID, userID)
	})
}

// Person is one member, for staff.
func (s *Service) Person(ctx context.Context, actor Actor, userID uuid.UUID) (Person, error) {
	if err := actor.Require(Staff); err != nil {
		return Person{}, err
	}
	row, err := db.Found(s.db.MemberGet(ctx, actor.Club.ID, userID))
	return Person(row), err
}

// CheckMember fails "user_id" unless the person is in the club.
func CheckMember(ctx context.Context, q *sqlc.Queries, check *fault.Check, clubID, userID uuid.UUID) error {
	_, err := q.MemberGet(ctx, clubID, userID)
	if db.NoRows(err) {
		check.Fail("user_id", i18n.T("roster.not_a_member"))
		return nil
	}
	return err
}

// StaffNotices is one notice for each of the club's staff and owners.
func StaffNotices(team []Person, notice notify.Notice) []notify.Notice {
	var notices []notify.Notice
	for _, person := range team {
		if (Actor{Role: person.Role}).Is(Staff) {
			notice.UserID, notice.Topic = person.User.ID, notify.TopicClub
			notices = append(notices, notice)
		}
	}
	return notices
}

// PersonPath is a person's page for staff.
func PersonPath(c Club, userID uuid.UUID) string { return Path(c) + "/people/" + userID.String() }
