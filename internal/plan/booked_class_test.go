package plan_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

// gym has a member who lifts on Monday, Wednesday and Friday of one week.
type gym struct {
	*apptest.World
	club *apptest.Club
	ana  *apptest.Person
}

func newGym(t *testing.T) gym {
	w := apptest.New(t, unlimited())
	c := w.Club("gym", "UTC")
	g := gym{w, c, c.Member("Ana")}
	g.ana.MakePlan(apptest.Lifting(1, JSON{"weekdays": []int{1, 3, 5}}))
	return g
}

func (g gym) class(kind string, body JSON) *apptest.Event {
	event := g.club.Event(body)
	g.club.Owner.API("PUT", event.API+"/counts-as", JSON{"counts_as": kind}).Want(200)
	return event
}

// week runs the jobs first.
func (g gym) week() (lines []string) {
	g.RunJobs()
	for _, s := range g.ana.ActivePlan().Sessions {
		lines = append(lines, s.Start.Format("Mon 15:04 ")+s.Title)
	}
	return lines
}

var usualWeek = []string{"Mon 18:00 Full body", "Wed 18:00 Full body", "Fri 18:00 Full body"}

func TestAClassStandsInForAWorkoutUntilItIsCancelled(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	place := g.ana.Book(g.class("strength", apptest.Class("Circuits", "2027-01-05T10:00:00Z")).Dates()[0])
	apptest.Equal(t, "booked", g.week(), []string{"Tue 10:00 Circuits", "Fri 18:00 Full body", "Sun 18:00 Full body"})
	g.ana.Open("/plans").Shows("In place of Full body", "takes the place of Full body")
	g.ana.Open("/training").Shows("Next workout · Fri")

	sessions := g.ana.ActivePlan().Sessions
	g.ana.Open("/plan-sessions/" + sessions[0].ID).Follow("See the booking").Shows("Counts in your plan: Full-body strength")
	g.ana.API("PATCH", sessions[0].API(), JSON{"start": "2027-01-04T18:00:00Z"}).WantError(409, "SESSION_IS_CLASS")
	g.ana.API("PATCH", sessions[1].API(), JSON{"start": "2027-01-06T18:00:00Z"}).WantError(409, "NEEDS_RECOVERY")
	g.ana.API("PUT", sessions[0].API()+"/log", apptest.Sets("back_squat", 3, 5, 40)).WantError(409, "NOT_A_WORKOUT")
	agenda := apptest.Items[struct{ Source string }](g.ana.API("GET", "/api/v1/me/agenda?from=2027-01-05T00:00:00Z&to=2027-01-06T00:00:00Z", nil))
	apptest.Equal(t, "entries on the day", len(agenda), 1)

	g.ana.Cancel(place)
	apptest.Equal(t, "cancelled", g.week(), usualWeek)
}

func TestAMarkFollowsASeriesThroughASplit(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	event := g.club.Event(apptest.Class("Circuits", "2027-01-04T10:00:00Z").With(JSON{"rrule": "FREQ=DAILY;COUNT=5"}))
	wednesday := event.Dates()[2]
	g.ana.Book(wednesday)
	apptest.Equal(t, "unmarked", g.week(), usualWeek)

	g.club.Owner.Open(g.club.PageOf(wednesday)).Press("Set how it counts in plans", apptest.Fields("counts_as", "strength"))
	g.club.Owner.API("PATCH", event.API, JSON{"scope": "following", "occurrence_id": wednesday.ID, "start": "2027-01-06T12:00:00Z"}).Want(200)
	apptest.Equal(t, "split", g.week(), []string{usualWeek[0], "Wed 12:00 Circuits", usualWeek[2]})

	g.club.Owner.API("PUT", event.API+"/counts-as", JSON{"counts_as": "juggling"}).WantError(400, "INVALID")
	g.club.Owner.API("PUT", event.API+"/counts-as", JSON{"counts_as": ""}).Want(200)
	apptest.Equal(t, "unmarked again", g.week(), usualWeek)
}

func TestRecoveryIsKeptAroundAClassThatReplacesNothing(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	g.ana.Book(g.class("mobility", apptest.Class("Yoga", "2027-01-04T12:00:00Z")).Dates()[0])
	apptest.Equal(t, "after yoga", g.week(), usualWeek)
	g.ana.Book(g.class("cardio", apptest.Class("Spinning", "2027-01-08T10:00:00Z")).Dates()[0])
	apptest.Equal(t, "after spinning", g.week(), []string{usualWeek[0], usualWeek[1], "Sat 18:00 Full body"})
}

