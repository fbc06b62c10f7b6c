package booking

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/order"
)

// A partner has a registration on somebody else's hire, which takes no place and costs them nothing. So they see the
// hire, are reminded of it, hear of changes and have it as busy time, just as the hirer does.

// MaxCompany is the most partners, and the most guests, on one hire.
const MaxCompany = 11

// Company is who plays with the hirer.
type Company struct {
	PartnerIDs []uuid.UUID `json:"partner_ids"` // people of the club
	Guests     []string    `json:"guests"`      // anybody else, by name
}

// Partner is one of the club's people, as far as a hirer may know them.
type Partner = sqlc.MemberListNamesRow

// Player is the hirer or a partner.
type Player = sqlc.RegistrationListPlayersRow

var (
	partnerNotice     = noticeKind{notify.TopicConfirmed, "notice.partner_subject", "notice.partner_body"}
	partnerLeftNotice = noticeKind{notify.TopicCancelled, "notice.partner_left_subject", "notice.partner_left_body"}
)

// checkedCompany comes before any lock is taken for the partners.
func (c Company) checkedCompany(hirerID uuid.UUID) (Company, error) {
	var check fault.Check
	switch {
	case len(c.PartnerIDs) > MaxCompany:
		check.Fail("partner_ids", i18n.N("invalid.too_many", MaxCompany))
	case slices.Contains(c.PartnerIDs, hirerID) || len(sortedIDs(c.PartnerIDs)) < len(c.PartnerIDs):
		check.Fail("partner_ids", i18n.T("booking.named_twice"))
	case len(c.Guests) > MaxCompany:
		check.Fail("guests", i18n.N("invalid.too_many", MaxCompany))
	}
	checked := Company{PartnerIDs: c.PartnerIDs}
	for _, name := range c.Guests {
		checked.Guests = append(checked.Guests, check.Line("guests", name, account.MaxNameLength))
	}
	return checked, check.Err()
}

// playerIDs are the attendee and their partners.
func (req Request) playerIDs() []uuid.UUID {
	return append([]uuid.UUID{req.Party.AttendeeID}, req.PartnerIDs...)
}

func (a *attempt) readPartners(ctx context.Context, q *sqlc.Queries) (err error) {
	if len(a.PartnerIDs) == 0 {
		return nil
	}
	if !a.Actor.Is(club.Member) && !a.mayJoin {
		return club.ErrInvitationOnly
	}
	if a.partners, err = a.partnersAmong(ctx, q, a.ClubID, a.PartnerIDs); err != nil {
		return err
	}
	return refuseIf(len(a.partners) < len(a.PartnerIDs), fault.BadField("partner_ids", i18n.T("partner.unknown")))
}

// isDependant reports whether the person is in the care of whoever is booking for their own family.
func (req Request) isDependant(id uuid.UUID) bool {
	return req.Desk == nil && account.IsGuardianOf(req.Party.Actor, id)
}

// partnersAmong keeps the club's people, and the actor's dependants, who join the club by being named.
func (req Request) partnersAmong(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID, ids []uuid.UUID) ([]Partner, error) {
	partners, err := q.MemberListNames(ctx, clubID, ids)
	if err != nil {
		return nil, fault.During("find the partners", err)
	}
	newcomers := slices.DeleteFunc(slices.Clone(ids), func(id uuid.UUID) bool {
		return !req.isDependant(id) || slices.ContainsFunc(partners, func(p Partner) bool { return p.ID == id })
	})
	if len(newcomers) == 0 {
		return partners, nil
	}
	dependants, err := q.UserListByID(ctx, newcomers)
	for _, dependant := range dependants {
		partners = append(partners, Partner{ID: dependant.ID, Name: dependant.Name})
	}
	return partners, fault.During("read the dependants' names", err)
}

// admitPartners brings into the club the actor's dependants who are named on a hire.
func (inv *inventory) admitPartners(ctx context.Context, req Request) error {
	for _, id := range req.PartnerIDs {
		if !req.isDependant(id) {
			continue
		}
		if _, err := club.AdmitDependant(ctx, inv.tx, inv.Actor, id); err != nil {
			return fault.During("bring a partner into the club", err)
		}
	}
	return nil
}

func (a *attempt) paysGuestFee(partner Partner) bool { return len(a.memberships[partner.ID]) == 0 }

// payingGuests are the guests, and the partners who have no membership.
func (a *attempt) payingGuests() (names []string) {
	for _, partner := range a.partners {
		if a.paysGuestFee(partner) {
			names = append(names, partner.Name)
		}
	}
	return append(names, a.Guests...)
}

// guestsCharged is how many guest fees there are in the orders that stand from a late cancellation of this hire.
func (a *attempt) guestsCharged() int {
	if a.forfeited == nil || a.product.GuestFeeInCents == 0 {
		return 0
	}
	court := tariffOf(*a.forfeited).Hire(a.Span(), a.Actor.Zone())
	return int(max(0, a.forfeited.Amount-a.forfeited.Refunded+a.forfeitedExtra-court) / a.product.GuestFeeInCents)
}

// addPartners tells them only if the hire is certain. One that waits for its payment tells them in welcomePartners.
func (inv *inventory) addPartners(ctx context.Context, a *attempt, hire Registration) error {
	for _, partner := range a.partners {
		var guestFee int64
		if a.paysGuestFee(partner) && a.item.Product != nil {
			guestFee = a.item.Product.GuestFee
		}
		r, err := inv.addPartner(ctx, partner.ID, guestFee)
		if err != nil {
			return err
		}
		if hire.Status != Confirmed {
			continue
		}
		if err := inv.tellNaming(ctx, r, partnerNotice, "notice.hired_by", hire); err != nil {
			return err
		}
	}
	return nil
}

