package web_test

import (
	"net/http"

	"github.com/google/uuid"

	"dayloom/internal/club"
	"dayloom/internal/testkit/apptest"
)

var exchangeAccess = []access{
	{"GET /c/{club}/imports", staff},
	{"GET /c/{club}/imports/progress", staff},
	{"POST /c/{club}/imports/ics", staff},
	{"GET /c/{club}/imports/ics/{upload}", staff},
	{"POST /c/{club}/imports/ics/{upload}", staff},
	{"POST /c/{club}/imports/members", staff},
	{"GET /c/{club}/imports/members/{upload}", staff},
	{"POST /c/{club}/imports/members/{upload}", staff},
	{"POST /c/{club}/imports/invitations", staff},
	{"GET /c/{club}/export", staff},
	{"GET /c/{club}/o/{occurrence}/roster/export", staff},
	{"GET /c/{club}/reports", staff},
	{"GET /c/{club}/subscribe", everyone},
	{"GET /c/{club}/calendar.ics", everyone},

	{"POST /api/v1/clubs/{club}/imports/ics", staff},
	{"POST /api/v1/clubs/{club}/imports/members", staff},
	{"POST /api/v1/clubs/{club}/imports/invitations", staff},
	{"GET /api/v1/clubs/{club}/exports/{table}", staff},
	{"GET /api/v1/clubs/{club}/reports", staff},
	{"GET /api/v1/clubs", everyone},
	{"GET /api/v1/clubs/{club}/members/{person}", staff},
	{"GET /api/v1/clubs/{club}/invitations", staff},
	{"POST /api/v1/clubs/{club}/invitations", staff},
	{"DELETE /api/v1/clubs/{club}/invitations/{invitation}", staff},
	{"POST /api/v1/invitations/{invitation_token}/accept", noneOfThese},
	{"GET /api/v1/clubs/{club}/embed-sites", staff},
	{"PUT /api/v1/clubs/{club}/embed-sites", staff},
	{"GET /api/v1/clubs/{club}/me/pass", membersUp},
	{"GET /api/v1/clubs/{club}/check-in/{pass}", coachesUp},
	{"GET /api/v1/occurrences/{occurrence}", membersUp},
	{"GET /api/v1/occurrences/{occurrence}/roster/export", staff},
	{"POST /api/v1/occurrences/{occurrence}/roster/no-shows", staff},
}

var personalExchangeAccess = []access{
	{"GET /sync", signedIn},
	{"POST /sync/feed/reset", signedIn},
	{"POST /sync/subscriptions", signedIn},
	{"POST /sync/imports", signedIn},
	{"POST /sync/timetables/{timetable}/refresh", member},
	{"POST /sync/timetables/{timetable}/delete", member},
	{"GET /feeds/{unknown}/calendar.ics", noneOfThese},
	{"GET /account/keys", signedIn},
	{"POST /account/keys", signedIn},
	{"POST /account/keys/{api_key}/revoke", member},
	{"GET /account/data", signedIn},
	{"GET /account/data/download", signedIn},
	{"POST /account/delete", signedIn},

	{"GET /api/v1/openapi.json", everyone},
	{"GET /api/v1/me", signedIn},
	{"PATCH /api/v1/me", signedIn},
	{"DELETE /api/v1/me", signedIn},
	{"GET /api/v1/me/data", signedIn},
	{"GET /api/v1/me/clubs", signedIn},
	{"GET /api/v1/me/invitations", signedIn},
	{"GET /api/v1/me/notices", signedIn},
	{"POST /api/v1/me/notices/read", signedIn},
	{"GET /api/v1/me/api-keys", signedIn},
	{"POST /api/v1/me/api-keys", signedIn},
	{"DELETE /api/v1/me/api-keys/{api_key}", member},
	{"GET /api/v1/me/feed", signedIn},
	{"POST /api/v1/me/feed/reset", signedIn},
	{"GET /api/v1/me/timetables", signedIn},
	{"POST /api/v1/me/timetables", signedIn},
	{"POST /api/v1/me/timetables/imports", signedIn},
	{"POST /api/v1/me/timetables/{timetable}/refresh", member},
	{"DELETE /api/v1/me/timetables/{timetable}", member},
}

func exchangeFixture(f *fixture) {
	const emptyCalendar = "BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n"
	f.makers["table"] = func() string { return "members" }
	f.makers["upload"] = func() string {
		id, err := f.Imports.Keep(f.T.Context(), club.Actor{Club: f.club.Club, User: f.callers[staff].User, Role: club.Staff}, "file", []byte(emptyCalendar))
		f.Must(err)
		return id.String()
	}
	f.makers["timetable"] = func() string {
		return f.callers[member].Send("POST", "/api/v1/me/timetables/imports", "text/calendar", []byte(emptyCalendar)).Want(http.StatusCreated).ID()
	}
	f.makers["api_key"] = func() string {
		return f.callers[member].API("POST", "/api/v1/me/api-keys", apptest.JSON{"name": uuid.NewString()}).Want(http.StatusCreated).ID()
	}
}
