package account

import (
	"context"
	"crypto/rand"
	"net/netip"
	"net/url"
	"strings"

	"github.com/google/uuid"
	"github.com/pquerna/otp/totp"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// SecondFactorPath is the page on which people set theirs up.
const SecondFactorPath = "/account/second-factor"

var (
	errHasSecondFactor = fault.New(fault.Conflict, "HAS_SECOND_FACTOR", i18n.T("second_factor.is_on"))
	errNoSecondFactor  = fault.New(fault.Conflict, "NO_SECOND_FACTOR", i18n.T("second_factor.is_off"))
	errVerifyFirst     = fault.New(fault.Conflict, "NOT_VERIFIED", i18n.T("second_factor.verify_first"))
	errSeedLost        = fault.New(fault.Invalid, "WRONG_CODE", i18n.T("second_factor.seed_lost")).At("code")

	ErrNotBegun = fault.New(fault.Conflict, "NOT_BEGUN", i18n.T("second_factor.not_begun"))
)

// Pairing is what an authenticator app is given, as text to type and as an address to scan.
type Pairing struct {
	Secret string `json:"secret"`
	URI    string `json:"uri"`
}

// Proof is what somebody who is signed in gives again, before they change their second factor.
type Proof struct {
	Password string `json:"password"`
	Code     string `json:"code"`
}

func secretPurpose(userID uuid.UUID) string { return "second factor " + userID.String() }

// MustVerifyFirst keeps somebody who signed up with another's address from locking its owner out, who would otherwise
// get the account back by a reset link.
func (s *Service) MustVerifyFirst(user User) bool {
	return user.VerifiedAt == nil && s.notices.SendsMail()
}

// BeginSecondFactor makes a secret, which counts for nothing until ConfirmSecondFactor.
func (s *Service) BeginSecondFactor(ctx context.Context, session Session, password string, client netip.Addr) (Pairing, error) {
	switch {
	case session.ID == uuid.Nil:
		return Pairing{}, errKeyCannot
	case s.MustVerifyFirst(session.User):
		return Pairing{}, errVerifyFirst
	}
	if err := s.confirmPassword(ctx, session.User, "password", password, client); err != nil {
		return Pairing{}, err
	}
	seed := make([]byte, 20)
	_, _ = rand.Read(seed) // It never fails.
	err := s.db.InTx(ctx, func(tx *db.Tx) error {
		user, err := lockWithSecondFactor(ctx, tx, session.User.ID, false)
		if err != nil {
			return err
		}
		return tx.SecondFactorBegin(ctx, sqlc.SecondFactorBeginParams{
			UserID: user.ID, SealedSecret: s.keys.Seal(secretPurpose(user.ID), string(seed)), BegunIn: session.ID,
		})
	})
	if err != nil {
		return Pairing{}, fault.During("store the secret", err)
	}
	return s.pairing(session.User, seed)
}

// lockWithSecondFactor refuses unless the account has one, or has none, as wanted.
func lockWithSecondFactor(ctx context.Context, tx *db.Tx, userID uuid.UUID, isWanted bool) (User, error) {
	user, err := tx.UserLock(ctx, userID)
	switch {
	case err != nil || user.HasSecondFactor == isWanted:
		return user, fault.During("lock the account", err)
	case isWanted:
		return user, errNoSecondFactor
	}
	return user, errHasSecondFactor
}

// pairing names the site by its host, so that an app tells two sites apart.
func (s *Service) pairing(user User, seed []byte) (Pairing, error) {
	issuer := "Dayloom"
	if site, err := url.Parse(s.notices.URL("")); err == nil && site.Hostname() != "" && !strings.Contains(site.Hostname(), ":") {
		issuer = site.Hostname()
	}
	key, err := totp.Generate(totp.GenerateOpts{Issuer: issuer, AccountName: user.Email, Secret: seed})
	if err != nil {
		return Pairing{}, fault.During("describe the secret", err)
	}
	return Pairing{Secret: key.Secret(), URI: key.URL()}, nil
}

// BegunPairing is what BeginSecondFactor gave this session, until it is confirmed. Otherwise it is ErrNotBegun.
func (s *Service) BegunPairing(ctx context.Context, session Session) (Pairing, error) {
	seed, err := s.begunSeed(ctx, s.db.Queries, session)
	if err != nil {
		return Pairing{}, err
	}
	return s.pairing(session.User, seed)
}

func (s *Service) begunSeed(ctx context.Context, q *sqlc.Queries, session Session) ([]byte, error) {
	factor, err := q.SecondFactorGet(ctx, session.User.ID)
	if db.NoRows(err) || err == nil && (factor.BegunIn != session.ID || session.User.HasSecondFactor) {
		return nil, ErrNotBegun
	}
	if err != nil {
		return nil, fault.During("read the second factor", err)
	}
	return s.openSeed(factor)
}

func (s *Service) openSeed(factor sqlc.SecondFactor) ([]byte, error) {
	seed, err := s.keys.Open(secretPurpose(factor.UserID), factor.SealedSecret)
	if err != nil { // DAYLOOM_SECRET has changed.
		return nil, errSeedLost
	}
	return []byte(seed), nil
}

// ConfirmSecondFactor turns it on, and returns the recovery codes this once. Every other session and every API key ends,
// since the password alone opened them.
func (s *Service) ConfirmSecondFactor(ctx context.Context, session Session, code string) ([]string, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) ([]string, error) {
		user, err := lockWithSecondFactor(ctx, tx, session.User.ID, false)
		if err != nil {
			return nil, err
		}
		seed, err := s.begunSeed(ctx, tx.Queries, session)
		if err != nil {
			return nil, err
		}
		if err := useAppCode(ctx, tx, user.ID, seed, bareCode(code)); err != nil {
			return nil, err
		}
		if err := tx.SecondFactorTurnOn(ctx, user.ID, session.ID); err != nil {
			return nil, fault.During("turn the second factor on", err)
		}
		if err := endOtherWaysIn(ctx, tx, user.ID, session.ID); err != nil {
			return nil, fault.During("end the other sign-ins", err)
		}
		if err := s.warn(ctx, tx, user.ID, i18n.T("second_factor.turned_on")); err != nil {
			return nil, err
		}
		return replaceRecoveryCodes(ctx, tx, user.ID)
	})
}

