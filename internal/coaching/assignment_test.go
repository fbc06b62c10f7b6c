package coaching_test

import (
	"path"
	"slices"
	"testing"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	. "dayloom/internal/testkit/apptest"
)

func TestATrialSaysWhoHasRoomAndStoresNothing(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	s.student("Ana", Evenings(600))
	ben := s.student("Ben", Evenings().With(JSON{"goals": []JSON{{"title": "Exam", "total_min": 780, "due": "2027-01-08"}}}))
	s.student("Cleo", nil)
	before := ben.ActivePlan()

	trial := As[assignment](s.coach.API("POST", s.club.API+"/assignments", s.workbook().With(JSON{"dry_run": true})).Want(200))
	Equal(t, "fits", []*bool{trial.People[0].Fits, trial.People[1].Fits, trial.People[2].Fits}, []*bool{new(true), new(false), nil})
	Equal(t, "Ben's missing minutes", trial.People[1].Missing, 180)
	Equal(t, "first due date", trial.FirstDue, "2027-01-09")
	Equal(t, "Ben's plan", ben.ActivePlan(), before)
	Equal(t, "assignments", s.Count("SELECT count(*) FROM assignments"), 0)
}

func TestAnAssignmentFollowsThroughAndKeepsWhatWasDone(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", Evenings(600))
	own := sessionsTitled(ana, "A")
	address := s.set(s.workbook())
	Equal(t, "her own sessions", sessionsTitled(ana, "A"), own)
	ana.Open("/plans").Shows("Set by Cal Coach", "Changed by an assignment")

	ana.Change(sessionsTitled(ana, "Workbook")[0], JSON{"status": "done"})
	Equal(t, "progress", s.progress(address), []string{"Ana on_track 60/300"})
	s.coach.API("PATCH", address, JSON{"units": 18}).Want(200)
	Equal(t, "progress after a change", s.progress(address), []string{"Ana on_track 60/180"})
	Equal(t, "sessions", len(sessionsTitled(ana, "Workbook")), 3)

	ana.MakePlan(Evenings(120))
	s.RunJobs()
	Equal(t, "the first page in her next plan", sessionsTitled(ana, "Workbook")[0].FirstUnit, 47)
	ana.Change(sessionsTitled(ana, "Workbook")[0], JSON{"status": "done"})
	s.coach.API("DELETE", address, nil).Want(204)
	left := sessionsTitled(ana, "Workbook")
	Equal(t, "sessions left", len(left), 1)
	Equal(t, "its status", left[0].Status, "done")
	ana.Open("/inbox").Shows("New assignment: Workbook", "Assignment changed: Workbook", "Assignment withdrawn: Workbook")
}

func TestAPlanThatIsNotSharedChangesOnlyWhenAsked(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", nil)
	ana.MakePlan(Evenings(600))
	address := s.set(s.workbook())
	s.Must(s.Tick(t.Context()))
	Equal(t, "sessions before she asks", len(sessionsTitled(ana, "Workbook")), 0)
	ana.Open("/assignments").Press("Add to my plan", nil)
	Equal(t, "progress", s.progress(address), []string{"Ana not_shared 0/0"})

	s.coach.API("DELETE", address, nil).Want(204)
	Equal(t, "sessions after it is withdrawn", len(sessionsTitled(ana, "Workbook")), 5)
	accept(ana, address)
	Equal(t, "sessions after she asks", len(sessionsTitled(ana, "Workbook")), 0)
}

func TestHoursAloneMakeAPlanThatOutlivesItsAssignment(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", nil)
	s.share(ana, true)
	address := s.set(s.workbook())
	ana.Open("/assignments").Press("Plan my assignments", nil).Shows("On track")
	s.coach.API("DELETE", address, nil).Want(204)
	Equal(t, "sessions", len(ana.ActivePlan().Sessions), 0)
	ana.Open("/plans").Follow("Edit")
	ana.API("GET", ana.ActivePlan().API()+"/pdf", nil).Want(200)

	later := s.set(s.workbook().With(JSON{"starts_on": "2027-03-01", "due": "2027-03-05"}))
	Equal(t, "work beyond the plan's end", s.progress(later), []string{"Ana on_track 0/300"})
}

func TestAnEditKeepsWhoSetAGoalAndCannotClaimIt(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", Evenings(600))
	address := s.set(s.workbook())
	claim := JSON{"assignment_id": path.Base(address), "name": "Cal"}
	goals := []JSON{{"title": "Workbook", "first_unit": 41, "units": 30, "unit_min": 5, "due": "2027-01-08"}, {"title": "A", "total_min": 600, "set_by": claim}}
	ana.API("PATCH", ana.ActivePlan().API(), JSON{"goals": goals}).Want(200)
	Equal(t, "sessions marked as assigned", s.Count("SELECT count(*) FROM plan_sessions WHERE assignment_id IS NOT NULL AND title = 'A'"), 0)
	Equal(t, "progress", s.progress(address), []string{"Ana on_track 0/300"})
}

