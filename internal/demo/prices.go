package demo

import (
	"strings"

	"github.com/google/uuid"

	"dayloom/internal/billing"
	"dayloom/internal/pricing"
	"dayloom/internal/quota"
	"dayloom/internal/span"
)

// peak is weekday evenings.
var peak = pricing.Hours{DaysOfWeek: strings.Fields(workdays), StartTime: new(span.TimeOfDay(17 * 60))}

// courtPrice is an hour of hire, with rates for members and for the peak.
func (st *stage) courtPrice() *uuid.UUID {
	return st.product("owner", billing.ProductInput{
		Category: billing.CalendarEvent, Name: "Court, an hour", PriceInCents: 1000, GuestFeeInCents: 300,
		Rates: pricing.Rates{{PriceInCents: 800, Members: true, Hours: peak}, {PriceInCents: 400, Members: true}, {PriceInCents: 1400, Hours: peak}},
	})
}

// sharePeak gives everybody three peak hours a week.
func (st *stage) sharePeak() {
	st.do(func() error {
		_, err := st.Quotas.Save(st.ctx, st.owner, uuid.Nil, quota.Input{Per: pricing.PerWeek, MaxMinutes: new(180), Hours: peak})
		return err
	})
}

// tuition is a course's price, with the refunds that an academy posts.
func (st *stage) tuition(name string, amount int64) *uuid.UUID {
	return st.product("owner", billing.ProductInput{
		Category: billing.CalendarEvent, Name: name, PriceInCents: amount, IsProRata: true,
		RefundScale: pricing.Scale{{Before: "1/3", Refund: "2/3"}, {Before: "1/2", Refund: "1/2"}},
	})
}
