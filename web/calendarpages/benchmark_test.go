package calendarpages_test

import (
	"fmt"
	"net/http/httptest"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

// BenchmarkDrawWeek is for profiling the week of 300 classes, never from the cache. "make bench" has the figures.
func BenchmarkDrawWeek(b *testing.B) {
	w := New(b)
	c := w.Club("home")
	for i := range 12 {
		court := c.Court(fmt.Sprint("Court ", i+1))
		for n := range 25 {
			start := Start.AddDate(0, 0, n%7).Add(time.Duration(1+n/7*2) * time.Hour)
			c.Event(WeeklyClass(fmt.Sprint("Class ", n), start.Format(time.RFC3339), 26).With(OnCourts(court)).With(Places(12)))
		}
	}
	w.Exec("ANALYZE")
	router := w.Router()
	for turn := 0; b.Loop(); turn++ {
		request := httptest.NewRequestWithContext(b.Context(), "GET", fmt.Sprint(c.Path, "?theme=", turn), nil)
		request.Header.Set("Accept-Encoding", "gzip")
		reply := httptest.NewRecorder()
		router.ServeHTTP(reply, request)
		Equal(b, "status", reply.Code, 200)
	}
}
