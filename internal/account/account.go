// Package account keeps people's accounts, passwords and sign-ins.
package account

import (
	"context"
	"net/mail"
	"strings"
	"time"

	"github.com/google/uuid"
	"golang.org/x/text/unicode/norm"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/ratelimit"
	"dayloom/internal/secret"
	"dayloom/internal/span"
)

const (
	MaxNameLength  = 100
	maxEmailLength = 254
)

type User = sqlc.User

type Service struct {
	OnProof     OnProof // called when an address is verified
	InvitedOnly bool    // nobody may sign up without an invitation

	db      *db.DB
	keys    *secret.Keys
	notices *notify.Service
	limiter *ratelimit.Limiter
}

func New(database *db.DB, keys *secret.Keys, notices *notify.Service, limiter *ratelimit.Limiter) *Service {
	return &Service{db: database, keys: keys, notices: notices, limiter: limiter}
}

// NormalizeEmail gives the form in which addresses are stored and compared.
func NormalizeEmail(address string) string {
	return norm.NFC.String(strings.ToLower(strings.TrimSpace(address)))
}

// CheckEmail checks a bare address, with no display name, that is about to be stored. It returns it normalised. Mail
// cannot reach a domain without a dot, except on the machine itself.
func CheckEmail(check *fault.Check, path, address string) string {
	address = checkStoredEmail(check, path, address)
	domain := address[strings.LastIndex(address, "@")+1:]
	if !strings.Contains(domain, ".") && domain != "localhost" || strings.ContainsFunc(address, fault.IsInvisible) {
		check.Fail(path, i18n.T("account.bad_email"))
	}
	return address
}

// checkStoredEmail is CheckEmail for finding an account, whose address may have been stored under looser rules.
func checkStoredEmail(check *fault.Check, path, address string) string {
	address = NormalizeEmail(check.Line(path, address, maxEmailLength))
	if parsed, err := mail.ParseAddress(address); err != nil || parsed.Address != address {
		check.Fail(path, i18n.T("account.bad_email"))
	}
	return address
}

// Profile is what people may change about themselves.
type Profile struct {
	Name     string `json:"name"`
	Language string `json:"language"`
	Timezone string `json:"timezone"`
}

func ProfileOf(user User) Profile {
	return Profile{Name: user.Name, Language: user.Language, Timezone: user.Timezone}
}

func (p Profile) checked(check *fault.Check) Profile {
	p.Name = check.Line("name", p.Name, MaxNameLength)
	fault.OneOf(check, "language", p.Language, i18n.Codes()...)
	if p.Timezone != "" {
		p.Timezone = check.Zone("timezone", p.Timezone).String()
	}
	return p
}

func (s *Service) UpdateProfile(ctx context.Context, userID uuid.UUID, profile Profile) (User, error) {
	var check fault.Check
	profile = profile.checked(&check)
	if err := check.Err(); err != nil {
		return User{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (User, error) {
		before, err := tx.UserLock(ctx, userID)
		if err != nil {
			return User{}, fault.During("lock the account", err)
		}
		user, err := tx.UserSetProfile(ctx, sqlc.UserSetProfileParams{
			ID: userID, Name: profile.Name, Language: profile.Language, Timezone: profile.Timezone,
		})
		if err != nil {
			return User{}, fault.During("store the profile", err)
		}
		return user, audit.RecordOwnDetails(ctx, tx, userID, before, user)
	})
}

// Zone is the person's own zone, or fallback if they have named none.
func Zone(user User, fallback *time.Location) *time.Location {
	if user.Timezone == "" {
		return fallback
	}
	return span.Zone(user.Timezone)
}

// RequireAdmin refuses everyone who does not run the instance.
func RequireAdmin(user User) error {
	if !user.IsAdmin {
		return fault.ErrForbidden
	}
	return nil
}

// Search lists accounts by name, for an admin.
func (s *Service) Search(ctx context.Context, admin User, search string, page db.Page) (db.Paged[User], error) {
	if err := RequireAdmin(admin); err != nil {
		return db.Paged[User]{}, err
	}
	rows, err := s.db.UserSearch(ctx, sqlc.UserSearchParams{Search: search, PageLimit: page.Limit(), PageOffset: page.Offset()})
	return db.PageOf(page, rows), err
}

// Tidy deletes what has expired. Nothing depends on it, as validity is judged when read.
func (s *Service) Tidy(ctx context.Context) error {
	now := s.db.Now()
	if err := s.db.SessionDeleteExpired(ctx, now); err != nil {
		return err
	}
	if err := s.db.RefreshTokenDeleteUsed(ctx, now.Add(-SessionLife)); err != nil {
		return err
	}
	if err := s.db.AccountLinkDeleteExpired(ctx, now); err != nil {
		return err
	}
	if err := s.db.FamilyInvitationDeleteExpired(ctx, now); err != nil {
		return err
	}
	return s.db.RateLimitDeleteExpired(ctx, now)
}

const placeholderDomain = "@guest.invalid"

// PlaceholderEmail stands in for the address of a guest who gave none. No mail goes to it.
func PlaceholderEmail() string { return uuid.NewString() + placeholderDomain }

// ShownEmail is empty for a placeholder.
func ShownEmail(address string) string {
	if strings.HasSuffix(address, placeholderDomain) {
		return ""
	}
	return address
}
