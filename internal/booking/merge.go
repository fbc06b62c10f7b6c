package booking

import (
	"context"
	"errors"
	"slices"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/order"
)

// KeepOnce is for two people who turn out to be one. Of each place that both have, it cancels the lesser at no cost, and
// then gives the heir both. The rest of their records must have been handed over.
func (s *Service) KeepOnce(ctx context.Context, tx *db.Tx, actor account.User, h account.HandOver) error {
	shared, err := tx.RegistrationListShared(ctx, sqlc.RegistrationListSharedParams{ClubID: h.ClubID, FirstUserID: h.HeirID, SecondUserID: h.FromID})
	if err != nil {
		return fault.During("list the places that both have", err)
	}
	for _, pair := range shared {
		err := s.withRegistration(ctx, tx, actor, pair.FirstID, func(inv *inventory, first *Registration) error {
			second, err := tx.RegistrationGet(ctx, pair.SecondID)
			if err != nil || first.Status == Cancelled || second.Status == Cancelled {
				return err
			}
			return inv.dropLesser(ctx, *first, second)
		})
		if err != nil {
			return fault.During("keep a place once", err)
		}
	}
	if err := h.MoveBookings(ctx, tx); err != nil {
		return err
	}
	return s.keepOffersOnce(ctx, tx, actor, h)
}

// keepOffersOnce cancels a free introductory place that both had taken, if the later one is still to come.
func (s *Service) keepOffersOnce(ctx context.Context, tx *db.Tx, actor account.User, h account.HandOver) error {
	repeated, err := tx.OrderListRepeatedOffers(ctx, h.HeirID, h.ClubID)
	if err != nil {
		return fault.During("list the offers that both have had", err)
	}
	for _, id := range repeated {
		err := s.withRegistration(ctx, tx, actor, id, func(inv *inventory, r *Registration) error {
			if r.Status != Confirmed || !inv.isToCome() {
				return nil
			}
			return inv.cancelAndTell(ctx, r, Merged, offerHadNotice)
		})
		if err != nil {
			return fault.During("keep an offer once", err)
		}
	}
	return nil
}

func (inv *inventory) dropLesser(ctx context.Context, kept, dropped Registration) error {
	keptWorth, keptErr := worthOf(ctx, inv.tx, kept)
	droppedWorth, droppedErr := worthOf(ctx, inv.tx, dropped)
	if err := errors.Join(keptErr, droppedErr); err != nil {
		return err
	}
	if droppedWorth > keptWorth || droppedWorth == keptWorth && dropped.CreatedAt.Before(kept.CreatedAt) {
		kept, dropped = dropped, kept
	}
	if err := inv.tx.AttendanceMove(ctx, sqlc.AttendanceMoveParams{FromID: dropped.ID, ToID: kept.ID, RootID: kept.RootID}); err != nil {
		return fault.During("move the marks", err)
	}
	// One person cannot have used two places, so the second is paid back even if it was marked.
	if err := inv.tx.OrderSetSettled(ctx, nil, dropped.ID); err != nil {
		return fault.During("mark the order as unused", err)
	}
	return inv.cancel(ctx, &dropped, Merged)
}

// worthOf ranks a place that has been paid for above one that is due, and those above a hold, an offer and a wait.
func worthOf(ctx context.Context, tx *db.Tx, r Registration) (int, error) {
	worth := slices.Index([]Status{Waitlisted, Offered, Held, Confirmed}, r.Status)
	if r.IsPartner { // The hire would go with its hirer.
		return -1, nil
	}
	if r.Status != Confirmed {
		return worth, nil
	}
	sale, err := tx.OrderGetSale(ctx, r.ID)
	if sale.Status == order.Paid {
		worth++
	}
	return worth, fault.During("read the order", err)
}
