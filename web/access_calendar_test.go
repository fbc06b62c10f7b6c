package web_test

import (
	"path"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/club"
	"dayloom/internal/testkit/apptest"
)

var calendarAccess = []access{
	{"GET /c/{club}", everyone},
	{"GET /embed/{club}", everyone},
	{"GET /c/{club}/resources", staff},
	{"GET /c/{club}/resources/new", staff},
	{"POST /c/{club}/resources/new", staff},
	{"GET /c/{club}/resources/{court}", staff},
	{"POST /c/{club}/resources/{court}", staff},
	{"POST /c/{club}/resources/{court}/delete", staff},
	{"GET /c/{club}/resource-types/new", staff},
	{"POST /c/{club}/resource-types/new", staff},
	{"GET /c/{club}/resource-types/{type}", staff},
	{"POST /c/{club}/resource-types/{type}", staff},
	{"POST /c/{club}/resource-types/{type}/delete", staff},
	{"GET /c/{club}/events", coachesUp},
	{"GET /c/{club}/events/new", coachesUp},
	{"POST /c/{club}/events/new", staff},
	{"POST /c/{club}/events/preview", coachesUp},
	{"GET /c/{club}/handover", staff},
	{"POST /c/{club}/handover/events/{event}", staff},
	{"POST /c/{club}/handover/sessions/{product}", staff},
	{"GET /c/{club}/events/{event}", staff},
	{"GET /c/{club}/events/{event}/edit", staff},
	{"POST /c/{club}/events/{event}/edit", staff},
	{"GET /c/{club}/events/{event}/move", staff},
	{"POST /c/{club}/events/{event}/move", staff},
	{"GET /c/{club}/events/{event}/delete", staff},
	{"POST /c/{club}/events/{event}/delete", staff},
	{"POST /c/{club}/events/{event}/restore", staff},
	{"GET /c/{club}/closures/new", staff},
	{"POST /c/{club}/closures/new", staff},

	{"GET /api/v1/clubs/{club}/resource-types", membersUp},
	{"POST /api/v1/clubs/{club}/resource-types", staff},
	{"PATCH /api/v1/clubs/{club}/resource-types/{type}", staff},
	{"DELETE /api/v1/clubs/{club}/resource-types/{type}", staff},
	{"GET /api/v1/clubs/{club}/resources", everyone},
	{"POST /api/v1/clubs/{club}/resources", staff},
	{"PATCH /api/v1/clubs/{club}/resources/{court}", staff},
	{"DELETE /api/v1/clubs/{club}/resources/{court}", staff},
	{"GET /api/v1/clubs/{club}/events", coachesUp},
	{"POST /api/v1/clubs/{club}/events", staff},
	{"GET /api/v1/clubs/{club}/events/{event}", staff},
	{"PATCH /api/v1/clubs/{club}/events/{event}", staff},
	{"DELETE /api/v1/clubs/{club}/events/{event}", staff},
	{"POST /api/v1/clubs/{club}/events/{event}/restore", staff},
	{"GET /api/v1/clubs/{club}/events/{event}/history", staff},
	{"POST /api/v1/clubs/{club}/closures", staff},
	{"GET /api/v1/clubs/{club}/occurrences", everyone},
	{"POST /api/v1/recurrence/preview", everyone},
}

// The occurrence is for members only and has no coach. The registration is the member's.
var bookingAccess = []access{
	{"GET /c/{club}/o/{occurrence}", membersUp},
	{"POST /c/{club}/o/{occurrence}/book", membersUp},
	{"GET /c/{club}/o/{occurrence}/roster", staff},
	{"POST /c/{club}/o/{occurrence}/roster", staff},
	{"POST /c/{club}/o/{occurrence}/roster/message", staff},
	{"POST /c/{club}/o/{occurrence}/roster/no-shows", staff},
	{"POST /c/{club}/o/{occurrence}/roster/{registration}/attendance", staff},
	{"GET /c/{club}/o/{occurrence}/roster/{registration}/remove", staff},
	{"POST /c/{club}/o/{occurrence}/roster/{registration}/remove", staff},
	{"GET /c/{club}/check-in/{pass}", coachesUp},
	{"GET /c/{club}/hire", everyone},
	{"GET /c/{club}/hire/confirm", signedIn},
	{"POST /c/{club}/hire/confirm", signedIn},
	{"GET /bookings", signedIn},
	{"GET /registrations/{registration}", member | staff},
	{"POST /registrations/{registration}/accept", member},
	{"GET /registrations/{registration}/move", member | staff},
	{"POST /registrations/{registration}/move", member | staff},
	{"POST /api/v1/registrations/{registration}/reschedule", member | staff},
	{"POST /registrations/{registration}/cancel", member | staff},

	{"POST /api/v1/occurrences/{occurrence}/registrations", membersUp},
	{"GET /api/v1/registrations/{registration}", member | staff},
	{"POST /api/v1/registrations/{registration}/accept", member},
	{"DELETE /api/v1/registrations/{registration}", member | staff},
	{"GET /api/v1/me/registrations", signedIn},
	{"GET /api/v1/clubs/{club}/free-times", everyone},
	{"GET /api/v1/clubs/{club}/hire-quote", everyone},
	{"GET /api/v1/occurrences/{occurrence}/quote", membersUp},
	{"POST /api/v1/clubs/{club}/hires", signedIn},
	{"GET /api/v1/occurrences/{occurrence}/roster", staff},
	{"POST /api/v1/occurrences/{occurrence}/roster", staff},
	{"PUT /api/v1/occurrences/{occurrence}/roster/{registration}/attendance", staff},
	{"POST /api/v1/occurrences/{occurrence}/messages", staff},
}

func calendarFixture(f *fixture) {
	c, day := f.club, apptest.Start
	invite := func() club.Invitation {
		invitation, err := f.Clubs.Invite(f.T.Context(), club.Actor{Club: c.Club, User: c.Owner.User, Role: club.Owner}, "new@example.org", club.Member)
		f.Must(err)
		return invitation
	}
	f.makers["asset"] = func() string { return "app.css" }
	f.makers["invitation"] = func() string { return invite().ID.String() }
	f.makers["invitation_token"] = func() string { return path.Base(f.Clubs.InvitationURL(invite())) }
	f.makers["pass"] = func() string { return path.Base(f.Bookings.PassPath(c.Club, f.callers[member].ID)) }
	f.makers["court"] = func() string { return c.Court("Court", apptest.JSON{"is_hireable": true}) }
	f.makers["type"] = func() string {
		return c.Owner.API("POST", c.API+"/resource-types", apptest.JSON{"name": uuid.NewString()}).ID()
	}
	f.makers["event"] = func() string {
		day = day.Add(2 * time.Hour)
		return c.Event(apptest.Class("Class", day.Format(time.RFC3339)).With(apptest.JSON{"is_public": false})).ID
	}
	f.makers["occurrence"] = func() string { return c.EventByID(f.get("event")).Dates()[0].ID }
	f.makers["later_date"] = func() string {
		day = day.Add(2 * time.Hour)
		return c.Event(apptest.Class("Class", day.Format(time.RFC3339))).Dates()[0].ID
	}
	f.makers["registration"] = func() string { return f.callers[member].Book(apptest.Occurrence{ID: f.get("occurrence")}).ID }
}
