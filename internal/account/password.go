package account

import (
	"context"
	"net/netip"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/ratelimit"
)

const (
	MinPasswordLength = 8
	maxPasswordLength = 256
)

// Only failures count. The tightest limit is on client and account together, so a stranger cannot easily lock
// someone out.
var (
	guessLimit        = ratelimit.Rule{Name: "sign-in", Attempts: 10, Window: 15 * time.Minute}
	clientGuessLimit  = ratelimit.Rule{Name: "sign-in by client", Attempts: 50, Window: 15 * time.Minute}
	accountGuessLimit = ratelimit.Rule{Name: "sign-in by account", Attempts: 100, Window: time.Hour}
)

var ErrWrongPassword = fault.New(fault.Invalid, "INVALID_CREDENTIALS", i18n.T("account.wrong_credentials"))

func checkPassword(check *fault.Check, password string) {
	switch length := utf8.RuneCountInString(password); {
	case length < MinPasswordLength:
		check.Fail("password", i18n.N("account.password_short", MinPasswordLength))
	case length > maxPasswordLength:
		check.Fail("password", i18n.N("invalid.too_long", maxPasswordLength))
	}
}

// Authenticate returns the account that has this address and password. That alone starts no session for an account with
// a second factor.
func (s *Service) Authenticate(ctx context.Context, email, password string, client netip.Addr) (User, error) {
	email = checkStoredEmail(&fault.Check{}, "email", email)
	from := ratelimit.Client(client)
	counters := []ratelimit.Counter{guessLimit.For(from + " " + email), clientGuessLimit.For(from), accountGuessLimit.For(email)}
	if err := s.limiter.Take(ctx, counters...); err != nil {
		return User{}, err
	}
	row, err := s.db.PasswordGetByEmail(ctx, email)
	if db.NoRows(err) {
		_, _ = hashPassword(ctx, password) // An unknown address takes as long as a wrong password.
		return User{}, ErrWrongPassword
	}
	if err != nil {
		return User{}, err
	}
	matches, err := passwordMatches(ctx, row.Hash, password)
	if err != nil {
		return User{}, err
	}
	if !matches {
		return User{}, ErrWrongPassword
	}
	return row.User, s.limiter.GiveBack(ctx, counters...)
}

// confirmPassword asks somebody who is signed in for their password again. A wrong one fails the field at path.
func (s *Service) confirmPassword(ctx context.Context, user User, path, password string, client netip.Addr) error {
	_, err := s.Authenticate(ctx, user.Email, password, client)
	if ErrWrongPassword.Is(err) {
		return fault.BadField(path, i18n.T("account.wrong_password"))
	}
	return err
}

// ChangePassword signs the person out everywhere but in this session.
func (s *Service) ChangePassword(ctx context.Context, session Session, current, password string, client netip.Addr) error {
	if err := s.confirmPassword(ctx, session.User, "current_password", current, client); err != nil {
		return err
	}
	hash, err := checkAndHash(ctx, password)
	if err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error { return replacePassword(ctx, tx, session.User.ID, hash, session.ID) })
}

func checkAndHash(ctx context.Context, password string) (string, error) {
	var check fault.Check
	checkPassword(&check, password)
	if err := check.Err(); err != nil {
		return "", err
	}
	return hashPassword(ctx, password)
}

// replacePassword also ends every way in that the old one could have opened.
func replacePassword(ctx context.Context, tx *db.Tx, userID uuid.UUID, hash string, keepSession uuid.UUID) error {
	if err := tx.PasswordSet(ctx, userID, hash); err != nil {
		return err
	}
	return endOtherWaysIn(ctx, tx, userID, keepSession)
}

func endOtherWaysIn(ctx context.Context, tx *db.Tx, userID, keepSession uuid.UUID) error {
	if err := tx.AccountLinkDeleteResets(ctx, userID); err != nil {
		return err
	}
	if err := tx.APIKeyDeleteOfUser(ctx, userID); err != nil {
		return err
	}
	return tx.SessionDeleteOthers(ctx, userID, keepSession)
}

// SetPassword is a reset on the operator's word.
func (s *Service) SetPassword(ctx context.Context, email, password string) error {
	hash, err := checkAndHash(ctx, password)
	if err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		user, err := db.Found(tx.UserGetByEmail(ctx, checkStoredEmail(&fault.Check{}, "email", email)))
		if err != nil {
			return err
		}
		return replacePassword(ctx, tx, user.ID, hash, uuid.Nil)
	})
}
