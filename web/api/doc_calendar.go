package api

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	oa "dayloom/web/api/openapi"
)

// eventBody is the parts that the handlers read from one body.
type eventBody struct {
	eventDetails
	changeOptions
	UID     string      `json:"uid"`
	Start   time.Time   `json:"start"`
	End     time.Time   `json:"end"`
	Exdates []time.Time `json:"exdates"`
}

var timeRange = oa.All(
	oa.Needs[string]("from", "An instant, or a date for its midnight."),
	oa.Needs[string]("to", "The same, at most 366 days later."),
)

var reason = oa.Query[string]("reason", "Why the club cancels. Those who had booked are told.")

func calendarDocs() oa.Group {
	const clashes = "A clash is 409 CONFLICT, with `error.conflicts`."
	return oa.Group{Name: "Calendar", Operations: []oa.Operation{
		oa.Op("GET /clubs/{club}/resource-types", forMembers, "List resource types", oa.Gives[list[resourceTypeJSON]]()),
		oa.Op("POST /clubs/{club}/resource-types", forStaff, "Add a resource type", oa.Takes[calendar.ResourceTypeInput]("name"), oa.Creates[resourceTypeJSON]()),
		oa.Op("PATCH /clubs/{club}/resource-types/{id}", forStaff, "Change a resource type", oa.Takes[calendar.ResourceTypeInput](), oa.Gives[resourceTypeJSON]()),
		oa.Op("DELETE /clubs/{club}/resource-types/{id}", forStaff, "Delete a resource type that is not in use", oa.GivesNothing()),
		oa.Op("GET /clubs/{club}/resources", forAnyone, "List courts and rooms", oa.Gives[list[resourceJSON]]()),
		oa.Op("POST /clubs/{club}/resources", forStaff, "Add a court or room", oa.Takes[calendar.ResourceInput]("resource_type_id", "title"), oa.Creates[resourceJSON]()),
		oa.Op("PATCH /clubs/{club}/resources/{id}", forStaff, "Change a court or room", oa.Takes[calendar.ResourceInput](), oa.Gives[resourceJSON]()),
		oa.Op("DELETE /clubs/{club}/resources/{id}", forStaff, "Delete a court or room", oa.GivesNothing(),
			oa.Query[bool]("cancel_hires", "Cancels and refunds its hires to come. Without it they make this 409 HAS_BOOKINGS."), reason),
		oa.Op("GET /clubs/{club}/events", forCoaches, "List events", paged[eventJSON](),
			oa.Query[string]("q", "Part of a title."), oa.Query[bool]("deleted", "Lists the deleted ones instead.")),
		oa.Op("POST /clubs/{club}/events", forCoaches, "Create an event", oa.Takes[eventBody]("title", "start", "end"),
			oa.Creates[savedEventJSON](), oa.Gives[savedEventJSON](), oa.Note(clashes)),
		oa.Op("GET /clubs/{club}/events/{id}", forCoaches, "Get an event", oa.Gives[eventJSON]()),
		oa.Op("PATCH /clubs/{club}/events/{id}", forCoaches, "Change an event, one date of it, or the dates from one on", oa.Takes[eventBody](), oa.Gives[savedEventJSON](),
			oa.Note("With `occurrence_id`, `start` and `end` are that date's new times, or for several dates of lessons its new hours. "+
				"People follow their dates and are told. "+clashes)),
		oa.Op("DELETE /clubs/{club}/events/{id}", forCoaches, "Cancel an event, one date of it, or the dates from one on", oa.GivesNothing(),
			oa.Query[calendar.Scope]("scope", glossary["scope"]), oa.Query[uuid.UUID]("occurrence_id", "The date."), reason),
		oa.Op("POST /clubs/{club}/events/{id}/restore", forCoaches, "Bring back a cancelled event or date", oa.Takes[changeOptions](), oa.Gives[savedEventJSON](),
			oa.Note("With `occurrence_id`, everything that was cancelled together with that date comes back.")),
		oa.Op("GET /clubs/{club}/events/{id}/history", forCoaches, "List an event's changes, newest first", oa.Gives[list[booking.HistoryLine]]()),
		oa.Op("POST /clubs/{club}/closures", forStaff, "Close for some days or hours, cancelling what is on", oa.Takes[closureRequest](),
			oa.Creates[effectsJSON](), oa.Gives[effectsJSON](),
			oa.Note("Give the dates `from` and `to`, or the instants `start` and `end`. `title` is the reason, which people are told and calendars show.")),
		oa.Op("GET /clubs/{club}/occurrences", forAnyone, "List the dates that overlap a range, by start", timeRange, paged[occurrenceJSON](),
			oa.Query[uuid.UUID]("resource_id", "Only on this resource."), oa.Query[uuid.UUID]("coach_id", "Only with this coach."),
			oa.Query[calendar.EventType]("event_type", "Only of this type."), oa.Note("People outside the club get only the public ones.")),
		oa.Op("GET /occurrences/{id}", forAnyone, "Get one date", oa.Gives[occurrenceDetailJSON]()),
		oa.Op("POST /recurrence/preview", forAnyone, "List and word the dates of a rule",
			oa.Takes[previewRequest]("rrule", "timezone", "dtstart_local", "from", "to"), oa.Gives[previewJSON](), oa.Note("A bad rule is 400 INVALID_RRULE.")),
	}}
}
