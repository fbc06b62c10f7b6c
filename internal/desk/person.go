package desk

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const maxNotesLength = 5000

// Details are what staff keep about a person. The name and the address can be changed only for a stand-in.
type Details struct {
	Name      string `json:"name"`
	Email     string `json:"email"`
	BirthDate string `json:"birth_date"`
	Phone     string `json:"phone"`
	Notes     string `json:"notes"`
}

func DetailsOf(p club.Person) Details {
	return Details{p.User.Name, account.ShownEmail(p.User.Email), account.DateText(p.KnownBirthDate()), p.KnownPhone(), p.Notes}
}

// NewPerson is somebody whom staff add. Only the name is needed.
type NewPerson struct {
	Details
	GuardianID uuid.UUID `json:"guardian_id"`
	Role       club.Role `json:"role"`
}

// applyTo returns the person as they would be stored. What only repeats the person's own entry is not kept as the club's.
func (in Details) applyTo(p club.Person, check *fault.Check, now time.Time) club.Person {
	before := DetailsOf(p)
	p.User.Name = check.Line("name", in.Name, max(account.MaxNameLength, utf8.RuneCountInString(before.Name)))
	switch email := account.NormalizeEmail(in.Email); {
	case email == before.Email && p.User.Email != "":
	case fault.IsBlank(email):
		p.User.Email = account.PlaceholderEmail()
	default:
		p.User.Email = account.CheckEmail(check, "email", email)
	}
	if in.BirthDate != before.BirthDate {
		p.BirthDate = account.CheckBirthDate(check, "birth_date", in.BirthDate, now)
	}
	if in.Phone != before.Phone {
		p.Phone = account.CheckPhone(check, "phone", in.Phone)
	}
	p.Notes = check.Paragraphs("notes", in.Notes, maxNotesLength)
	return p
}

// Add lists a person, as a stand-in. If an account has their address, the club learns nothing of it, and its owner
// takes the stand-in over by accepting.
func (s *Service) Add(ctx context.Context, actor club.Actor, in NewPerson) (club.Person, error) {
	return s.asStaff(ctx, actor, func(tx *db.Tx, actor club.Actor) (club.Person, error) {
		if in.GuardianID != uuid.Nil {
			guardian, err := findNamed(ctx, tx.Queries, actor, "guardian_id", in.GuardianID)
			if err != nil {
				return club.Person{}, err
			}
			if account.NormalizeEmail(in.Email) == guardian.User.Email { // Mail reaches the guardian anyway.
				in.Email = ""
			}
		}
		var check fault.Check
		person := in.applyTo(club.Person{}, &check, tx.Now)
		person.Role = fault.OneOf(&check, "role", cmp.Or(in.Role, club.Member), actor.InvitableRoles()...)
		if err := check.Err(); err != nil {
			return person, err
		}
		id, err := insert(ctx, tx, actor, person)
		if err == nil && in.GuardianID != uuid.Nil {
			err = family.Link(ctx, tx, in.GuardianID, id)
		}
		if err != nil {
			return person, err
		}
		return findPerson(ctx, tx.Queries, actor, id)
	})
}

func insert(ctx context.Context, tx *db.Tx, actor club.Actor, p club.Person) (uuid.UUID, error) {
	clubID := actor.Club.ID
	if err := checkUnlisted(ctx, tx, clubID, p.User.Email); err != nil {
		return uuid.Nil, err
	}
	user, err := club.AddStandIn(ctx, tx, actor, p.User.Name, p.User.Email)
	if err != nil {
		return uuid.Nil, fault.During("add the stand-in", err)
	}
	place := sqlc.ImportedMemberAdmitManyParams{
		ClubID: clubID, UserIds: []uuid.UUID{user.ID}, Roles: []string{string(p.Role)}, GivenBy: actor.User.ID, Now: tx.Now,
	}
	if err := tx.ImportedMemberAdmitMany(ctx, place); err != nil {
		return uuid.Nil, fault.During("add the person to the club", err)
	}
	if err := actor.Record(ctx, tx, audit.Entry{Action: audit.PersonAdded, PersonID: user.ID}); err != nil {
		return uuid.Nil, err
	}
	if err := actor.RecordRole(ctx, tx, user.ID, club.Member, p.Role); err != nil {
		return uuid.Nil, err
	}
	p.User = user
	return user.ID, storeDetails(ctx, tx, clubID, p)
}

func checkUnlisted(ctx context.Context, tx *db.Tx, clubID uuid.UUID, email string) error {
	listed, err := tx.MemberGetByEmail(ctx, clubID, email)
	if err == nil {
		return fault.New(fault.Conflict, "ALREADY_LISTED", i18n.T("desk.already_listed", "name", listed.Name)).At("email")
	}
	if db.NoRows(err) {
		return nil
	}
	return fault.During("look for the address", err)
}

func storeDetails(ctx context.Context, tx *db.Tx, clubID uuid.UUID, p club.Person) error {
	details := sqlc.MemberSetDetailsParams{ClubID: clubID, UserID: p.User.ID, BirthDate: p.BirthDate, Phone: p.Phone, Notes: p.Notes}
	return fault.During("store the details", tx.MemberSetDetails(ctx, details))
}

// IsClubsOwn reports whether the club decides the person's name, address and guardians.
func IsClubsOwn(c club.Club, p club.Person) bool {
	return p.User.StandInFor != nil && *p.User.StandInFor == c.ID
}

