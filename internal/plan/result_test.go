package plan_test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

// book is a fortnight of evenings with the default pacing, and one goal.
func book(goal JSON) JSON {
	return apptest.Evenings().With(JSON{"pacing": JSON{}, "goals": []JSON{JSON{"title": "Book"}.With(goal)}})
}

// hourly is 70 pages in seven sessions of ten.
func hourly() JSON {
	return apptest.Evenings().With(JSON{"goals": []JSON{{"title": "Book", "units": 70, "unit_min": 6}}})
}

func portions(p apptest.Plan) (listed []string) {
	for _, s := range p.Sessions {
		if s.Kind == "study" && s.Status != "skipped" {
			listed = append(listed, fmt.Sprint(s.FirstUnit, "-", s.LastUnit))
		}
	}
	return listed
}

func TestADoneSessionKeepsItsPages(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	p := ana.MakePlan(hourly())
	ana.Change(p.Sessions[0], JSON{"status": "done"})
	ana.Change(p.Sessions[2], JSON{"status": "done"})
	w.Clock.Set(p.Sessions[2].End)
	ana.API("POST", p.API()+"/catch-up", nil).Want(http.StatusOK)
	apptest.Equal(t, "pages", portions(ana.ActivePlan()), []string{"1-10", "21-30", "11-20", "31-40", "41-50", "51-60", "61-70"})
}

func TestStoppingHalfwayOrGoingFurther(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	p := ana.MakePlan(hourly())
	first, second := p.Sessions[0], p.Sessions[1]
	ana.Open("/plan-sessions/"+first.ID).Press("Mark as done", apptest.Fields("reached_unit", "6")).Shows("the rest is planned again", "1 session added", "6 of 70 pages")
	apptest.Equal(t, "halfway", portions(ana.ActivePlan()), []string{"1-6", "7-16", "17-26", "27-36", "37-46", "47-56", "57-66", "67-70"})

	ana.Change(first, JSON{"reached_unit": 25})
	apptest.Equal(t, "further", portions(ana.ActivePlan()), []string{"1-25", "26-35", "36-45", "46-55", "56-65", "66-70"})

	ana.Change(second, JSON{"status": "done"})
	for _, bad := range []JSON{{"reached_unit": 0}, {"reached_unit": 71}, {"status": "planned", "reached_unit": 3}} {
		apptest.Equal(t, fmt.Sprint(bad), ana.API("PATCH", first.API(), bad).WantError(http.StatusBadRequest, "INVALID").Paths(), []string{"reached_unit"})
	}
	ana.Open("/plan-sessions/"+first.ID).Press("Save", apptest.Fields("reached_unit", "30"))
	apptest.Equal(t, "into pages that are done", portions(ana.ActivePlan()), []string{"1-25", "26-35", "36-45", "46-55", "56-65", "66-70"})

	ana.Change(first, JSON{"reached_unit": 55})
	apptest.Equal(t, "past them", portions(ana.ActivePlan()), []string{"1-25", "36-55", "26-35", "56-65", "66-70"})
	ana.Open("/plans").Shows("55 of 70 pages")
}

func TestSkippingPlansTheWorkAgainAndCanBeTakenBack(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	before := ana.MakePlan(hourly())
	skipped := before.Sessions[1]
	ana.Change(skipped, JSON{"status": "skipped"})
	after := ana.ActivePlan()
	apptest.Equal(t, "pages", portions(after), portions(before))
	for _, s := range after.Sessions {
		if s.ID != skipped.ID && s.Start.Day() == skipped.Start.Day() {
			t.Errorf("%+v is on the day that was skipped", s)
		}
	}
	ana.Change(skipped, JSON{"status": "done"})
	apptest.Equal(t, "pages after doing it anyway", portions(ana.ActivePlan()), portions(before))
}

func TestTheTimerShowsTheRealPace(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	first := ana.MakePlan(hourly()).Sessions[0]
	w.Clock.Set(first.Start)
	ana.Open("/plan-sessions/"+first.ID).Press("Start the timer", nil).Shows("Running since 18:00")
	w.Clock.Advance(100 * time.Minute)
	page := ana.Open("/plan-sessions/"+first.ID).Press("Mark as done", nil).Shows("Book takes you 10 min a page, and the plan allows 6 min.")
	page.Press("Use my real pace", nil).Shows("10 of 70 pages").Hides("takes you")
	apptest.Equal(t, "pages", portions(ana.ActivePlan())[:3], []string{"1-10", "11-16", "17-22"})
}

