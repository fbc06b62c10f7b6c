package web_test

import (
	"context"
	"fmt"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"dayloom/internal/app"
	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestACalendarIsNeverStaleOnAnotherProcess(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	court := c.Court("North")
	event := c.Event(Class("Yoga", "2027-01-05T18:00:00Z").With(JSON{"max_participants": 5, "resource_ids": []string{court}}))
	ana, other := c.Member("Ana"), w.SecondProcess()
	visitor, ben := other.Visitor(), c.Member("Ben").On(other)
	allShow := func(text string) {
		t.Helper()
		for range 2 { // The second time, it may come from the cache.
			visitor.Open(c.Path).Shows(text)
			visitor.Open("/embed/home").Shows(text)
			ben.Open(c.Path).Shows(text)
		}
	}
	allShow("5 places left")
	place := ana.Book(event.Dates()[0])
	allShow("4 places left")
	ana.Cancel(place)
	allShow("5 places left")
	c.Owner.API("PATCH", event.API, JSON{"title": "Pilates"}).Want(200)
	allShow("Pilates")
	c.Owner.API("PATCH", c.API+"/resources/"+court, JSON{"title": "South"}).Want(200)
	allShow("South")
	w.Clock.Set(At("2027-01-11T09:00:00Z"))
	visitor.Open(c.Path).Hides("Pilates")
}

func TestAVisitorGetsThePageInAnEncodingThatTheyTake(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Club("home").Event(Class("Yoga", "2027-01-05T18:00:00Z"))
	router := w.Router()
	for _, encoding := range []string{"gzip", "", "gzip", ""} {
		request, reply := httptest.NewRequestWithContext(t.Context(), "GET", "/embed/home", nil), httptest.NewRecorder()
		request.Header.Set("Accept-Encoding", encoding)
		router.ServeHTTP(reply, request)
		Equal(t, "encoding", reply.Header().Get("Content-Encoding"), encoding)
		Equal(t, "is plain text", strings.Contains(reply.Body.String(), "Yoga"), encoding == "")
	}
}

func TestMembersShareADrawingButNotTheirMarks(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	ana, ben := c.Member("Ana"), c.Member("Ben")
	ana.Book(c.Event(Class("Yoga", "2027-01-05T18:00:00Z")).Dates()[0])
	ben.Book(c.Event(Class("Judo", "2027-01-06T18:00:00Z").With(JSON{"is_public": false})).Dates()[0])
	for range 2 {
		Equal(t, "Ana's marks", ana.Open(c.Path).Texts(".is-mine b"), []string{"Yoga"})
		Equal(t, "Ben's marks", ben.Open(c.Path).Texts(".is-mine b"), []string{"Judo"})
		Equal(t, "what a visitor sees", w.Visitor().Open(c.Path).Texts(".chip b"), []string{"Yoga"})
	}
}

type queryCounter struct{ atomic.Int64 }

func (q *queryCounter) TraceQueryStart(ctx context.Context, _ *pgx.Conn, query pgx.TraceQueryStartData) context.Context {
	if !strings.HasPrefix(query.SQL, "-- name: Calendar") { // How often the cache checks depends on what it holds.
		q.Add(1)
	}
	return ctx
}

func (*queryCounter) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

func TestAPageTakesAsManyQueriesWhateverItLists(t *testing.T) {
	t.Parallel()
	var queries queryCounter
	w := New(t, func(cfg *app.Config) { cfg.Database.Tracer = &queries })
	c := w.Club("home")
	ana := c.Member("Ana")
	big := c.Event(Class("Open day", "2027-01-09T10:00:00Z")).Dates()[0]
	ana.Book(big)
	grow := func(from, to int) {
		for i := from; i < to; i++ {
			court := c.Court(fmt.Sprint("Court ", i), JSON{"is_hireable": true})
			price := c.Owner.API("POST", c.API+"/products", JSON{"category": "CALENDAR_EVENT", "name": fmt.Sprint("Ticket ", i), "price_in_cents": 500}).Want(201).ID()
			class := Class(fmt.Sprint("Class ", i), fmt.Sprintf("2027-01-05T%02d:00:00Z", 8+i))
			ana.Book(c.Event(class.With(JSON{"resource_ids": []string{court}, "product_id": price, "rrule": "FREQ=WEEKLY;COUNT=3"})).Dates()[0])
			c.Member(fmt.Sprint("Member ", i)).Book(big)
			c.Owner.API("POST", c.API+"/credits", JSON{"user_id": ana.ID, "amount": 1, "expires_at": "2027-06-01T00:00:00Z"}).Want(201)
		}
	}
	count := func() map[string]int64 {
		counts := map[string]int64{}
		for person, paths := range map[*Person][]string{
			w.Visitor(): {"/embed/home"},
			ana:         {"/", "/bookings", "/bookings?all=true", "/calendar", "/inbox", c.Path, c.Path + "?view=month", c.Path + "/hire", c.Path + "/me", c.PageOf(big)},
			c.Owner: {
				"/?as=owner", c.Path + "?view=day&date=2027-01-05", c.Path + "/events", c.Path + "/people", c.Path + "/resources", c.Path + "/orders",
				c.Path + "/products", c.Path + "/reports", c.PageOf(big) + "/roster",
			},
		} {
			person.Open("/") // Signs in.
			for _, path := range paths {
				w.Exec("UPDATE clubs SET name = name") // So that nothing comes from the cache.
				before := queries.Load()
				person.Open(path).Want(200)
				counts[path] = queries.Load() - before
			}
		}
		return counts
	}
	grow(0, 2)
	few := count()
	grow(2, 10)
	Equal(t, "queries with five times the rows", count(), few)
}

// drawCounter counts how often a calendar's dates are read.
type drawCounter struct{ queryCounter }

func (d *drawCounter) TraceQueryStart(ctx context.Context, _ *pgx.Conn, query pgx.TraceQueryStartData) context.Context {
	if strings.HasPrefix(query.SQL, "-- name: OccurrenceListInRange") {
		d.Add(1)
	}
	return ctx
}

func TestAWriteSpoilsOnlyWhatItChanges(t *testing.T) {
	t.Parallel()
	var draws drawCounter
	w := New(t, func(cfg *app.Config) { cfg.Database.Tracer = &draws })
	c, away := w.Club("home"), w.Club("away")
	event := c.Event(WeeklyClass("Yoga", "2027-01-06T18:00:00Z", 3).With(Places(5)))
	dates, elsewhere := event.Dates(), away.Event(Class("Judo", "2027-01-06T18:00:00Z")).Dates()[0]
	ana, visitor := c.Member("Ana"), w.Visitor()
	drawsAfter := func(what string, write func(), want int64) {
		t.Helper()
		visitor.Open("/embed/home")
		write()
		before := draws.Load()
		AtOnce(8, func(i int) *Page { return w.Visitor().Open(fmt.Sprint("/embed/home?fbclid=", i)) })
		Equal(t, "drawings for eight readers after "+what, draws.Load()-before, want)
	}
	drawsAfter("a booking in another club", func() { ana.Book(elsewhere) }, 0)
	drawsAfter("a booking in another week", func() { ana.Book(dates[1]) }, 0)
	drawsAfter("a change to another week's date", func() {
		c.Owner.API("PATCH", event.API, Scoped("this", dates[2]).With(JSON{"title": "Pilates"})).Want(200)
	}, 0)
	drawsAfter("a new member", func() { c.Member("Ben") }, 0)
	drawsAfter("a booking in this week", func() { ana.Book(dates[0]) }, 1)
	drawsAfter("a change that was compacted before anybody looked", func() {
		c.Member("Cy").Book(dates[0])
		w.Must(w.Calendar.CompactChanges(t.Context()))
	}, 1)
}

func TestEveryKindOfChangeReachesACachedCalendar(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, away := w.Club("home"), w.Club("away")
	cal, court := c.Add(club.Coach, "Cal"), c.Court("North")
	lesson := c.Event(Class("Lesson", "2027-01-06T18:00:00Z").With(OnCourts(court)).With(JSON{"event_type": "COACHING_SLOT", "coach_id": cal.ID}))
	w.Exec("INSERT INTO club_members (club_id, user_id, role, joined_at) VALUES ($1, $2, 'coach', now())", away.ID, cal.ID)
	visitor := w.SecondProcess().Visitor()
	week := func() *Page { return visitor.Open("/embed/home") }
	week().Shows("Lesson", "Cal")

	cal.API("PATCH", "/api/v1/me", JSON{"name": "Calvin"}).Want(200)
	week().Shows("Calvin")
	busy := away.Event(Class("Camp", "2027-01-06T18:00:00Z").With(JSON{"coach_id": cal.ID}))
	week().Hides("Lesson")
	away.Owner.API("DELETE", busy.API, nil).Want(204)
	week().Shows("Lesson")
	c.Owner.API("PATCH", lesson.API, JSON{"start": "2027-02-10T18:00:00Z"}).Want(200)
	week().Hides("Lesson")
	c.Owner.API("PATCH", lesson.API, JSON{"start": "2027-01-07T18:00:00Z"}).Want(200)
	week().Shows("Lesson")
	c.Owner.API("PATCH", lesson.API, JSON{"is_public": false}).Want(200)
	week().Hides("Lesson")
	c.Owner.API("PATCH", lesson.API, JSON{"is_public": true}).Want(200)
	week().Shows("Lesson")
	c.Owner.API("DELETE", c.API+"/members/"+cal.ID.String(), nil).Want(204)
	week().Hides("Lesson")
}

// Transactions do not commit in the order in which they begin, so a counter of changes would miss this one.
func TestAChangeThatCommitsLateStillReachesACachedCalendar(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, visitor := w.Club("home"), w.Visitor()
	c.Event(Class("Yoga", "2027-01-06T18:00:00Z"))
	slow, err := w.DB.Pool.Begin(t.Context())
	w.Must(err)
	defer func() { _ = slow.Rollback(t.Context()) }()
	_, err = slow.Exec(t.Context(), "UPDATE events SET title = 'Pilates'")
	w.Must(err)
	c.Event(Class("Judo", "2027-01-07T18:00:00Z"))
	for range 2 {
		visitor.Open("/embed/home").Shows("Yoga", "Judo")
		c.Member(uuid.NewString())
	}
	w.Must(slow.Commit(t.Context()))
	visitor.Open("/embed/home").Shows("Pilates")
}

func TestAHirerSeesTheirOwnHireInTheSharedDrawing(t *testing.T) {
	t.Parallel()
	var draws drawCounter
	c := New(t, func(cfg *app.Config) { cfg.Database.Tracer = &draws }).Club("home")
	ana, ben := c.Member("Ana"), c.Member("Ben")
	c.Hire(ana, c.Court("North", JSON{"is_hireable": true}), "2027-01-06T10:00:00Z", 60)
	before := draws.Load()
	for range 2 {
		Equal(t, "the hirer's", ana.Open(c.Path).Texts(".is-mine b"), []string{"Private hire"})
		Equal(t, "another member's", ben.Open(c.Path).Texts(".chip b"), []string{"Reserved"})
	}
	Equal(t, "drawings", draws.Load()-before, 1)
}
