package journey_test

import (
	"os"
	"path/filepath"
	"testing"

	"dayloom/internal/testkit/browser"
	"dayloom/internal/testkit/mailtest"

	. "dayloom/internal/testkit/apptest"
)

// site is a new installation with one club, whose owner is signed in.
type site struct {
	*World
	t        *testing.T
	smtp     *mailtest.Server
	language string
	zone     string
	club     string // the address of its pages
	owner    *browser.Tab
}

type setup struct {
	language, kind, name, zone, currency string
}

func setUp(t *testing.T, in setup) *site {
	t.Parallel()
	w, smtp := WithMail(t)
	s := &site{World: w, t: t, smtp: smtp, language: in.language, zone: in.zone, club: w.URL + "/c/club", owner: browser.NewIn(t, in.zone)}
	link, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)
	s.owner.Open(link + "?lang=" + in.language)
	s.owner.Fill("name", "Olga", "email", "olga@example.org", "password", Password)
	s.owner.Fill("club.name", in.name, "club.short_name", "club", "club.currency", in.currency)
	s.owner.Tick("club.kind", in.kind)
	s.owner.Submit()
	return s
}

// phone is a visitor's, on the site's first page.
func (s *site) phone() *browser.Tab {
	tab := browser.NewIn(s.t, s.zone)
	tab.BePhone()
	tab.Open(s.URL + "/?lang=" + s.language)
	return tab
}

// signUp fills in the form that the tab is on.
func signUp(tab *browser.Tab, name, email string) {
	tab.Fill("name", name, "email", email, "password", Password)
	tab.Submit()
}

// accept follows the link in somebody's latest mail on their phone, and makes their account.
func (s *site) accept(name, email string) *browser.Tab {
	tab := s.phone()
	tab.Open(s.URL + s.lastMail(email).Path())
	tab.GoOn(`main a[href^="/signup"]`)
	tab.Fill("name", name, "password", Password)
	tab.Submit()
	tab.Submit()
	return tab
}

func (s *site) lastMail(to string) mailtest.Message {
	s.t.Helper()
	return LastMail(s.World, s.smtp, to)
}

// wait moves the clock, and does what the app does by itself each minute.
func (s *site) wait(until string) {
	s.Clock.Set(At(until))
	s.Must(s.Tick(s.t.Context()))
	s.RunJobs()
}

func (s *site) inbox(tab *browser.Tab, texts ...string) {
	s.t.Helper()
	s.RunJobs()
	tab.Open(s.URL + "/inbox")
	tab.Sees(texts...)
}

func (s *site) file(name string, content []byte) string {
	path := filepath.Join(s.t.TempDir(), name)
	s.Must(os.WriteFile(path, content, 0o600))
	return path
}
