package plan_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"time"

	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/testkit/apptest"
)

func TestAPlanKeepsClearOfBookingsInEveryClubWithTravel(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	starts := []string{"2027-01-04T19:00:00Z", "2027-01-05T17:00:00Z"}
	for i, start := range starts {
		ana.Book(w.Club(fmt.Sprint("club", i)).Event(apptest.Class("Yoga", start)).Dates()[0])
	}
	apptest.Equal(t, "jobs for someone without a plan", w.Count("SELECT count(*) FROM river_job WHERE kind = 'busy_time_changed'"), 0)
	p := ana.MakePlan(apptest.Evenings(42 * 60).With(JSON{"travel_buffer_min": 30}))
	for _, start := range starts {
		wantClear(t, p, apptest.At(start).Add(-30*time.Minute), apptest.At(start).Add(90*time.Minute))
	}
	apptest.Equal(t, "unplaced", p.Unplaced, []apptest.Shortfall{{Goal: 0, Minutes: 4 * 60}})
}

func TestOnlyWhatIsDisplacedMoves(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	before := ana.MakePlan(apptest.Evenings(600))
	hit, pinned, done, hitLater := before.Sessions[0], before.Sessions[2], before.Sessions[4], before.Sessions[6]
	ana.Change(pinned, JSON{"is_pinned": true})
	ana.Change(done, JSON{"status": "done"})
	class := c.Event(classOver(hit))
	for _, event := range []*apptest.Event{class, c.Event(classOver(pinned)), c.Event(classOver(done))} {
		ana.Book(event.Dates()[0])
	}
	w.RunJobs()
	after := ana.ActivePlan()
	apptest.Equal(t, "moved", moved(before, after), []string{hit.ID})
	apptest.Equal(t, "flags", []bool{after.Session(pinned.ID).Clashes, after.Session(done.ID).Clashes}, []bool{true, false})
	apptest.Equal(t, "notices", w.Count("SELECT count(*) FROM notices WHERE subject = 'Your plan has changed'"), 1)
	ana.Open("/inbox").Shows("A: Mon 4 Jan 2027, 18:00–19:00 → Mon 4 Jan 2027, 19:00–20:00", "clashes with something else")

	c.Owner.API("PATCH", class.API, JSON{"start": hitLater.Start, "end": hitLater.End}).Want(http.StatusOK)
	w.RunJobs()
	apptest.Equal(t, "moved with the class", moved(after, ana.ActivePlan()), []string{hitLater.ID})

	ana.Change(pinned, JSON{"is_pinned": false})
	wantClear(t, ana.ActivePlan(), pinned.Start, pinned.End)
}

func TestCancellingMakesRoomForWhatHadNone(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	full := ana.MakePlan(apptest.Evenings(42 * 60))
	registration := ana.Book(c.Event(classOver(full.Sessions[7])).Dates()[0])
	w.RunJobs()
	apptest.Equal(t, "unplaced", ana.ActivePlan().Unplaced, []apptest.Shortfall{{Goal: 0, Minutes: 60}})
	ana.Open("/inbox").Shows("There is no room for 1 h.")
	ana.Cancel(registration)
	w.RunJobs()
	apptest.Equal(t, "unplaced after cancelling", ana.ActivePlan().Unplaced, nil)
}

func TestACoachsPlanFollowsWhatTheyCoach(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	cal := c.Add(club.Coach, "Cal")
	before := cal.MakePlan(apptest.Evenings(600))
	for i, isBlocking := range []bool{true, false} {
		c.Event(classOver(before.Sessions[i]).With(JSON{"coach_id": cal.ID, "is_blocking": isBlocking}))
	}
	w.RunJobs()
	apptest.Equal(t, "moved", moved(before, cal.ActivePlan()), []string{before.Sessions[0].ID, before.Sessions[1].ID})
	cal.Open("/").Shows("Yoga", "Coaching")
}

func TestABookingMadeWhileThePlanIsSavedIsNotLost(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	class := c.Event(apptest.Class("Yoga", "2027-01-04T18:00:00Z")).Dates()[0]
	var people []*apptest.Person
	for i := range 10 {
		p := c.Member(fmt.Sprint("Member ", i))
		people = append(people, p)
		replies := apptest.AtOnce(2, func(i int) *apptest.Reply {
			if i == 0 {
				return p.TryToBook(class)
			}
			return p.API("POST", "/api/v1/plans", apptest.Evenings(42*60))
		})
		apptest.Equal(t, "replies", apptest.Tally(replies), map[string]int{"201": 2})
	}
	w.RunJobs()
	for _, p := range people {
		wantClear(t, p.ActivePlan(), class.Start, class.End)
	}
}

// Whatever a person does, their sessions never overlap, every minute is placed or reported, what is done stays, and
// planning again without a cause changes nothing.
func TestPlansStaySoundUnderAnyUse(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w, random := apptest.New(t), rand.New(rand.NewPCG(seed, 1))
			c := w.Club("home")
			ana, totals := c.Member("Ana"), []int{500, 310}
			p := ana.MakePlan(apptest.Evenings(totals...).With(JSON{"pacing": JSON{"review_every_days": 3}, "training": JSON{}}))
			replan := func() apptest.Plan {
				w.Must(w.Plans.Replan(t.Context(), calendar.BusyTimeChangedJob{UserID: ana.ID}))
				return ana.ActivePlan()
			}
			for range 30 {
				s := p.Sessions[random.IntN(len(p.Sessions))]
				switch random.IntN(7) {
				case 0:
					ana.TryToBook(c.Event(classOver(s)).Dates()[0])
				case 1, 2:
					if s.Status != "done" {
						ana.API("PATCH", s.API(), []JSON{{"status": "done"}, {"status": "skipped"}, {"is_pinned": !s.IsPinned}}[random.IntN(3)])
					}
				case 3:
					ana.API("PATCH", s.API(), JSON{"start": s.Start.Add(time.Duration(random.IntN(3))*day + time.Hour)})
				case 4:
					ana.API("POST", p.API()+"/catch-up", nil).Want(http.StatusOK)
				case 5:
					totals[0] += 35
					ana.API("PATCH", p.API(), JSON{"goals": apptest.Evenings(totals...)["goals"], "training": JSON{"days_per_week": 1 + random.IntN(4)}}).Want(http.StatusOK)
				default:
					w.Clock.Advance(29 * time.Hour)
				}
				before := p
				p = replan()
				wantSound(t, before, p, totals)
				apptest.Equal(t, "sessions after planning again", replan().Sessions, p.Sessions)
			}
		})
	}
}

func wantSound(t *testing.T, before, p apptest.Plan, totals []int) {
	t.Helper()
	live := slices.DeleteFunc(slices.Clone(p.Sessions), func(s apptest.PlanSession) bool { return s.IsMadeUp })
	for i, s := range live {
		if i > 0 && s.Start.Before(live[i-1].End) || s.Clashes && !s.IsPinned {
			t.Fatalf("%+v overlaps something", s)
		}
	}
	covered := studyMinutes(p)
	for _, shortfall := range p.Unplaced {
		covered[shortfall.Goal] += shortfall.Minutes
	}
	apptest.Equal(t, "minutes", []int{covered[0], covered[1]}, totals)
	for _, id := range moved(before, p) {
		if before.Session(id).Status == "done" {
			t.Fatalf("%+v was done, and has moved", before.Session(id))
		}
	}
}
