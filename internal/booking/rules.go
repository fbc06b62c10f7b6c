package booking

import (
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// RuleName is how the history names a rule that staff have overridden.
type RuleName string

// rule is one answer to "may they?". Its check reads only the attempt, and returns the refusal or nil.
type rule struct {
	check func(*attempt) error
	// isAboutDate marks a rule that says the same to everybody.
	isAboutDate bool
	// override is empty unless staff may book against the rule.
	override RuleName
}

// rules are all that a booking must pass, in the order in which they refuse. Pages, the desk, waitlist offers and late
// payments ask this same list.
var rules = []rule{
	{check: isBookable, isAboutDate: true},
	{check: isNotCancelled, isAboutDate: true},
	{check: isNotOver, isAboutDate: true},
	{check: hasNotBegun, isAboutDate: true, override: "begun"},
	{check: hasCoach, isAboutDate: true},
	{check: slotIsFree, isAboutDate: true},
	{check: hasOpened, isAboutDate: true, override: "not_open"},
	{check: hasNotClosed, isAboutDate: true, override: "closed"},
	{check: hasMembership, override: "membership"},
	{check: mayJoinClub},
	{check: hasConfirmedAddress},
	{check: isWithinHireLimit, override: "hire_limit"},
	{check: isWithinReach, override: "days_ahead"},
	{check: isNotBookedYet},
	{check: isWithinQuotas, override: "quota"},
	{check: isFirstTime, override: "once"},
	{check: fitsAge, override: "age"},
	{check: hasRoom},
	{check: hasGivenDetails, override: "details"},
	{check: hasAccepted, override: "documents"},
	{check: hasCredits},
	{check: isOnSale},
}

// judge returns the first refusal. At the desk it passes over the rules that staff may override, and names them.
func (a *attempt) judge() (overridden []RuleName, refusal error) {
	for _, rule := range rules {
		refusal := rule.check(a)
		switch {
		case refusal == nil:
		case a.Desk != nil && rule.override != "":
			overridden = append(overridden, rule.override)
		default:
			return nil, refusal
		}
	}
	return overridden, nil
}

func (a *attempt) isAllowed() bool {
	_, refusal := a.judge()
	return refusal == nil
}

func refuseIf(isBroken bool, refusal error) error {
	if isBroken {
		return refusal
	}
	return nil
}

func isBookable(a *attempt) error { return refuseIf(a.Type == calendar.Block, ErrNotBookable) }

func isNotCancelled(a *attempt) error { return refuseIf(a.CancelledAt != nil, ErrCancelled) }

// isNotOver lets the desk record somebody who came, even after the date has ended.
func isNotOver(a *attempt) error {
	isWalkIn := a.Desk != nil && a.Desk.WalkIn
	return refuseIf(len(a.Dates) == 0 || !a.EndsAt.After(a.now) && !isWalkIn, ErrPast)
}

func hasNotBegun(a *attempt) error { return refuseIf(!a.StartsAt.After(a.now), ErrPast) }

func hasCoach(a *attempt) error { return refuseIf(a.HasNoCoach, ErrNoCoach) }

func slotIsFree(a *attempt) error { return refuseIf(a.Unavailable, calendar.ErrSlotLost) }

func hasOpened(a *attempt) error {
	if a.wasGranted || !a.now.Before(a.OpensAt) {
		return nil
	}
	return fault.New(fault.Conflict, "REGISTRATION_NOT_OPEN", func(l *i18n.Locale) string {
		return l.T("booking.not_open", "when", l.DateTime(a.OpensAt, a.Actor.Zone()))
	})
}

func hasNotClosed(a *attempt) error {
	return refuseIf(!a.wasGranted && !a.ClosesAt.IsZero() && !a.now.Before(a.ClosesAt), ErrClosed)
}

func hasMembership(a *attempt) error {
	return refuseIf(a.needsMembership && !a.hasMembership(), ErrMembersOnly)
}

func mayJoinClub(a *attempt) error {
	if a.Desk != nil {
		return refuseIf(!a.mayJoin, fault.BadField("user_id", i18n.T("roster.not_a_member")))
	}
	return refuseIf(!a.mayJoin, club.ErrInvitationOnly)
}

func isWithinHireLimit(a *attempt) error {
	limit := a.Actor.Club.HireMaxHeld
	if a.Hire == nil || a.hiresHeld < limit {
		return nil
	}
	return fault.New(fault.Conflict, "HIRE_LIMIT", i18n.N("hire.limit", limit))
}

// isNotBookedYet lets somebody from the line have a place that is free, and lets the desk seat whoever a place is
// being kept for.
func isNotBookedYet(a *attempt) error {
	switch {
	case a.isInCourse:
		return ErrAlreadyRegistered
	case a.own == nil || a.own.ID == a.OfferID:
		return nil
	case a.own.Status == Waitlisted:
		return refuseIf(a.IsFull(), ErrAlreadyRegistered)
	}
	return refuseIf(a.own.Status == Confirmed || a.Desk == nil, ErrAlreadyRegistered)
}

func hasRoom(a *attempt) error { return refuseIf(!a.hasPlace() && !a.Waitlist, ErrFull) }

// Nothing is paid for joining the line, so the last two rules wait until there is a place.

func hasCredits(a *attempt) error {
	return refuseIf(a.quote.LacksCredits && !a.joinsLine(), credit.ErrNoCredits)
}

// ErrOncePerPerson refuses an introductory offer to somebody who has had it.
var ErrOncePerPerson = fault.New(fault.Conflict, "ALREADY_BOUGHT", i18n.T("product.had_once"))

// isFirstTime holds only where the offer's price is what they would pay.
func isFirstTime(a *attempt) error {
	return refuseIf(a.hasHadOffer && a.quote.ProductID != nil && !a.quote.IsIncluded(), ErrOncePerPerson)
}

func isOnSale(a *attempt) error { return refuseIf(a.quote.IsOffSale && !a.joinsLine(), ErrNotOnSale) }
