package booking

import (
	"cmp"
	"context"
	"time"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// reserve puts a hire on the calendar, and returns its one place. Nobody else can see that place before the commit, so
// it needs no lock of its own.
func (s *Service) reserve(ctx context.Context, tx *db.Tx, req Request) (*inventory, error) {
	actor, err := club.ActorIn(ctx, tx.Queries, req.Hire.ClubID, req.Party.Actor)
	if err != nil {
		return nil, fault.During("read the club", err)
	}
	if req.Desk != nil {
		if err := actor.Require(club.Staff); err != nil {
			return nil, err
		}
	}
	if !actor.Is(club.Member) { // An outsider must not be able to hold the club's lock.
		if actor, err = club.AdmitFor(ctx, tx, actor, req.Party.AttendeeID); err != nil {
			return nil, fault.During("join the club", err)
		}
	}
	date, err := s.calendar.Reserve(ctx, tx, actor, req.Party.AttendeeID, *req.Hire)
	if err != nil {
		return nil, err
	}
	terms, err := termsOf(ctx, tx.Queries, date, []calendar.Occurrence{date.Occurrence})
	return &inventory{Terms: terms, service: s, tx: tx, isLocked: true}, err
}

// HirePreview is what somebody should know before they hire a resource for a time.
type HirePreview struct {
	Preview
	Resource calendar.Resource
}

// PreviewHire is Preview for a request to hire.
func (s *Service) PreviewHire(ctx context.Context, actor club.Actor, req Request) (HirePreview, error) {
	date, resource, err := s.calendar.DraftHire(ctx, actor, *req.Hire)
	if err != nil {
		return HirePreview{}, err
	}
	if req.Company, err = req.checkedCompany(req.Party.AttendeeID); err != nil {
		return HirePreview{}, err
	}
	date.Title = resource.Title
	preview, err := s.preview(ctx, date, req)
	return HirePreview{preview, resource}, err
}

func isPricedByTime(sale order.Order) bool { return sale.HourlyAmount > 0 || len(sale.HireRates) > 0 }

func tariffOf(sale order.Order) pricing.Tariff {
	return pricing.Tariff{Base: sale.HourlyAmount, Rates: sale.HireRates}
}

// noteNewLength notes a hire's new length on its sale, and returns the difference in price. A move is the club's doing, so
// a hire that has left the time it was sold for is priced as if it had stayed there.
func noteNewLength(sale *order.Order, date calendar.Occurrence, zone *time.Location) int64 {
	before := calendar.Hire{Start: *cmp.Or(sale.PricedAt, &date.StartsAt), Minutes: sale.HireMinutes}
	after := calendar.Hire{Start: date.StartsAt, Minutes: minutesOf(date)}
	if !after.Span().Overlaps(before.Span()) {
		after.Start = before.Start
	}
	sale.PricedAt, sale.HireMinutes = &after.Start, after.Minutes
	difference := tariffOf(*sale).Hire(after.Span(), zone) - tariffOf(*sale).Hire(before.Span(), zone)
	if after.Minutes < before.Minutes {
		return min(difference, 0)
	}
	return difference
}

// repriceHire brings what is charged for a hire in line with its length, at the rates of its sale. It returns the
// difference, which is negative when money goes back. The caller holds the sale's lock.
func repriceHire(ctx context.Context, tx *db.Tx, sale *order.Order, date calendar.Occurrence) (int64, error) {
	if !isPricedByTime(*sale) || sale.HireMinutes == minutesOf(date) || sale.Status == order.Pending { // A checkout's price is fixed.
		return 0, nil
	}
	if sale.UserID == nil { // The books of a deleted account are closed.
		return 0, nil
	}
	c, err := tx.ClubGet(ctx, sale.ClubID)
	if err != nil {
		return 0, err
	}
	difference := noteNewLength(sale, date, club.Zone(c))
	if difference > 0 && sale.Status == order.Due {
		sale.Amount += difference
		return difference, order.Save(ctx, tx, sale)
	}
	if err := order.Save(ctx, tx, sale); err != nil {
		return 0, err
	}
	if difference > 0 {
		return difference, openSupplement(ctx, tx, *sale, difference)
	}
	reduced, err := reduceOrders(ctx, tx, sale, -difference)
	return -reduced, err
}

func openSupplement(ctx context.Context, tx *db.Tx, sale order.Order, amount int64) error {
	return order.Open(ctx, tx, &order.Order{
		Kind: order.Supplement, ClubID: sale.ClubID, UserID: sale.UserID, ForUserID: sale.ForUserID, RegistrationID: sale.RegistrationID,
		ProductID: sale.ProductID, Title: sale.Title, Amount: amount, Currency: sale.Currency, Method: order.Desk,
		FreeCancelMin: sale.FreeCancelMin, FreeCancelUntil: sale.FreeCancelUntil,
	})
}

// reduceOrders takes an amount off a booking's orders, the latest first, and returns how much it could take.
func reduceOrders(ctx context.Context, tx *db.Tx, sale *order.Order, amount int64) (int64, error) {
	supplements, err := tx.OrderLockSupplements(ctx, *sale.RegistrationID)
	if err != nil {
		return 0, err
	}
	var reduced int64
	for _, supplement := range supplements {
		part, err := order.Reduce(ctx, tx, &supplement, amount-reduced)
		if err != nil {
			return 0, err
		}
		reduced += part
	}
	part, err := order.Reduce(ctx, tx, sale, amount-reduced)
	return reduced + part, err
}
