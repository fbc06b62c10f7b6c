package demo

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/announcement"
	"dayloom/internal/billing"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/pricing"
	"dayloom/internal/workout"
)

var (
	blue   = calendar.Colors{Text: "#173a6b", Background: "#dbe8fb"}
	amber  = calendar.Colors{Text: "#5f3d00", Background: "#fcebc4"}
	violet = calendar.Colors{Text: "#432a7a", Background: "#e9e1fb"}
	rose   = calendar.Colors{Text: "#74203a", Background: "#fbe0e7"}
)

const (
	workdays = "monday tuesday wednesday thursday friday"
	weekend  = "saturday sunday"
)

var tennis = script{
	settings: club.Settings{
		ShortName: "riverside", Name: "Riverside Tennis Club (demo)", Timezone: "Europe/London", Currency: "gbp", FirstWeekday: time.Monday, IsOpen: true,
		Uses: club.Uses{Kind: club.Sports, Features: club.Features},
		Face: club.Face{
			BrandColor: "#1d4ed8", Address: "1 Example Wharf, Exampleton", Phone: "01632 960000",
			About: "Six courts by the river, open every day. **Visitors are welcome**, and rackets can be borrowed at the desk.",
		},
	},
	language: "en",
	cast: []role{
		{"owner", "Olivia Hart", club.Owner},
		{"staff", "Sam Okafor", club.Staff},
		{"coach", "Carlos Medina", club.Coach},
		{"member", "Maya Patel", club.Member},
	},
	extras: []string{
		"Aiko Tanaka", "Ben Whitfield", "Chloe Marsh", "Daniel Reyes", "Elena Petrova", "Farid Haddad", "Grace Lin", "Hugo Lambert",
		"Imogen Clarke", "Jonas Berg", "Keira Doyle", "Luca Moretti", "Nadia Karim", "Oscar Lindqvist", "Priya Nair", "Tom Ashby",
	},
	fill: fillTennis,
}

