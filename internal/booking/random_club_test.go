package booking_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"dayloom/internal/club"
	"dayloom/internal/testkit/fakepay"

	. "dayloom/internal/testkit/apptest"
)

// randomClub sells every kind of place. Both random tests act on it.
type randomClub struct {
	*World
	home    *Club
	coaches []*Person
	prices  []string
	pack    string
	tier    string

	// signedIn keeps somebody's last request from running into the deletion of their own account.
	signedIn sync.RWMutex

	mu        sync.Mutex
	members   []*Person
	named     int
	checkouts []string
	succeeded map[string]int
}

func newRandomClub(w *World, c *Club, members int) *randomClub {
	r := &randomClub{World: w, home: c, succeeded: map[string]int{}}
	// A reminder could be taken for the notice of a change.
	c.Owner.API("PATCH", c.API+"/rules", JSON{"remind_min": 0, "free_cancel_min": 3 * 24 * 60}).Want(200)
	r.coaches = []*Person{c.Add(club.Coach, "Cal"), c.Add(club.Coach, "Dee")}
	r.prices = []string{AddProduct(c, "CALENDAR_EVENT", 600), AddProduct(c, "CALENDAR_EVENT", 2000)}
	r.pack = AddProduct(c, "CREDIT_PACK", 3000, JSON{"credits": 4, "validity_days": 2})
	r.tier = AddTier(c, "monthly", 0)
	for i, kind := range []JSON{
		{"title": "Free"},
		{"title": "Credits or money", "credit_cost": 2, "product_id": r.prices[0]},
		{"title": "Credits only", "credit_cost": 1},
		{"title": "League", "registration_type": "PER_SERIES", "product_id": r.prices[1]},
		{"title": "Lesson", "event_type": "COACHING_SLOT", "coach_id": r.coaches[0].ID, "product_id": r.prices[1]},
		{"title": "Members only", "members_only": true, "product_id": r.prices[0]},
	} {
		start := At("2027-01-06T10:00:00Z").Add(time.Duration(i) * time.Hour)
		times := JSON{"start": start, "end": start.Add(time.Hour), "rrule": "FREQ=DAILY;INTERVAL=2;COUNT=4"}
		c.Event(DailyClass(1, Places(2).With(OnCourts(r.addCourt())).With(times).With(kind)))
	}
	for range members {
		r.members = append(r.members, r.addMember())
	}
	return r
}

func (r *randomClub) newName(kind string) string {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.named++
	return fmt.Sprint(kind, " ", r.named)
}

func (r *randomClub) addCourt() string {
	return r.home.Court(r.newName("Court"), JSON{"is_hireable": true, "hire_product_id": r.prices[1]})
}

func (r *randomClub) addMember() *Person {
	p := r.home.Member(r.newName("Member"))
	GrantCredits(r.home, p, 3, r.Clock.Now().Add(72*time.Hour).Format(time.RFC3339))
	return p
}

// turn is one action, with what the model needs to know of it.
type turn struct {
	*randomClub
	random *rand.Rand
	action string
	isDone bool

	actor      uuid.UUID // zero if nobody did anything but wait
	bookedDate string
	// forgiven is the registration whose charge staff have lowered by their own choice, and by how much.
	forgiven   string
	forgivenBy int
}

func (r *randomClub) take(a action, random *rand.Rand) *turn {
	t := &turn{randomClub: r, random: random, action: a.name}
	t.isDone = a.do(t)
	if t.isDone {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.succeeded[a.name]++
	}
	return t
}

func (r *randomClub) wantSucceeded(names ...string) {
	r.T.Helper()
	for _, name := range names {
		if r.succeeded[name] == 0 {
			r.T.Errorf("%q never succeeded, so the run proves little: %v", name, r.succeeded)
		}
	}
}

const ownAccount = "/api/v1/me"

