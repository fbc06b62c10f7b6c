package booking_test

import (
	"testing"
	"time"

	"dayloom/internal/club"
	"dayloom/internal/fault"

	. "dayloom/internal/testkit/apptest"
)

func TestAnAccountThatIsDeletedJustAfterLeavingKeepsNoPlace(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, nil)
	p.leaveClub()
	p.Exec("UPDATE river_job SET state = 'retryable', scheduled_at = now() + interval '1 day' WHERE kind = 'member_left'")
	p.deleteAccount()
	p.RunJobs()
	Equal(t, "places still taken", p.Count("SELECT taken FROM occurrences"), 0)
}

func TestARequestThatOutlivesItsAccountJoinsNoClub(t *testing.T) {
	t.Parallel()
	p := newPaidPlace(t, nil)
	p.deleteAccount()
	_, err := p.Clubs.Join(t.Context(), club.Actor{Club: p.club.Club, User: p.ana.User})
	Equal(t, "refused as signed out", fault.ErrSignedOut.Is(err), true)
}

func TestAReleaseWaitsForABookingThatIsBeingMade(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, date := c.Member("Ana"), c.Event(DailyClass(1, JSON{"members_only": true})).Dates()[0]
	membership := GrantMembership(c, ana, AddTier(c, "monthly", 0), nil)
	replies := w.InTurn("SELECT FROM occurrences FOR NO KEY UPDATE", func() *Reply { return ana.TryToBook(date) }, func() *Reply {
		reply := c.Owner.API("POST", c.API+"/memberships/"+membership+"/end", nil)
		if err := w.Bookings.ReleaseUnentitled(t.Context(), club.EntitlementEndedJob{ClubID: c.ID, UserID: ana.ID}); err != nil {
			t.Error(err)
		}
		return reply
	})
	Equal(t, "her place", ana.Reload(As[Registration](replies[0].Want(201))).Status, "CANCELLED")
}

func TestRefundingAnExpiredPackReleasesWhatItPaidFor(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	BuyAtTheDesk(c, ana, JSON{"product_id": AddProduct(c, "CREDIT_PACK", 5000, JSON{"credits": 5, "validity_days": 1})})
	pack := LatestOrder(ana)
	place := ana.Book(c.Event(DailyClass(1, JSON{"credit_cost": 1})).Dates()[0])
	w.Clock.Advance(48 * time.Hour)
	_, err := w.Upkeep.Run(t.Context())
	w.Must(err)
	c.Owner.API("POST", "/api/v1/orders/"+pack.ID+"/refund", nil).Want(200)
	w.RunJobs()
	Equal(t, "her place", ana.Reload(place).Status, "CANCELLED")
	Equal(t, "her credits", CreditsOf(c, ana).Balance, 0)
	w.CheckInvariants()
}

func TestAHireIsNotRestoredWithoutItsCourt(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	court := c.Court("North", JSON{"is_hireable": true})
	event := c.EventOf(c.Hire(c.Member("Ana"), court, "2027-01-06T10:00:00Z", 60))
	c.Owner.API("DELETE", c.API+"/resources/"+court+"?cancel_hires=true", nil).Want(204)
	Equal(t, "the cause", c.Owner.API("POST", event.API+"/restore", nil).WantError(400, "INVALID").Paths(), []string{"resource_ids"})
}
