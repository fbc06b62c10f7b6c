package family

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

// Guardian is one of a person's guardians, or somebody whom a club has named as one and who is not agreed yet.
type Guardian = sqlc.GuardianshipListOfDependantsRow

// Guardians are those of the user, or of one of their dependants.
func (s *Service) Guardians(ctx context.Context, user account.User, dependantID uuid.UUID) ([]Guardian, error) {
	if !account.ActsFor(user, dependantID) {
		return nil, fault.ErrNotFound
	}
	guardians, err := s.db.GuardianshipListOfDependants(ctx, []uuid.UUID{dependantID})
	return guardians, fault.During("list the guardians", err)
}

// Proposals are the guardians whom clubs have named for the user or their dependants, and who wait to be agreed.
func (s *Service) Proposals(ctx context.Context, user account.User) ([]Guardian, error) {
	guardians, err := s.db.GuardianshipListOfDependants(ctx, account.Household(user))
	return slices.DeleteFunc(guardians, func(g Guardian) bool { return g.IsAgreed }), fault.During("list the guardians", err)
}

// Agree puts in force a guardianship that a club has named.
func (s *Service) Agree(ctx context.Context, user account.User, dependantID, guardianID uuid.UUID) error {
	if !account.ActsFor(user, dependantID) {
		return fault.ErrNotFound
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		named, err := tx.GuardianshipListOfDependants(ctx, []uuid.UUID{dependantID})
		if err != nil {
			return fault.During("list the guardians", err)
		}
		if !slices.ContainsFunc(named, func(g Guardian) bool { return g.User.ID == guardianID }) {
			return fault.ErrNotFound
		}
		return Link(ctx, tx, guardianID, dependantID)
	})
}

// IsAdult is true of somebody whose birth date is not known, too.
func IsAdult(user account.User, now time.Time) bool {
	return user.BirthDate.IsZero() || account.AgeOn(user.BirthDate, span.DateOf(now)) >= adultAge
}

// RemoveGuardian is for any guardian of the dependant, and for an adult who takes over their own account. The
// dependant's bookings stay, and so do the orders of whoever paid for them.
func (s *Service) RemoveGuardian(ctx context.Context, user account.User, dependantID, guardianID uuid.UUID) error {
	if !account.ActsFor(user, dependantID) {
		return fault.ErrNotFound
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		dependant, err := tx.UserLock(ctx, dependantID)
		isInForce := slices.Contains(dependant.GuardianIDs, guardianID)
		switch {
		case err != nil:
			return fault.During("lock the dependant", err)
		case user.ID != dependantID && !slices.Contains(dependant.GuardianIDs, user.ID):
			return fault.ErrNotFound
		case !isInForce:
			return db.Changed(tx.GuardianshipDelete(ctx, dependantID, guardianID))
		case user.ID == dependantID && !IsAdult(dependant, tx.Now):
			return fault.New(fault.Conflict, "UNDER_AGE", i18n.N("family.under_age", adultAge))
		case len(dependant.GuardianIDs) == 1 && !account.HasAddress(dependant) && !account.IsStandIn(dependant):
			return fault.New(fault.Conflict, "LAST_GUARDIAN", i18n.T("family.last_guardian", "name", dependant.Name))
		}
		return Unlink(ctx, tx, s.notices, user, dependant, guardianID)
	})
}

// Unlink ends a guardianship, and tells the family, except whoever did it. The caller answers for who may do it.
func Unlink(ctx context.Context, tx *db.Tx, notices *notify.Service, actor, dependant account.User, guardianID uuid.UUID) error {
	if err := db.Changed(tx.GuardianshipDelete(ctx, dependant.ID, guardianID)); err != nil {
		return fault.During("end the guardianship", err)
	}
	if err := tx.MembershipForgetPayer(ctx, dependant.ID, guardianID); err != nil {
		return fault.During("stop billing the guardian", err)
	}
	return tellFamily(ctx, tx, notices, actor, dependant, guardianID, "family.removed_notice")
}

// tellFamily says who has become or stopped being a guardian. It is sent as the club's own notices are, which are not
// copied to guardians, because each of them is told here.
func tellFamily(ctx context.Context, tx *db.Tx, notices *notify.Service, actor, dependant account.User, guardianID uuid.UUID, key string) error {
	guardian, err := tx.UserGet(ctx, guardianID)
	if err != nil {
		return fault.During("read the guardian", err)
	}
	text := i18n.T(key, "guardian", guardian.Name, "name", dependant.Name)
	var told []notify.Notice
	for _, id := range append([]uuid.UUID{dependant.ID}, dependant.GuardianIDs...) {
		if id != actor.ID {
			told = append(told, notify.Notice{UserID: id, Topic: notify.TopicClub, Subject: text, Body: text, Path: Path})
		}
	}
	return notices.Send(ctx, tx, told...)
}

// Path is the page of a person's family.
const Path = "/family"
