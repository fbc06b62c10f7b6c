package api

import (
	"reflect"
	"sync"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/audit"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/coaching"
	"dayloom/internal/credit"
	"dayloom/internal/exchange/export"
	"dayloom/internal/family"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/order"
	"dayloom/internal/paperwork"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/pricing"
	"dayloom/internal/routine"
	"dayloom/internal/training"
	"dayloom/internal/workout"
	oa "dayloom/web/api/openapi"
	"dayloom/web/request"
)

// Every route has a line in one of the doc_*.go files, which names the types that its handler reads and writes. Tests
// fail on a route without one, and check each reply that they get against it.

// Description is the OpenAPI document.
var Description = sync.OnceValues(func() ([]byte, error) {
	api := oa.API{
		Info: oa.Info{Title: "Dayloom", Version: "1", Description: conventions}, Prefix: Prefix, Error: reflect.TypeFor[errorReply](),
		Groups: []oa.Group{
			accountDocs(), familyDocs(), clubDocs(), deskDocs(), paperworkDocs(), calendarDocs(), bookingDocs(), salesDocs(), membershipDocs(),
			forDependantsToo(planDocs()), forDependantsToo(trainingDocs()), forDependantsToo(routineDocs()), exchangeDocs(),
			coachingDocs(), announcementDocs(),
		},
		Glossary: glossary,
		Echoed:   []reflect.Type{reflect.TypeFor[plan.Input]()},
		SameAs:   map[reflect.Type]reflect.Type{reflect.TypeFor[routine.CourseRef](): reflect.TypeFor[*uuid.UUID]()},
		Enums: []oa.Enum{
			oa.EnumOf(club.Roles...), oa.EnumOf(club.Kinds...), oa.EnumOf(club.Features...), oa.EnumOf(audit.Topics...), oa.EnumOf(audit.Topic("").Actions()...),
			oa.EnumOf(calendar.EventTypes...), oa.EnumOf(calendar.PerInstance, calendar.PerSeries), oa.EnumOf(calendar.Scopes...),
			oa.EnumOf(booking.Confirmed, booking.Held, booking.Waitlisted, booking.Offered, booking.Cancelled), oa.EnumOf(notify.OptionalTopics...),
			oa.EnumOf(plan.Free, plan.Paid), oa.EnumOf(plan.Planned, plan.Done, plan.Skipped), oa.EnumOf(placement.Study, placement.Review, placement.Training),
			oa.EnumOf(workout.Levels...), oa.EnumOf(workout.Goals...), oa.EnumOf(workout.AllEquipment...), oa.EnumOf(workout.Avoidances...), oa.EnumOf(workout.Units...),
			oa.EnumOf(workout.Measures...), oa.EnumOf(training.Scopes...), oa.EnumOf(coaching.Statuses...),
			oa.EnumOf(billing.CalendarEvent, billing.CoachingSlot, billing.CoachingSession, billing.CreditPack), oa.EnumOf(membership.Monthly, membership.Yearly),
			oa.EnumOf(order.Pending, order.Due, order.Paid, order.Cancelled, order.Refunded), oa.EnumOf(order.Free, order.Credits, order.Desk, order.Polar, order.Stripe),
			oa.EnumOf(pricing.Periods...), oa.EnumOf(order.Sale, order.Supplement, order.Fee), oa.EnumOf(pricing.Free, pricing.Membership, pricing.Credits, pricing.Money),
			oa.EnumOf(credit.FromSubscription, credit.FromPack, credit.FromGrant, credit.FromMakeUp),
			oa.EnumOf(order.Tenders...), oa.EnumOf(billing.PaidBys...), oa.EnumOf(paperwork.QuestionKinds...), oa.EnumOf(family.AsGuardian, family.ToSignIn),
			oa.EnumOf(export.Formats...), oa.EnumOf(sheet.DateOrders...), oa.EnumOf(textfile.CodePages...),
		},
	}
	return api.JSON()
})

func serveDescription(c echo.Context) error {
	document, err := Description()
	if err != nil {
		return err
	}
	return request.SendTagged(c, echo.MIMEApplicationJSON, document)
}

const conventions = "Send an API key, or an access token from `POST /auth/v1/token`, as `Authorization: Bearer`. " +
	"Instants are RFC 3339, with any offset going in and UTC coming out. Dates are `YYYY-MM-DD`, times of day are `HH:MM`, and " +
	"ranges of time are half-open. A `PATCH` changes only the fields that it has. What belongs to somebody else is not found. " +
	"Messages are in the caller's language, so programs should go by `error.code`."

var (
	forAnyone  = oa.Access{Who: "For anyone.", IsPublic: true}
	forUsers   = oa.Access{Who: "For anyone who is signed in."}
	forMembers = oa.Access{Who: "For the club's members."}
	forCoaches = oa.Access{Who: "For the club's staff, and for its coaches where it concerns what they coach."}
	forStaff   = oa.Access{Who: "For the club's staff and owners."}
	forOwners  = oa.Access{Who: "For the club's owners."}
	forAdmins  = oa.Access{Who: "For the site's admins."}
)