func TestNewcomersGetWhatIsOpenAndItRepeatsWithTheClass(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	s.set(s.workbook().With(JSON{"repeats": true}))
	ana := s.club.Member("Ana")
	ana.MakePlan(Evenings(60))
	s.share(ana, true)
	ana.Book(s.course.Dates()[0])
	s.RunJobs()
	Equal(t, "her sessions", len(sessionsTitled(ana, "Workbook")), 5)

	s.Clock.Set(At("2027-01-09T09:00:00Z"))
	ben := s.club.Member("Ben")
	ben.Book(s.course.Dates()[1])
	s.Must(s.Tick(t.Context()))
	s.Must(s.Tick(t.Context()))
	Equal(t, "assignments", s.Count("SELECT count(*) FROM assignments"), 2)
	ben.Open("/assignments").Shows("71", "100").Hides("pp. 41")
}

func TestTheBoardHasTheWorstFirst(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana, ben, cleo := s.student("Ana", Evenings(60)), s.student("Ben", Evenings(60)), s.student("Cleo", Evenings(60))
	address := s.set(s.workbook())
	for _, session := range sessionsTitled(ana, "Workbook") {
		ana.Change(session, JSON{"status": "done"})
	}
	cleo.MakeAppointment("Trip", At("2027-01-04T12:00:00Z"), 5*24*time.Hour)
	s.RunJobs()
	s.Clock.Set(At("2027-01-06T09:00:00Z"))
	Equal(t, "progress", s.progress(address), []string{"Cleo not_fitting 0/300", "Ben behind 0/300", "Ana done 300/300"})

	s.coach.Open(s.club.Path+"/assignments").Hides("Trip").Follow("Write to those who are behind").Press("Send", Fields("text", "Come and see me"))
	ben.Open("/inbox").Shows("A message from Cal Coach")
	ana.Open("/inbox").Hides("A message from Cal Coach")
}

func TestACoachSeesTheLogOfTheirOwnProgrammeOnly(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana, ben := s.student("Ana", Evenings(60)), s.student("Ben", Lifting(2))
	bensPlan := ben.ActivePlan()
	training := JSON{"goal": "strength", "equipment": []string{"barbell"}, "days_per_week": 2, "weeks": 3}
	address := s.set(JSON{"title": "Strength", "training": training, "event_id": s.course.ID})
	Equal(t, "the plan with a programme of its own", ben.ActivePlan(), bensPlan)

	workouts := slices.DeleteFunc(ana.ActivePlan().Sessions, func(s PlanSession) bool { return s.Kind != "training" })
	Equal(t, "workouts", len(workouts), 6)
	ana.API("PUT", workouts[0].API()+"/log", Sets("back_squat", 3, 5, 40)).Want(200)
	ana.API("POST", "/api/v1/me/workouts", Sets("back_squat", 3, 5, 50)).Want(201)
	people := As[assignment](s.coach.API("GET", address, nil).Want(200)).People
	Equal(t, "logs of Ben and Ana", []int{len(people[0].Workouts), len(people[1].Workouts)}, []int{0, 1})
	s.Must(s.DB.AsCoach(t.Context(), s.coach.ID, func(tx *db.Tx) error {
		logs, err := tx.TrainingLogList(t.Context(), sqlc.TrainingLogListParams{UserID: ana.ID, PageLimit: 10})
		Equal(t, "logs that the database gives for all of hers", len(logs), 1)
		return err
	}))
	page := s.coach.Open(s.club.Path + "/assignments/" + path.Base(address)).Shows("40 kg")
	page.Follow("Edit").Press("Save", Fields("training.weeks", "2")).Shows("Saved")
}

func TestATemplateFillsTheForm(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	s.set(s.workbook().With(JSON{"is_template": true}))
	form := s.coach.Open(s.club.Path + "/assignments/new").Follow("Workbook")
	Equal(t, "pages and due date", []string{form.Value("first_unit"), form.Value("units"), form.Value("due")}, []string{"41", "70", ""})
	form.Press("Save", Fields("units", "40")).Shows("The last number must not be below the first.")
}

