package app

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/exchange/export"
	"dayloom/internal/exchange/feed"
	"dayloom/internal/exchange/importer"
	"dayloom/internal/ratelimit"
	"dayloom/internal/report"
	"dayloom/internal/timetable"
)

// wireExchange adds the services that move data in and out, which draw on all the others.
func (a *App) wireExchange(cfg Config) {
	a.Timetables = timetable.New(a.DB, a.Keys, a.Notices, ratelimit.New(a.DB, cfg.RateLimits), a.fetcher)
	a.Feeds = feed.New(a.DB, a.Keys, a.Notices, a.Bookings, a.Plans, a.Routines)
	a.Imports = importer.New(a.DB, a.Clubs, a.Bookings, a.Notices)
	a.Accounts.OnProof, a.Clubs.OnProof = importer.GiveWaiting, importer.GiveWaiting
	a.Exports = export.New(a.DB, a.Bookings, a.Plans, a.Routines)
	a.Reports = report.New(a.DB, a.Calendar)
}

// finishClosing gives up what a closed user held in each club, as if they had left it, and only then deletes them.
func (a *App) finishClosing(ctx context.Context, closed account.ClosedJob) error {
	hasHeir := closed.HeirID != uuid.Nil
	for _, dependant := range closed.Dependants {
		if err := a.finishClosing(ctx, dependant); err != nil {
			return err
		}
	}
	for _, clubID := range closed.ClubIDs {
		if hasHeir { // All that a stand-in has left is bookings that its heir has too.
			handOver := account.HandOver{ClubID: clubID, FromID: closed.UserID, HeirID: closed.HeirID}
			if err := a.DB.InTx(ctx, func(tx *db.Tx) error { return a.Bookings.KeepOnce(ctx, tx, account.User{}, handOver) }); err != nil {
				return err
			}
		}
		if err := a.release(ctx, club.MemberLeftJob{ClubID: clubID, UserID: closed.UserID, WasRemoved: hasHeir}); err != nil {
			return err
		}
		if err := a.Bookings.TellOfFormerCoach(ctx, club.CoachLeftJob{ClubID: clubID, UserID: closed.UserID}); err != nil {
			return err
		}
	}
	if err := a.Billing.CloseBooks(ctx, closed.UserID); err != nil {
		return err
	}
	if hasHeir {
		if err := a.refitPlan(ctx, closed.HeirID); err != nil {
			return err
		}
	}
	return a.Accounts.Purge(ctx, closed.UserID)
}

// refitPlan lets a plan follow the membership and the bookings that its owner has taken over.
func (a *App) refitPlan(ctx context.Context, userID uuid.UUID) error {
	isMember, err := a.DB.MembershipActiveExists(ctx, userID, a.DB.Now())
	if err == nil && isMember {
		err = a.Plans.Upgrade(ctx, userID)
	}
	return errors.Join(err, a.Plans.Replan(ctx, calendar.BusyTimeChangedJob{UserID: userID}))
}