// paged is a list that comes a page at a time.
func paged[T any]() oa.Part {
	return oa.All(oa.Gives[list[T]](), oa.Query[string]("cursor", "The `next` of the page before."))
}

var glossary = map[string]string{
	"club":          "The club's short name.",
	"next":          "The cursor of the next page, or null on the last.",
	"timezone":      "An IANA zone, such as Asia/Seoul.",
	"language":      "en, ko or es.",
	"currency":      "An ISO 4217 code in lower case.",
	"grace_until":   "While a provider is collecting a renewal, the membership holds until then.",
	"next_tier_id":  "The tier that the next renewal buys, if it is another.",
	"first_weekday": "0 is Sunday.",
	"day_of_week":   "0 is Sunday.",
	"start":         "An instant.",
	"end":           "An instant.",
	"start_time":    "HH:MM.",
	"end_time":      "HH:MM, up to 24:00.",
	"rrule":         "An RFC 5545 rule, such as FREQ=WEEKLY;BYDAY=TU,TH. It recurs on the wall clock of `timezone`.",
	"exdates":       "The starts of the dates that are left out.",
	"dtstart_local": "A wall clock, such as 2027-01-04T18:00:00.",
	"uid":           "The iCalendar UID.",
	"version":       "Rises with every change. A change that names an older one is refused as STALE.",
	"scope": "How much of a series a change is for. `this` and `following` need `occurrence_id`. " +
		"With one, `following` and `all` reach every event that the series has been split into.",
	"skip_conflicts":        "Leaves out the dates that clash, instead of refusing with CONFLICT.",
	"dry_run":               "Answers 200 with what would happen, and stores nothing.",
	"is_blocking":           "Whether nothing else may take its resources and its coach meanwhile.",
	"max_participants":      "Null for no limit.",
	"places_left":           "Null when there is no limit, or nothing to book.",
	"lesson_min":            "Cuts each date of a COACHING_SLOT into lessons of this length, each an occurrence with one place unless `max_participants` says more.",
	"gap_min":               "The pause between two lessons.",
	"setting":               "indoor, outdoor, or empty.",
	"business_hours":        "With none, the resource is always open.",
	"color":                 "The text's colour, as #rrggbb.",
	"background_color":      "As #rrggbb.",
	"waitlist":              "Joins the line if there is no place, instead of refusing with FULL.",
	"expected_amount":       "The quote's `amount` as it was shown. If it is now another, the answer is 409 PRICE_CHANGED and nothing is booked.",
	"expected_credits":      "The same for the quote's `credits`.",
	"for_user_id":           "The attendee. An order's `user_id` is its payer.",
	"make_up":               "Books only this date of a course, with a make-up.",
	"is_excused":            "Whether they have reported that they will miss this date of a course.",
	"is_agreed":             "False while a guardian whom a club has named waits for the family's word.",
	"min_age":               "In whole years, on the event's date or a course's first. Both ends are included.",
	"settles_order_id":      "With `paid_by`: a booking's order that is due, to be paid with the credits that this buys.",
	"forfeited_at":          "When its place was cancelled too late to get anything back.",
	"tax_percent":           "The rate of the tax that the price includes, with up to three decimals.",
	"year_starts_on":        "The month and day, as in 09-01, on which every membership of a yearly tier renews. Null for its own anniversary.",
	"first_period":          "What joining during the club's year costs: pro_rata, the default, or full.",
	"bill_days_ahead":       "How long before a period ends the next is billed. Null or 0 sends no bills.",
	"grace_days":            "How long a membership that no provider renews holds after its period, unless it is set to end.",
	"receipt_number":        "Null until money has come in.",
	"written_off_at":        "When the club gave up the debt, or a refund that was never collected.",
	"price_change":          "What a hire's new length adds to its price. It is negative when money goes back.",
	"overridden":            "The rules that staff passed over when they gave the place.",
	"attended":              "Null until someone is checked in or marked as a no-show, where it is about one person.",
	"updated":               "Entries that were here already, whether or not the file changes them.",
	"unchanged":             "Those of `updated` that the file does not change.",
	"used_minutes":          "By weekday, from Sunday, and then by hour.",
	"available_minutes":     "Business hours and any use outside them, by weekday and then by hour.",
	"failure":               "Why the last refresh failed; empty if it did not.",
	"key":                   "Shown this once.",
	"study_hours_by_day":    "Other hours for the weekdays \"0\" (Sunday) to \"6\"; null is a day off.",
	"exclusions":            "Dates without study, of type vacation, personal, holiday or other.",
	"non_study_time_blocks": "Pauses inside the study hours, of type breakfast, lunch, dinner, sleep or other.",
	"due":                   "The last date that may be used.",
	"price_in_cents":        "In the currency's minor unit, which for KRW and JPY is the whole unit.",
}
