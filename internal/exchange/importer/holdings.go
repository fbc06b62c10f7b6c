package importer

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// lastDayOfAll stands for the end of a membership that has none.
var lastDayOfAll = span.NewDate(fault.LastYear-1, time.December, 31)

// readHoldings keeps of a row's membership and credits what the club can give.
func (run *memberImport) readHoldings(m *ImportedMember) {
	if m.Credits > credit.MaxAmount {
		m.Credits, m.HasCredits = 0, false
		run.note(m.Member, i18n.N("import.too_many_credits", credit.MaxAmount))
	}
	if m.Tier == "" {
		if !m.MembershipEnd.IsZero() {
			run.noteOnce(m.Member, i18n.T("import.end_without_tier"))
		}
		return
	}
	if m.NeverEnds {
		m.MembershipEnd = lastDayOfAll
	}
	m.tier = run.findTier(func(t membership.Tier) bool { return strings.EqualFold(t.Name, m.Tier) })
	switch {
	case m.tier == nil:
		run.noteOnce(m.Member, i18n.T("import.unknown_tier", "name", textfile.Excerpt(m.Tier)))
	case m.HasLapsed:
		m.tier = nil
		run.note(m.Member, i18n.T("import.membership_over"))
	}
}

func (run *memberImport) findTier(matches func(membership.Tier) bool) *membership.Tier {
	if i := slices.IndexFunc(run.tiers, matches); i >= 0 {
		return &run.tiers[i]
	}
	return nil
}

func (m *ImportedMember) hasNewMembership() bool {
	return m.tier != nil && (m.said.TierID == nil || *m.said.TierID != m.tier.ID || m.MembershipEnd != m.said.MemberTill)
}

func (m *ImportedMember) hasNewBalance() bool { return m.HasCredits && m.Credits != m.said.Credits }

// mustWait reports whether more holdings are held back until the address is verified; see GiveWaiting.
func (m *ImportedMember) mustWait() bool { return m.isUnverified() && !m.said.IsVouched }

func (m *ImportedMember) markChanged() {
	if m.Action == Unchanged {
		m.Action = Updated
	}
}

func (run *memberImport) giveHoldings(ctx context.Context) error {
	for i := range run.members {
		run.reach(givingHoldings, i)
		m := &run.members[i]
		if m.hasNewMembership() {
			m.said.TierID, m.said.MemberTill, m.said.MembershipWaits = &m.tier.ID, m.MembershipEnd, false
			if err := run.giveMembership(ctx, m, *m.tier); err != nil {
				return fault.During("carry a membership over", err)
			}
		}
		if m.hasNewBalance() {
			if err := run.setBalance(ctx, m); err != nil {
				return fault.During("set a balance", err)
			}
			m.said.Credits = m.Credits
		}
		if m.mustWait() && (m.said.MembershipWaits || m.said.WaitingCredits > 0) {
			run.note(m.Member, i18n.T("import.holdings_wait", "name", m.Name))
		}
		if reflect.DeepEqual(m.said, m.stored) {
			continue
		}
		if err := run.tx.Piped.ImportedMemberUpsert(ctx, sqlc.ImportedMemberUpsertParams(m.said)); err != nil {
			return fault.During("record what the file said", err)
		}
	}
	run.reach(storingHoldings, 0)
	return run.storeHoldings(ctx)
}

func (run *memberImport) storeHoldings(ctx context.Context) error {
	if _, err := credit.Add(ctx, run.tx, run.cause, run.newCredits...); err != nil {
		return fault.During("add the credits", err)
	}
	return fault.During("add the memberships", membership.CarryOver(ctx, run.tx, run.newMemberships, run.actor.Zone()))
}