func TestAGuardianGetsOneMailAWeek(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	parent := s.User("Pat")
	parent.BookFor(parent.AddDependant("Leo", "2015-05-01"), s.course.Dates()[0])
	s.set(s.workbook())
	parent.Open("/family").Follow("Your family's week").Shows("Leo", "Workbook").Press("Send me this every Sunday", nil)
	for _, now := range []string{"2027-01-10T17:59:00Z", "2027-01-10T18:00:00Z", "2027-01-10T18:01:00Z"} {
		s.Clock.Set(At(now))
		s.Must(s.Tick(t.Context()))
	}
	Equal(t, "mails", s.Count("SELECT count(*) FROM notices WHERE user_id = $1 AND body LIKE '%Workbook: Behind%'", parent.ID), 1)
	says := func(pattern string) bool {
		return s.Count("SELECT count(*) FROM notices WHERE user_id = $1 AND body LIKE $2", parent.ID, pattern) > 0
	}
	Equal(t, "names the week", says("4%10 Jan%Leo%"), true)
	Equal(t, "names the pages and the due date", says("%Workbook: Behind%41%70%8 Jan%"), true)
	Equal(t, "counts the sessions of a child who had none", says("%0 of 0%"), false)
}

func TestFinishedAssignmentsLeaveThePlanAndKeepTheirSessions(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", Evenings(60))
	first := s.set(s.workbook().With(JSON{"units": 6}))
	session := sessionsTitled(ana, "Workbook")[0]
	ana.Open("/plan-sessions/" + session.ID).Shows("Set by Cal Coach")
	ana.Change(session, JSON{"status": "done"})
	s.set(s.workbook().With(JSON{"title": "Never done"}))
	goals := func() int { return s.Count("SELECT jsonb_array_length(plan_data->'goals') FROM user_plans") }
	Equal(t, "goals before it is due", goals(), 3)

	s.Clock.Set(At("2027-01-11T09:00:00Z"))
	s.set(s.workbook().With(JSON{"title": "Essay", "due": "2027-01-29"}))
	Equal(t, "goals after it was due", goals(), 3)
	Equal(t, "progress", s.progress(first), []string{"Ana done 60/60"})
	ana.Open("/plan-sessions/"+session.ID).Shows("Assignment", "Done")

	s.Clock.Set(At("2027-01-25T09:00:00Z"))
	s.set(s.workbook().With(JSON{"title": "Poem", "units": 6, "due": "2027-01-29"}))
	Equal(t, "goals two weeks after the other was due", goals(), 3)
}

func TestAssignmentsThatArriveTogetherAreBothPlanned(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", nil)
	ana.MakePlan(Evenings(60))
	var requests []func() *Reply
	for _, title := range []string{"Workbook", "Essay"} {
		id := path.Base(s.set(s.workbook().With(JSON{"title": title})))
		requests = append(requests, func() *Reply { return ana.API("POST", "/api/v1/me/assignments/"+id+"/accept", nil) })
	}
	// Without the owner's lock, both would read the plan before either could write it.
	for _, reply := range s.InTurn("SELECT FROM user_plans FOR UPDATE", requests...) {
		reply.Want(204)
	}
	Equal(t, "goals", s.Count("SELECT jsonb_array_length(plan_data->'goals') FROM user_plans"), 3)
	Equal(t, "times taken", s.Count("SELECT count(DISTINCT starts_at) FROM plan_sessions"), 11)
}

func TestTheDownloadHasAssignmentsAndSharing(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", Evenings(60))
	s.set(s.workbook())
	ana.Open("/account/data/download").Shows(`"plan_shared_with": [ "home" ]`, `"set_by": "Cal Coach"`, `"first_unit": 41`)
}

func TestAMergeHandsOverAssignmentsButNotSharing(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	twin, ana := s.student("Twin", Evenings(60)), s.club.Member("Ana")
	address := s.set(s.workbook())
	s.club.Owner.API("POST", s.club.API+"/members/"+twin.ID.String()+"/merge", JSON{"into": ana.ID}).Want(200)
	s.RunJobs()
	Equal(t, "progress", s.progress(address), []string{"Ana not_shared 0/0"})
	ana.Open("/assignments").Shows("Workbook")
	Equal(t, "shares", s.Count("SELECT count(*) FROM plan_shares"), 0)
}

func TestAProgrammeInAnOlderPlanOwesNothingForEarlierWeeks(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana := s.student("Ana", Evenings(60))
	s.Clock.Set(At("2027-01-25T09:00:00Z"))
	s.set(JSON{"title": "Running", "training": JSON{"goal": "run_5k", "weeks": 2}, "event_id": s.course.ID})
	runs := sessionsTitled(ana, "Run and walk")
	Equal(t, "runs", len(runs), 6)
	Equal(t, "the first run's seconds", runs[0].Item("run_walk").Seconds, 24*60)
	left := As[struct {
		Workouts int `json:"unplaced_workouts"`
	}](ana.API("GET", "/api/v1/plans/active", nil))
	Equal(t, "workouts left out", left.Workouts, 0)
}
