package web_test

import (
	"errors"
	"net/http"
	"testing"

	"github.com/PuerkitoBio/goquery"

	. "dayloom/internal/testkit/apptest"
)

func TestSetUpSuggestsTheCurrencyOfTheBrowsersCountry(t *testing.T) {
	t.Parallel()
	w := New(t)
	setupURL, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)
	for languages, want := range map[string]string{"es-MX,es;q=0.9": "mxn", "ko": "krw", "en-GB": "gbp", "*": "usd", "": "usd"} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, setupURL, nil)
		w.Must(err)
		request.Header.Set("Accept-Language", languages)
		reply, err := http.DefaultClient.Do(request)
		w.Must(err)
		page, err := goquery.NewDocumentFromReader(reply.Body)
		w.Must(errors.Join(err, reply.Body.Close()))
		Equal(t, "for "+languages, FormValues(page.Find("main form")).Get("club.currency"), want)
	}
}

func TestAnAdminSeesEveryClub(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Club("home").Member("Mia")
	w.Club("away")
	w.Admin("Root").Open("/admin").Follow("Clubs").Shows("Club away", "1 person", "owner.of.home@example.org", "2 people")
}

func TestWithoutScriptsTheServerAsksBeforeDeleting(t *testing.T) {
	t.Parallel()
	ana := New(t).User("Ana")
	question := ana.Open("/routines/"+ana.MakeRoutine("Maths").ID).PressOnly("Delete", nil).Shows("Are you sure?")
	Equal(t, "routines before the answer", len(ana.Routines()), 1)
	question.Press("Yes", nil)
	Equal(t, "routines after it", len(ana.Routines()), 0)
}
