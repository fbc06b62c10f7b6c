package account

import (
	"context"
	"errors"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/secret"
)

const (
	AccessTokenLife    = time.Hour
	accessTokenPurpose = "access token"

	// Audience is also the role, as Supabase clients expect.
	Audience = "authenticated"

	// A refresh token that comes again this soon is a client racing itself. Later, it is taken for a stolen one.
	reuseGrace = 10 * time.Second
)

var (
	ErrBadToken       = errors.New("the access token is not valid")
	ErrExpiredToken   = errors.New("the access token has expired")
	ErrRefreshUnknown = fault.New(fault.Invalid, "REFRESH_TOKEN_NOT_FOUND", i18n.T("account.refresh_unknown"))
	ErrRefreshUsed    = fault.New(fault.Invalid, "REFRESH_TOKEN_ALREADY_USED", i18n.T("account.refresh_used"))
)

// Tokens is a sign-in for a program.
type Tokens struct {
	Access, Refresh string
	ExpiresAt       time.Time
	User            User
}

type accessClaims struct {
	jwt.RegisteredClaims
	Email     string    `json:"email"`
	Role      string    `json:"role"`
	SessionID uuid.UUID `json:"session_id"`
}

// IssueTokens is IssueTokensWithCode for an account that has no second factor.
func (s *Service) IssueTokens(ctx context.Context, user User) (Tokens, error) {
	return s.IssueTokensWithCode(ctx, user, "")
}

// IssueTokensWithCode is StartSession for a program.
func (s *Service) IssueTokensWithCode(ctx context.Context, user User, code string) (Tokens, error) {
	session, err := s.StartSession(ctx, user, code)
	if err != nil {
		return Tokens{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Tokens, error) { return s.issue(ctx, tx, session) })
}

func (s *Service) issue(ctx context.Context, tx *db.Tx, session Session) (Tokens, error) {
	expiresAt := tx.Now.Add(AccessTokenLife)
	access, err := jwt.NewWithClaims(jwt.SigningMethodHS256, accessClaims{
		RegisteredClaims: jwt.RegisteredClaims{
			ID: uuid.NewString(), Subject: session.User.ID.String(), Audience: jwt.ClaimStrings{Audience},
			IssuedAt: jwt.NewNumericDate(tx.Now), ExpiresAt: jwt.NewNumericDate(expiresAt),
		},
		Email: session.User.Email, Role: Audience, SessionID: session.ID,
	}).SignedString(s.keys.For(accessTokenPurpose))
	if err != nil {
		return Tokens{}, err
	}
	refresh, hash := secret.NewToken()
	return Tokens{Access: access, Refresh: refresh, ExpiresAt: expiresAt, User: session.User}, tx.RefreshTokenInsert(ctx, hash, session.ID)
}

// Refresh trades a refresh token, once, for new tokens.
func (s *Service) Refresh(ctx context.Context, refresh string) (Tokens, error) {
	var stolen uuid.UUID
	tokens, err := db.Get(ctx, s.db, func(tx *db.Tx) (Tokens, error) {
		row, err := db.Found(tx.RefreshTokenLock(ctx, secret.Hash(refresh)))
		if err != nil {
			return Tokens{}, err
		}
		if row.UsedAt != nil {
			if tx.Now.Sub(*row.UsedAt) > reuseGrace {
				stolen = row.SessionID
			}
			return Tokens{}, ErrRefreshUsed
		}
		session, err := resumeSession(ctx, tx.Queries, row.SessionID, tx.Now)
		if err != nil {
			return Tokens{}, err
		}
		if err := tx.RefreshTokenMarkUsed(ctx, tx.Now, row.TokenHash); err != nil {
			return Tokens{}, err
		}
		return s.issue(ctx, tx, session)
	})
	switch {
	case stolen != uuid.Nil:
		return Tokens{}, errors.Join(err, s.db.SessionDelete(ctx, stolen))
	case errors.Is(err, fault.ErrNotFound), errors.Is(err, fault.ErrSignedOut):
		return Tokens{}, ErrRefreshUnknown
	}
	return tokens, err
}

// SessionOfToken checks an access token. Each refusal is a fault.ErrSignedOut; one that is the token's own fault is
// also ErrBadToken or ErrExpiredToken.
func (s *Service) SessionOfToken(ctx context.Context, access string) (Session, error) {
	var claims accessClaims
	key := func(*jwt.Token) (any, error) { return s.keys.For(accessTokenPurpose), nil }
	_, err := jwt.ParseWithClaims(access, &claims, key,
		jwt.WithValidMethods([]string{jwt.SigningMethodHS256.Name}), jwt.WithExpirationRequired(),
		jwt.WithStrictDecoding(), jwt.WithTimeFunc(s.db.Now))
	switch {
	case errors.Is(err, jwt.ErrTokenExpired):
		return Session{}, errors.Join(fault.ErrSignedOut, ErrExpiredToken)
	case err != nil:
		return Session{}, errors.Join(fault.ErrSignedOut, ErrBadToken)
	}
	return s.ResumeSession(ctx, claims.SessionID)
}
