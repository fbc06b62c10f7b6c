package notify

import (
	"context"
	"crypto/ecdh"
	"encoding/base64"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/safehttp"
)

const (
	maxDevices     = 10
	authSecretSize = 16
)

// Device is a browser that takes a person's notices by Web Push.
type Device = sqlc.PushSubscription

// Subscription is what a browser's push manager hands out.
type Subscription struct {
	Endpoint string `json:"endpoint"`
	P256dh   string `json:"p256dh"`
	Auth     string `json:"auth"`
}

var errBadSubscription = fault.New(fault.Invalid, "INVALID_SUBSCRIPTION", i18n.T("push.bad_subscription"))

// AddDevice drops the oldest if the person now has too many, and greets the new one, so that they see it working.
func (s *Service) AddDevice(ctx context.Context, user sqlc.User, in Subscription) error {
	endpoint, err := safehttp.ParseURL(in.Endpoint)
	if err != nil || !strings.HasPrefix(endpoint.Scheme, "http") || !in.hasKeys() {
		return errBadSubscription
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		device := sqlc.PushSubscribeParams{ID: db.NewID(), UserID: user.ID, Endpoint: endpoint.String(), P256dh: in.P256dh, Auth: in.Auth, CreatedAt: tx.Now}
		if err := tx.PushSubscribe(ctx, device); err != nil {
			return err
		}
		if err := tx.PushKeepNewest(ctx, user.ID, maxDevices); err != nil {
			return err
		}
		greeting := PushMessage{Title: "Dayloom", Body: i18n.For(user.Language).T("push.is_on"), Path: "/", Tag: device.ID}
		return tx.Enqueue(ctx, PushJob{DeviceID: device.ID, Message: greeting, ExpiresAt: tx.Now.Add(ReminderGrace)})
	})
}

func (in Subscription) hasKeys() bool {
	public, publicErr := base64.RawURLEncoding.DecodeString(strings.TrimRight(in.P256dh, "="))
	auth, authErr := base64.RawURLEncoding.DecodeString(strings.TrimRight(in.Auth, "="))
	_, curveErr := ecdh.P256().NewPublicKey(public)
	return publicErr == nil && authErr == nil && curveErr == nil && len(auth) == authSecretSize
}

func (s *Service) Devices(ctx context.Context, userID uuid.UUID) ([]Device, error) {
	return s.db.PushList(ctx, []uuid.UUID{userID})
}

func (s *Service) RemoveDevice(ctx context.Context, userID, id uuid.UUID) error {
	return db.Changed(s.db.PushUnsubscribe(ctx, userID, id))
}
