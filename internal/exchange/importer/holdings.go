package importer

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/credit"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// A row's membership and credits count only where they differ from what a file last said about that member. Importing
// again therefore gives back nothing that has been spent, and undoes nothing that staff have changed.

func (run *memberImport) giveHoldings(ctx context.Context) error {
	tiers, err := run.tx.TierList(ctx, run.actor.Club.ID)
	if err != nil {
		return err
	}
	for i := range run.members {
		m := &run.members[i]
		said := sqlc.ImportedMemberSetHoldingsParams{
			ClubID: run.actor.Club.ID, UserID: m.UserID, Credits: m.known.Credits, TierID: m.known.TierID, MemberTill: m.known.MemberTill,
		}
		before := said
		if tier := run.tierOf(m, tiers); tier != nil && (tier.ID != *cmp.Or(said.TierID, &uuid.Nil) || m.MembershipEnd != said.MemberTill) {
			said.TierID, said.MemberTill = &tier.ID, m.MembershipEnd
			if err := run.giveMembership(ctx, m, *tier); err != nil {
				return err
			}
		}
		if m.HasCredits && m.Credits != said.Credits {
			said.Credits = m.Credits
			if err := run.setBalance(ctx, m); err != nil {
				return err
			}
		}
		if said != before {
			if err := run.tx.Piped.ImportedMemberSetHoldings(ctx, said); err != nil {
				return err
			}
		}
	}
	if _, err := credit.Add(ctx, run.tx, run.cause(), run.newCredits...); err != nil {
		return err
	}
	return membership.CarryOver(ctx, run.tx, run.newMemberships)
}

func (run *memberImport) cause() credit.Cause {
	return credit.Cause{ActorID: &run.actor.User.ID, Reason: i18n.For(run.actor.User.Language).T("history.imported")}
}

func (m *ImportedMember) markChanged() {
	if m.Action == Unchanged {
		m.Action = Updated
	}
}

// tierOf is nil if the row gives no membership. A missing tier is noted once, as it tends to be on many rows.
func (run *memberImport) tierOf(m *ImportedMember, tiers []membership.Tier) *membership.Tier {
	if m.Tier == "" && m.MembershipEnd.IsZero() {
		return nil
	}
	if i := slices.IndexFunc(tiers, func(t membership.Tier) bool { return strings.EqualFold(t.Name, m.Tier) }); i >= 0 {
		return &tiers[i]
	}
	if name := strings.ToLower(m.Tier); !run.missingTiers[name] {
		run.missingTiers[name] = true
		if name == "" {
			run.note(m.Member, i18n.T("import.end_without_tier"))
		} else {
			run.note(m.Member, i18n.T("import.unknown_tier", "name", textfile.Excerpt(m.Tier)))
		}
	}
	return nil
}

// giveMembership carries a membership over. It issues no first batch of credits: the row's balance stands for that.
func (run *memberImport) giveMembership(ctx context.Context, m *ImportedMember, tier membership.Tier) error {
	period := membership.PeriodFrom(run.tx.Now, tier.BillingCycle, run.actor.Zone())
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
	case current == nil:
	case current.Tier.ID == tier.ID && (m.MembershipEnd.IsZero() || m.MembershipEnd == membership.LastDay(current.Membership.CurrentPeriodEnd, run.actor.Zone())):
		return nil
	case current.Membership.Method != order.Free || !period.End.After(current.Membership.CurrentPeriodStart):
		run.note(m.Member, i18n.T("import.membership_bought", "name", current.Tier.Name))
		return nil
	case current.Tier.ID == tier.ID:
		m.markChanged()
		return membership.SetEnd(ctx, run.tx, current, period.End)
	default:
		if err := membership.End(ctx, run.tx, current, false); err != nil {
			return err
		}
	}
	m.markChanged()
	run.newMemberships = append(run.newMemberships, membership.Running{UserID: m.UserID, Tier: tier, Until: period.End})
	return nil
}

// currentMembership locks the one in this tier, or else any that is running. It is nil if there is none.
func (run *memberImport) currentMembership(ctx context.Context, m *ImportedMember, tier membership.Tier) (*membership.Held, error) {
	if m.known.ID == uuid.Nil {
		return nil, nil
	}
	all, err := membership.ListOf(ctx, run.tx.Queries, run.actor.Club.ID, m.UserID)
	all = slices.DeleteFunc(all, func(h membership.Held) bool { return !h.IsCurrent(run.tx.Now) })
	if err != nil || len(all) == 0 {
		return nil, err
	}
	i := slices.IndexFunc(all, func(h membership.Held) bool { return h.Tier.ID == tier.ID })
	return membership.Lock(ctx, run.tx, run.actor.Club.ID, all[max(i, 0)].Membership.ID)
}

// setBalance brings the member's credits to the row's number, but takes away no more than earlier files gave.
func (run *memberImport) setBalance(ctx context.Context, m *ImportedMember) error {
	clubID, now, balance := run.actor.Club.ID, run.tx.Now, 0
	if m.known.ID != uuid.Nil {
		batches, err := run.tx.CreditBatchLock(ctx, m.UserID, clubID)
		if err != nil {
			return err
		}
		balance = credit.Balance(batches, nil, now)
	}
	change := max(m.Credits-balance, min(m.Credits-m.known.Credits, 0))
	if balance != 0 && balance != m.Credits {
		run.note(m.Member, i18n.T("import.balance_changes", "name", m.Name, "from", strconv.Itoa(balance), "to", strconv.Itoa(balance+change)))
	}
	if change == 0 {
		return nil
	}
	m.markChanged()
	if change < 0 {
		return credit.Deduct(ctx, run.tx, credit.Charge{ClubID: clubID, UserID: m.UserID, Credits: -change, Cause: run.cause()})
	}
	zone := run.actor.Zone()
	lastDay := span.DateOf(now.In(zone)).AddMonths(cmp.Or(run.options.CreditMonths, UsualCreditMonths))
	run.newCredits = append(run.newCredits, credit.Issue{ClubID: clubID, UserID: m.UserID, Source: credit.FromGrant, Amount: change, ExpiresAt: lastDay.In(zone).End})
	return nil
}
