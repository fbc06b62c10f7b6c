package demo

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/billing"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/paperwork"
	"dayloom/internal/pricing"
)

var studio = script{
	settings: club.Settings{
		ShortName: "stillwater", Name: "Stillwater Yoga (demo)", Timezone: "America/New_York", Currency: "usd", FirstWeekday: time.Sunday, IsOpen: true,
		Uses: club.Uses{Kind: club.Studio},
		Face: club.Face{
			BrandColor: "#8c3f7a", Address: "2 Example Street, Exampleville", Phone: "(212) 555-0100",
			About: "A small, bright studio with classes before and after work.\n\n# New here?\n- Your **first class is free**\n- Mats and blocks are provided",
		},
	},
	language: "en",
	cast: []role{
		{"owner", "Nora Ellis", club.Owner},
		{"teacher", "Jude Romano", club.Coach},
		{"member", "Tess Walker", club.Member},
	},
	extras: []string{"Amara Cole", "Bea Novak", "Caleb Ford", "Dana Weiss", "Eli Park", "Fern Doyle", "Gus Mendez", "Hana Sato"},
	fill:   fillStudio,
}

func fillStudio(st *stage) {
	st.giveLogo(5)
	dropIn := st.price("Drop-in class", 2200)
	st.product("owner", billing.NewFirstClass("First class"))
	intro := st.product("owner", billing.ProductInput{Category: billing.CalendarEvent, Name: "Introduction to yoga", PriceInCents: 500, OncePerPerson: true})
	pack := st.product("owner", billing.ProductInput{Category: billing.CreditPack, Name: "Ten classes", PriceInCents: 18000, Credits: 10, ValidityDays: 120})
	classes := []uuid.UUID{*dropIn}
	eight := st.tier(membership.TierInput{
		Name: "Eight a month", BillingCycle: membership.Monthly, PriceInCents: 12000, Includes: pricing.Includes{{ProductIDs: classes, Limit: new(8), Per: pricing.PerMonth}},
	})
	st.tier(membership.TierInput{Name: "Unlimited", BillingCycle: membership.Monthly, PriceInCents: 15900, Includes: pricing.Includes{{ProductIDs: classes}}})
	st.setRules(func(rules *club.Rules) {
		rules.FreeCancelMin, rules.LateCancelFeeInCents, rules.NoShowFeeInCents = 4*60, 1000, 1000
	})
	st.buy(billing.Purchase{ProductID: *pack}, st.cast["member"], st.extras[0], st.extras[1])
	st.buy(billing.Purchase{TierID: eight}, st.extras[2:6]...)
	st.requireWaiver("Waiver", "I take part at my own risk, and will tell my teacher of any injury.")

	room := st.resources(calendar.ResourceTypeInput{Name: "Studio"}, calendar.ResourceInput{}, "Main studio")
	class := func(title, days, at, teacher string, minutes int) calendar.Event {
		return st.add(weekly{title: title, days: days, at: at, minutes: minutes, on: room, coach: teacher, places: 12, price: dropIn, credits: 1})
	}
	class("Sunrise flow", "MO,WE,FR", "07:00", "teacher", 60)
	hatha := class("Hatha", "MO,TU,TH", "17:30", "owner", 60)
	vinyasa := class("Vinyasa", "MO,WE,TH", "19:00", "teacher", 75)
	class("Yin", "TU,FR", "19:00", "owner", 60)
	class("Restorative", "SA,SU", "17:00", "owner", 60)
	st.add(weekly{title: "Intro class", days: "SA", at: "08:00", minutes: 60, on: room, coach: "teacher", places: 8, price: intro})
	st.held(hatha, 5)
	st.book(hatha, 2, 5, "member")
	st.book(vinyasa, 2, 4)
	st.substitute(vinyasa, "owner")
	st.takePayments()
}

// requireWaiver has been accepted by everybody who is in the club already.
func (st *stage) requireWaiver(title, body string) {
	st.do(func() error {
		waiver, err := st.Paperwork.SaveDocument(st.ctx, st.owner, uuid.Nil, paperwork.DocumentInput{Title: title, Body: body, IsActive: true})
		for _, person := range append(st.extras, st.cast["member"]) {
			if err == nil {
				_, err = st.Paperwork.Accept(st.ctx, person, waiver.Document.ID, paperwork.AcceptanceInput{})
			}
		}
		return err
	})
}