func TestTimeSpentIsTheWorkOfAGoalInMinutes(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	p := ana.MakePlan(apptest.Evenings(120))
	ana.Change(p.Sessions[0], JSON{"status": "done", "minutes_spent": 20})
	apptest.Equal(t, "minutes in sessions", studyMinutes(ana.ActivePlan())[0], 160)
	ana.Open("/plans").Shows("20 min of 2 h")
}

func TestALittleMoreWorkMovesLittleAndCanBeUndone(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	goals := func(pages int) JSON {
		return JSON{"goals": []JSON{{"title": "A", "units": pages, "unit_min": 3}, {"title": "B", "total_min": 900, "due": "2027-01-14"}}}
	}
	before := ana.MakePlan(book(nil).With(goals(300)))
	after := apptest.As[apptest.Plan](ana.API("PATCH", before.API(), goals(309)).Want(http.StatusOK))
	apptest.Equal(t, "moved", moved(before, after), nil)
	apptest.Equal(t, "minutes", studyMinutes(after), map[int]int{0: 927, 1: 900})

	ana.Open("/plans").Shows("Changed by your edit").Press("Undo this change", nil).Shows("0 of 300 pages")
	apptest.Equal(t, "sessions", ana.ActivePlan().Sessions, before.Sessions)
	ana.API("POST", before.API()+"/undo", nil).WantError(http.StatusConflict, "NOTHING_TO_UNDO")

	ana.API("PATCH", before.API(), goals(309)).Want(http.StatusOK)
	ana.Change(before.Sessions[0], JSON{"status": "done"})
	ana.API("POST", before.API()+"/undo", nil).WantError(http.StatusConflict, "NOTHING_TO_UNDO")
}

func TestAnAppointmentMovesThePlan(t *testing.T) {
	t.Parallel()
	ana, fields := apptest.New(t).User("Ana"), apptest.Fields
	before := ana.MakePlan(hourly())
	page := ana.Open("/calendar").Follow("Appointments")
	page = page.Press("Add an appointment", fields("title", "Dentist", "start", "2027-01-04T18:00", "end", "2027-01-04T17:00")).Shows("The end must be after the start.")
	page = page.Press("Add an appointment", fields("end", "2027-01-04T19:30"))
	apptest.Equal(t, "moved", moved(before, ana.ActivePlan()), []string{before.Sessions[0].ID})
	ana.Open("/").Shows("Dentist")

	ana.Open("/plans").Shows("18:00–19:00 → Mon 4 Jan 2027, 19:30").Press("Undo this change", nil).Shows("clashes with something else")
	page.Follow("Dentist").Press("Delete", nil)
	apptest.Equal(t, "it clashes", ana.ActivePlan().Sessions[0].Clashes, false)
}

func TestEveryUnitComesBackAtGrowingIntervals(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	exam := apptest.At("2027-02-05T00:00:00Z")
	p := ana.MakePlan(book(JSON{"units": 300, "unit_min": 3, "due": "2027-02-05", "buffer_days": 3, "spaced_review": true}).With(JSON{
		"period": JSON{"period_start": "2027-01-04", "period_end": "2027-02-07"},
	}))
	apptest.Equal(t, "unplaced", p.Unplaced, nil)
	for unit := 1; unit <= 300; unit++ {
		var days []int // before the exam
		for _, s := range p.Sessions {
			if s.FirstUnit <= unit && unit <= s.LastUnit {
				days = append(days, int(exam.Sub(s.Start.Truncate(day))/day))
			}
		}
		studied, last := days[0], days[len(days)-1]
		if studied < 3 || last > 2 || last < 1 {
			t.Fatalf("page %d comes %v days before the exam", unit, days)
		}
		for i, after := range []int{1, 3, 7, 14} {
			if studied-after > 4 && (studied-days[i+1] < after || studied-days[i+1] > after+2) {
				t.Fatalf("page %d comes %v days before the exam", unit, days)
			}
		}
	}
}