func TestAWaitingPlaceCountsOnceItIsConfirmed(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	date := g.class("strength", apptest.Class("Circuits", "2027-01-06T10:00:00Z").With(apptest.Places(1))).Dates()[0]
	ben := g.club.Member("Ben")
	taken := ben.Book(date)
	waiting := g.ana.Book(date)
	apptest.Equal(t, "waiting", g.week(), usualWeek)
	ben.Cancel(taken)
	g.RunJobs()
	if g.ana.Reload(waiting).Status != "CONFIRMED" {
		g.ana.API("POST", waiting.API()+"/accept", nil).Want(200)
	}
	apptest.Equal(t, "confirmed", g.week()[1], "Wed 10:00 Circuits")
}

func TestAClassIsDoneOnceItIsOverUnlessItWasMissed(t *testing.T) {
	t.Parallel()
	for attended, want := range map[bool]string{true: "done", false: "planned"} {
		g := newGym(t)
		date := g.class("strength", apptest.Class("Circuits", "2027-01-04T12:00:00Z")).Dates()[0]
		place := g.ana.Book(date)
		g.RunJobs()
		g.Clock.Set(apptest.At("2027-01-04T13:01:00Z"))
		g.club.Owner.API("PUT", "/api/v1/occurrences/"+date.ID+"/roster/"+place.ID+"/attendance", JSON{"attended": attended}).Want(200)
		g.Must(g.Tick(t.Context()))
		g.RunJobs()
		apptest.Equal(t, "status", g.ana.ActivePlan().Sessions[0].Status, want)
	}
}

func TestUndoingKeepsTheWorkoutBesideTheClass(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	g.ana.Book(g.class("strength", apptest.Class("Circuits", "2027-01-06T10:00:00Z")).Dates()[0])
	g.RunJobs()
	g.ana.API("POST", g.ana.ActivePlan().API()+"/undo", nil).Want(200)
	g.ana.MakeAppointment("Dentist", apptest.At("2027-01-07T10:00:00Z"), time.Hour)
	apptest.Equal(t, "week", g.week(), usualWeek)
}

func TestANewPlanCountsTheClassesThatAreBooked(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	g.ana.Book(g.class("strength", apptest.Class("Circuits", "2027-01-06T10:00:00Z")).Dates()[0])
	made := g.ana.MakePlan(apptest.Lifting(1))
	apptest.Equal(t, "made", startsOf(made.Sessions), []string{"Mon 18:00", "Wed 10:00", "Fri 18:00"})
	g.ana.API("PATCH", made.API(), JSON{"training": nil, "goals": []JSON{{"title": "A", "total_min": 60}}}).Want(200)
	apptest.Equal(t, "sessions without training", len(g.week()), 1)
}

func TestOnlyClassesThatFitAreSuggested(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	g.class("strength", apptest.Class("Circuits", "2027-01-06T10:00:00Z"))
	g.class("cardio", apptest.Class("Spinning", "2027-01-06T11:00:00Z"))
	g.class("strength", apptest.Class("Next week", "2027-01-13T10:00:00Z"))
	g.class("strength", apptest.Class("Children", "2027-01-06T12:00:00Z").With(JSON{"max_age": 12}))
	g.class("strength", apptest.Class("During the dentist", "2027-01-06T14:00:00Z"))
	g.ana.MakeAppointment("Dentist", apptest.At("2027-01-06T14:30:00Z"), time.Hour)
	g.club.Member("Ben").Book(g.class("strength", apptest.Class("Full", "2027-01-06T16:00:00Z").With(apptest.Places(1))).Dates()[0])
	elsewhere := gym{World: g.World, club: g.Club("other", "UTC")}
	elsewhere.class("strength", apptest.Class("Another club's", "2027-01-06T08:00:00Z"))

	wednesday := g.ana.ActivePlan().Sessions[1]
	suggested := apptest.As[struct {
		Classes []struct{ Title string } `json:"suggested_classes"`
	}](g.ana.API("GET", wednesday.API(), nil)).Classes
	apptest.Equal(t, "suggested", suggested, []struct{ Title string }{{"Circuits"}})
	g.ana.Open("/plan-sessions/" + wednesday.ID).Shows("Or take a class").Follow("Circuits").Shows("takes the place of a matching workout")
}

