package web_test

import (
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestFormsNeedTheirTokenAndOurOrigin(t *testing.T) {
	t.Parallel()
	ana := New(t).User("Ana")
	change := Fields("name", "Mallory", "language", "en")
	ana.Open("/account").Submit("/account", Fields("name", "Mallory", "csrf_token", "")).Want(403)
	ana.Open("/account").Submit("/account", Fields("name", "Mallory", "csrf_token", "guessed")).Want(403)
	ana.Header.Set("Origin", "https://other.example")
	ana.Request("POST", "/account", change).Want(403)
	ana.Header.Del("Origin")
	ana.Open("/").Shows("Hello, Ana")
	ana.Request("POST", "/account", change).Want(303)
}

func TestSigningInLeadsOnlyToThisSite(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	for next, want := range map[string]string{"/inbox?page=2": "/inbox?page=2", "//other.example": "/", `/\other.example`: "/", "/\t/other.example": "/", "https://other.example": "/"} {
		reply := w.Visitor().Request("POST", "/signin", Fields("email", ana.Email, "password", Password, "next", next))
		Equal(t, next, reply.Header.Get("Location"), want)
	}
}

func TestDemoLoadsOnAnyDayAndOnlyOnce(t *testing.T) {
	t.Parallel()
	for _, now := range []string{"2027-03-27T23:30:00Z", "2027-10-27T17:45:00Z"} {
		w := New(t)
		w.Clock.Set(At(now))
		link, err := w.Clubs.SetupURL(t.Context())
		w.Must(err)
		setup := w.Visitor().Open(strings.TrimPrefix(link, w.URL))
		setup.Press("Load the demo", nil).Want(200)
		events := w.Count("SELECT count(*) FROM events")
		setup.Press("Load the demo", nil).Press("Sign in", nil).Shows("Olivia Hart").Follow("Day view").Follow("Week").Shows("Club night")
		Equal(t, "events after loading again", w.Count("SELECT count(*) FROM events"), events)
	}
}
