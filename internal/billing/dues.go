package billing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

const (
	// duesBatch bounds both the memory of a run and the work that a kill can lose.
	duesBatch = 1000

	// usualBillDays is how far ahead a change of type is billed where the type sends no bills, and how long after its end
	// a membership that was missed is still billed.
	usualBillDays = 7

	// leastTimeToPay keeps a reminder from following straight on a bill that was itself sent late.
	leastTimeToPay = 3 * 24 * time.Hour
)

// BillDues makes one order for the next period of each membership that is due one, and sends it to its payer.
func (s *Service) BillDues(ctx context.Context) error {
	var failure error
	page := sqlc.BillListCandidatesParams{Now: s.db.Now(), RowLimit: duesBatch}
	for {
		ids, err := s.db.BillListCandidates(ctx, page)
		if err != nil || len(ids) == 0 {
			return errors.Join(failure, fault.During("list the memberships that may be due", err))
		}
		err = s.db.InTx(ctx, func(tx *db.Tx) error {
			if err := tx.ExpectBulk(ctx); err != nil {
				return err
			}
			return s.billIfDue(ctx, tx, ids...)
		})
		if err != nil && ctx.Err() == nil {
			failure = cmp.Or(s.billOneByOne(ctx, ids), failure)
		}
		page.AfterID = ids[len(ids)-1]
	}
}

// billOneByOne is for a batch that has failed, so that a bad row keeps nobody else from their bill.
func (s *Service) billOneByOne(ctx context.Context, ids []uuid.UUID) (firstFailure error) {
	for _, id := range ids {
		err := s.db.InTx(ctx, func(tx *db.Tx) error { return s.billIfDue(ctx, tx, id) })
		if err == nil {
			continue
		}
		s.logger.ErrorContext(ctx, "a membership could not be billed", "membership_id", id, "error", err.Error())
		if firstFailure == nil {
			firstFailure = fmt.Errorf("bill membership %s: %w", id, err)
		}
	}
	return firstFailure
}

// billIfDue bills those of the memberships that are due a bill.
func (s *Service) billIfDue(ctx context.Context, tx *db.Tx, ids ...uuid.UUID) error {
	due, err := tx.BillLockDue(ctx, sqlc.BillLockDueParams{IDs: ids, Now: tx.Now, UsualDays: usualBillDays})
	if err != nil {
		return fault.During("list the memberships to bill", err)
	}
	return s.bill(ctx, tx, due)
}

func (s *Service) bill(ctx context.Context, tx *db.Tx, due []sqlc.BillLockDueRow) error {
	rows := sqlc.BillInsertManyParams{Now: tx.Now, EarliestReminder: tx.Now.Add(leastTimeToPay)}
	letters := make(map[uuid.UUID]billLetter, len(due))
	for _, row := range due {
		m, tier, zone := row.Membership, row.Tier, span.Zone(row.Timezone)
		offer := membership.NextOffer(m, tier, zone)
		if offer.Amount == 0 {
			if err := renewFree(ctx, tx, m, tier, offer.Period); err != nil {
				return err
			}
			continue
		}
		o := order.Order{
			ID: db.NewID(), UserID: &row.PayerID, ForUserID: m.UserID, Title: tier.Name, Amount: offer.Amount, Currency: tier.Currency,
		}
		rows.OrderIds = append(rows.OrderIds, o.ID)
		rows.MembershipIds = append(rows.MembershipIds, m.ID)
		rows.ClubIds = append(rows.ClubIds, m.ClubID)
		rows.TierIDs = append(rows.TierIDs, tier.ID)
		rows.PayerIds = append(rows.PayerIds, row.PayerID)
		rows.HolderIds = append(rows.HolderIds, *m.UserID)
		rows.Amounts = append(rows.Amounts, o.Amount)
		rows.Currencies = append(rows.Currencies, o.Currency)
		rows.Starts = append(rows.Starts, offer.Period.Start)
		rows.Ends = append(rows.Ends, offer.Period.End)
		letters[o.ID] = billLetter{
			order: o, period: offer.Period, zone: zone, now: tx.Now, holder: row.Holder,
			club: row.ClubName, bankDetails: row.BankDetails, provider: row.PaymentProvider,
		}
	}
	if len(letters) == 0 {
		return nil
	}
	made, err := tx.BillInsertMany(ctx, rows)
	if err != nil {
		return fault.During("store the bills", err)
	}
	notices := make([]notify.Notice, len(made))
	for i, id := range made {
		notices[i] = letters[id].bill()
	}
	return fault.During("send the bills", s.notices.Send(ctx, tx, notices...))
}

// renewFree gives the next period of a tier that costs nothing, for which there is nothing to ask.
func renewFree(ctx context.Context, tx *db.Tx, m membership.Membership, tier membership.Tier, period span.Span) error {
	held, err := membership.Lock(ctx, tx, m.ClubID, m.ID)
	if err == nil {
		_, err = membership.Continue(ctx, tx, held, tier, period, uuid.Nil)
	}
	return fault.During("renew a free membership", err)
}

// RemindOfDues tells each payer once that their bill is late.
func (s *Service) RemindOfDues(ctx context.Context) error {
	for {
		count, err := db.Get(ctx, s.db, func(tx *db.Tx) (int, error) {
			late, err := tx.BillTakeLate(ctx, tx.Now, duesBatch)
			if err != nil {
				return 0, fault.During("list the late bills", err)
			}
			var notices []notify.Notice
			for _, row := range late {
				if row.Order.Status != order.Due || row.Order.UserID == nil {
					continue
				}
				letter := billLetter{
					order: row.Order, period: span.Span{Start: row.StartsAt, End: row.EndsAt}, zone: span.Zone(row.Timezone), now: tx.Now,
					holder: row.Holder, club: row.ClubName, bankDetails: row.BankDetails, provider: row.PaymentProvider,
				}
				notices = append(notices, letter.reminder(row.GraceUntil))
			}
			return len(late), s.notices.Send(ctx, tx, notices...)
		})
		if err != nil || count == 0 {
			return err
		}
	}
}
