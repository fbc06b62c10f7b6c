package account

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Balance is what is open between a person and one club, in one currency, if they were to delete their account now.
type Balance = sqlc.ClosingListBalancesRow

func (s *Service) Balances(ctx context.Context, user User) ([]Balance, error) {
	balances, err := s.db.ClosingListBalances(ctx, s.db.Now(), user.ID)
	return balances, fault.During("list the open balances", err)
}

// checkNothingOwed keeps people from deleting their debts with their account. The club can write a debt off.
func checkNothingOwed(ctx context.Context, tx *db.Tx, user User) error {
	balances, err := tx.ClosingListBalances(ctx, tx.Now, user.ID)
	for _, balance := range balances {
		if balance.Owed > 0 {
			return fault.New(fault.Conflict, "MONEY_OWED", func(l *i18n.Locale) string {
				return l.T("mydata.owes", "club", balance.Club, "amount", l.Money(balance.Owed, balance.Currency))
			})
		}
	}
	return fault.During("list the open balances", err)
}
