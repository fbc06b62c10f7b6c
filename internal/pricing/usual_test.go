package pricing_test

import (
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/pricing"
	"dayloom/internal/span"
)

func TestTheUsualRates(t *testing.T) {
	evening := pricing.Hours{StartTime: new(span.TimeOfDay(18 * 60))}
	noon := time.Date(2027, 1, 5, 12, 0, 0, 0, time.UTC)
	price := func(amount int64) *int64 { return &amount }
	for name, test := range map[string]struct {
		usual   pricing.Usual
		want    []int64 // a member at noon and at peak, and then a visitor
		refused string
	}{
		"all three":            {usual: pricing.Usual{Member: price(0), MemberPeak: price(6), VisitorPeak: price(18), Peak: evening}, want: []int64{0, 6, 12, 18}},
		"only members":         {usual: pricing.Usual{Member: price(5)}, want: []int64{5, 5, 12, 12}},
		"only a peak":          {usual: pricing.Usual{VisitorPeak: price(18), Peak: evening}, want: []int64{12, 18, 12, 18}},
		"no peak for members":  {usual: pricing.Usual{Member: price(5), VisitorPeak: price(18), Peak: evening}, want: []int64{5, 5, 12, 18}},
		"nothing":              {refused: "member_price"},
		"a peak with no hours": {usual: pricing.Usual{VisitorPeak: price(18)}, refused: "start_time"},
		"hours with no price":  {usual: pricing.Usual{Member: price(5), Peak: evening}, refused: "visitor_peak_price"},
	} {
		var check fault.Check
		rates := test.usual.Rates(&check)
		if test.refused != "" {
			if !check.Failed(test.refused) {
				t.Errorf("%s: %s was not refused", name, test.refused)
			}
			continue
		}
		var got []int64
		for _, tierIDs := range [][]uuid.UUID{{uuid.New()}, nil} {
			tariff := pricing.Tariff{Base: 12, Rates: rates.For(tierIDs)}
			got = append(got, tariff.At(noon), tariff.At(noon.Add(7*time.Hour)))
		}
		if err := check.Err(); err != nil || !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v and %v, want %v", name, got, err, test.want)
		}
	}
}
