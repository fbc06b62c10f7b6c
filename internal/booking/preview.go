package booking

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
)

// Preview is what a page needs to know before the click: the terms, the quote, and what the rules would say.
type Preview struct {
	Terms
	Price pricing.Item // for anybody
	Quote pricing.Result

	// DateRefusal is why nobody can book the date now, or nil.
	DateRefusal *fault.Error
	refusals    []error

	Mine     *Registration
	Order    *order.Order // the sale of Mine
	Due      int64        // what is still to be paid for Mine at the desk
	Position int          // in the line, from 1
	Waiting  int          // the length of the line
	Overlaps []Date       // the attendee's other bookings at the same time
}

// Breaks reports whether one of the rules would give this refusal.
func (p *Preview) Breaks(refusal error) bool {
	return slices.ContainsFunc(p.refusals, func(given error) bool { return errors.Is(given, refusal) })
}

// Refusal is what booking would answer now, or nil if it would succeed.
func (p *Preview) Refusal() *fault.Error {
	if len(p.refusals) == 0 {
		return nil
	}
	return fault.As(p.refusals[0])
}

// Preview is for the reader of d, who may be signed out.
func (s *Service) Preview(ctx context.Context, d calendar.Detail) (Preview, error) {
	return s.preview(ctx, d, Request{Party: Self(d.Actor.User), Waitlist: true})
}

// rehearse gathers a booking's facts without booking.
func (s *Service) rehearse(ctx context.Context, d calendar.Detail, req Request) (*attempt, error) {
	now := s.db.Now()
	dates, err := datesOf(ctx, s.db.Queries, d, now)
	if err != nil {
		return nil, err
	}
	terms, err := termsOf(ctx, s.db.Queries, d, dates)
	if err != nil {
		return nil, err
	}
	return newAttempt(ctx, s.db.Queries, terms, req, now)
}

func (s *Service) preview(ctx context.Context, d calendar.Detail, req Request) (Preview, error) {
	a, err := s.rehearse(ctx, d, req)
	if err != nil {
		return Preview{}, err
	}
	if a.own != nil && a.own.Status == Offered {
		a.OfferID = a.own.ID
	}
	p := Preview{Terms: a.Terms, Price: a.item, Quote: a.quote, Mine: a.own}
	for _, rule := range rules {
		refusal := rule.check(a)
		if refusal == nil {
			continue
		}
		p.refusals = append(p.refusals, refusal)
		if rule.isAboutDate && p.DateRefusal == nil {
			p.DateRefusal = fault.As(refusal)
		}
	}
	if a.forfeited != nil {
		p.FreeCancelUntil = order.FreeCancelDeadline(*a.forfeited, p.start)
	}
	if req.Party.AttendeeID == uuid.Nil || d.Type == calendar.Block {
		return p, nil
	}
	if err := s.addOrder(ctx, &p); err != nil {
		return Preview{}, err
	}
	if err := s.addLine(ctx, &p); err != nil {
		return Preview{}, err
	}
	p.Overlaps, err = s.overlaps(ctx, req.Party.AttendeeID, p.Dates)
	return p, err
}

// addOrder also replaces today's cancellation terms with those of the sale.
func (s *Service) addOrder(ctx context.Context, p *Preview) error {
	if p.Mine == nil || p.Mine.Status != Confirmed && p.Mine.Status != Held {
		return nil
	}
	orders, err := s.db.OrderListOfRegistrations(ctx, []uuid.UUID{p.Mine.ID})
	for _, o := range orders {
		if o.Status == order.Due {
			p.Due += o.Amount
		}
		if o.Kind == order.Sale {
			p.Order = &o
			p.FreeCancelUntil = order.FreeCancelDeadline(o, p.start)
		}
	}
	if p.HasNoCoach {
		p.FreeCancelUntil = p.start
	}
	return fault.During("read the booking's orders", err)
}

func (s *Service) addLine(ctx context.Context, p *Preview) error {
	line, err := s.db.RegistrationListWaiting(ctx, inventoryID(&p.Entry))
	p.Waiting = len(line)
	if p.Mine != nil {
		p.Position = 1 + slices.IndexFunc(line, func(r Registration) bool { return r.ID == p.Mine.ID })
	}
	return fault.During("read the waitlist", err)
}

func (s *Service) overlaps(ctx context.Context, userID uuid.UUID, dates []calendar.Occurrence) ([]Date, error) {
	if len(dates) == 0 {
		return nil, nil
	}
	booked, err := s.Dates(ctx, userID, span.Span{Start: dates[0].StartsAt, End: dates[len(dates)-1].EndsAt})
	var overlapping []Date
	for _, other := range booked {
		overlaps := func(date calendar.Occurrence) bool {
			return date.ID != other.Occurrence.ID && calendar.SpanOf(date).Overlaps(other.Span())
		}
		if TakesPlace(other.Registration.Status) && slices.ContainsFunc(dates, overlaps) {
			overlapping = append(overlapping, other)
		}
	}
	return overlapping, fault.During("list the attendee's other bookings", err)
}
