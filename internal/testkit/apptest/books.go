package apptest

import (
	"net/http"

	"dayloom/internal/report"
)

// Books are the treasurer's figures for these days, in the club's currency.
func (c *Club) Books(first, last string) report.Account { return c.accounts(first, last)[0] }

func (c *Club) accounts(first, last string) []report.Account {
	c.w.T.Helper()
	return As[report.Books](c.Owner.API("GET", c.API+"/books?first="+first+"&last="+last, nil).Want(http.StatusOK)).Accounts
}

// CheckBooks holds the treasurer's figures equal to a recount of the orders, in each currency.
func (c *Club) CheckBooks() {
	c.w.T.Helper()
	var moneyIn int64
	for _, account := range c.accounts("2025-01-01", "2034-12-31") {
		c.checkAccount(account)
		moneyIn += account.In
	}
	paid := c.w.Count("SELECT count(*) FROM orders WHERE club_id = $1 AND amount > 0 AND paid_at IS NOT NULL", c.ID)
	Equal(c.w.T, "whether money has come in", moneyIn > 0, paid > 0)
}

func (c *Club) checkAccount(books report.Account) {
	w := c.w
	w.T.Helper()
	const (
		orders  = "SELECT coalesce(sum(o.amount), 0) FROM orders o WHERE "
		refunds = "SELECT coalesce(sum(r.amount), 0) FROM refunds r JOIN orders o ON o.id = r.order_id WHERE "
	)
	sum := func(query string) int64 {
		return int64(w.Count(query+" AND o.club_id = $1 AND o.currency = $2", c.ID, books.Currency))
	}
	kept := sum(orders+"o.paid_at IS NOT NULL") - sum(refunds+"r.status = 'DONE'")
	var byWay, byRate int64
	for _, way := range books.Ways {
		byWay += way.In - way.Out
	}
	for _, rate := range books.Rates {
		byRate += rate.Gross
	}
	Equal(w.T, "kept in all, by way and by rate", []int64{books.In - books.Out, byWay, byRate}, []int64{kept, kept, kept})
	Equal(w.T, "owed", books.Owed, sum(orders+"o.status = 'DUE'"))
	Equal(w.T, "to return", books.ToReturn, sum(refunds+"r.status = 'PENDING'"))
}

// RunUpkeep does the daily work at this time, and then the jobs that it has left.
func (w *World) RunUpkeep(at string) {
	w.T.Helper()
	w.Clock.Set(At(at))
	_, err := w.Upkeep.Run(w.T.Context())
	w.Must(err)
	w.RunJobs()
}
