package membership_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestAMembershipMakesPlansPaid(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia := c.Member("Mia")
	Equal(t, "before", mia.MakePlan(Evenings(60)).PlanType, "free")
	GrantMembership(c, mia, AddTier(c, "monthly", 0), nil)
	w.RunJobs()
	Equal(t, "the running plan", mia.ActivePlan().PlanType, "paid")
	Equal(t, "the next plan", mia.MakePlan(Evenings(60)).PlanType, "paid")
}

func TestMembersOnlyIsJudgedOnTheEventsDate(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	mia, dates := c.Member("Mia"), c.Event(WeeklyClass("Class", "2027-01-28T18:00:00Z", 2).With(JSON{"members_only": true})).Dates()
	mia.TryToBook(dates[0]).WantError(403, "MEMBERS_ONLY")
	monthly := JSON{"tier_id": AddTier(c, "monthly", 4)}
	BuyAtTheDesk(c, mia, monthly)
	mia.Book(dates[0])
	mia.Open(c.PageOf(dates[1])).Shows("needs a membership that is valid on its date")

	BuyAtTheDesk(c, mia, monthly)
	mia.Book(dates[1])
	mia.Open(c.Path+"/me").Shows("Runs until 4 Mar 2027", "8 credits")
	c.Owner.Open(c.Path+"/people/"+mia.ID.String()).Press("End now", nil).Shows("Ended on 4 Jan 2027")
}

func TestRefundingAPeriodPaidInAdvanceKeepsTheRunningOne(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Clock.Set(At("2027-01-31T09:00:00Z"))
	c := w.Club("home")
	mia, monthly := c.Member("Mia"), JSON{"tier_id": AddTier(c, "monthly", 4)}
	refund := func(o Order) { c.Owner.API("POST", "/api/v1/orders/"+o.ID+"/refund", nil).Want(200) }
	BuyAtTheDesk(c, mia, monthly)
	first := LatestOrder(mia)
	for range 2 {
		BuyAtTheDesk(c, mia, monthly)
		mia.Open(c.Path+"/me").Shows("Runs until 31 Mar 2027", "8 credits")
		refund(LatestOrder(mia))
		mia.Open(c.Path+"/me").Shows("Runs until 28 Feb 2027", "4 credits")
	}
	refund(first)
	mia.Open(c.Path + "/me").Shows("Ended on 31 Jan 2027")
	w.CheckInvariants()
}
