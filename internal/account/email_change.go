package account

import (
	"context"
	"net/netip"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/ratelimit"
	"dayloom/internal/secret"
)

var (
	newEmailLink = linkKind{purpose: sqlc.LinkPurposeNewEmail, path: "/account/email/confirm/", life: 24 * time.Hour}

	emailChangeLimit = ratelimit.Rule{Name: "change of address", Attempts: 5, Window: time.Hour}

	errNoMail       = fault.New(fault.Conflict, "NO_MAIL", i18n.T("email_change.no_mail"))
	errOtherAccount = fault.New(fault.Forbidden, "OTHER_ACCOUNT", i18n.T("email_change.other_account"))
)

// EmailChange is a request for another address.
type EmailChange struct {
	Email    string `json:"email"`
	Password string `json:"password"`
}

// RequestEmailChange mails a link to the new address, and tells the old one. Nothing changes until the link is used. It
// replaces an earlier request, and a change of password withdraws it.
func (s *Service) RequestEmailChange(ctx context.Context, session Session, in EmailChange, client netip.Addr) error {
	user := session.User
	switch {
	case session.ID == uuid.Nil:
		return errKeyCannot
	case !s.notices.SendsMail():
		return errNoMail
	}
	email, err := checkNewEmail(user, in.Email)
	if err != nil {
		return err
	}
	if err := s.confirmPassword(ctx, user, "password", in.Password, client); err != nil {
		return err
	}
	if err := s.limiter.Take(ctx, emailChangeLimit.For(user.ID.String()), linkMailLimit.For(email)); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if _, err := tx.UserLock(ctx, user.ID); err != nil { // Two requests at once must leave one link.
			return fault.During("lock the account", err)
		}
		_, err := tx.UserGetByEmail(ctx, email)
		if err == nil {
			return errEmailInUse
		}
		if !db.NoRows(err) {
			return fault.During("look for the address", err)
		}
		if err := s.mailNewEmailLink(ctx, tx, user, email); err != nil {
			return fault.During("mail the link", err)
		}
		l := i18n.For(user.Language)
		return s.notices.SendMail(ctx, tx, notify.Mail{
			To: user.Email, Language: l.Code, Path: "/account", Action: l.T("account.title"),
			Subject: l.T("email_change.asked_subject"), Body: l.T("email_change.asked_body", "email", email),
		})
	})
}

var errEmailInUse = fault.New(fault.Conflict, "EMAIL_TAKEN", i18n.T("email_change.taken")).At("email")

func checkNewEmail(user User, typed string) (string, error) {
	var check fault.Check
	email := CheckEmail(&check, "email", typed)
	if email == user.Email {
		check.Fail("email", i18n.T("email_change.same"))
	}
	if ShownEmail(email) == "" {
		check.Fail("email", i18n.T("account.bad_email"))
	}
	return email, check.Err()
}

func (s *Service) mailNewEmailLink(ctx context.Context, tx *db.Tx, user User, email string) error {
	if err := tx.EmailChangeCancel(ctx, user.ID); err != nil {
		return err
	}
	token, hash := secret.NewToken()
	err := tx.AccountLinkInsert(ctx, sqlc.AccountLinkInsertParams{
		TokenHash: hash, UserID: user.ID, Purpose: newEmailLink.purpose, ExpiresAt: tx.Now.Add(newEmailLink.life), NewEmail: email,
	})
	if err != nil {
		return err
	}
	l := i18n.For(user.Language)
	return s.notices.SendMail(ctx, tx, notify.Mail{
		To: email, Language: l.Code, Path: newEmailLink.path + token, Action: l.T("email_change.confirm"),
		Subject: l.T("email_change.link_subject"), Body: l.T("email_change.link_body"),
	})
}

// PendingEmail is the address that waits to be confirmed, or empty.
func (s *Service) PendingEmail(ctx context.Context, userID uuid.UUID) (string, error) {
	email, err := s.db.EmailChangeGetPending(ctx, userID, s.db.Now())
	if db.NoRows(err) {
		return "", nil
	}
	return email, fault.During("look for a change of address", err)
}

func (s *Service) CancelEmailChange(ctx context.Context, userID uuid.UUID) error {
	return fault.During("withdraw the change of address", s.db.EmailChangeCancel(ctx, userID))
}

// EmailToConfirm is the address that the link would give the user.
func (s *Service) EmailToConfirm(ctx context.Context, user User, token string) (string, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (string, error) { return emailToConfirm(ctx, tx, user, token) })
}

// emailToConfirm wants the account itself. Anybody can ask for any address, and its owner must not, by one click, hand a
// stranger what a club holds for it.
func emailToConfirm(ctx context.Context, tx *db.Tx, user User, token string) (string, error) {
	ownerID, err := newEmailLink.owner(ctx, tx, token)
	if err != nil {
		return "", err
	}
	if ownerID != user.ID {
		return "", errOtherAccount
	}
	email, err := tx.EmailChangeGetPending(ctx, user.ID, tx.Now)
	return email, fault.During("read the new address", err)
}

// ConfirmEmailChange uses the link that went to the new address.
func (s *Service) ConfirmEmailChange(ctx context.Context, user User, token string) (User, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (User, error) {
		user, err := tx.UserLock(ctx, user.ID)
		if err != nil {
			return User{}, fault.During("lock the account", err)
		}
		email, err := emailToConfirm(ctx, tx, user, token)
		if err != nil {
			return User{}, err
		}
		return s.changeEmail(ctx, tx, user, email)
	})
}

// SetEmail is a change of address on the operator's word, for a site that sends no mail.
func (s *Service) SetEmail(ctx context.Context, oldEmail, newEmail string) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		user, err := db.Found(tx.UserGetByEmail(ctx, checkStoredEmail(&fault.Check{}, "email", oldEmail)))
		if err != nil {
			return err
		}
		email, err := checkNewEmail(user, newEmail)
		if err == nil {
			_, err = s.changeEmail(ctx, tx, user, email)
		}
		return err
	})
}

// changeEmail ends every link that went to the old address, and takes over the stand-ins for the new one.
func (s *Service) changeEmail(ctx context.Context, tx *db.Tx, before User, email string) (User, error) {
	if err := leaveOldEmail(ctx, tx, before, email); err != nil {
		return User{}, fault.During("settle what waited for the old address", err)
	}
	err := tx.EmailChangeApply(ctx, email, before.ID)
	if db.Violates(err, "users_email_key") {
		return User{}, errEmailInUse
	}
	if err != nil {
		return User{}, fault.During("store the address", err)
	}
	user, err := s.markVerified(ctx, tx, before.ID, before.ID)
	if err != nil {
		return User{}, fault.During("verify the address", err)
	}
	if err := audit.RecordOwnDetails(ctx, tx, user.ID, before, user); err != nil {
		return User{}, err
	}
	l := i18n.For(user.Language)
	return user, s.notices.SendMail(ctx, tx, notify.Mail{
		To: before.Email, Language: l.Code, Path: "/signin", Action: l.T("account.sign_in"),
		Subject: l.T("email_change.done_subject"), Body: l.T("email_change.done_body", "email", email),
	})
}

func leaveOldEmail(ctx context.Context, tx *db.Tx, user User, newEmail string) error {
	if user.VerifiedAt == nil {
		return tx.EmailChangeDropWaiting(ctx, user.ID)
	}
	return tx.EmailChangeFollow(ctx, sqlc.EmailChangeFollowParams{UserID: user.ID, OldEmail: user.Email, NewEmail: newEmail})
}
