package pricing

import (
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/span"
)

func clock(hour int) *span.TimeOfDay { return new(span.TimeOfDay(hour * 60)) }

func amounts(quote Result) (all []int64) {
	for _, line := range quote.Lines {
		all = append(all, line.Amount)
	}
	return all
}

func TestAHireIsPricedMinuteByMinuteOnTheClubsClock(t *testing.T) {
	madrid := span.Zone("Europe/Madrid")
	evening := Rates{{PriceInCents: 1800, Hours: Hours{StartTime: clock(18)}}}
	for name, test := range map[string]struct {
		base    int64
		rates   Rates
		start   string
		minutes int
		want    []int64
	}{
		"across a rate":   {1200, evening, "2027-01-05T16:30:00Z", 90, []int64{600, 1800}},
		"across midnight": {1200, evening, "2027-01-05T22:30:00Z", 60, []int64{900, 600}},
		"rounded once":    {1001, Rates{{PriceInCents: 1003, Hours: evening[0].Hours}}, "2027-01-05T16:30:00Z", 60, []int64{501, 501}},
		"the hour that is repeated": {
			600, Rates{{PriceInCents: 60, Hours: Hours{StartTime: clock(2), EndTime: clock(3)}}}, "2027-10-31T00:00:00Z", 180, []int64{120, 600},
		},
		"a season's last day": {1200, Rates{{PriceInCents: 600, To: span.NewDate(2027, 1, 5)}}, "2027-01-05T22:30:00Z", 60, []int64{300, 600}},
	} {
		start, _ := time.Parse(time.RFC3339, test.start)
		item := Item{Product: &Product{Amount: test.base, Rates: test.rates}, Start: start, HireMinutes: test.minutes, Calendar: Calendar{Zone: madrid}}
		if got := amounts(Quote(item, Buyer{}, Till{})); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestRatesThatCanNeverMatch(t *testing.T) {
	today, gold := span.NewDate(2027, 1, 4), []uuid.UUID{uuid.New()}
	morning, afternoon := Hours{EndTime: clock(12)}, Hours{StartTime: clock(12)}
	for name, test := range map[string]struct {
		rates Rates
		want  []int
	}{
		"a type after all members":     {Rates{{Members: true}, {TierIDs: gold}}, []int{1}},
		"all members after a type":     {Rates{{TierIDs: gold}, {Members: true}, {}}, nil},
		"under two together":           {Rates{{Hours: morning}, {Hours: afternoon}, {Members: true}}, []int{2}},
		"a season that is over":        {Rates{{To: today.AddDays(-1)}, {From: today.AddDays(300)}}, []int{0}},
		"a weekday outside its season": {Rates{{From: today, To: today.AddDays(1), Hours: Hours{DaysOfWeek: []string{"friday"}}}}, []int{0}},
	} {
		if got := test.rates.Unreachable(today); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestEveryLimitOfATypeHoldsAndTheBetterTermsCount(t *testing.T) {
	product, id := &Product{ID: uuid.New(), Amount: 1000}, uuid.New()
	limit := func(n int, per Per) Include { return Include{ProductIDs: []uuid.UUID{product.ID}, Limit: &n, Per: per} }
	monday := time.Date(2027, 5, 31, 10, 0, 0, 0, time.UTC)
	uses := []Use{{id, product.ID, monday}, {id, product.ID, monday.AddDate(0, 0, 1)}}
	for name, test := range map[string]struct {
		terms []Includes
		day   int
		want  PaysWith
	}{
		"a week across a month's end": {[]Includes{{limit(2, PerWeek)}}, 2, Money},
		"the next week":               {[]Includes{{limit(2, PerWeek)}}, 7, Membership},
		"the month":                   {[]Includes{{limit(2, PerMonth)}}, 2, Membership},
		"a day's limit too":           {[]Includes{{limit(3, PerWeek), limit(1, PerDay)}}, 1, Money},
		"sold with more":              {[]Includes{{limit(2, PerWeek)}, {limit(3, PerWeek)}}, 2, Membership},
	} {
		item := Item{Product: product, Start: monday.AddDate(0, 0, test.day), Calendar: Calendar{time.UTC, time.Monday}}
		if got := Quote(item, Buyer{Memberships: []Held{{ID: id, Terms: test.terms}}, Uses: uses}, Till{}).PaysWith; got != test.want {
			t.Errorf("%s: got %s, want %s", name, got, test.want)
		}
	}
}

func TestAScaleStepEndsExactlyAtItsShare(t *testing.T) {
	scale := Scale{{"1/3", "2/3"}, {"50%", "1/2"}}
	for passed, want := range map[int]int{0: 400, 3: 400, 4: 300, 5: 300, 6: 0} {
		if part, whole := scale.Share(passed, 12); 600*part/whole != want {
			t.Errorf("after %d of 12: got %d/%d, want %d of 600", passed, part, whole, want)
		}
	}
	for _, bad := range []Scale{{{"1/0", "1/2"}}, {{"1/2", "3/2"}}, {{"half", "1/2"}}, {{"1/2", "1/2"}, {"50%", "1/3"}}} {
		var check fault.Check
		if bad.Checked(&check); check.Err() == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
}
