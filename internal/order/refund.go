package order

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/credit"
)

// Void cancels an order that has not been paid.
func Void(ctx context.Context, tx *db.Tx, o *Order) error {
	if o.Status != Pending && o.Status != Due {
		return nil
	}
	o.Status = Cancelled
	return Save(ctx, tx, o)
}

// Undo gives back all that is left of an order: it voids one that is unpaid, and returns the credits or the money of
// one that is paid. Money that was paid at the desk waits for staff to hand it back.
func Undo(ctx context.Context, tx *db.Tx, o *Order) error {
	return undo(ctx, tx, o, credit.Refund{OrderID: o.ID})
}

// UndoByChoice is Undo for somebody who has cancelled by their own choice, whose credits get no more time.
func UndoByChoice(ctx context.Context, tx *db.Tx, o *Order) error {
	return undo(ctx, tx, o, credit.Refund{OrderID: o.ID, IsOwnChoice: true})
}

func undo(ctx context.Context, tx *db.Tx, o *Order, credits credit.Refund) error {
	switch {
	case o.Status != Paid:
		return Void(ctx, tx, o)
	case hasNobodyToCollect(o):
		return nil
	case o.Method == Credits:
		o.Status = Refunded
		if err := credit.Return(ctx, tx, credits); err != nil {
			return err
		}
		return Save(ctx, tx, o)
	case o.Amount == 0:
		return nil
	}
	return AddRefund(ctx, tx, o, o.Amount-o.Refunded, RefundPending)
}

// hasNobodyToCollect reports whether the payer's account is gone, and no provider can reach them. Their books were
// closed with the account, and must not open again.
func hasNobodyToCollect(o *Order) bool { return o.UserID == nil && !IsOnline(o.Method) }

// ReturnShare brings what has gone back of a paid order up to part out of whole, rounded down. Earlier refunds count.
func ReturnShare(ctx context.Context, tx *db.Tx, o *Order, part, whole int) error {
	switch {
	case o.Status != Paid || part <= 0 || hasNobodyToCollect(o):
		return nil
	case o.Method == Credits:
		return credit.Return(ctx, tx, credit.Refund{OrderID: o.ID, Keep: o.Credits - o.Credits*part/whole})
	}
	if owed := o.Amount*int64(part)/int64(whole) - o.Refunded; owed > 0 {
		return AddRefund(ctx, tx, o, owed, RefundPending)
	}
	return nil
}

// Reduce takes up to this amount off an order, and returns how much that was. What is due shrinks, and what was paid is
// refunded.
func Reduce(ctx context.Context, tx *db.Tx, o *Order, amount int64) (int64, error) {
	amount = min(amount, o.Amount-o.Refunded)
	switch {
	case amount == 0 || !Stands(*o):
		return 0, nil
	case o.Status == Paid:
		return amount, AddRefund(ctx, tx, o, amount, RefundPending)
	case amount == o.Amount:
		return amount, Void(ctx, tx, o)
	}
	o.Amount -= amount
	return amount, Save(ctx, tx, o)
}

// AddRefund records a refund that is to be made, or with RefundDone one that has been. It counts at once, so that the
// same money cannot be promised twice.
func AddRefund(ctx context.Context, tx *db.Tx, o *Order, amount int64, status sqlc.RefundStatus) error {
	id := db.NewID()
	refund := sqlc.RefundInsertParams{ID: id, ClubID: o.ClubID, OrderID: o.ID, Amount: amount, Status: status, CreatedAt: tx.Now}
	if status == RefundDone {
		refund.DoneAt = &tx.Now
	}
	if err := tx.RefundInsert(ctx, refund); err != nil {
		return err
	}
	o.Refunded += amount
	if o.Refunded == o.Amount {
		o.Status = Refunded
	}
	if status == RefundPending && IsOnline(o.Method) {
		if err := tx.Enqueue(ctx, RefundJob{id}); err != nil {
			return err
		}
	}
	return Save(ctx, tx, o)
}
