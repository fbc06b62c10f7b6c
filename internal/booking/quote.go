package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

// readItem comes first, because the product says which of the other facts matter.
func (a *attempt) readItem(ctx context.Context, q *sqlc.Queries) (err error) {
	a.item = pricing.Item{Title: a.Title, Currency: a.Actor.Club.Currency, Start: a.StartsAt, Calendar: club.Calendar(a.Actor.Club)}
	if len(a.Dates) > 0 { // A league goes by its next date.
		a.item.Start = a.Dates[0].StartsAt
	}
	if a.IsOneDateOfCourse() {
		a.item.NeedsMakeUp = true
		return nil
	}
	a.item.TakesMakeUp = a.Type == calendar.Bookable && !a.IsHire && a.RegistrationType == calendar.PerInstance
	if a.Source.CreditCost != nil {
		a.item.Credits = *a.Source.CreditCost
	}
	if a.IsHire {
		a.item.HireMinutes = minutesOf(a.Occurrence)
	}
	if a.Source.ProductID == nil {
		return nil
	}
	if a.product, err = q.ProductGet(ctx, a.ClubID, *a.Source.ProductID); err != nil {
		return fault.During("read the price", err)
	}
	a.item.Product = new(PriceOf(a.product))
	if a.IsLeague() && a.product.IsProRata && len(a.Dates) > 0 {
		a.item.DatesLeft = len(a.Dates)
		a.item.Dates, err = q.OccurrenceCountHeld(ctx, a.RootID)
	}
	return fault.During("count the course's dates", err)
}

// PriceOf is a product as the quote needs it.
func PriceOf(p sqlc.Product) pricing.Product {
	return pricing.Product{ID: p.ID, Amount: p.PriceInCents, Rates: p.Rates, GuestFee: p.GuestFeeInCents, Currency: p.Currency, IsOnSale: p.IsActive}
}

// readMemberships judges on the event's date, not on today's. It reads nothing where a membership changes nothing.
func (a *attempt) readMemberships(ctx context.Context, q *sqlc.Queries) (err error) {
	c := a.Actor.Club
	changesPrice := a.item.Product != nil && (c.HasIncludes || len(a.partners) > 0 || slices.ContainsFunc(a.product.Rates, pricing.Rate.IsForMembers))
	changesLimits := a.IsHire && (c.HasQuotas || c.HireMemberDaysAhead > c.HireDaysAhead)
	if !a.needsMembership && !changesPrice && !changesLimits {
		return nil
	}
	if a.memberships, err = membership.InForce(ctx, q, a.ClubID, a.item.Start, a.playerIDs()...); err != nil {
		return err
	}
	a.uses, err = membership.UsesFor(ctx, q, a.memberships[a.Party.AttendeeID], a.item, a.now)
	return err
}

func (a *attempt) hasMembership() bool { return len(a.memberships[a.Party.AttendeeID]) > 0 }

func (a *attempt) readOffer(ctx context.Context, q *sqlc.Queries) (err error) {
	if a.product.OncePerPerson {
		a.hasHadOffer, err = q.OrderHasHadProduct(ctx, sqlc.OrderHasHadProductParams{UserID: a.Party.AttendeeID, ProductID: a.product.ID, Now: a.now})
	}
	return fault.During("look for an earlier order of the offer", err)
}

// price hands pricing.Quote its facts.
func (a *attempt) price() {
	a.item.Guests = a.payingGuests()
	buyer := pricing.Buyer{
		Credits:          credit.Balance(a.batches, a.Source.CreditPackID, a.now),
		MakeUps:          credit.Use{MakeUpOn: a.StartsAt}.Balance(a.batches, a.now),
		Memberships:      a.memberships[a.Party.AttendeeID],
		Uses:             a.uses,
		IsAlreadyCharged: a.forfeited != nil,
		GuestsCharged:    a.guestsCharged(),
	}
	c := a.Actor.Club
	till := pricing.Till{
		IsOnline:      a.Desk == nil && order.IsOnline(c.PaymentProvider),
		ChecksOutFree: c.PaymentProvider == order.Polar && c.FreeCheckout,
	}
	if a.move != nil { // A checkout could be left unpaid after the old place has gone, so a difference is due at the desk.
		till.IsOnline = false
		a.move.keepWayOfPaying(&buyer, a.item)
	}
	a.quote = pricing.Quote(a.item, buyer, till)
}

// priceAfter prices a rehearsal as if earlier ones had been booked, since a family may share credits and a membership.
func (a *attempt) priceAfter(earlier []*attempt) {
	for _, other := range earlier {
		if other.quote.IsIncluded() {
			a.uses = append(a.uses, pricing.Use{MembershipID: other.quote.Cover.MembershipID, ProductID: other.product.ID, At: other.item.Start})
		}
		for _, part := range other.charge(uuid.Nil).Parts(other.batches, other.now) {
			if at := slices.IndexFunc(a.batches, func(b credit.Batch) bool { return b.ID == part.BatchID }); at >= 0 {
				a.batches[at].Consumed += part.Credits
			}
		}
	}
	a.price()
}

// charge is what the quote takes from the attendee's credits.
func (a *attempt) charge(orderID uuid.UUID) credit.Charge {
	charge := credit.Charge{ClubID: a.ClubID, UserID: a.Party.AttendeeID, Credits: a.quote.Credits, Cause: credit.Cause{OrderID: &orderID}}
	charge.PackID = a.Source.CreditPackID
	if a.quote.UsesMakeUp {
		charge.Use = credit.Use{MakeUpOn: a.StartsAt}
	}
	return charge
}

func minutesOf(date calendar.Occurrence) int {
	return int(calendar.SpanOf(date).Duration() / time.Minute)
}

// Quote is what a place on this date would cost the request's party, whether or not they may have it now.
func (s *Service) Quote(ctx context.Context, d calendar.Detail, req Request) (pricing.Result, error) {
	if d.Type == calendar.Block {
		return pricing.Result{}, ErrNotBookable
	}
	a, err := s.rehearse(ctx, d, req)
	if err != nil {
		return pricing.Result{}, err
	}
	return a.quote, nil
}

// Trial asks what somebody would pay for a product at a time.
type Trial struct {
	Product     sqlc.Product
	UserID      uuid.UUID // uuid.Nil for a visitor
	Start       time.Time
	HireMinutes int // 0 for a class
}

// TryPrice lets staff check their rates. It leaves credits out, since those depend on the event.
func (s *Service) TryPrice(ctx context.Context, actor club.Actor, trial Trial) (pricing.Result, error) {
	if trial.UserID != uuid.Nil {
		if err := actor.Require(club.Staff); err != nil {
			return pricing.Result{}, err
		}
	}
	item := pricing.Item{
		Title: trial.Product.Name, Product: new(PriceOf(trial.Product)), Start: trial.Start, HireMinutes: trial.HireMinutes, Calendar: club.Calendar(actor.Club),
	}
	held, err := membership.InForce(ctx, s.db.Queries, actor.Club.ID, trial.Start, trial.UserID)
	if err != nil {
		return pricing.Result{}, err
	}
	buyer := pricing.Buyer{Memberships: held[trial.UserID]}
	buyer.Uses, err = membership.UsesFor(ctx, s.db.Queries, buyer.Memberships, item, s.db.Now())
	return pricing.Quote(item, buyer, pricing.Till{}), err
}