func (s *Service) Update(ctx context.Context, actor club.Actor, id uuid.UUID, in Details) (club.Person, error) {
	return s.asStaff(ctx, actor, func(tx *db.Tx, actor club.Actor) (club.Person, error) {
		stored, err := findPerson(ctx, tx.Queries, actor, id)
		if err != nil {
			return stored, err
		}
		var check fault.Check
		person := in.applyTo(stored, &check, tx.Now)
		if !IsClubsOwn(actor.Club, stored) && person.User.Name != stored.User.Name {
			check.Fail("name", i18n.T("desk.their_own"))
		}
		if err := check.Err(); err != nil {
			return person, err
		}
		if person.User.Email != stored.User.Email {
			if err := checkNewAddress(ctx, tx, actor, stored, person.User.Email); err != nil {
				return person, err
			}
		}
		err = tx.StandInSetNameAndEmail(ctx, sqlc.StandInSetNameAndEmailParams{ID: id, Name: person.User.Name, Email: person.User.Email})
		if db.Violates(err, "users_email_key") {
			return person, fault.BadField("email", i18n.T("desk.address_of_former"))
		}
		if err != nil {
			return person, fault.During("store the name and the address", err)
		}
		if err := recordDetails(ctx, tx, actor, DetailsOf(stored), person); err != nil {
			return person, err
		}
		return person, storeDetails(ctx, tx, actor.Club.ID, person)
	})
}

func recordDetails(ctx context.Context, tx *db.Tx, actor club.Actor, before Details, p club.Person) error {
	after := DetailsOf(p)
	var fields audit.Fields
	fields.Note("name", before.Name != after.Name)
	fields.Note("email", before.Email != after.Email)
	fields.Note("birth_date", before.BirthDate != after.BirthDate)
	fields.Note("phone", before.Phone != after.Phone)
	fields.Note("notes", before.Notes != after.Notes)
	return actor.Record(ctx, tx, audit.Entry{Action: audit.DetailsChanged, PersonID: p.User.ID, Fields: fields})
}

func recordGuardians(ctx context.Context, tx *db.Tx, actor club.Actor, dependantID uuid.UUID) error {
	return actor.Record(ctx, tx, audit.Entry{Action: audit.DetailsChanged, PersonID: dependantID, Fields: audit.Fields{{Name: "guardians"}}})
}

// checkNewAddress guards a stand-in's address, because whoever reads its mail gets the stand-in's role and family. Links
// that went to the old address stop working.
func checkNewAddress(ctx context.Context, tx *db.Tx, actor club.Actor, p club.Person, email string) error {
	dependants, err := account.ListInOrder(ctx, tx.Queries, p.User.DependantIDs)
	if err != nil {
		return err
	}
	reachesBeyond := slices.ContainsFunc(dependants, func(d account.User) bool { return !IsClubsOwn(actor.Club, club.Person{User: d}) })
	switch {
	case !IsClubsOwn(actor.Club, p) || reachesBeyond:
		return fault.BadField("email", i18n.T("desk.their_own"))
	case !slices.Contains(actor.InvitableRoles(), p.Role):
		return fault.BadField("email", i18n.T("desk.needs_owner"))
	}
	if err := checkUnlisted(ctx, tx, actor.Club.ID, email); err != nil {
		return err
	}
	if err := errors.Join(tx.InvitationDeleteForUser(ctx, actor.Club.ID, p.User.ID), tx.AccountLinkDeleteResets(ctx, p.User.ID)); err != nil {
		return fault.During("end the old address's links", err)
	}
	return rememberAddress(ctx, tx, actor.Club.ID, p.User, p.User.ID)
}

// rememberAddress lets an import that still has the former user's address find whom it now means.
func rememberAddress(ctx context.Context, tx *db.Tx, clubID uuid.UUID, former account.User, userID uuid.UUID) error {
	if !account.HasAddress(former) {
		return nil
	}
	return fault.During("remember the address", tx.ImportKeySet(ctx, sqlc.ImportKeySetParams{ClubID: clubID, Key: former.Email, UserID: userID}))
}

var errNotClubsOwn = fault.New(fault.Conflict, "HAS_ACCOUNT", i18n.T("desk.family_is_their_own"))

// AddGuardian names somebody in the club as the guardian of one of its stand-ins.
func (s *Service) AddGuardian(ctx context.Context, actor club.Actor, id, guardianID uuid.UUID) error {
	_, err := s.asStaff(ctx, actor, func(tx *db.Tx, actor club.Actor) (club.Person, error) {
		person, err := lockClubsOwn(ctx, tx, actor, id)
		if err != nil {
			return person, err
		}
		if _, err := findNamed(ctx, tx.Queries, actor, "guardian_id", guardianID); err != nil {
			return person, err
		}
		if err := family.Link(ctx, tx, guardianID, id); err != nil {
			return person, err
		}
		return person, recordGuardians(ctx, tx, actor, id)
	})
	return err
}

func (s *Service) RemoveGuardian(ctx context.Context, actor club.Actor, id, guardianID uuid.UUID) error {
	_, err := s.asStaff(ctx, actor, func(tx *db.Tx, actor club.Actor) (club.Person, error) {
		person, err := lockClubsOwn(ctx, tx, actor, id)
		if err != nil {
			return person, err
		}
		if err := family.Unlink(ctx, tx, s.notices, actor.User, person.User, guardianID); err != nil {
			return person, err
		}
		return person, recordGuardians(ctx, tx, actor, id)
	})
	return err
}

// lockClubsOwn keeps the stand-in from leaving the club's care until the transaction ends.
func lockClubsOwn(ctx context.Context, tx *db.Tx, actor club.Actor, id uuid.UUID) (club.Person, error) {
	person, err := findPerson(ctx, tx.Queries, actor, id)
	if err != nil {
		return person, err
	}
	if person.User, err = tx.UserLock(ctx, id); err == nil && !IsClubsOwn(actor.Club, person) {
		return person, errNotClubsOwn
	}
	return person, fault.During("lock the person", err)
}
