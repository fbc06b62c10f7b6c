package account

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
)

// A stand-in is a user that a club made for an address, by an import or at the desk. It holds that club's role, bookings
// and money for the address, and cannot sign in. Anyone can sign up with any address, so an account takes a stand-in
// over only once it has shown the address to be its own.

// IsStandIn reports whether nobody has taken this user over yet.
func IsStandIn(user User) bool { return user.StandInFor != nil }

// TakeOver gives the account what each stand-in for its address holds, if may allows it, and closes the stand-in.
func TakeOver(ctx context.Context, tx *db.Tx, user User, may func(clubID uuid.UUID, role sqlc.Role) bool) error {
	standIns, err := tx.StandInLock(ctx, user.Email)
	if err != nil {
		return err
	}
	for _, row := range standIns {
		clubID := *row.User.StandInFor
		if !may(clubID, row.Role) {
			continue
		}
		handOver := HandOver{ClubID: clubID, FromID: row.User.ID, HeirID: user.ID}
		if err := handOver.Apply(ctx, tx, false); err != nil {
			return err
		}
		if err := handOver.Close(ctx, tx); err != nil {
			return err
		}
	}
	return nil
}

// OnProof gives an account what was held back until it showed its address to be its own: by verifying it, or else for
// the one club whose invitation it has accepted. It is a call rather than a job, so that the next page already shows it.
type OnProof func(ctx context.Context, tx *db.Tx, user User, invitedTo uuid.UUID) error

// markVerified records that the account's owner reads its address's mail. The first time, the account takes over every
// stand-in for the address. One that a club makes later waits to be accepted, unless the link was for that stand-in.
func (s *Service) markVerified(ctx context.Context, tx *db.Tx, userID, linkOwnerID uuid.UUID) (User, error) {
	linkOwner, err := tx.UserGet(ctx, linkOwnerID)
	if err != nil {
		return User{}, err
	}
	before, err := tx.UserGet(ctx, userID)
	if err != nil {
		return User{}, err
	}
	if err := tx.UserMarkVerified(ctx, tx.Now, userID); err != nil {
		return User{}, err
	}
	user, err := tx.UserGet(ctx, userID)
	if err != nil {
		return User{}, err
	}
	if err := s.OnProof(ctx, tx, user, uuid.Nil); err != nil {
		return User{}, err
	}
	return user, TakeOver(ctx, tx, user, func(clubID uuid.UUID, _ sqlc.Role) bool {
		return before.VerifiedAt == nil || IsStandIn(linkOwner) && *linkOwner.StandInFor == clubID
	})
}

// accountOrStandIn finds whom a reset link for the address is for.
func accountOrStandIn(ctx context.Context, tx *db.Tx, email string) (User, error) {
	user, err := tx.UserGetByEmail(ctx, email)
	if !db.NoRows(err) {
		return user, err
	}
	standIns, listErr := tx.StandInLock(ctx, email)
	switch {
	case listErr != nil:
		return User{}, listErr
	case len(standIns) == 0:
		return User{}, err
	}
	return standIns[0].User, nil
}

// accountOf is the user's own id or, for a stand-in, that of the account with its address, which it makes if need be.
func accountOf(ctx context.Context, tx *db.Tx, userID uuid.UUID) (uuid.UUID, error) {
	standIn, err := tx.UserGet(ctx, userID)
	if err != nil || !IsStandIn(standIn) {
		return userID, err
	}
	user, err := tx.UserGetByEmail(ctx, standIn.Email)
	if db.NoRows(err) {
		user, err = Insert(ctx, tx, Applicant{User: User{Email: standIn.Email, Name: standIn.Name, Language: standIn.Language}})
	}
	return user.ID, err
}
