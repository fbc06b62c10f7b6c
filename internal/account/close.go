package account

import (
	"context"
	"net/netip"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// ClosedJob lets the packages above give up what a closed user held in each club, and must end in Purge.
type ClosedJob struct {
	UserID  uuid.UUID   `json:"user_id"`
	ClubIDs []uuid.UUID `json:"club_ids"`
	HeirID  uuid.UUID   `json:"heir_id,omitzero"` // whoever took over its records, if anybody did

	// Dependants were closed with their only guardian. They go first, because their bookings are in the guardian's books.
	Dependants []ClosedJob `json:"dependants,omitempty"`
}

func (ClosedJob) Kind() string { return "account_closed" }

var errLastAdmin = fault.New(fault.Conflict, "LAST_ADMIN", i18n.T("mydata.last_admin"))

// Delete ends an account for good. Its name and its sign-ins go at once, and the rest by a ClosedJob. The clubs keep its
// bookings and orders, as nobody's.
func (s *Service) Delete(ctx context.Context, user User, password string, client netip.Addr) error {
	if err := s.confirmPassword(ctx, user, "password", password, client); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := checkSuccessor(ctx, tx, user); err != nil {
			return err
		}
		if err := checkNothingOwed(ctx, tx, user); err != nil {
			return err
		}
		clubs, err := tx.ClosingLockClubs(ctx, user.ID)
		if err != nil {
			return err
		}
		if _, err := tx.PowersEnd(ctx, sqlc.PowersEndParams{ActorID: user.ID, UserID: user.ID, NewRole: sqlc.RoleMember, Now: tx.Now}); err != nil {
			return fault.During("end what the account's roles set in motion", err)
		}
		if err := closeWithDependants(ctx, tx, user.ID); err != nil {
			return err
		}
		forget := sqlc.ClosingForgetNameParams{Name: user.Name, Email: user.Email}
		for _, row := range clubs {
			forget.ClubIds = append(forget.ClubIds, row.Club.ID)
			if hasOwner, err := tx.MemberOwnerExists(ctx, row.Club.ID); err != nil {
				return err
			} else if !hasOwner {
				return fault.New(fault.Conflict, "LAST_OWNER", i18n.T("mydata.last_owner", "club", row.Club.Name))
			}
		}
		return tx.ClosingForgetName(ctx, forget)
	})
}

// checkSuccessor keeps the last admin, without whom the set-up link would work again.
func checkSuccessor(ctx context.Context, tx *db.Tx, user User) error {
	if !user.IsAdmin {
		return nil
	}
	if err := tx.InstanceLock(ctx); err != nil {
		return err
	}
	exists, err := tx.ClosingOtherAdminExists(ctx, user.ID)
	if err == nil && !exists {
		return errLastAdmin
	}
	return err
}

// closeWithDependants also closes the dependants whom nobody could act for afterwards. Any other keeps their bookings.
func closeWithDependants(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	user, err := tx.UserLock(ctx, userID)
	if err != nil {
		return fault.During("lock the account", err)
	}
	job := ClosedJob{UserID: userID}
	for _, id := range user.DependantIDs {
		dependant, err := tx.UserLock(ctx, id) // Two guardians who go at once must not each count on the other.
		if err != nil {
			return fault.During("lock a dependant", err)
		}
		if len(dependant.GuardianIDs) > 1 || HasAddress(dependant) || IsStandIn(dependant) {
			continue
		}
		closed, err := scrub(ctx, tx, ClosedJob{UserID: id})
		if err != nil {
			return err
		}
		job.Dependants = append(job.Dependants, closed)
	}
	if err := closeUser(ctx, tx, job); err != nil {
		return err
	}
	return fault.During("pass on the dependants' orders", tx.ClosingPassOnOrders(ctx, userID, tx.Now))
}

// CloseWithoutSignIn deletes somebody who has no sign-in. The caller answers for who may do it.
func CloseWithoutSignIn(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	return closeUser(ctx, tx, ClosedJob{UserID: userID})
}

func closeUser(ctx context.Context, tx *db.Tx, job ClosedJob) error {
	job, err := scrub(ctx, tx, job)
	if err != nil {
		return err
	}
	return tx.Enqueue(ctx, job)
}

// scrub takes away the name, the family and every way in. It returns the job with the clubs that it has to visit.
func scrub(ctx context.Context, tx *db.Tx, job ClosedJob) (_ ClosedJob, err error) {
	if err := tx.ClosingEndGuardianships(ctx, job.UserID); err != nil {
		return job, fault.During("end the guardianships", err)
	}
	job.ClubIDs, err = tx.ClosingScrub(ctx, sqlc.ClosingScrubParams{Placeholder: PlaceholderEmail(), UserID: job.UserID, Now: tx.Now})
	return job, fault.During("take away the name and the sign-ins", err)
}

// Purge deletes a closed user, and with it all that was only theirs.
func (s *Service) Purge(ctx context.Context, userID uuid.UUID) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		// This locks their orders before the user, which is also the order in which a refund and its notice take them.
		if err := tx.ClosingForgetDetails(ctx, userID); err != nil {
			return fault.During("forget the account's details", err)
		}
		return fault.During("delete the account", tx.ClosingPurge(ctx, userID))
	})
}
