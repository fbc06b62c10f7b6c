// Package family keeps dependants and their guardians. A dependant is a user without an address, until they are given a
// sign-in. The lists of ids on account.User say who acts for whom, and every other package asks those.
package family

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/ratelimit"
	"dayloom/internal/secret"
	"dayloom/internal/span"
)

const (
	MaxDependants = 20
	MaxGuardians  = 4

	// adultAge is when a dependant may do without their guardians.
	adultAge = 18
)

type Service struct {
	db       *db.DB
	keys     *secret.Keys
	accounts *account.Service
	notices  *notify.Service
	limiter  *ratelimit.Limiter
}

func New(database *db.DB, keys *secret.Keys, accounts *account.Service, notices *notify.Service, limiter *ratelimit.Limiter) *Service {
	return &Service{db: database, keys: keys, accounts: accounts, notices: notices, limiter: limiter}
}

// DependantInput is what a guardian says about a dependant.
type DependantInput struct {
	Name      string `json:"name"`
	BirthDate string `json:"birth_date"`
}

func InputOf(dependant account.User) DependantInput {
	return DependantInput{Name: dependant.Name, BirthDate: account.DateText(dependant.BirthDate)}
}

func (in DependantInput) checked(now time.Time) (name string, birthDate span.Date, err error) {
	var check fault.Check
	name = check.Line("name", in.Name, account.MaxNameLength)
	birthDate = account.CheckBirthDate(&check, "birth_date", in.BirthDate, now)
	return name, birthDate, check.Err()
}

// Dependants are in the order in which they were added. A birth date that only a club knows is filled in.
func (s *Service) Dependants(ctx context.Context, guardian account.User) ([]account.User, error) {
	dependants, err := account.ListInOrder(ctx, s.db.Queries, guardian.DependantIDs)
	if err != nil || len(dependants) == 0 {
		return nil, err
	}
	known, err := s.db.DependantBirthDates(ctx, guardian.DependantIDs)
	for _, row := range known {
		if at := slices.IndexFunc(dependants, func(d account.User) bool { return d.ID == row.UserID }); at >= 0 {
			dependants[at].BirthDate = cmp.Or(dependants[at].BirthDate, row.BirthDate)
		}
	}
	return dependants, fault.During("read the birth dates", err)
}

// Dependant is not found unless it is the guardian's.
func (s *Service) Dependant(ctx context.Context, guardian account.User, id uuid.UUID) (account.User, error) {
	dependants, err := s.Dependants(ctx, guardian)
	if at := slices.IndexFunc(dependants, func(d account.User) bool { return d.ID == id }); at >= 0 {
		return dependants[at], err
	}
	return account.User{}, cmp.Or[error](err, fault.ErrNotFound)
}

// ActFor gives the dependant whose plans and routines a guardian is about to read or, with willWrite, to change.
func (s *Service) ActFor(ctx context.Context, guardian account.User, id uuid.UUID, willWrite bool) (account.User, error) {
	dependant, err := s.Dependant(ctx, guardian, id)
	if err == nil && willWrite {
		dependant, err = account.LeaveClubsCare(ctx, s.db.Queries, dependant)
	}
	dependant.Timezone = cmp.Or(dependant.Timezone, guardian.Timezone)
	return dependant, err
}

// Add makes a dependant, who joins a club with their first booking.
func (s *Service) Add(ctx context.Context, guardian account.User, in DependantInput) (account.User, error) {
	name, birthDate, err := in.checked(s.db.Now())
	if err != nil {
		return account.User{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (account.User, error) {
		dependant, err := account.Insert(ctx, tx, account.Applicant{User: account.User{
			Email: account.PlaceholderEmail(), Name: name, BirthDate: birthDate, Language: guardian.Language, Timezone: guardian.Timezone,
		}})
		if err != nil {
			return dependant, fault.During("store the dependant", err)
		}
		return dependant, Link(ctx, tx, guardian.ID, dependant.ID)
	})
}

// Link makes somebody a guardian. The caller answers for whether they may be.
func Link(ctx context.Context, tx *db.Tx, guardianID, dependantID uuid.UUID) error {
	guardian, err := tx.UserLock(ctx, guardianID)
	if err != nil {
		return fault.During("lock the guardian", err)
	}
	dependant, err := tx.UserLock(ctx, dependantID)
	switch {
	case err != nil:
		return fault.During("lock the dependant", err)
	case account.IsGuardianOf(guardian, dependantID):
		return nil
	case guardianID == dependantID || len(guardian.GuardianIDs) > 0:
		return fault.New(fault.Conflict, "IS_DEPENDANT", i18n.T("family.dependant_cannot_guard"))
	case len(guardian.DependantIDs) >= MaxDependants:
		return fault.New(fault.Conflict, "TOO_MANY", i18n.N("family.too_many_dependants", MaxDependants))
	case len(dependant.GuardianIDs) >= MaxGuardians:
		return errTooManyGuardians
	}
	link := sqlc.GuardianshipInsertParams{GuardianID: guardianID, DependantID: dependantID, IsAgreed: true, CreatedAt: tx.Now}
	return fault.During("store the guardianship", tx.GuardianshipInsert(ctx, link))
}

var errTooManyGuardians = fault.New(fault.Conflict, "TOO_MANY", i18n.N("family.too_many_guardians", MaxGuardians))

// lockDependant checks the guardianship again under the lock, in case it has just ended.
func lockDependant(ctx context.Context, tx *db.Tx, guardian account.User, id uuid.UUID) (account.User, error) {
	if !account.IsGuardianOf(guardian, id) {
		return account.User{}, fault.ErrNotFound
	}
	dependant, err := db.Found(tx.UserLock(ctx, id))
	if err == nil && !slices.Contains(dependant.GuardianIDs, guardian.ID) {
		return account.User{}, fault.ErrNotFound
	}
	return dependant, fault.During("lock the dependant", err)
}

func (s *Service) Update(ctx context.Context, guardian account.User, id uuid.UUID, in DependantInput) (account.User, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (account.User, error) {
		before, err := lockDependant(ctx, tx, guardian, id)
		if err != nil {
			return account.User{}, err
		}
		name, birthDate, err := in.checked(tx.Now)
		if err != nil {
			return account.User{}, err
		}
		dependant, err := tx.DependantSetDetails(ctx, sqlc.DependantSetDetailsParams{ID: id, Name: name, BirthDate: birthDate})
		if err != nil {
			return account.User{}, fault.During("store the details", err)
		}
		return dependant, audit.RecordOwnDetails(ctx, tx, guardian.ID, before, dependant)
	})
}

// MayDelete reports whether a dependant is only their guardian's to delete.
func MayDelete(dependant account.User) bool {
	return !account.HasAddress(dependant) && len(dependant.GuardianIDs) == 1
}

// Delete ends a dependant as deleting an account does: their bookings to come are cancelled, and the rest stay in the
// clubs' books as nobody's. What the guardian owes for them stays owed.
func (s *Service) Delete(ctx context.Context, guardian account.User, id uuid.UUID) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		dependant, err := lockDependant(ctx, tx, guardian, id)
		if err != nil {
			return err
		}
		if !MayDelete(dependant) {
			return fault.New(fault.Conflict, "NOT_ONLY_YOURS", i18n.T("family.cannot_delete", "name", dependant.Name))
		}
		return account.CloseWithoutSignIn(ctx, tx, id)
	})
}

// Mark says whose something is, where a guardian sees it among their own.
func Mark(dependant account.User, title string) string { return dependant.Name + ": " + title }
