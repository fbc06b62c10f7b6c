package api

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/pricing"
	"dayloom/internal/quota"
	"dayloom/internal/span"
	oa "dayloom/web/api/openapi"
)

func bookingDocs() oa.Group {
	attendee := oa.Query[uuid.UUID]("for_user_id", "A dependant or, for staff, anybody in their club.")
	return oa.Group{Name: "Bookings", Operations: []oa.Operation{
		oa.Op("GET /occurrences/{id}/quote", forAnyone, "Get what a place would cost, and how it would be paid", oa.Gives[quoteJSON](), attendee,
			oa.Note("A quote does not promise that the place is free, or that the caller has the credits.")),
		oa.Op("GET /clubs/{club}/hire-quote", forAnyone, "Get what a hire would cost", oa.Gives[quoteJSON](), attendee,
			oa.Needs[uuid.UUID]("resource_id", "The court or room."), oa.Needs[time.Time]("start", "An instant."), oa.Needs[int]("minutes", "The length of the hire."),
			oa.Query[string]("partner_ids", "Partners' ids, with commas between them."), oa.Query[string]("guests", "A guest's name; give it once for each.")),
		oa.Op("GET /clubs/{club}/quotas", forStaff, "List the limits on hiring", oa.Gives[list[quotaJSON]]()),
		oa.Op("POST /clubs/{club}/quotas", forStaff, "Add a limit on hiring", oa.Takes[quota.Input]("per"), oa.Creates[quotaJSON](),
			oa.Note("It needs max_minutes, max_bookings or both. A hire past it gets 409 QUOTA.")),
		oa.Op("PATCH /clubs/{club}/quotas/{id}", forStaff, "Change such a limit", oa.Takes[quota.Input](), oa.Gives[quotaJSON]()),
		oa.Op("DELETE /clubs/{club}/quotas/{id}", forStaff, "Delete such a limit", oa.GivesNothing()),
		oa.Op("POST /registrations/{id}/withdraw", forCoaches, "Cancel for an attendee who has asked, on the terms of their booking", oa.GivesNothing()),
		oa.Op("POST /occurrences/{id}/registrations", forUsers, "Book a date, or its whole league", oa.Takes[registerRequest](), oa.Creates[bookedJSON](),
			oa.Note("409 FULL, ALREADY_REGISTERED, NO_CREDITS, DETAILS_NEEDED, DOCUMENT_NEEDED or CONFIRM_ADDRESS; 403 AGE_LIMIT. "+
				"A place that is HELD waits for its payment at `checkout_url`.")),
		oa.Op("POST /occurrences/{id}/group-registrations", forUsers, "Book several people, all or none", oa.Takes[booking.Group]("user_ids"), oa.Creates[groupJSON](),
			oa.Note("Those who are HELD share one `checkout_url`. The expected amounts are sums.")),
		oa.Op("PUT /registrations/{id}/absences/{occurrence}", forUsers, "Report an absence from one date of a course", oa.Gives[absenceJSON]()),
		oa.Op("DELETE /registrations/{id}/absences/{occurrence}", forUsers, "Take an absence back", oa.GivesNothing(), oa.Note("409 FULL or MAKE_UP_USED.")),
		oa.Op("GET /me/registrations", forUsers, "List your registrations, the latest made first", paged[datedJSON](), ofDependant),
		oa.Op("GET /registrations/{id}", forUsers, "Get a registration of yours, or for a date that you run", oa.Gives[recordJSON]()),
		oa.Op("POST /registrations/{id}/reschedule", forUsers, "Move a booking to another date, or a hire to another time", oa.Takes[moveRequest](), oa.Gives[movedJSON](),
			oa.Note("Give occurrence_id, or for a hire start and perhaps resource_id. The reply is the new registration. A refusal keeps the old one. "+
				"409 TOO_LATE after the free cancellation, except for staff, and NOT_MOVABLE for a course, a partner or a place that is not confirmed.")),
		oa.Op("POST /registrations/{id}/accept", forUsers, "Take up a waitlist offer", oa.Takes[pricing.Expected](), oa.Gives[bookedJSON](), oa.Note("409 NO_OFFER when there is none.")),
		oa.Op("DELETE /registrations/{id}", forUsers, "Cancel, leave the waitlist, or give up a hold", oa.GivesNothing(), reason),
		oa.Op("GET /clubs/{club}/free-times", forAnyone, "List when each court is free to hire", oa.Gives[list[freeTimesJSON]](),
			oa.Needs[span.Date]("date", "The day."), oa.Needs[int]("minutes", "The length of the hire.")),
		oa.Op("POST /clubs/{club}/hires", forUsers, "Hire a court or room", oa.Takes[hireRequest]("resource_id", "start", "minutes"), oa.Creates[bookedJSON]()),
		oa.Op("GET /occurrences/{id}/roster", forCoaches, "List who is going, and then who is waiting", oa.Gives[list[attendeeJSON]]()),
		oa.Op("POST /occurrences/{id}/roster", forCoaches, "Book in a member or a guest", oa.Takes[booking.Addition](), oa.Creates[bookedJSON]()),
		oa.Op("PUT /occurrences/{id}/roster/{registration}/attendance", forCoaches, "Check someone in, or mark a no-show", oa.Takes[attendanceJSON](), oa.Gives[attendanceJSON]()),
		oa.Op("POST /occurrences/{id}/roster/no-shows", forCoaches, "Mark everyone who is not checked in as a no-show", oa.GivesNothing()),
		oa.Op("POST /occurrences/{id}/messages", forCoaches, "Write to everyone who has a place", oa.Takes[messageJSON]("text"), oa.Creates[messageJSON]()),
		oa.Op("GET /clubs/{club}/me/pass", forMembers, "Get your check-in code", oa.Gives[passJSON]()),
		oa.Op("GET /clubs/{club}/check-in/{code}", forCoaches, "Find a member's bookings around now by their code", oa.Gives[arrivalJSON]()),
	}}
}
