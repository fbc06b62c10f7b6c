package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/order"
)

// Fees are what somebody owes who wastes a place that cost them nothing. An order keeps those of its day.
type Fees struct {
	LateCancel, NoShow int64
	Currency           string
}

func (a *attempt) fees() Fees {
	if a.quote.CostsSomething() || a.quote.AlreadyCharged {
		return Fees{}
	}
	rules := club.RulesOf(a.Actor.Club)
	return Fees{rules.LateCancelFeeInCents, rules.NoShowFeeInCents, a.Actor.Club.Currency}
}

func feesOf(sale order.Order) Fees { return Fees{sale.LateCancelFee, sale.NoShowFee, sale.Currency} }

func (f Fees) Apply() bool { return f.LateCancel > 0 || f.NoShow > 0 }

// fee is one to be charged.
type fee struct {
	titleKey string
	amount   int64
	missed   *time.Time // the start of the date, for a no-show
}

// chargeFee makes an order that is due at the desk, and tells its payer.
func (s *Service) chargeFee(ctx context.Context, tx *db.Tx, c club.Club, sale order.Order, f fee) error {
	if f.amount == 0 || sale.UserID == nil {
		return nil
	}
	payer, err := tx.UserGet(ctx, *sale.UserID)
	if err != nil {
		return fault.During("read who pays the fee", err)
	}
	title := i18n.T(f.titleKey, "title", sale.Title)
	due := order.Order{
		Kind: order.Fee, ClubID: sale.ClubID, UserID: sale.UserID, ForUserID: sale.ForUserID, RegistrationID: sale.RegistrationID,
		Title: title(i18n.For(payer.Language)), Amount: f.amount, Currency: sale.Currency, Method: order.Desk, PricedAt: f.missed,
	}
	if err := order.Open(ctx, tx, &due); err != nil {
		return fault.During("write the fee", err)
	}
	body := func(l *i18n.Locale) string {
		return l.T("fee.notice", "club", c.Name, "amount", l.Money(due.Amount, due.Currency))
	}
	return s.notices.Send(ctx, tx, notify.Notice{UserID: payer.ID, Topic: notify.TopicPayment, Subject: title, Body: body, Path: order.Path(due)})
}

// followMark comes before a mark is stored. Only a change to or from a no-show matters, so marking twice makes one fee,
// and does not bring back one that staff have waived.
func (s *Service) followMark(ctx context.Context, tx *db.Tx, d calendar.Detail, r Registration, isNoShow bool) error {
	if d.Actor.Club.FeeCurrency == "" { // The club has never had fees.
		return nil
	}
	sale, err := tx.OrderLockSale(ctx, r.ID)
	if err != nil || sale.NoShowFee == 0 {
		return fault.During("lock the order", err)
	}
	wasNoShow, err := tx.AttendanceIsNoShow(ctx, d.ID, r.ID)
	if err != nil || wasNoShow == isNoShow {
		return fault.During("read the earlier mark", err)
	}
	if isNoShow {
		return s.chargeFee(ctx, tx, d.Actor.Club, sale, fee{"fee.no_show_title", sale.NoShowFee, &d.StartsAt})
	}
	return undoFees(ctx, tx, []uuid.UUID{r.ID}, func(o order.Order) bool {
		return o.PricedAt != nil && (r.OccurrenceID != nil || o.PricedAt.Equal(d.StartsAt))
	})
}

// undoLateFees is for somebody who takes a place again that they had given up too late.
func undoLateFees(ctx context.Context, tx *db.Tx, cancelled []uuid.UUID) error {
	return undoFees(ctx, tx, cancelled, func(o order.Order) bool { return o.PricedAt == nil })
}

func undoFees(ctx context.Context, tx *db.Tx, registrationIDs []uuid.UUID, isMeant func(order.Order) bool) error {
	if len(registrationIDs) == 0 {
		return nil
	}
	fees, err := tx.OrderLockFees(ctx, registrationIDs)
	if err != nil {
		return fault.During("lock the fees", err)
	}
	return dropFees(ctx, tx, slices.DeleteFunc(fees, func(o order.Order) bool { return !isMeant(o) }))
}

// undoFeesOfLostDates drops the fees for dates that the club has cancelled before their end, since no place was wasted.
func (a *affectedBookings) undoFeesOfLostDates(ctx context.Context, outcome calendar.Outcome) error {
	params := sqlc.OrderLockFeesOfDatesParams{RootID: outcome.Event.RootID}
	for _, c := range outcome.Changes {
		if c.Cancelled() && c.Before.EndsAt.After(a.tx.Now) {
			params.OccurrenceIds, params.Starts = append(params.OccurrenceIds, c.Before.ID), append(params.Starts, c.Before.StartsAt)
		}
	}
	if len(params.Starts) == 0 || a.actor.Club.FeeCurrency == "" {
		return nil
	}
	fees, err := a.tx.OrderLockFeesOfDates(ctx, params)
	if err != nil {
		return fault.During("lock the fees", err)
	}
	return dropFees(ctx, a.tx, fees)
}

// dropFees undoes those that stand, and has their payers told.
func dropFees(ctx context.Context, tx *db.Tx, fees []order.Order) error {
	for _, o := range fees {
		if !order.Stands(o) {
			continue
		}
		if err := order.Undo(ctx, tx, &o); err != nil {
			return err
		}
		if err := tx.Enqueue(ctx, order.DroppedJob{OrderID: o.ID}); err != nil {
			return err
		}
	}
	return nil
}

func undoAll(ctx context.Context, tx *db.Tx, orders []order.Order) error {
	for _, o := range orders {
		if err := order.Undo(ctx, tx, &o); err != nil {
			return err
		}
	}
	return nil
}
