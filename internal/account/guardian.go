package account

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// IsGuardianOf reports whether the other person is one of the user's dependants.
func IsGuardianOf(user User, otherID uuid.UUID) bool {
	return slices.Contains(user.DependantIDs, otherID)
}

// ActsFor reports whether the other person is the user themselves, or one of their dependants.
func ActsFor(user User, otherID uuid.UUID) bool {
	return otherID != uuid.Nil && otherID == user.ID || IsGuardianOf(user, otherID)
}

// Household is the user's id, and then those of their dependants.
func Household(user User) []uuid.UUID { return slices.Concat([]uuid.UUID{user.ID}, user.DependantIDs) }

// PayerOf is who is billed when staff book or sell for a person: their first guardian, or else they themselves.
func PayerOf(user User) uuid.UUID {
	if len(user.GuardianIDs) > 0 {
		return user.GuardianIDs[0]
	}
	return user.ID
}

// HasAddress is false for a dependant or a stand-in who is known only by name.
func HasAddress(user User) bool { return ShownEmail(user.Email) != "" }

// HasSignIn reports whether the person has an account of their own.
func HasSignIn(user User) bool { return HasAddress(user) && !IsStandIn(user) }

// ListInOrder reads these people, in the order of their ids here.
func ListInOrder(ctx context.Context, q *sqlc.Queries, ids []uuid.UUID) ([]User, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	users, err := q.UserListByID(ctx, ids)
	slices.SortFunc(users, func(a, b User) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	return users, fault.During("read the people", err)
}

var errStandInHasAddress = fault.New(fault.Conflict, "CLUB_ONLY", i18n.T("family.club_only"))

// LeaveClubsCare comes before a guardian takes a dependant whom a club made anywhere beyond that club. Staff can name
// the guardians of their own stand-ins, and so would otherwise reach other clubs' data and private plans.
func LeaveClubsCare(ctx context.Context, q *sqlc.Queries, dependant User) (User, error) {
	switch {
	case !IsStandIn(dependant):
		return dependant, nil
	case HasAddress(dependant): // Its owner may still take the stand-in over, which moves only the club's records.
		return dependant, errStandInHasAddress
	}
	dependant, err := q.DependantLeaveClubsCare(ctx, dependant.ID)
	return dependant, fault.During("take the dependant out of the club's care", err)
}

// GiveSignIn lets a dependant who had no address sign in with one, and mails a link to verify it.
func (s *Service) GiveSignIn(ctx context.Context, tx *db.Tx, dependantID uuid.UUID, applicant Applicant) (User, error) {
	err := tx.DependantSetEmail(ctx, dependantID, applicant.Email)
	if db.Violates(err, "users_email_key") {
		return User{}, ErrEmailTaken
	}
	if err != nil {
		return User{}, fault.During("store the address", err)
	}
	if err := tx.PasswordSet(ctx, dependantID, applicant.passwordHash); err != nil {
		return User{}, fault.During("store the password", err)
	}
	user, err := tx.UserGet(ctx, dependantID)
	if err != nil {
		return User{}, fault.During("read the account", err)
	}
	return user, s.mailLink(ctx, tx, user, verifyLink)
}