func TestWhatWasHardComesBackAndWhatWasMissedDoesNot(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	p := ana.MakePlan(book(JSON{"units": 60, "unit_min": 3, "spaced_review": true}))
	reviewsOfPageOne := func() (days []int) {
		for _, s := range ana.ActivePlan().Sessions {
			if s.Kind == "review" && s.FirstUnit == 1 {
				days = append(days, s.Start.Day())
			}
		}
		return days
	}
	apptest.Equal(t, "reviews", reviewsOfPageOne(), []int{5, 7, 11, 16})
	ana.Open("/plan-sessions/"+p.Sessions[0].ID).Press("Mark as done", apptest.Fields("was_hard", "true"))
	apptest.Equal(t, "after a hard session", reviewsOfPageOne(), []int{5, 6, 7, 11, 16})

	ana.Change(p.Sessions[0], JSON{"status": "planned"})
	w.Clock.Advance(2 * day)
	after := apptest.As[apptest.Plan](ana.API("POST", p.API()+"/catch-up", nil).Want(http.StatusOK))
	studied := after.Sessions[slices.IndexFunc(after.Sessions, func(s apptest.PlanSession) bool { return s.Kind == "study" && s.FirstUnit == 1 })]
	apptest.Equal(t, "the first review after missing it", reviewsOfPageOne()[0], studied.Start.Day()+1)
}

func TestLessonsAreCutOnlyByALongestBlockThatWasAskedFor(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t, unlimited()).User("Ana")
	lessons := func(minutes int, pacing JSON) []string {
		return portions(ana.MakePlan(book(JSON{"units": 2, "unit": "lessons", "unit_min": minutes}).With(JSON{"pacing": pacing})))
	}
	apptest.Equal(t, "longer than the default", lessons(120, JSON{}), []string{"1-1", "2-2"})
	apptest.Equal(t, "no number of them makes a block", lessons(40, JSON{"min_block_min": 45, "max_block_min": 60}), []string{"1-1", "2-2"})
	apptest.Equal(t, "forced", lessons(120, JSON{"max_block_min": 90}), []string{"1-1", "1-1", "2-2", "2-2"})
}

func TestAHabitIsNotMadeUp(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	p := ana.MakePlan(book(JSON{"daily_min": 20}))
	ana.Change(p.Sessions[0], JSON{"status": "done"})
	ana.Change(p.Sessions[5], JSON{"status": "skipped"})
	w.Clock.Advance(3 * day)
	apptest.Equal(t, "sessions", len(apptest.As[apptest.Plan](ana.API("POST", p.API()+"/catch-up", nil)).Sessions), 14)
	ana.Open("/plans").Shows("1 of 14 days").Hides("missed or skipped")
}

func TestAMarginThatRunsOutComesWithCures(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	p := ana.MakePlan(apptest.Evenings().With(JSON{"goals": []JSON{{"title": "Maths", "units": 420, "unit": "problems", "unit_min": 4, "due": "2027-01-15"}}}))
	ana.Change(p.Sessions[0], JSON{"status": "done"})
	ana.Open("/plans").Shows("15 of 420 problems, 8 h to spare").Hides("margin")
	w.Clock.Advance(3 * day)
	ana.Open("/plans").Shows("Maths: there is no time left to spare.").Follow("What would help").Shows("would give it room", "Move its due date to")
}

func TestStudyAfterMidnightCountsTowardsTheEvening(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	p := ana.MakePlan(apptest.Evenings().With(JSON{
		"study_hours": JSON{"start_time": "23:00", "end_time": "01:00", "ends_next_day": true},
		"goals":       []JSON{{"title": "A", "total_min": 120, "due": "2027-01-04"}},
	}))
	apptest.Equal(t, "the second start", p.Sessions[1].Start, apptest.At("2027-01-05T00:00:00Z"))
	w.Clock.Set(p.Sessions[1].Start.Add(50 * time.Minute))
	ana.Change(p.Sessions[1], JSON{"status": "done"})
	ana.Open("/plans").Shows("Mon 4 Jan").Hides("Tue 5 Jan")
	apptest.Equal(t, "streak", ana.ActivePlan().Progress.CurrentStreak, 1)
}

func TestBookingsAndRoutinesAreCheckedAgainstOwnClasses(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	ana.MakePlan(apptest.Evenings(60).With(JSON{"academy_schedules": []JSON{{"day_of_week": 2, "start_time": "16:00", "end_time": "17:30", "academy_name": "Piano"}}}))
	yoga := c.Event(apptest.Class("Yoga", "2027-01-05T17:00:00Z")).Dates()[0]
	ana.Open(c.PageOf(yoga)).Shows("This overlaps one of your own classes: Piano")
	ana.Book(yoga)
	ana.MakeRoutine("Run", apptest.Daily("16:00"), apptest.Daily("16:10"))
	w.RunJobs()
	ana.Open("/plans").Shows("Yoga overlaps Piano on Tue 5 Jan").Follow("Run overlaps Piano").Shows("Another of its own times", "Piano")
}