func TestAStudyClassCountsTowardsTheDailyLimit(t *testing.T) {
	t.Parallel()
	g := newGym(t)
	g.ana.MakePlan(apptest.Evenings(180).With(JSON{"pacing": JSON{"min_block_min": 60, "max_block_min": 60, "max_daily_min": 60}}))
	second := g.ana.ActivePlan().Sessions[1]
	morning := second.Start.Truncate(day).Add(10 * time.Hour)
	g.ana.Book(g.class("study", apptest.Class("Maths", morning.Format(time.RFC3339))).Dates()[0])
	g.RunJobs()
	wantClear(t, g.ana.ActivePlan(), morning, morning.Add(14*time.Hour))
	apptest.Equal(t, "minutes", studyMinutes(g.ana.ActivePlan()), map[int]int{0: 180})
	g.ana.Open("/plans").Shows("of classes that count as study")
}

func TestClassesAndWorkoutsStayInStepThroughRandomChanges(t *testing.T) {
	t.Parallel()
	g, random := newGym(t), rand.New(rand.NewPCG(3, 9))
	goals := []string{"strength", "general_fitness", "run_5k", "endurance"}
	training := func() JSON {
		return apptest.Lifting(3, JSON{"goal": goals[random.IntN(len(goals))], "days_per_week": 2 + random.IntN(4)})
	}
	g.ana.MakePlan(training())
	var dates []apptest.Occurrence
	for i, kind := range []string{"strength", "intervals", "mobility", "study"} {
		start := apptest.At("2027-01-04T12:00:00Z").Add(time.Duration(2*i) * time.Hour).Format(time.RFC3339)
		dates = append(dates, g.class(kind, apptest.Class(kind, start).With(JSON{"rrule": "FREQ=DAILY;COUNT=21"})).Dates()...)
	}
	booked := map[string]apptest.Registration{}
	for step := range 30 {
		p, date := g.ana.ActivePlan(), dates[random.IntN(len(dates))]
		var reply *apptest.Reply
		switch choice := random.IntN(12); {
		case choice < 5:
			if reply = g.ana.TryToBook(date); reply.Status < 300 {
				booked[date.ID] = apptest.As[apptest.Registration](reply)
			}
		case choice < 7 && len(booked) > 0:
			id := slices.Sorted(maps.Keys(booked))[random.IntN(len(booked))]
			if reply = g.ana.API("DELETE", booked[id].API(), nil); reply.Status < 300 {
				delete(booked, id)
			}
		case choice == 7:
			reply = g.ana.API("PATCH", p.API(), training())
		case choice == 8 && len(p.Sessions) > 0:
			status := []string{"skipped", "done", "planned"}[random.IntN(3)]
			reply = g.ana.API("PATCH", p.Sessions[random.IntN(len(p.Sessions))].API(), JSON{"status": status})
		case choice == 9:
			reply = g.ana.API("POST", p.API()+[]string{"/undo", "/catch-up"}[random.IntN(2)], nil)
		default:
			g.Clock.Advance(31 * time.Hour)
			reply = g.ana.Request("GET", "/training", nil)
		}
		if reply.Status >= 500 {
			t.Fatalf("step %d: status %d", step, reply.Status)
		}
		g.RunJobs()
		if err := checkClasses(g.ana.ActivePlan(), booked, g.Clock.Now()); err != nil {
			t.Fatalf("step %d: %v", step, err)
		}
	}
}

func checkClasses(p apptest.Plan, booked map[string]apptest.Registration, now time.Time) error {
	classes, days := map[string]bool{}, map[time.Time]bool{}
	for _, s := range p.Sessions {
		if s.Status != "planned" || s.Start.Before(now) || s.IsPinned {
			continue
		}
		_, isBooked := booked[s.OccurrenceID]
		switch {
		case s.OccurrenceID != "" && (!isBooked || classes[s.OccurrenceID]):
			return fmt.Errorf("%+v has no booking of its own", s)
		case s.OccurrenceID == "" && len(s.Workout) == 0:
			return fmt.Errorf("%+v has no exercises", s)
		case days[s.Start.Truncate(day)]:
			return fmt.Errorf("%+v is its day's second", s)
		}
		classes[s.OccurrenceID], days[s.Start.Truncate(day)] = true, true
	}
	return nil
}
