package billing

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// Listed is an order in a list. Party is the club in a buyer's list, and the buyer in a club's.
type Listed sqlc.OrderSearchRow

// Purchases lists a person's orders in every club, newest first.
func (s *Service) Purchases(ctx context.Context, userID uuid.UUID, page db.Page) (db.Paged[Listed], error) {
	rows, err := s.db.OrderListOfUser(ctx, sqlc.OrderListOfUserParams{UserID: userID, PageLimit: page.Limit(), PageOffset: page.Offset()})
	listed := make([]Listed, len(rows))
	for i, row := range rows {
		listed[i] = Listed(row)
	}
	return db.PageOf(page, listed), err
}

// OrderStates are what orders can be filtered by: each status, and two kinds of work that waits for staff.
var OrderStates = []string{
	string(order.Due), "REFUND_WAITS", "TO_DELIVER", string(order.Paid), string(order.Pending), string(order.Refunded), string(order.Cancelled),
}

// OrderFilter narrows a club's orders. Its dates both count.
type OrderFilter struct {
	Search   string `json:"q"`
	Status   string `json:"status"`
	From     string `json:"from"`
	To       string `json:"to"`
	WithFree bool   `json:"with_free"`
}

// Orders lists a club's, newest first. A coach gets those for their own coaching sessions.
func (s *Service) Orders(ctx context.Context, actor club.Actor, filter OrderFilter, page db.Page) (db.Paged[Listed], error) {
	if err := actor.Require(club.Coach); err != nil {
		return db.Paged[Listed]{}, err
	}
	var check fault.Check
	params := sqlc.OrderSearchParams{
		ClubID: actor.Club.ID, Timezone: actor.Club.Timezone, Search: filter.Search, WithFree: filter.WithFree,
		Until: span.NewDate(fault.LastYear+1, time.January, 1).UTC(), PageLimit: page.Limit(), PageOffset: page.Offset(),
	}
	if filter.Status != "" {
		params.Status = fault.OneOf(&check, "status", filter.Status, OrderStates...)
	}
	if filter.From != "" {
		params.Since = check.InstantOrDay("from", filter.From, actor.Zone(), 0)
	}
	if filter.To != "" {
		params.Until = check.InstantOrDay("to", filter.To, actor.Zone(), 1)
	}
	if !actor.Is(club.Staff) {
		params.CoachID = &actor.User.ID
	}
	if err := check.Err(); err != nil {
		return db.Paged[Listed]{}, err
	}
	rows, err := s.db.OrderSearch(ctx, params)
	listed := make([]Listed, len(rows))
	for i, row := range rows {
		listed[i] = Listed(row)
	}
	return db.PageOf(page, listed), err
}

// Receipt is an order with all that belongs to it, and the reader's role in its club.
type Receipt struct {
	order.Order
	Actor    club.Actor
	Buyer    account.User
	Attendee account.User // zero unless it was bought for somebody else
	Product  Product      // zero if it has none
	Refunds  []order.Refund
	Date     *calendar.Occurrence // of its booking
	Bill     *span.Span           // the period that it asks for, if it is a bill
	Entries  []order.Entry
	Books    BookSettings

	TakesCredits bool // it is due for a booking that credits can pay for
}

func (r Receipt) IsMine() bool    { return isBuyer(r.Order, r.Actor.User) }
func (r Receipt) IsSession() bool { return r.Product.Category == CoachingSession }

// MayDeliver reports whether the reader is the one to answer a coaching session.
func (r Receipt) MayDeliver() bool { return r.IsSession() && MayEdit(r.Actor, r.Product) }