// send fails the test on anything but a success or a refusal, so a deadlock that reached someone would show.
func (t *turn) send(p *Person, method, path string, body JSON) bool {
	t.actor = p.ID
	switch {
	case path == ownAccount:
		t.signedIn.Lock()
		defer t.signedIn.Unlock()
	case p != t.home.Owner:
		t.signedIn.RLock()
		defer t.signedIn.RUnlock()
	}
	reply := p.API(method, path, body)
	if reply.Status >= 500 || reply.Status == 0 {
		t.T.Errorf("%s: %d %s", t.action, reply.Status, reply.Body)
	}
	if reply.Status >= 300 || len(reply.Body) == 0 {
		return reply.Status < 300
	}
	if url := As[Registration](reply).CheckoutURL; url != "" {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.checkouts = append(t.checkouts, fakepay.CheckoutID(url))
	}
	return true
}

func (t *turn) staff(method, path string, body JSON) bool {
	return t.send(t.home.Owner, method, path, body)
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func (t *turn) member() *Person {
	t.mu.Lock()
	defer t.mu.Unlock()
	return pick(t.random, t.members...)
}

// memberByID falls back on the owner, for an account that has been deleted.
func (t *turn) memberByID(id uuid.UUID) *Person {
	t.mu.Lock()
	defer t.mu.Unlock()
	if at := slices.IndexFunc(t.members, func(p *Person) bool { return p.ID == id }); at >= 0 {
		return t.members[at]
	}
	return t.home.Owner
}

// rowsOf reads a query's rows into the fields of T, in order. The query may use $1 for the present.
func rowsOf[T any](w *World, query string) []T {
	rows, _ := w.DB.Pool.Query(w.T.Context(), "WITH present AS (SELECT $1::timestamptz) "+query, w.Clock.Now())
	found, err := pgx.CollectRows(rows, pgx.RowToStructByPos[T])
	if err != nil {
		w.T.Errorf("%v in %s", err, query)
	}
	return found
}

// withOne acts on one of a query's rows, and is false if there are none.
func withOne[T any](t *turn, query string, act func(T) bool) bool {
	rows := rowsOf[T](t.World, query)
	return len(rows) > 0 && act(pick(t.random, rows...))
}

type pickedDate struct {
	ID, EventID string
	Start, End  time.Time
}

// Conditions for withDate and withPlace.
const (
	dateIsToCome = "o.cancelled_at IS NULL AND o.starts_at > $1"
	classToCome  = dateIsToCome + " AND NOT e.is_hire"
	isSingleDate = " AND e.registration_type <> 'PER_SERIES'"
)

func (t *turn) withDate(condition string, act func(pickedDate) bool) bool {
	return withOne(t, `
		SELECT o.id, o.event_id, o.starts_at, o.ends_at FROM occurrences o JOIN events e ON e.id = o.source_id
		WHERE e.event_type <> 'BLOCK' AND `+condition+` ORDER BY o.starts_at, e.title, o.id`, act)
}

type pickedPlace struct {
	ID, DateID string
	UserID     uuid.UUID
}

func (p pickedPlace) api() string { return Registration{ID: p.ID}.API() }

func (t *turn) withPlace(condition string, act func(pickedPlace) bool) bool {
	return withOne(t, `
		SELECT r.id, o.id, r.user_id FROM registrations r
		JOIN occurrences o ON o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id) JOIN events e ON e.id = o.source_id
		WHERE r.user_id IS NOT NULL AND `+condition+` ORDER BY r.id, o.starts_at`, act)
}

type pickedOrder struct {
	ID, RegistrationID string
	Left               int
}

func (o pickedOrder) api(verb string) string { return "/api/v1/orders/" + o.ID + "/" + verb }

func (t *turn) withOrder(condition string, act func(pickedOrder) bool) bool {
	return withOne(t, `
		SELECT id, coalesce(registration_id::text, ''), CASE WHEN method = 'credits' THEN credits ELSE amount - refunded END
		FROM orders o WHERE user_id IS NOT NULL AND `+condition+` ORDER BY id`, act)
}

func (t *turn) withCourt(act func(id string) bool) bool {
	return withOne(t, "SELECT id FROM resources ORDER BY id", func(row struct{ ID string }) bool { return act(row.ID) })
}
