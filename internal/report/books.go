package report

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// PayersShown is the most payers that the books list in one currency. The totals and the export cover them all.
const PayersShown = 200

// ways are those in which money moves, in the order in which they are shown.
var ways = []string{"cash", "card", "transfer", "desk", "stripe", "polar"}

// Books are what a treasurer needs: the money of a period, and what is open today.
type Books struct {
	Days
	Accounts []Account `json:"currencies"`
}

// Account is the books in one currency, in its minor units.
type Account struct {
	Currency string    `json:"currency"`
	In       int64     `json:"in"`
	Out      int64     `json:"out"`
	Tax      int64     `json:"tax"`
	Ways     []Way     `json:"ways"`
	Rates    []TaxRate `json:"tax_rates"`
	Owed     int64     `json:"owed"`
	Debtors  []Payer   `json:"debtors"`
	ToReturn int64     `json:"to_return"`
	Refunds  []Payer   `json:"waiting_refunds"`
}

// Way is the money that moved by one tender or provider.
type Way struct {
	Way string `json:"way"`
	In  int64  `json:"in"`
	Out int64  `json:"out"`
}

// TaxRate is what came in at one rate, less what went back, and the tax in that.
type TaxRate struct {
	Percent order.Percent `json:"tax_percent"`
	Gross   int64         `json:"gross"`
	Tax     int64         `json:"tax"`
}

// Payer is somebody with whom money is open.
type Payer struct {
	UserID *uuid.UUID `json:"user_id"`
	Name   string     `json:"name"`
	Orders int        `json:"orders"`
	Amount int64      `json:"amount"`
	Since  time.Time  `json:"since"`
}

// Books has the club's currency first, and then any other that has been used.
func (s *Service) Books(ctx context.Context, actor club.Actor, period Period) (Books, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Books{}, err
	}
	var check fault.Check
	books := Books{Days: period.Check(&check)}
	if err := check.Err(); err != nil {
		return Books{}, err
	}
	windows, err := books.Windows(ctx, s.db.Queries, actor.Club.ID)
	if err != nil {
		return Books{}, err
	}
	sums, err := s.db.BookSums(ctx, windows)
	if err != nil {
		return Books{}, fault.During("add up the books", err)
	}
	open, err := s.db.BookOpenItems(ctx, PayersShown, actor.Club.ID)
	if err != nil {
		return Books{}, fault.During("list what is open", err)
	}
	books.account(actor.Club.Currency)
	for _, sum := range sums {
		books.account(sum.Currency).addSum(sum)
	}
	for _, item := range open {
		books.account(item.Currency).addPayer(item)
	}
	return books, nil
}

// Windows are the days as instants, in each zone that the club had then. An entry counts on the day that it had when it
// was made, so that changing the club's zone moves nothing into another month.
func (d Days) Windows(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID) (sqlc.BookSumsParams, error) {
	anywhere := d.In(time.UTC).Widen(24 * time.Hour)
	zones, err := q.BookZones(ctx, sqlc.BookZonesParams{ClubID: clubID, Since: anywhere.Start, Until: anywhere.End})
	windows := sqlc.BookSumsParams{ClubID: clubID, Zones: zones}
	for _, zone := range zones {
		window := d.In(span.Zone(zone))
		windows.Starts = append(windows.Starts, window.Start)
		windows.Ends = append(windows.Ends, window.End)
	}
	return windows, fault.During("list the zones of the books", err)
}

func (b *Books) account(currency string) *Account {
	empty := Account{Currency: currency, Ways: []Way{}, Rates: []TaxRate{}, Debtors: []Payer{}, Refunds: []Payer{}}
	return findOrAdd(&b.Accounts, empty, func(a Account) bool { return a.Currency == currency })
}

func (a *Account) addSum(sum sqlc.BookSumsRow) {
	a.In += sum.MoneyIn
	a.Out += sum.MoneyOut
	a.Tax += sum.Tax

	way := findOrAdd(&a.Ways, Way{Way: sum.Way}, func(w Way) bool { return w.Way == sum.Way })
	way.In += sum.MoneyIn
	way.Out += sum.MoneyOut
	slices.SortFunc(a.Ways, func(x, y Way) int { return cmp.Compare(slices.Index(ways, x.Way), slices.Index(ways, y.Way)) })

	percent := order.Percent(sum.TaxPercent)
	rate := findOrAdd(&a.Rates, TaxRate{Percent: percent}, func(r TaxRate) bool { return r.Percent == percent })
	rate.Gross += sum.MoneyIn - sum.MoneyOut
	rate.Tax += sum.Tax
}

func (a *Account) addPayer(item sqlc.BookOpenItemsRow) {
	payer := Payer{item.UserID, item.Name, item.Orders, item.Amount, item.Since}
	if item.IsRefund {
		a.ToReturn, a.Refunds = item.Total, append(a.Refunds, payer)
	} else {
		a.Owed, a.Debtors = item.Total, append(a.Debtors, payer)
	}
}

func findOrAdd[T any](list *[]T, empty T, matches func(T) bool) *T {
	at := slices.IndexFunc(*list, matches)
	if at < 0 {
		at, *list = len(*list), append(*list, empty)
	}
	return &(*list)[at]
}
