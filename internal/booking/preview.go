package booking

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
)

// Preview is what a page needs to know before the click: the terms, the quote, and what the rules would say.
type Preview struct {
	Terms
	Price   pricing.Item // for anybody
	Quote   pricing.Result
	Fees    Fees
	Scale   pricing.Scale
	Players []Player // on a hire

	// DateRefusal is why nobody can book the date now, or nil.
	DateRefusal *fault.Error
	refusals    []error

	Mine     *Registration
	Order    *order.Order // the sale of Mine
	Due      int64        // what is still to be paid for Mine at the desk
	Position int          // in the line, from 1
	Waiting  int          // the length of the line
	Overlaps []Date       // the attendee's other bookings at the same time

	// LateWarning says what cancelling Mine now would cost or give back. It may be nil.
	LateWarning i18n.Text

	// These are set for a course's member, on a date to come.
	Absence      *Absence
	AbsenceTerms *AbsenceTerms
}

// CostsSomething reports whether the place takes money or credits from this party.
func (p *Preview) CostsSomething() bool {
	if p.Order != nil {
		return p.Order.Amount > 0 || p.Order.Credits > 0
	}
	return p.Quote.CostsSomething()
}

// Breaks reports whether one of the rules would give this refusal.
func (p *Preview) Breaks(refusal error) bool {
	return slices.ContainsFunc(p.refusals, func(given error) bool { return errors.Is(given, refusal) })
}

// Refusal is what stands in the way of booking, or nil. Paperwork does not, because it is asked for on the way.
func (p *Preview) Refusal() *fault.Error {
	for _, refusal := range p.refusals {
		if !NeedsPaperwork(refusal) {
			return fault.As(refusal)
		}
	}
	return nil
}

// Preview is for the reader of d, who may be signed out.
func (s *Service) Preview(ctx context.Context, d calendar.Detail) (Preview, error) {
	return s.PreviewFor(ctx, d, d.Actor.User.ID)
}

// PreviewFor is Preview for the reader or one of their dependants.
func (s *Service) PreviewFor(ctx context.Context, d calendar.Detail, attendeeID uuid.UUID) (Preview, error) {
	return s.preview(ctx, d, Request{Party: ForFamily(d.Actor.User, attendeeID), Waitlist: true})
}

// PreviewMakeUp is PreviewFor for one date of a course. It is nil unless the attendee has a make-up to spend on it, or
// has already spent one.
func (s *Service) PreviewMakeUp(ctx context.Context, d calendar.Detail, attendeeID uuid.UUID) (*Preview, error) {
	if d.RegistrationType != calendar.PerSeries || !d.Actor.Club.HasMakeUps || attendeeID == uuid.Nil {
		return nil, nil
	}
	p, err := s.preview(ctx, d.AsOneDate(), Request{Party: ForFamily(d.Actor.User, attendeeID), MakeUp: true})
	if err != nil || p.Mine == nil && p.Refusal() != nil {
		return nil, err
	}
	return &p, nil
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
	p := Preview{Terms: a.Terms, Price: a.item, Quote: a.quote, Mine: a.own, Fees: a.fees()}
	if a.IsLeague() {
		p.Scale = a.product.RefundScale
	}
	for _, rule := range rules {
		refusal := rule.check(a)
		if refusal == nil || req.Desk != nil && rule.override != "" {
			continue
		}
		p.refusals = append(p.refusals, refusal)
		if rule.isAboutDate && p.DateRefusal == nil {
			p.DateRefusal = fault.As(refusal)
		}
	}
	if a.forfeited != nil {
		p.FreeCancelUntil, p.Fees = order.FreeCancelDeadline(*a.forfeited, p.start), feesOf(*a.forfeited)
	}
	if req.Party.AttendeeID == uuid.Nil || d.Type == calendar.Block {
		return p, nil
	}
	if err := s.addOrder(ctx, &p); err != nil {
		return Preview{}, err
	}
	if d.IsHire && req.Hire == nil {
		if p.Players, err = s.db.RegistrationListPlayers(ctx, d.RootID); err != nil {
			return Preview{}, fault.During("list the players", err)
		}
	}
	if err := s.addLine(ctx, &p); err != nil {
		return Preview{}, err
	}
	if err := s.addAbsence(ctx, &p); err != nil {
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
	if err != nil {
		return fault.During("read the booking's orders", err)
	}
	for _, o := range orders {
		if o.Status == order.Due {
			p.Due += o.Amount
		}
		if o.Kind == order.Sale {
			p.Order, p.Fees, p.Scale = &o, feesOf(o), o.RefundScale
			p.FreeCancelUntil = order.FreeCancelDeadline(o, p.start)
		}
	}
	if p.HasNoCoach {
		p.FreeCancelUntil = p.start
	}
	if now := s.db.Now(); p.Order != nil && !p.HasNoCoach && !now.Before(p.FreeCancelUntil) {
		p.LateWarning, err = lateWarning(ctx, s.db.Queries, *p.Mine, *p.Order, now)
	}
	return err
}

func (s *Service) addAbsence(ctx context.Context, p *Preview) (err error) {
	now := s.db.Now()
	if !p.IsLeague() || p.Mine == nil || p.Mine.Status != Confirmed || p.CancelledAt != nil || !p.StartsAt.After(now) {
		return nil
	}
	if p.Absence, err = findAbsence(ctx, s.db.Queries, p.Mine.ID, p.ID); err != nil || p.Absence != nil {
		return err
	}
	terms, err := absenceTerms(ctx, s.db.Queries, p.Actor.Club, *p.Mine, p.Occurrence, now)
	p.AbsenceTerms = &terms
	return err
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