// Receipt is for the buyer, the attendee and their guardians, staff, and the coach of a coaching session.
func (s *Service) Receipt(ctx context.Context, user account.User, id uuid.UUID) (r Receipt, err error) {
	if r.Order, err = db.Found(s.db.OrderGet(ctx, id)); err != nil {
		return Receipt{}, fault.During("read the order", err)
	}
	if r.Actor, err = club.ActorIn(ctx, s.db.Queries, r.ClubID, user); err != nil {
		return Receipt{}, fault.During("read the reader's role", err)
	}
	if r.ProductID != nil {
		if r.Product, err = s.db.ProductGet(ctx, r.ClubID, *r.ProductID); err != nil {
			return Receipt{}, fault.During("read the product", err)
		}
	}
	isFamilys := r.ForUserID != nil && account.ActsFor(user, *r.ForUserID)
	if !r.IsMine() && !isFamilys && !r.Actor.Is(club.Staff) && !r.MayDeliver() {
		return Receipt{}, fault.ErrNotFound
	}
	if r.UserID != nil {
		if r.Buyer, err = s.db.UserGet(ctx, *r.UserID); err != nil {
			return Receipt{}, fault.During("read the buyer", err)
		}
	}
	if r.ForUserID != nil && *r.ForUserID != r.Buyer.ID {
		if r.Attendee, err = s.db.UserGet(ctx, *r.ForUserID); err != nil {
			return Receipt{}, fault.During("read the attendee", err)
		}
	}
	if r.RegistrationID != nil {
		date, err := s.bookings.DateOf(ctx, *r.RegistrationID)
		if err != nil {
			return Receipt{}, err
		}
		r.Date = &date
		if r.TakesCredits, err = s.AnyTakesCredits(ctx, []Listed{{Order: r.Order}}); err != nil {
			return Receipt{}, err
		}
	}
	if err := s.addBooks(ctx, &r); err != nil {
		return Receipt{}, err
	}
	r.Refunds, err = s.db.RefundListOfOrder(ctx, id)
	return r, err
}

// asStaff works on one of the actor's club's orders, locked.
func (s *Service) asStaff(ctx context.Context, actor club.Actor, id uuid.UUID, work func(context.Context, *db.Tx, *order.Order) error) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	return s.withOrder(ctx, id, func(ctx context.Context, tx *db.Tx, o *order.Order) error {
		if o.ClubID != actor.Club.ID {
			return fault.ErrNotFound
		}
		return work(ctx, tx, o)
	})
}

var errNotDue = fault.New(fault.Conflict, "NOT_DUE", i18n.T("order.not_due"))

// Cancel drops an order that has not been paid. Staff may waive any; a buyer may drop one that is not for a booking,
// and has not been delivered. The reason of staff goes into the notice of any booking that ends with it.
func (s *Service) Cancel(ctx context.Context, receipt Receipt, reason string) error {
	reason, err := receipt.Actor.Reason(reason)
	if err != nil {
		return err
	}
	return s.withOrder(ctx, receipt.ID, func(ctx context.Context, tx *db.Tx, o *order.Order) error {
		mayDrop := receipt.IsMine() && (o.Status == order.Pending || o.RegistrationID == nil && o.SettledAt == nil)
		switch {
		case !mayDrop && !receipt.Actor.Is(club.Staff):
			return fault.ErrForbidden
		case o.Status == order.Pending:
			return s.abandon(ctx, tx, o, reason)
		case o.Status != order.Due:
			return errNotDue
		case o.MembershipID != nil:
			return declineBill(ctx, tx, o, reason)
		}
		if !receipt.IsMine() {
			if err := tx.Enqueue(ctx, order.DroppedJob{OrderID: o.ID}); err != nil {
				return err
			}
		}
		if o.RegistrationID != nil || o.SettledAt != nil { // They keep what it was for.
			return order.WriteOffDebt(ctx, tx, o)
		}
		return order.Void(ctx, tx, o)
	})
}

// Deliver stores the coach's answer to a coaching session, and tells its buyer.
func (s *Service) Deliver(ctx context.Context, receipt Receipt, answer string) error {
	if !receipt.MayDeliver() {
		return fault.ErrForbidden
	}
	var check fault.Check
	answer = check.Paragraphs("answer", answer, maxNoteLength)
	if answer == "" {
		check.Fail("answer", i18n.T("invalid.required"))
	}
	if err := check.Err(); err != nil {
		return err
	}
	return s.withOrder(ctx, receipt.ID, func(ctx context.Context, tx *db.Tx, o *order.Order) error {
		if !order.Stands(*o) {
			return fault.New(fault.Conflict, "NOT_PAID", i18n.T("order.not_paid"))
		}
		o.Answer, o.SettledAt = answer, &tx.Now
		if err := order.Save(ctx, tx, o); err != nil {
			return fault.During("store the order", err)
		}
		return s.notices.Send(ctx, tx, orderNotice(o, "notice.delivered_subject", "notice.delivered_body", o.Amount))
	})
}
