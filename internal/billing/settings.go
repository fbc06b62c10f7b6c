package billing

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

const maxSecretLength = 1000

var Providers = []order.Method{order.Desk, order.Stripe, order.Polar}

// Settings are how a club is paid. They hold no secret.
type Settings struct {
	Provider     order.Method `json:"provider"`
	FreeCheckout bool         `json:"free_checkout"` // with Polar, free bookings also go through its checkout
	HoldMin      int          `json:"hold_min"`
}

// SettingsInput keeps a stored secret where it gives none.
type SettingsInput struct {
	Settings
	AccessToken   string `json:"access_token"`
	WebhookSecret string `json:"webhook_secret"`
}

func SettingsOf(c club.Club) Settings { return Settings{c.PaymentProvider, c.FreeCheckout, c.HoldMin} }

// WebhookURL is where the provider must be told to send its events.
func (s *Service) WebhookURL(c club.Club, provider order.Method) string {
	return s.notices.URL("/webhooks/" + string(provider) + "/" + c.ShortName)
}

func (s *Service) SaveSettings(ctx context.Context, actor club.Actor, in SettingsInput) (club.Club, error) {
	if err := actor.Require(club.Owner); err != nil {
		return club.Club{}, err
	}
	if err := s.checkCurrency(ctx, actor.Club, in); err != nil {
		return club.Club{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (club.Club, error) {
		var check fault.Check
		fault.OneOf(&check, "provider", in.Provider, Providers...)
		check.Between("hold_min", in.HoldMin, 1, 24*60)
		if order.IsOnline(in.Provider) {
			if err := s.saveAccount(ctx, tx, actor.Club, in, &check); err != nil {
				return club.Club{}, err
			}
		}
		if err := check.Err(); err != nil {
			return club.Club{}, err
		}
		if err := actor.Record(ctx, tx, paymentEntry(actor.Club, in)); err != nil {
			return club.Club{}, err
		}
		return tx.ClubSetPayment(ctx, sqlc.ClubSetPaymentParams{
			ID: actor.Club.ID, PaymentProvider: in.Provider, FreeCheckout: in.FreeCheckout, HoldMin: in.HoldMin,
		})
	})
}

// checkCurrency refuses an account that could sell nothing in the club's currency. No other trouble with the provider
// stands in the way of saving: the syncs that follow try again, and show a refusal beside each price.
func (s *Service) checkCurrency(ctx context.Context, c club.Club, in SettingsInput) error {
	if !order.IsOnline(in.Provider) {
		return nil
	}
	provider := s.client(in.Provider, strings.TrimSpace(in.AccessToken), "")
	if strings.TrimSpace(in.AccessToken) == "" {
		var err error
		if provider, err = s.provider(ctx, c.ID, in.Provider); err != nil {
			return nil //nolint:nilerr // Without a usable key there is nobody to ask.
		}
	}
	sample, err := s.item(ctx, c, in.Provider, c.ID)
	if err != nil {
		return fmt.Errorf("describe the product for free bookings: %w", err)
	}
	if errors.Is(provider.CheckCurrency(ctx, sample), gateway.ErrCurrency) {
		return fault.BadField("provider", i18n.T("payment.wrong_currency", "currency", strings.ToUpper(c.Currency)))
	}
	return nil
}

func (s *Service) saveAccount(ctx context.Context, tx *db.Tx, c club.Club, in SettingsInput, check *fault.Check) error {
	account, err := tx.PaymentAccountGet(ctx, c.ID, in.Provider)
	if err != nil && !db.NoRows(err) {
		return fault.During("read the payment account", err)
	}
	seal := func(path, given string, stored []byte) []byte {
		given = check.OptionalLine(path, given, maxSecretLength)
		switch {
		case strings.ContainsFunc(given, func(r rune) bool { return r <= ' ' || r > '~' }):
			check.Fail(path, i18n.T("payment.bad_secret"))
		case given != "":
			return s.keys.Seal(secretPurpose(c.ID), given)
		case stored == nil:
			check.Fail(path, i18n.T("invalid.required"))
		}
		return stored
	}
	params := sqlc.PaymentAccountUpsertParams{
		ClubID: c.ID, Provider: in.Provider,
		SealedAccessToken:   seal("access_token", in.AccessToken, account.SealedAccessToken),
		SealedWebhookSecret: seal("webhook_secret", in.WebhookSecret, account.SealedWebhookSecret),
	}
	if err := check.Err(); err != nil {
		return err
	}
	if err := tx.PaymentAccountUpsert(ctx, params); err != nil {
		return fault.During("store the payment account", err)
	}
	return syncAll(ctx, tx, c.ID)
}
