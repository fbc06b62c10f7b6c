package billing_test

import (
	"slices"
	"strings"
	"testing"

	"dayloom/internal/report"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

type receipt struct {
	ID        string
	Number    int      `json:"receipt_number"`
	Refunds   []string `json:"refund_numbers"`
	TaxAmount int      `json:"tax_amount"`
}

func TestAClosedMonthNeverChanges(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API+"/book-settings", JSON{"legal_name": "Home Ltd", "tax_id": "VAT 123"}).Want(200)
	product := AddProduct(c, "CREDIT_PACK", 1000)
	c.Owner.Open(c.Path+"/products/"+product).Press("Save", Fields("tax_percent", "8,875 %"))
	mia, leo := c.Member("Mia"), c.Member("Leo")
	w.Clock.Set(At("2027-01-31T23:30:00Z"))
	sold := As[receipt](c.Owner.API("POST", c.API+"/orders", JSON{"product_id": product, "for_user_id": mia.ID, "paid_by": "cash"}).Want(201))
	Equal(t, "the tax in the sale", sold.TaxAmount, 82)
	owed := leo.API("POST", c.API+"/orders", JSON{"product_id": product}).Want(201).ID()
	january := c.Books("2027-01-01", "2027-01-31")
	Equal(t, "January's ways", january.Ways, []report.Way{{Way: "cash", In: 1000}})
	Equal(t, "its tax", january.Rates, []report.TaxRate{{Percent: 8.875, Gross: 1000, Tax: 82}})
	c.Owner.Open(c.Path+"/reports").Follow("Books").Shows("Cash", "8.875%", "$0.82", "Leo", "31 Jan 2027")

	w.Clock.Set(At("2027-02-10T10:00:00Z"))
	c.Owner.API("PATCH", c.API+"/products/"+product, JSON{"tax_percent": 21}).Want(200)
	c.Owner.API("PATCH", c.API+"/book-settings", JSON{"legal_name": "Away Ltd"}).Want(200)
	c.Owner.API("PATCH", c.API, JSON{"timezone": "Asia/Seoul"}).Want(200)
	c.Owner.API("POST", "/api/v1/orders/"+owed+"/pay", JSON{"paid_by": "transfer"}).Want(200)
	for _, amount := range []int{333, 333, 334} {
		sold = As[receipt](c.Owner.API("POST", "/api/v1/orders/"+sold.ID+"/refund", JSON{"amount": amount}).Want(200))
	}
	Equal(t, "the refunds' numbers", sold.Refunds, []string{"R-1", "R-2", "R-3"})
	mia.Open("/orders/"+sold.ID).Shows("Home Ltd", "VAT 123", "Receipt number", "Tax at 8.875%", "Refund R-3").Hides("Away Ltd")
	later, february := c.Books("2027-01-01", "2027-01-31"), c.Books("2027-02-01", "2027-02-28")
	Equal(t, "January's ways later", later.Ways, january.Ways)
	Equal(t, "its tax later", later.Rates, january.Rates)
	Equal(t, "February's ways", february.Ways, []report.Way{{Way: "cash", Out: 1000}, {Way: "transfer", In: 1000}})
	Equal(t, "its tax", february.Rates, []report.TaxRate{{Percent: 8.875}})

	file := string(c.Owner.API("GET", c.API+"/exports/books?first=2027-01-01&last=2027-01-31", nil).Want(200).Body)
	if !strings.Contains(file, "1,Payment,Mia,Ticket,Cash,10.00,8.875,0.82,9.18,USD") || strings.Contains(file, "Leo") {
		t.Errorf("January's export is %q", file)
	}
	c.CheckBooks()
	w.CheckInvariants()
}

func TestReceiptsAreNumberedWithoutGaps(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, other := w.Club("home"), w.Club("away")
	product, people := AddProduct(c, "CREDIT_PACK", 1000), AddMembers(c, 6)
	BuyAtTheDesk(other, other.Member("Oli"), JSON{"tier_id": AddTier(other, "monthly", 0)})
	people[0].Book(c.Event(DailyClass(1, Places(1))).Dates()[0])
	orders := make([]string, len(people))
	for i, person := range people {
		orders[i] = person.API("POST", c.API+"/orders", JSON{"product_id": product}).Want(201).ID()
	}
	c.Owner.API("POST", c.API+"/payments", JSON{"order_ids": []string{orders[0], orders[0]}}).WantError(409, "NOT_DUE")
	numbers := AtOnce(len(orders), func(i int) int {
		return As[receipt](c.Owner.API("POST", "/api/v1/orders/"+orders[i]+"/pay", nil).Want(200)).Number
	})
	slices.Sort(numbers)
	Equal(t, "the numbers", numbers, []int{1, 2, 3, 4, 5, 6})
}

func TestARefundThatTheBankReturnsCountsOnItsOwnDay(t *testing.T) {
	t.Parallel()
	k := NewTill(t, fakepay.Stripe)
	c, mia := k.Home, k.Home.Member("Mia")
	place := mia.Book(k.Date)
	k.PayFor(place.CheckoutURL)
	mia.Cancel(place)
	k.WantRefunds(1, 1000)
	k.Clock.Set(At("2027-02-02T10:00:00Z"))
	k.Pay.FailRefund(fakepay.CheckoutID(place.CheckoutURL))
	k.Deliver(k.Pay.TakeWebhooks()...)
	Equal(t, "January", c.Books("2027-01-01", "2027-01-31").Ways, []report.Way{{Way: "stripe", In: 1000, Out: 1000}})
	Equal(t, "February", c.Books("2027-02-01", "2027-02-28").Ways, []report.Way{{Way: "stripe", In: 1000}})
	c.CheckBooks()
}

func TestAFeeHasTheClubsRateForFees(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API+"/book-settings", JSON{"fee_tax_percent": 25}).Want(200)
	c.SetRules(JSON{"late_cancel_fee_in_cents": 1000, "free_cancel_min": 7 * 24 * 60})
	mia := c.Member("Mia")
	mia.Cancel(mia.Book(c.Event(DailyClass(1, Places(1))).Dates()[0]))
	PayAtTheDesk(c, mia)
	Equal(t, "the tax", c.Books("2027-01-01", "2027-01-31").Rates, []report.TaxRate{{Percent: 25, Gross: 1000, Tax: 200}})
}
