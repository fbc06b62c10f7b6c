package web_test

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"

	"dayloom/internal/club"
	"dayloom/internal/testkit/apptest"
)

// who is a set of the five callers that every route is tried with.
type who int

const (
	signedOut who = 1 << iota
	member
	coach
	staff
	otherOwner

	noneOfThese who = 0 // only the club's owner, an admin, or whoever holds the secret in the address
	coachesUp       = coach | staff
	membersUp       = member | coachesUp
	signedIn        = membersUp | otherOwner
	everyone        = signedOut | signedIn
)

var callerNames = map[who]string{signedOut: "signed out", member: "a member", coach: "a coach", staff: "staff", otherOwner: "another club's owner"}

// access is a route, as "METHOD /path", and who gets past its checks. Each :parameter of the path is written as the
// {name} of something in the fixture.
type access struct {
	route   string
	allowed who
}

// accessTables has a table for each area; see access_*_test.go.
var accessTables = [][]access{
	exchangeAccess, personalExchangeAccess, accountAccess, clubAccess, calendarAccess, bookingAccess, planAccess, billingAccess, routineAccess,
	priceAccess, trainingAccess, familyAccess, deskAccess, paperworkAccess, coachingAccess,
}

// accessFixtures make what the tables' {names} stand for, anew for each request that might change it.
var accessFixtures = []func(*fixture){
	exchangeFixture, calendarFixture, planFixture, trainingFixture, billingFixture, routineFixture, peopleFixture, priceFixture, coachingFixture,
}

// fixture is a club whose things all belong to its staff, its coach or its member.
type fixture struct {
	*apptest.World
	club    *apptest.Club
	callers map[who]*apptest.Person
	makers  map[string]func() string
	made    map[string]string
}

// get makes the named thing on first use in a request.
func (f *fixture) get(name string) string {
	if _, made := f.made[name]; !made {
		if f.makers[name] == nil {
			f.T.Fatalf("no fixture makes {%s}", name)
		}
		f.made[name] = f.makers[name]()
	}
	return f.made[name]
}

func newFixture(t *testing.T) *fixture {
	w := apptest.New(t)
	c := w.Club("home")
	f := &fixture{World: w, club: c, callers: map[who]*apptest.Person{
		signedOut: w.Visitor(), member: c.Member("Mia Member"), coach: c.Add(club.Coach, "Cal Coach"),
		staff: c.Add(club.Staff, "Sue Staff"), otherOwner: w.Club("away").Owner,
	}}
	f.makers = map[string]func() string{
		"club":    func() string { return "home" },
		"unknown": uuid.NewString,
		"club_with_logo": sync.OnceValue(func() string {
			w.Club("branded").GiveLogo()
			return "branded"
		}),
		"person": func() string { return c.Member(uuid.NewString()).ID.String() },
	}
	for _, add := range accessFixtures {
		add(f)
	}
	return f
}

var (
	fixtureName = regexp.MustCompile(`\{\w+\}`)
	parameter   = regexp.MustCompile(`:\w+|\{\w+\}`)
	jsonRoute   = regexp.MustCompile(`^/(api|auth|rest|functions|webhooks)/`)
)

func shapeOf(route string) string {
	route, _, _ = strings.Cut(route, "?")
	return parameter.ReplaceAllString(route, "*")
}

func TestEveryRouteIsInTheAccessTable(t *testing.T) {
	t.Parallel()
	listed := map[string]bool{}
	for _, row := range slices.Concat(accessTables...) {
		listed[shapeOf(row.route)] = true
	}
	for _, route := range apptest.New(t).Router().Routes() {
		shape := shapeOf(route.Method + " " + route.Path)
		if !listed[shape] {
			t.Errorf("%s %s is not in an access table", route.Method, route.Path)
		}
		delete(listed, shape)
	}
	for shape := range listed {
		t.Errorf("%s is in an access table but is not a route", shape)
	}
}

func TestWhoMayUseEachRoute(t *testing.T) {
	t.Parallel()
	for _, table := range accessTables {
		t.Run(table[0].route, func(t *testing.T) {
			t.Parallel()
			f := newFixture(t)
			for _, row := range table {
				for caller, name := range callerNames {
					reply := f.try(caller, row.route)
					refused := slices.Contains([]int{401, 403, 404}, reply.Status) || strings.HasPrefix(reply.Header.Get("Location"), "/signin")
					if allowed := row.allowed&caller != 0; allowed == refused || reply.Status >= 500 {
						t.Errorf("%s as %s: status %d, want allowed = %t", row.route, name, reply.Status, allowed)
					}
				}
			}
		})
	}
}

func (f *fixture) try(caller who, route string) *apptest.Reply {
	f.made = map[string]string{}
	method, path, _ := strings.Cut(route, " ")
	path = f.fill(path)
	person := f.callers[caller]
	if method != http.MethodGet {
		defer f.restoreCaller(caller, path)
	}
	if jsonRoute.MatchString(path) {
		return person.API(method, path, nil)
	}
	return person.Request(method, path, nil)
}

// restoreCaller puts a caller back as they were after a route that joins, leaves or signs out.
func (f *fixture) restoreCaller(caller who, path string) {
	person := f.callers[caller]
	if strings.Contains(path, "signout") || strings.Contains(path, "logout") {
		f.callers[caller] = person.On(f.World)
	}
	if role := map[who]club.Role{member: club.Member, coach: club.Coach, staff: club.Staff}[caller]; role != "" {
		f.Exec("INSERT INTO club_members VALUES ($1, $2, $3, now()) ON CONFLICT DO NOTHING", f.club.ID, person.ID, role)
	} else {
		f.Exec("DELETE FROM club_members WHERE club_id = $1 AND user_id = $2", f.club.ID, person.ID)
	}
}
