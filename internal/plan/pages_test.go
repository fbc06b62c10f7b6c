package plan_test

import (
	"context"
	"net/http"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"dayloom/internal/app"
	"dayloom/internal/testkit/apptest"
)

type queryCounter struct{ atomic.Int64 }

func (c *queryCounter) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	c.Add(1)
	return ctx
}

func (*queryCounter) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

// busyPerson has a year's plan with so many goals, and as many weekly routines and leagues. It returns a request for
// each page that must be quick.
func busyPerson(w *apptest.World, name string, count int) map[string]func() {
	c := w.Club(name)
	p := c.Member(name)
	for i := range count {
		start := apptest.Start.Add(time.Duration(i)*day + time.Hour).Format(time.RFC3339)
		p.Book(c.Event(apptest.Class("League", start).With(JSON{"rrule": "FREQ=WEEKLY;COUNT=45", "registration_type": "PER_SERIES"})).Dates()[0])
		p.MakeRoutine("Piano", JSON{"rrule": "FREQ=WEEKLY", "start_time_local": "08:00"})
	}
	year := JSON{"period": JSON{"period_start": "2027-01-04", "period_end": "2028-01-03"}}
	path := "/plans/" + p.MakePlan(apptest.Evenings(slices.Repeat([]int{45 * 60}, count)...).With(year)).ID
	form := []byte(apptest.FormValues(p.Open(path + "/edit").Find("form.wizard")).Encode())
	return map[string]func(){
		"today":   func() { p.Request("GET", "/", nil).Want(http.StatusOK) },
		"month":   func() { p.Request("GET", "/calendar?view=month", nil).Want(http.StatusOK) },
		"plan":    func() { p.Request("GET", path, nil).Want(http.StatusOK) },
		"preview": func() { p.Resend(path+"/edit/preview", form).Want(http.StatusOK) },
	}
}

func TestPagesTakeTheSameQueriesHoweverMuchThereIs(t *testing.T) {
	t.Parallel()
	var counter queryCounter
	w := apptest.New(t, func(cfg *app.Config) { cfg.Database.Tracer = &counter })
	count := func(request func()) int64 {
		counter.Store(0)
		request()
		return counter.Load()
	}
	few, many := busyPerson(w, "few", 1), busyPerson(w, "many", 4)
	for page := range few {
		apptest.Equal(t, page, count(many[page]), count(few[page]))
	}
}

func BenchmarkPages(b *testing.B) {
	for page, request := range busyPerson(apptest.New(b), "busy", 20) {
		b.Run(page, func(b *testing.B) {
			var times []time.Duration
			for b.Loop() {
				started := time.Now()
				request()
				times = append(times, time.Since(started))
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
		})
	}
}

// BenchmarkSpacedYear lays out a year of five books with all their reviews, through the API.
func BenchmarkSpacedYear(b *testing.B) {
	ana := apptest.New(b).User("Ana")
	body := apptest.Evenings().With(JSON{
		"period": JSON{"period_start": "2027-01-04", "period_end": "2028-01-03"}, "pacing": JSON{"spread": "free_time"},
		"goals": slices.Repeat([]JSON{{"title": "Book", "units": 1000, "spaced_review": true}}, 5),
	})
	for b.Loop() {
		ana.API("POST", "/api/v1/plans/preview", body).Want(http.StatusOK)
	}
}
