package demo

import (
	"errors"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/order"
)

// product is made by the named member of the cast.
func (st *stage) product(by string, in billing.ProductInput) *uuid.UUID {
	id := new(uuid.UUID)
	st.do(func() error {
		in.IsActive = true
		saved, err := st.Billing.SaveProduct(st.ctx, st.cast[by], uuid.Nil, in)
		*id = saved.ID
		return err
	})
	return id
}

func (st *stage) price(name string, amount int64) *uuid.UUID {
	return st.product("owner", billing.ProductInput{Category: billing.CalendarEvent, Name: name, PriceInCents: amount})
}

func (st *stage) tier(in membership.TierInput) (id uuid.UUID) {
	st.do(func() error {
		in.IsActive = true
		saved, err := st.Billing.SaveTier(st.ctx, st.owner, uuid.Nil, in)
		id = saved.ID
		return err
	})
	return id
}

// buy has each person buy something and pay for it at the desk.
func (st *stage) buy(purchase billing.Purchase, people ...club.Actor) {
	for _, person := range people {
		st.do(func() error {
			purchase.ForUserID, purchase.PaidBy = person.User.ID, billing.PaidBys[st.turn%len(order.Tenders)]
			_, err := st.Billing.Buy(st.ctx, st.owner, purchase)
			return err
		})
	}
}

// takePayments marks two in three of the orders that are due as paid.
func (st *stage) takePayments() {
	st.do(func() error {
		due, err := st.Billing.Orders(st.ctx, st.owner, billing.OrderFilter{Status: string(order.Due)}, db.Page{Size: 1000})
		for i, row := range due.Items {
			if i%3 != 0 {
				payment := billing.DeskPayment{OrderIDs: []uuid.UUID{row.Order.ID}, PaidBy: billing.PaidBys[i%len(order.Tenders)]}
				err = errors.Join(err, st.Billing.TakePayment(st.ctx, st.owner, payment))
			}
		}
		return err
	})
}

func (st *stage) books(settings billing.BookSettings) {
	st.do(func() error {
		_, err := st.Billing.SaveBookSettings(st.ctx, st.owner, settings)
		return err
	})
}

// owesDues gives the person a membership that is about to end, and the bill for its next period.
func (st *stage) owesDues(tierID uuid.UUID, person club.Actor) {
	st.do(func() error {
		grant := membership.Grant{UserID: person.User.ID, TierID: tierID, CurrentPeriodEnd: st.today.AddDays(3).String()}
		held, err := membership.New(st.DB).Grant(st.ctx, st.owner, grant)
		if err == nil {
			_, err = st.Billing.SetRenewal(st.ctx, st.owner, held.Membership.ID, true, "")
		}
		return err
	})
}