func (inv *inventory) addPartner(ctx context.Context, userID uuid.UUID, guestFee int64) (Registration, error) {
	r := inv.newRegistration(userID)
	r.IsPartner, r.GuestFee = true, guestFee
	if err := inv.transition(ctx, &r, step{to: Confirmed}); err != nil {
		return r, err
	}
	free := order.Order{ClubID: inv.ClubID, UserID: &userID, RegistrationID: &r.ID, Title: inv.Title, Currency: inv.Actor.Club.Currency, Method: order.Free}
	return r, fault.During("write the partner's order", order.Open(ctx, inv.tx, &free))
}

func (inv *inventory) players(ctx context.Context) ([]Player, error) {
	if !inv.IsHire {
		return nil, nil
	}
	players, err := inv.tx.RegistrationListPlayers(ctx, inv.RootID)
	return players, fault.During("list the players", err)
}

// welcomePartners is for a hire that has just been paid. A late payment brings back those who went with its hold.
func (inv *inventory) welcomePartners(ctx context.Context) error {
	players, err := inv.players(ctx)
	for _, player := range players {
		r := player.Registration
		if !r.IsPartner || r.UserID == nil {
			continue
		}
		if r.Status == Cancelled {
			if err := inv.transition(ctx, &r, step{to: Confirmed}); err != nil {
				return err
			}
		}
		hire := players[0].Registration // The hirer is listed first.
		if err := inv.tellNaming(ctx, r, partnerNotice, "notice.hired_by", hire); err != nil {
			return err
		}
	}
	return err
}

// reinstatePartner follows the hirer back onto a hire that the club has restored, unless that would cost a guest fee.
func (inv *inventory) reinstatePartner(ctx context.Context, earlier Registration) error {
	if !inv.IsFull() || earlier.GuestFee > 0 {
		return nil
	}
	r, err := inv.addPartner(ctx, *earlier.UserID, 0)
	inv.tell(r, backOnNotice)
	return err
}

// followPlayer is for a registration on a hire that has just been cancelled. The partners go with the hirer.
func (inv *inventory) followPlayer(ctx context.Context, gone Registration) error {
	if reason := Reason(gone.CancelReason); reason == DateCancelled || reason == HireEnded { // The others are going too.
		return nil
	}
	players, err := inv.players(ctx)
	if err != nil {
		return err
	}
	for _, player := range players {
		r := player.Registration
		switch {
		case r.Status == Cancelled:
		case gone.IsPartner && !r.IsPartner:
			err = inv.losePartner(ctx, r, gone)
		case !gone.IsPartner && gone.ConfirmedAt != nil:
			err = inv.cancelAndTell(ctx, &r, HireEnded, cancelledNotice)
		case !gone.IsPartner:
			err = inv.cancel(ctx, &r, HireEnded)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// losePartner tells the hirer. While they could still cancel free, the partner's guest fee comes off their order.
func (inv *inventory) losePartner(ctx context.Context, hire, partner Registration) error {
	if err := inv.tellNaming(ctx, hire, partnerLeftNotice, "notice.partner_who_left", partner); err != nil {
		return err
	}
	sale, err := inv.tx.OrderLockSale(ctx, hire.ID)
	if err == nil && partner.GuestFee > 0 && inv.tx.Now.Before(order.FreeCancelDeadline(sale, inv.start)) {
		_, err = reduceOrders(ctx, inv.tx, &sale, partner.GuestFee)
	}
	return fault.During("take the guest fee off", err)
}

// PartnerChoices are whom a hirer can name.
type PartnerChoices struct {
	People    []Partner
	MaySearch bool
}

// PartnerChoices offers anybody their family and those whom they have played with. In a club that anybody can join, only
// members and staff can search among the rest, by name.
func (s *Service) PartnerChoices(ctx context.Context, actor club.Actor, req Request, search string) (choices PartnerChoices, err error) {
	hirerID, clubID := req.Party.AttendeeID, actor.Club.ID
	ids, err := s.db.RegistrationListEarlierPartners(ctx, hirerID, clubID)
	if err != nil {
		return choices, fault.During("list the earlier partners", err)
	}
	held, err := membership.InForce(ctx, s.db.Queries, clubID, s.db.Now(), actor.User.ID)
	if err != nil {
		return choices, err
	}
	choices.MaySearch = len(held) > 0 || actor.Is(club.Coach) || actor.Is(club.Member) && !actor.Club.IsOpen
	if search = strings.TrimSpace(strings.ToValidUTF8(strings.ReplaceAll(search, "\x00", ""), "")); choices.MaySearch && search != "" {
		found, err := s.db.MemberSearchPartners(ctx, clubID, search)
		if err != nil {
			return choices, fault.During("search for partners", err)
		}
		ids = append(ids, found...)
	}
	if req.Desk == nil {
		ids = append(ids, account.Household(actor.User)...)
	}
	ids = slices.DeleteFunc(append(ids, req.PartnerIDs...), func(id uuid.UUID) bool { return id == hirerID })
	choices.People, err = req.partnersAmong(ctx, s.db.Queries, clubID, ids)
	return choices, err
}
