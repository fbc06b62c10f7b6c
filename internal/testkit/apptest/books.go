package apptest

import (
	"net/http"

	"dayloom/internal/report"
)

// Books are the treasurer's figures for these days, in the club's currency.
func (c *Club) Books(first, last string) report.Account {
	c.w.T.Helper()
	return As[report.Books](c.Owner.API("GET", c.API+"/books?first="+first+"&last="+last, nil).Want(http.StatusOK)).Accounts[0]
}

// CheckBooks holds the treasurer's figures equal to a recount of the orders.
func (c *Club) CheckBooks() {
	w := c.w
	w.T.Helper()
	books := c.Books("2025-01-01", "2034-12-31")
	sum := func(what string) int64 {
		return int64(w.Count("SELECT coalesce(sum(amount), 0) FROM ("+what+") x WHERE club_id = $1", c.ID))
	}
	Equal(w.T, "kept, owed and to return, in the books and in the orders", []int64{books.In - books.Out, books.Owed, books.ToReturn}, []int64{
		sum("SELECT * FROM orders WHERE paid_at IS NOT NULL") - sum("SELECT * FROM refunds WHERE status = 'DONE'"),
		sum("SELECT * FROM orders WHERE status = 'DUE'"),
		sum("SELECT * FROM refunds WHERE status = 'PENDING'"),
	})
	var byWay, byRate int64
	for _, way := range books.Ways {
		byWay += way.In - way.Out
	}
	for _, rate := range books.Rates {
		byRate += rate.Gross
	}
	Equal(w.T, "kept, by way and by rate", []int64{byWay, byRate}, []int64{books.In - books.Out, books.In - books.Out})
}

// RunUpkeep does the daily work at this time, and then the jobs that it has left.
func (w *World) RunUpkeep(at string) {
	w.T.Helper()
	w.Clock.Set(At(at))
	_, err := w.Upkeep.Run(w.T.Context())
	w.Must(err)
	w.RunJobs()
}
