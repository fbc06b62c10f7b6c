package account

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/secret"
)

const (
	maxAPIKeys = 20

	// The prefix tells a key from an access token, and lets secret scanners find one that has leaked.
	apiKeyPrefix = "dayloom_"
)

type APIKey = sqlc.APIKey

var (
	errNeedsSignIn = fault.New(fault.Forbidden, "SIGN_IN_NEEDED", i18n.T("keys.needs_sign_in"))
	errKeyCannot   = fault.New(fault.Forbidden, "SIGN_IN_NEEDED", i18n.T("keys.cannot_change_account"))
)

// CreateAPIKey returns the key's text this once; only its hash is kept. A key cannot make another, which would outlive
// revoking it.
func (s *Service) CreateAPIKey(ctx context.Context, session Session, name string) (key APIKey, text string, err error) {
	if session.ID == uuid.Nil {
		return APIKey{}, "", errNeedsSignIn
	}
	var check fault.Check
	name = check.Line("name", name, MaxNameLength)
	if err := check.Err(); err != nil {
		return APIKey{}, "", err
	}
	if keys, err := s.APIKeys(ctx, session.User.ID); err != nil {
		return APIKey{}, "", err
	} else if len(keys) >= maxAPIKeys {
		return APIKey{}, "", fault.New(fault.Conflict, "TOO_MANY_KEYS", i18n.N("keys.too_many", maxAPIKeys))
	}
	token, hash := secret.NewToken()
	key, err = s.db.APIKeyInsert(ctx, sqlc.APIKeyInsertParams{
		ID: db.NewID(), UserID: session.User.ID, Name: name, KeyHash: hash, CreatedAt: s.db.Now(),
		PassedSecondFactor: session.User.HasSecondFactor,
	})
	return key, apiKeyPrefix + token, err
}

func (s *Service) APIKeys(ctx context.Context, userID uuid.UUID) ([]APIKey, error) {
	return s.db.APIKeyList(ctx, userID)
}

func (s *Service) RevokeAPIKey(ctx context.Context, userID, id uuid.UUID) error {
	return db.Changed(s.db.APIKeyDelete(ctx, userID, id))
}

// SessionOfBearer takes an API key or an access token. A key's session has no id.
func (s *Service) SessionOfBearer(ctx context.Context, bearer string) (Session, error) {
	token, isKey := strings.CutPrefix(bearer, apiKeyPrefix)
	if !isKey {
		return s.SessionOfToken(ctx, bearer)
	}
	row, err := s.db.APIKeyGetByHash(ctx, secret.Hash(token))
	if db.NoRows(err) {
		return Session{}, fault.ErrSignedOut
	}
	if now := s.db.Now(); err == nil && (row.LastUsedAt == nil || now.Sub(*row.LastUsedAt) > time.Hour) { // Not one write a request.
		err = s.db.APIKeyMarkUsed(ctx, now, row.KeyID)
	}
	return Session{User: row.User}, err
}
