package plan

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

const (
	// DraftPath is the wizard for a new plan, and LimitsPath the admin's page on who may make one.
	DraftPath  = "/plans/new"
	LimitsPath = "/admin/plans"

	// adminReminderGap is how often an admin hears, at most, that people are stuck without plans.
	adminReminderGap = 7 * 24 * time.Hour
)

// Unlock is what a person can do to get more than the free plan.
type Unlock struct {
	Offers  []Offer
	Awaited []sqlc.Order // their orders of a membership that are not paid yet

	// Without an offer, these are the people to ask: the owners of the person's clubs, or else the site's admins.
	Contacts []Contact
}

// isOrdered reports whether a payment for this membership is awaited, so that offering it would invite a second order.
func (u Unlock) isOrdered(offer Offer) bool {
	return slices.ContainsFunc(u.Awaited, func(o sqlc.Order) bool { return o.TierID != nil && *o.TierID == offer.Tier.ID })
}

// Offer is a membership that is on sale.
type Offer = sqlc.PlanTiersOnSaleRow

// Contact has no club if they are an admin of the site.
type Contact = sqlc.PlanClubOwnersRow

// Unlock also tells the admins when it finds nothing that the person could buy.
func (s *Service) Unlock(ctx context.Context, user account.User) (Unlock, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (u Unlock, err error) {
		if u.Offers, err = tx.PlanTiersOnSale(ctx, user.ID); err != nil {
			return u, err
		}
		if u.Awaited, err = tx.PlanAwaitedOrders(ctx, user.ID); err != nil {
			return u, err
		}
		u.Offers = slices.DeleteFunc(u.Offers, u.isOrdered)
		if len(u.Offers)+len(u.Awaited) > 0 {
			return u, nil
		}
		if u.Contacts, err = tx.PlanClubOwners(ctx, user.ID); err != nil {
			return u, err
		}
		admins, err := tx.PlanAdmins(ctx, LimitsPath, tx.Now.Add(-adminReminderGap))
		if err != nil {
			return u, err
		}
		hasOwners := len(u.Contacts) > 0
		var notices []notify.Notice
		for _, admin := range admins {
			if !hasOwners {
				u.Contacts = append(u.Contacts, Contact{Name: admin.Name})
			}
			if !admin.WasTold {
				notices = append(notices, notify.Notice{
					UserID: admin.ID, Topic: notify.TopicClub, Path: LimitsPath,
					Subject: i18n.T("unlock.admin_subject", "name", user.Name), Body: i18n.T("unlock.admin_body"),
				})
			}
		}
		return u, s.notices.Send(ctx, tx, notices...)
	})
}

// IsAnythingOnSale reports whether any club sells a membership.
func (s *Service) IsAnythingOnSale(ctx context.Context) (bool, error) {
	return s.db.PlanAnyTierOnSale(ctx)
}

// HasWaitingDraft reports whether the person has used their free plan and has begun another.
func (s *Service) HasWaitingDraft(ctx context.Context, userID uuid.UUID) (bool, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (bool, error) { return s.hasWaitingDraft(ctx, tx, userID) })
}

func (s *Service) hasWaitingDraft(ctx context.Context, tx *db.Tx, userID uuid.UUID) (bool, error) {
	if _, err := tx.PlanDraftGet(ctx, userID, uuid.Nil); db.NoRows(err) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	user, err := tx.UserGet(ctx, userID)
	if err != nil || !user.HasFreePlanUsed {
		return false, err
	}
	return s.isLimited(ctx, tx)
}

// leadBackToDraft is for a membership that begins later than it was ordered, such as one that is paid at the desk.
func (s *Service) leadBackToDraft(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	if isWaiting, err := s.hasWaitingDraft(ctx, tx, userID); err != nil || !isWaiting {
		return err
	}
	return s.notices.Send(ctx, tx, notify.Notice{
		UserID: userID, Topic: notify.TopicConfirmed, Path: DraftPath, Subject: i18n.T("unlock.ready_subject"), Body: i18n.T("unlock.ready_body"),
	})
}
