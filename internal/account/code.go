package account

import (
	"context"
	"crypto/rand"
	"encoding/base32"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"
	"github.com/pquerna/otp/hotp"
	"golang.org/x/text/width"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/ratelimit"
	"dayloom/internal/secret"
)

const (
	stepSeconds = 30

	recoveryCodes      = 10
	recoveryCodeLength = 16 // 80 bits, which is too many to try against a stolen hash
)

// Only failures count. These go by the account alone, since whoever reaches them has its password or its mail already.
var (
	codeGuessLimit      = ratelimit.Rule{Name: "code", Attempts: 10, Window: 15 * time.Minute}
	dailyCodeGuessLimit = ratelimit.Rule{Name: "code by day", Attempts: 30, Window: 24 * time.Hour}
)

var (
	ErrCodeNeeded = fault.New(fault.Invalid, "SECOND_FACTOR_NEEDED", i18n.T("second_factor.code_needed")).At("code")
	errWrongCode  = fault.New(fault.Invalid, "WRONG_CODE", i18n.T("second_factor.wrong_code")).At("code")
	errUsedCode   = fault.New(fault.Invalid, "WRONG_CODE", i18n.T("second_factor.used_code")).At("code")

	// A challenge stands for a password that was right, while its code is looked up.
	challenge = linkKind{purpose: sqlc.LinkPurposeChallenge, life: 10 * time.Minute}
)

// bareCode drops the spaces and dashes with which codes are shown.
func bareCode(typed string) string {
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || r == '-' }
	return strings.ToUpper(strings.Join(strings.FieldsFunc(width.Narrow.String(typed), isSeparator), ""))
}

// passSecondFactor uses up a code from the app, or a recovery code. It does nothing for an account without a second factor.
func (s *Service) passSecondFactor(ctx context.Context, user User, typed string) error {
	if !user.HasSecondFactor {
		return nil
	}
	code := bareCode(typed)
	if code == "" {
		return ErrCodeNeeded
	}
	counters := []ratelimit.Counter{codeGuessLimit.For(user.ID.String()), dailyCodeGuessLimit.For(user.ID.String())}
	if err := s.limiter.Take(ctx, counters...); err != nil {
		return err
	}
	err := s.db.InTx(ctx, func(tx *db.Tx) error {
		if len(code) == recoveryCodeLength {
			return s.useRecoveryCode(ctx, tx, user.ID, code)
		}
		factor, err := tx.SecondFactorGet(ctx, user.ID)
		if db.NoRows(err) { // It was turned off during this request.
			return errWrongCode
		}
		if err != nil {
			return fault.During("read the second factor", err)
		}
		seed, err := s.openSeed(factor)
		if err != nil {
			return err
		}
		return useAppCode(ctx, tx, user.ID, seed, code)
	})
	if err != nil {
		return err
	}
	return s.limiter.GiveBack(ctx, counters...)
}

// useAppCode allows a clock to be one step out. It tries each step itself, because it must know which one was used: no
// code of that step or an earlier one works again.
func useAppCode(ctx context.Context, tx *db.Tx, userID uuid.UUID, seed []byte, code string) error {
	now := tx.Now.Unix() / stepSeconds
	for step := now + 1; step >= now-1; step-- {
		if !hotp.Validate(code, uint64(step), base32.StdEncoding.EncodeToString(seed)) { //nolint:gosec // The clock is past 1970.
			continue
		}
		used, err := tx.SecondFactorUseStep(ctx, step, userID)
		if err == nil && used == 0 {
			return errUsedCode
		}
		return fault.During("use the code up", err)
	}
	return errWrongCode
}

func (s *Service) useRecoveryCode(ctx context.Context, tx *db.Tx, userID uuid.UUID, code string) error {
	code = strings.NewReplacer("0", "O", "1", "L").Replace(code) // No code has these digits, which paper confuses with the letters.
	used, err := tx.RecoveryCodeUse(ctx, userID, secret.Hash(code))
	if err != nil {
		return fault.During("use the recovery code up", err)
	}
	if used == 0 {
		return errWrongCode
	}
	return s.warn(ctx, tx, userID, i18n.T("second_factor.recovery_used"))
}

func replaceRecoveryCodes(ctx context.Context, tx *db.Tx, userID uuid.UUID) ([]string, error) {
	shown, hashes := make([]string, recoveryCodes), make([][]byte, recoveryCodes)
	for i := range shown {
		code := rand.Text()[:recoveryCodeLength]
		hashes[i] = secret.Hash(code)
		shown[i] = strings.ToLower(code[:4] + "-" + code[4:8] + "-" + code[8:12] + "-" + code[12:])
	}
	return shown, fault.During("store the recovery codes", tx.RecoveryCodeReplaceAll(ctx, userID, hashes))
}

func (s *Service) RecoveryCodesLeft(ctx context.Context, userID uuid.UUID) (int, error) {
	left, err := s.db.RecoveryCodeCount(ctx, userID)
	return left, fault.During("count the recovery codes", err)
}

// Challenge is for a page that asks for the code after the password. Its token ends with a change of password.
func (s *Service) Challenge(ctx context.Context, user User) (token string, err error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (string, error) { return challenge.create(ctx, tx, user.ID) })
}

// AnswerChallenge starts the session. It is ErrDeadLink once the challenge has ended.
func (s *Service) AnswerChallenge(ctx context.Context, token, code string) (Session, error) {
	asked, err := s.linkOwner(ctx, challenge, token)
	if err != nil {
		return Session{}, err
	}
	if err := s.passSecondFactor(ctx, asked, code); err != nil {
		return Session{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Session, error) {
		used, err := tx.AccountLinkDelete(ctx, secret.Hash(token))
		if err != nil {
			return Session{}, fault.During("use the challenge up", err)
		}
		if used == 0 {
			return Session{}, ErrDeadLink
		}
		return insertSession(ctx, tx.Queries, asked, asked.HasSecondFactor, tx.Now)
	})
}
