package account

import (
	"context"
	"net/netip"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/ratelimit"
	"dayloom/internal/secret"
)

// linkKind is a kind of secret link. Opening one proves that its reader gets the account's mail.
type linkKind struct {
	purpose               sqlc.LinkPurpose
	path                  string
	life                  time.Duration
	subject, body, action i18n.Text
}

var (
	verifyLink = linkKind{
		sqlc.LinkPurposeVerify, "/verify/", 7 * 24 * time.Hour,
		i18n.T("mail.verify_subject"), i18n.T("mail.verify_body"), i18n.T("mail.verify_action"),
	}
	resetLink = linkKind{
		sqlc.LinkPurposeReset, "/reset/", 2 * time.Hour,
		i18n.T("mail.reset_subject"), i18n.T("mail.reset_body"), i18n.T("mail.reset_action"),
	}

	clientResetLimit = ratelimit.Rule{Name: "reset by client", Attempts: 15, Window: time.Hour}
	linkMailLimit    = ratelimit.Rule{Name: "link mail", Attempts: 5, Window: time.Hour}

	ErrDeadLink = fault.New(fault.NotFound, "LINK_EXPIRED", i18n.T("account.dead_link"))
)

func (k linkKind) create(ctx context.Context, tx *db.Tx, userID uuid.UUID) (path string, err error) {
	token, hash := secret.NewToken()
	return k.path + token, tx.AccountLinkInsert(ctx, sqlc.AccountLinkInsertParams{
		TokenHash: hash, UserID: userID, Purpose: k.purpose, ExpiresAt: tx.Now.Add(k.life),
	})
}

func (k linkKind) owner(ctx context.Context, tx *db.Tx, token string) (uuid.UUID, error) {
	userID, err := tx.AccountLinkLock(ctx, sqlc.AccountLinkLockParams{TokenHash: secret.Hash(token), Purpose: k.purpose, Now: tx.Now})
	if db.NoRows(err) {
		return userID, ErrDeadLink
	}
	return userID, err
}

func (s *Service) mailLink(ctx context.Context, tx *db.Tx, user User, kind linkKind) error {
	if !s.notices.SendsMail() {
		return nil
	}
	path, err := kind.create(ctx, tx, user.ID)
	if err != nil {
		return err
	}
	l := i18n.For(user.Language)
	return s.notices.SendMail(ctx, tx, notify.Mail{
		To: user.Email, Language: l.Code, Subject: kind.subject(l), Body: kind.body(l), Action: kind.action(l), Path: path,
	})
}

func (s *Service) ResendVerification(ctx context.Context, user User) error {
	if err := s.limiter.Take(ctx, linkMailLimit.For(user.Email)); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error { return s.mailLink(ctx, tx, user, verifyLink) })
}

// ToVerify is the account that a verification link is for.
func (s *Service) ToVerify(ctx context.Context, token string) (User, error) {
	return s.linkOwner(ctx, verifyLink, token)
}

func (s *Service) linkOwner(ctx context.Context, kind linkKind, token string) (User, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (User, error) {
		userID, err := kind.owner(ctx, tx, token)
		if err != nil {
			return User{}, err
		}
		return tx.UserGet(ctx, userID)
	})
}

// Verify leaves the link alive, so that opening the mail again is no error.
func (s *Service) Verify(ctx context.Context, token string) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		userID, err := verifyLink.owner(ctx, tx, token)
		if err != nil {
			return err
		}
		_, err = s.markVerified(ctx, tx, userID, userID)
		return err
	})
}

// RequestReset answers the same whether or not the address has an account.
func (s *Service) RequestReset(ctx context.Context, email string, client netip.Addr) error {
	var check fault.Check
	email = checkStoredEmail(&check, "email", email)
	if err := check.Err(); err != nil {
		return err
	}
	if err := s.limiter.Take(ctx, clientResetLimit.For(ratelimit.Client(client)), linkMailLimit.For(email)); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		user, err := accountOrStandIn(ctx, tx, email)
		if db.NoRows(err) {
			return nil
		}
		if err != nil {
			return err
		}
		if s.InvitedOnly && IsStandIn(user) { // Its link would make an account.
			isInvited, err := tx.StandInIsInvited(ctx, email, tx.Now)
			if err != nil || !isInvited {
				return fault.During("look for an invitation", err)
			}
		}
		return s.mailLink(ctx, tx, user, resetLink)
	})
}

// ResetURL makes a reset link for an admin to pass on by hand.
func (s *Service) ResetURL(ctx context.Context, admin User, userID uuid.UUID) (user User, url string, err error) {
	if err := RequireAdmin(admin); err != nil {
		return User{}, "", err
	}
	path, err := db.Get(ctx, s.db, func(tx *db.Tx) (string, error) {
		if user, err = db.Found(tx.UserGet(ctx, userID)); err != nil {
			return "", err
		}
		return resetLink.create(ctx, tx, userID)
	})
	return user, s.notices.URL(path), err
}

// ToReset is the account that a reset link is for, or the stand-in if the link will make one. It tells a dead link
// before the person has thought of a password.
func (s *Service) ToReset(ctx context.Context, token string) (User, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (User, error) {
		linkOwnerID, err := resetLink.owner(ctx, tx, token)
		if err != nil {
			return User{}, err
		}
		linkOwner, err := tx.UserGet(ctx, linkOwnerID)
		if err != nil || !IsStandIn(linkOwner) {
			return linkOwner, err
		}
		return accountOrStandIn(ctx, tx, linkOwner.Email)
	})
}

// Reset sets a new password, uses the link up, and signs the person out everywhere but in a new session. An account with
// a second factor needs its code too, so that reading its mail is not enough to take it.
func (s *Service) Reset(ctx context.Context, token, password, code string) (Session, error) {
	asked, err := s.ToReset(ctx, token) // Before hashing, which a stranger must not be able to set off.
	if err != nil {
		return Session{}, err
	}
	hash, err := checkAndHash(ctx, password)
	if err != nil {
		return Session{}, err
	}
	if err := s.passSecondFactor(ctx, asked, code); err != nil {
		return Session{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Session, error) {
		linkOwnerID, err := resetLink.owner(ctx, tx, token)
		if err != nil {
			return Session{}, err
		}
		userID, err := accountOf(ctx, tx, linkOwnerID)
		if err != nil {
			return Session{}, err
		}
		if err := tx.FeedResetUnverified(ctx, userID); err != nil {
			return Session{}, err
		}
		if err := replacePassword(ctx, tx, userID, hash, uuid.Nil); err != nil {
			return Session{}, err
		}
		user, err := s.markVerified(ctx, tx, userID, linkOwnerID)
		if err != nil {
			return Session{}, err
		}
		if user.HasSecondFactor && !asked.HasSecondFactor { // It was turned on during this request.
			return Session{}, ErrCodeNeeded
		}
		return insertSession(ctx, tx.Queries, user, asked.HasSecondFactor, tx.Now)
	})
}
