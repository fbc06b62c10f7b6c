package coaching_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

// examWeek has this many of the 900 minutes up to Friday planned.
func examWeek(minutes int) JSON {
	return Evenings().With(JSON{
		"goals":  []JSON{{"title": "Exam", "total_min": minutes, "due": "2027-01-08"}},
		"pacing": JSON{"min_block_min": 30, "max_block_min": 60, "break_min": 0},
	})
}

// tried is how many minutes the first person would lack.
func (s school) tried(body JSON) int {
	return As[assignment](s.coach.API("POST", s.club.API+"/assignments", body.With(JSON{"dry_run": true})).Want(200)).People[0].Missing
}

func (s school) programme() JSON {
	training := JSON{"goal": "strength", "days_per_week": 3, "minutes": 45, "weeks": 2}
	return JSON{"title": "Strength", "training": training, "event_id": s.course.ID}
}

func TestWorkThatDoesNotFitPushesNothingOut(t *testing.T) {
	t.Parallel()
	for name, more := range map[string]JSON{"as an equal": {}, "with priority": {"priority": 50}, "due sooner": {"due": "2027-01-07"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newSchool(t)
			ana := s.student("Ana", examWeek(780))
			tried := s.tried(s.workbook().With(more))
			address := s.set(s.workbook().With(more))
			Equal(t, "what has no room", ana.ActivePlan().Unplaced, []Shortfall{{Goal: 1, Minutes: tried}})
			Equal(t, "what the coach sees missing", As[assignment](s.coach.API("GET", address, nil)).People[0].Missing, tried)
		})
	}
}

func TestAProgrammeComesAndGoesAroundTheStudy(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana, ben := s.student("Ana", Evenings(600)), s.student("Ben", Evenings(2460))
	study := sessionsTitled(ana, "A")
	address := s.set(s.programme())
	his := As[assignment](s.coach.API("GET", address, nil)).People[0]
	Equal(t, "who is worst off", []string{his.Name, his.Status}, []string{"Ben", "not_fitting"})
	ben.Open("/assignments").Shows("No longer fits")
	Equal(t, "her study", sessionsTitled(ana, "A"), study)
	Equal(t, "her workouts", len(ana.ActivePlan().Sessions)-len(study), 6)
	Equal(t, "his study without room", ben.ActivePlan().Unplaced, nil)
	s.coach.API("DELETE", address, nil).Want(204)
	Equal(t, "her plan after it is withdrawn", ana.ActivePlan().Sessions, study)
}

func TestStudyMovesForAProgrammeThatOtherwiseHasNoRoom(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	oneHour := JSON{"study_hours": JSON{"start_time": "18:00", "end_time": "19:00"}}
	ana := s.student("Ana", Evenings(480).With(oneHour))
	Equal(t, "minutes missing", s.tried(s.programme()), 0)
	s.set(s.programme())
	plan := ana.ActivePlan()
	Equal(t, "study without room", plan.Unplaced, nil)
	Equal(t, "workouts without room", plan.UnplacedWorkouts, 0)
}

func TestAHabitFitsOnlyIfEachOfItsDaysHasRoom(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", examWeek(900))
	habit := JSON{"title": "Words", "daily_min": 20, "due": "2027-01-08", "event_id": s.course.ID}
	Equal(t, "minutes missing from Tuesday to Friday", s.tried(habit), 80)

	s.student("Ben", examWeek(840))
	address := s.set(habit)
	Equal(t, "progress", s.progress(address), []string{"Ana not_fitting 0/80", "Ben not_fitting 0/80"})
	s.coach.API("DELETE", address, nil).Want(204)

	habit = habit.With(JSON{"starts_on": "2027-01-15", "due": "2027-01-20"})
	Equal(t, "minutes missing past the plan's end", s.tried(habit), 0)
	s.set(habit)
	Equal(t, "sessions", len(sessionsTitled(ana, "Words")), 6)
}

func TestWorkDueAfterTheLongestPlanIsStillPlanned(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	s.student("Ana", Evenings(600))
	address := s.set(s.workbook().With(JSON{"units": 300, "due": "2030-01-01"}))
	Equal(t, "progress", s.progress(address), []string{"Ana on_track 0/3000"})
}

func TestAChangeThatWasUndoneCanBeTakenAgain(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", Evenings(120))
	address := s.set(s.workbook())
	canAccept := func() bool {
		return Items[struct {
			CanAccept bool `json:"can_accept"`
		}](ana.API("GET", "/api/v1/me/assignments", nil))[0].CanAccept
	}
	for _, change := range []JSON{{"units": 36}, {"first_unit": 35, "units": 42}, {"due": "2027-01-06"}} {
		s.coach.API("PATCH", address, change).Want(200)
		Equal(t, "offered while up to date", canAccept(), false)
		ana.API("POST", ana.ActivePlan().API()+"/undo", nil).Want(200)
		Equal(t, "offered after the undo", canAccept(), true)
		accept(ana, address)
	}
	Equal(t, "progress", s.progress(address), []string{"Ana on_track 0/420"})
}

func TestAGoalOfOnesOwnNeverInheritsAnAssignment(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", Evenings(120))
	address := s.set(s.workbook())
	goals := []JSON{{"title": "A", "total_min": 120}, {"title": "Diary", "units": 70, "unit_min": 10}}
	ana.API("PATCH", ana.ActivePlan().API(), JSON{"goals": goals}).Want(200)
	ana.Change(sessionsTitled(ana, "Diary")[7], JSON{"status": "done"})
	Equal(t, "progress", s.progress(address), []string{"Ana not_fitting 0/300"})
}
