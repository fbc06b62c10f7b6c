package timetable_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

// school serves a timetable on loopback, and keeps the status of each answer.
type school struct {
	URL string

	mu       sync.Mutex
	file     []byte // nil for a server that is down
	statuses []int
}

func startSchool(t *testing.T, file []byte) *school {
	s := &school{file: file}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		status, tag := http.StatusOK, fmt.Sprintf(`"%x"`, sha256.Sum256(s.file))
		if s.file == nil {
			status = http.StatusServiceUnavailable
		} else if r.Header.Get("If-None-Match") == tag {
			status = http.StatusNotModified
		}
		s.statuses = append(s.statuses, status)
		w.Header().Set("ETag", tag)
		w.WriteHeader(status)
		_, _ = w.Write(s.file)
	}))
	t.Cleanup(server.Close)
	s.URL = server.URL + "/private-token.ics"
	return s
}

func (s *school) serve(file []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.file = file
}

func (s *school) answered() []int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.statuses
}

type timetable struct {
	ID, Name, Failure string
	Dates             int `json:"dates_to_come"`
}

func timetablesOf(p *apptest.Person) []timetable {
	return apptest.Items[timetable](p.API("GET", "/api/v1/me/timetables", nil))
}

func TestASubscriptionIsRefreshedAndKeepsItsLastGoodCopy(t *testing.T) {
	t.Parallel()
	w := apptest.New(t, apptest.Env("DAYLOOM_FETCH_ALLOW", "127.0.0.1"))
	mia, s := w.User("Mia"), startSchool(t, apptest.LessonsFile(3))
	mia.Open("/sync").Submit("/sync/subscriptions", apptest.Fields("url", strings.Replace(s.URL, "http:", "webcal:", 1))).Shows("3 busy dates").Hides("private-token")
	refresh := func(file []byte) timetable {
		s.serve(file)
		w.Clock.Advance(5 * time.Hour)
		w.Must(w.Tick(t.Context()))
		w.Must(w.Tick(t.Context()))
		w.RunJobs()
		return timetablesOf(mia)[0]
	}
	apptest.Equal(t, "unchanged", refresh(apptest.LessonsFile(3)).Dates, 3)
	apptest.Equal(t, "changed", refresh(apptest.LessonsFile(5)).Dates, 5)
	for name, file := range map[string][]byte{"down": nil, "a sign-in page": []byte("<html>"), "cut off": apptest.LessonsFile(9)[:150]} {
		if failed := refresh(file); failed.Dates != 5 || failed.Failure == "" {
			t.Errorf("%s: got %+v, want the last good copy and a reason", name, failed)
		}
	}
	apptest.Equal(t, "first answers", s.answered()[:3], []int{200, 304, 200})
	apptest.Equal(t, "notices", mia.Notices(), []string{"“127.0.0.1” could not be refreshed"})
	page := mia.Open("/sync").Shows("the last good copy is still in use")
	s.serve(apptest.LessonsFile(2))
	page.Press("Refresh", nil).Shows("2 busy dates").Hides("last good copy").Press("Delete", nil)
	apptest.Equal(t, "dates left", w.Count("SELECT count(*) FROM timetable_dates"), 0)
}

func TestAnAddressThatIsNotPublicIsNotFetched(t *testing.T) {
	t.Parallel()
	mia, s := apptest.New(t).User("Mia"), startSchool(t, apptest.LessonsFile(3))
	mia.API("POST", "/api/v1/me/timetables", apptest.JSON{"url": s.URL}).WantError(400, "URL_NOT_PUBLIC")
	mia.API("POST", "/api/v1/me/timetables", apptest.JSON{"url": "not an address\x00"}).WantError(400, "URL_INVALID")
	apptest.Equal(t, "requests", s.answered(), nil)
}

func TestUploadedTimetables(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	mia := w.Club("home", "Asia/Seoul").Member("Mia")
	mia.Open("/sync").Upload("/imports", "term.ics", apptest.LessonsFile(3)).Upload("/imports", "term.ics", apptest.LessonsFile(4)).Shows("term", "4 busy dates")
	apptest.Equal(t, "floating times are local", w.Count("SELECT count(*) FROM timetable_dates WHERE starts_at = '2027-01-11 01:00Z'"), 1)
	mia.Open("/sync").Upload("/imports", "term.pdf", []byte("%PDF")).Shows("This is not an iCalendar file.")
	upload := func(i int) *apptest.Reply {
		return mia.Send("POST", fmt.Sprint("/api/v1/me/timetables/imports?name=", i), "text/calendar", apptest.LessonsFile(1))
	}
	apptest.Equal(t, "past the limit", apptest.Tally(apptest.AtOnce(11, upload)), map[string]int{"201": 9, "409 TOO_MANY_TIMETABLES": 2})
}