// giveMembership carries a membership over. It issues no first batch of credits: the row's balance stands for that.
func (run *memberImport) giveMembership(ctx context.Context, m *ImportedMember, tier membership.Tier) error {
	period := membership.FirstOffer(tier, run.tx.Now, run.actor.Zone()).Period
	if !m.MembershipEnd.IsZero() {
		period.End = m.MembershipEnd.In(run.actor.Zone()).End
	}
	current, err := run.currentMembership(ctx, m, tier)
	switch {
	case err != nil:
		return err
	case period.IsEmpty():
		run.note(m.Member, i18n.T("import.membership_over"))
		return nil
	case current == nil && m.mustWait():
		m.holdMembershipBack()
		return nil
	case current == nil:
	case current.Tier.ID == tier.ID && (m.MembershipEnd.IsZero() || m.MembershipEnd == membership.LastDay(current.Membership.CurrentPeriodEnd, run.actor.Zone())):
		return nil
	case current.Membership.Method != order.Free || *current.Membership.UserID != m.UserID ||
		!period.End.After(current.Membership.CurrentPeriodStart):
		run.note(m.Member, i18n.T("import.membership_bought", "name", current.Tier.Name))
		return nil
	case m.mustWait():
		m.holdMembershipBack()
		return nil
	case current.Tier.ID == tier.ID:
		m.markChanged()
		return membership.SetEnd(ctx, run.tx, current, period.End)
	default:
		if err := membership.End(ctx, run.tx, current, false, ""); err != nil {
			return err
		}
	}
	if m.MembershipEnd.IsZero() {
		run.noteOnce(m.Member, i18n.T("import.tier_without_end", "name", tier.Name))
	}
	m.markChanged()
	run.newMemberships = append(run.newMemberships, membership.Running{UserID: m.UserID, Tier: tier, Until: period.End})
	return nil
}

func (m *ImportedMember) holdMembershipBack() {
	m.said.MembershipWaits = true
	m.markChanged()
}

// holders are the users who may already hold something for the row's address.
func (m *ImportedMember) holders() []uuid.UUID {
	return slices.DeleteFunc([]uuid.UUID{m.known.ID, m.other.ID}, func(id uuid.UUID) bool { return id == uuid.Nil })
}

// currentMembership locks the one in this tier, or else any that is running. It is nil if there is none.
func (run *memberImport) currentMembership(ctx context.Context, m *ImportedMember, tier membership.Tier) (*membership.Held, error) {
	var all []membership.Held
	for _, userID := range m.holders() {
		held, err := membership.ListOf(ctx, run.tx.Queries, run.actor.Club.ID, userID)
		if err != nil {
			return nil, err
		}
		all = append(all, slices.DeleteFunc(held, func(h membership.Held) bool { return !h.IsCurrent(run.tx.Now) })...)
	}
	if len(all) == 0 {
		return nil, nil
	}
	i := slices.IndexFunc(all, func(h membership.Held) bool { return h.Tier.ID == tier.ID })
	return membership.Lock(ctx, run.tx, run.actor.Club.ID, all[max(i, 0)].Membership.ID)
}

// setBalance brings the address's credits to the row's number, but takes away no more than earlier files gave.
func (run *memberImport) setBalance(ctx context.Context, m *ImportedMember) error {
	clubID := run.actor.Club.ID
	balances, total := map[uuid.UUID]int{}, m.said.WaitingCredits
	for _, userID := range m.holders() {
		batches, err := run.tx.CreditBatchLock(ctx, userID, clubID)
		if err != nil {
			return err
		}
		balances[userID] = credit.Balance(batches, nil, run.tx.Now)
		total += balances[userID]
	}
	mostToTake := min(max(m.said.Credits-m.Credits, 0), balances[m.UserID]+m.said.WaitingCredits)
	change := max(m.Credits-total, -mostToTake)
	if total != 0 && total != m.Credits {
		run.note(m.Member, i18n.T("import.balance_changes", "name", m.Name, "from", strconv.Itoa(total), "to", strconv.Itoa(total+change)))
	}
	if change == 0 {
		return nil
	}
	m.markChanged()
	switch {
	case change > 0 && m.mustWait():
		m.said.WaitingCredits += change
		m.said.WaitingCreditMonths = run.options.CreditMonths
	case change > 0:
		run.addCredits(m, change)
	case -change <= m.said.WaitingCredits:
		m.said.WaitingCredits += change
	default:
		charge := credit.Charge{ClubID: clubID, UserID: m.UserID, Credits: -change - m.said.WaitingCredits, Cause: run.cause}
		m.said.WaitingCredits = 0
		return credit.Deduct(ctx, run.tx, charge)
	}
	return nil
}

func (run *memberImport) addCredits(m *ImportedMember, amount int) {
	if amount == 0 {
		return
	}
	zone := run.actor.Zone()
	lastDay := span.DateOf(run.tx.Now.In(zone)).AddMonths(cmp.Or(run.options.CreditMonths, UsualCreditMonths))
	run.newCredits = append(run.newCredits, credit.Issue{
		ClubID: run.actor.Club.ID, UserID: m.UserID, Source: credit.FromGrant, Amount: amount, ExpiresAt: lastDay.In(zone).End,
	})
}