// warn tells the account's owner of something that an intruder might have done.
func (s *Service) warn(ctx context.Context, tx *db.Tx, userID uuid.UUID, what i18n.Text) error {
	body := func(l *i18n.Locale) string { return what(l) + "\n" + l.T("second_factor.if_not_you") }
	return s.notices.Send(ctx, tx, notify.Notice{UserID: userID, Topic: notify.TopicAccount, Subject: what, Body: body, Path: SecondFactorPath})
}

func (s *Service) checkProof(ctx context.Context, session Session, proof Proof, client netip.Addr) error {
	switch {
	case session.ID == uuid.Nil:
		return errKeyCannot
	case !session.User.HasSecondFactor:
		return errNoSecondFactor
	}
	if err := s.confirmPassword(ctx, session.User, "password", proof.Password, client); err != nil {
		return err
	}
	return s.passSecondFactor(ctx, session.User, proof.Code)
}

// RenewRecoveryCodes returns new ones this once. The earlier ones stop working.
func (s *Service) RenewRecoveryCodes(ctx context.Context, session Session, proof Proof, client netip.Addr) ([]string, error) {
	if err := s.checkProof(ctx, session, proof, client); err != nil {
		return nil, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) ([]string, error) {
		if _, err := lockWithSecondFactor(ctx, tx, session.User.ID, true); err != nil {
			return nil, err
		}
		return replaceRecoveryCodes(ctx, tx, session.User.ID)
	})
}

// TurnOffSecondFactor is allowed even where a club requires one, because that is how somebody moves to a new phone. The
// club withholds their role meanwhile.
func (s *Service) TurnOffSecondFactor(ctx context.Context, session Session, proof Proof, client netip.Addr) error {
	if err := s.checkProof(ctx, session, proof, client); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error { return s.turnOff(ctx, tx, session.User.ID) })
}

func (s *Service) turnOff(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	if _, err := lockWithSecondFactor(ctx, tx, userID, true); err != nil {
		return err
	}
	if err := tx.SecondFactorTurnOff(ctx, userID); err != nil {
		return fault.During("turn the second factor off", err)
	}
	return s.warn(ctx, tx, userID, i18n.T("second_factor.turned_off"))
}

// RemoveSecondFactor is on the operator's word, for somebody who has lost both phone and codes. It signs them out
// everywhere, since the phone may be signed in.
func (s *Service) RemoveSecondFactor(ctx context.Context, email string) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		user, err := db.Found(tx.UserGetByEmail(ctx, checkStoredEmail(&fault.Check{}, "email", email)))
		if err != nil {
			return err
		}
		if err := s.turnOff(ctx, tx, user.ID); err != nil {
			return err
		}
		return endOtherWaysIn(ctx, tx, user.ID, uuid.Nil)
	})
}