func fillTennis(st *stage) {
	st.giveLogo(3)
	dropIn, hourly := st.price("Drop-in class", 800), st.courtPrice()
	lesson := st.product("coach", billing.ProductInput{Category: billing.CoachingSlot, Name: "Private lesson with Carlos", PriceInCents: 3500})
	pack := st.product("owner", billing.ProductInput{Category: billing.CreditPack, Name: "Ten-class card", PriceInCents: 6500, Credits: 10, ValidityDays: 180})
	review := st.product("coach", billing.ProductInput{
		Category: billing.CoachingSession, Name: "Video review", PriceInCents: 2000, Description: "Send a link to a few minutes of your play, and Carlos writes back with three things to work on.",
	})
	monthly := st.tier(membership.TierInput{Name: "Monthly", BillingCycle: membership.Monthly, PriceInCents: 2900, CreditsPerMonth: 4})
	st.tier(membership.TierInput{
		Name: "Family", BillingCycle: membership.Monthly, PriceInCents: 4900, CoversDependants: true,
		Includes: pricing.Includes{{ProductIDs: []uuid.UUID{*dropIn}, Limit: new(3), Per: pricing.PerWeek}},
	})
	yearly := st.tier(membership.TierInput{
		Name: "Full year", BillingCycle: membership.Yearly, PriceInCents: 29000, CreditsPerMonth: 5, Description: "Two months free.",
		Dues: membership.Dues{TaxPercent: 20, YearStartsOn: new("09-01"), BillDaysAhead: new(30), GraceDays: 14},
	})
	st.books(billing.BookSettings{LegalName: "Example Sports Association", TaxID: "VAT 000 0000 00", BankDetails: "Example Bank, 00-00-00, 00000000"})
	st.buy(billing.Purchase{TierID: yearly}, st.cast["member"], st.extras[1])
	st.buy(billing.Purchase{TierID: monthly}, st.extras[2:6]...)
	st.buy(billing.Purchase{ProductID: *pack}, st.extras[6:9]...)
	st.buy(billing.Purchase{ProductID: *review, Note: "My backhand keeps falling short: https://video.example/maya-backhand"}, st.cast["member"])

	open := []calendar.HoursInput{hours(workdays, "09:00", "22:00"), hours(weekend, "09:00", "18:00")}
	court := calendar.ResourceInput{BusinessHours: open, IsHireable: true, HireProductID: hourly, Setting: calendar.Outdoor}
	courts := st.resources(calendar.ResourceTypeInput{Name: "Clay"}, court, "Court 1", "Court 2", "Court 3", "Court 4")
	court.Setting = calendar.Indoor
	courts = append(courts, st.resources(calendar.ResourceTypeInput{Name: "Hard"}, court, "Court 5", "Court 6")...)
	studio := st.resources(calendar.ResourceTypeInput{Name: "Studio", Colors: violet},
		calendar.ResourceInput{BusinessHours: []calendar.HoursInput{hours(workdays, "09:00", "13:00"), hours(workdays, "17:00", "21:00")}}, "Fitness studio")
	st.setRules(func(rules *club.Rules) { rules.FreeCancelMin = 12 * 60 })

	st.sharePeak()

	beginners := st.add(weekly{
		title: "Adult beginners", days: "MO,TH", at: "18:00", minutes: 90, on: courts[:2], coach: "coach", places: 8, price: dropIn, credits: 1,
		description: "Grip, footwork and the basic strokes. We lend rackets; bring tennis shoes.",
	})
	clubNight := st.add(weekly{
		title: "Club night", days: "TU,FR", at: "19:30", minutes: 120, on: courts[:4], places: 20,
		description: "Social doubles for all standards. Pairs change after each set.",
	})
	juniors := st.add(weekly{title: "Junior squad", days: "SA", at: "10:00", minutes: 120, on: courts[:3], coach: "coach", places: 12, colors: amber})
	drills := st.add(weekly{title: "Advanced drills", days: "WE", at: "17:30", minutes: 90, on: courts[:2], coach: "coach", places: 4, price: dropIn, credits: 1})
	league := st.add(weekly{
		title: "Doubles league", days: "WE", at: "19:30", minutes: 120, weeks: 10, on: courts[:4], league: true, places: 16, price: st.price("League entry", 4500),
		description: "Ten weeks, with partners drawn each night. One entry covers every date.",
	})
	footwork := st.add(weekly{title: "Footwork and core", days: "TU,TH", at: "12:00", minutes: 45, on: studio, places: 10})
	social := st.add(weekly{title: "Over-55s social", days: "MO,WE,FR", at: "10:00", minutes: 90, on: courts[:2], places: 12})
	st.countAs(footwork, workout.StrengthClass)
	st.countAs(social, workout.CardioClass)
	family := st.add(weekly{title: "Family session", days: "SU", at: "11:00", minutes: 90, on: courts[:3], places: 16})
	lessons := st.add(weekly{title: "Private lesson", days: "MO,TU,TH", at: "15:00", minutes: 180, lesson: 60, on: courts[4:5], coach: "coach", kind: calendar.CoachingSlot, places: 1, colors: blue, price: lesson})
	st.add(weekly{title: "Court upkeep", days: "FR", at: "14:00", minutes: 60, on: courts, kind: calendar.Block})

	st.held(beginners, 8)
	st.held(clubNight, 14)
	st.held(juniors, 10)
	st.held(drills, 4)
	st.held(footwork, 5)
	st.held(family, 7)
	st.held(social, 9)
	st.sought(beginners, 2)
	st.sought(drills, 3)
	st.book(beginners, 3, 5)
	st.book(clubNight, 2, 11, "member")
	st.book(juniors, 1, 7)
	st.book(drills, 1, 5, "member")
	st.book(league, 1, 9, "member")
	st.book(footwork, 2, 4)
	st.book(family, 1, 6)
	st.book(social, 3, 8)
	st.book(lessons, 1, 1)
	st.substitute(drills, "owner")
	st.hire(st.cast["member"], courts[5], 2, 13*60)
	st.hire(st.extras[0], courts[5], 1, 15*60)
	st.close("New nets", courts[3:4], 1, 11*60, 13*60)
	st.announce(announcement.Input{
		Subject: "Club tournament: entries are open", Body: "This year's doubles tournament is open to all standards.\nPut your name down at the desk, with or without a partner.",
	})
	st.routine("member", "", "Morning stretches", "FREQ=WEEKLY;BYDAY=MO,WE,FR", "07:15", 15)
	st.plan("member", trainingPlan(st.today))
	st.trainingLog("member")
	st.takePayments()
}
