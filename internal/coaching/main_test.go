package coaching_test

import (
	"fmt"
	"os"
	"path"
	"slices"
	"testing"

	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

// school is a club in which Cal coaches a weekly course, on Tuesdays at 10:00.
type school struct {
	*World
	club   *Club
	coach  *Person
	course *Event
}

func newSchool(t testing.TB) school {
	w := New(t, Env("DAYLOOM_PLAN_LIMITS", "off"))
	c := w.Club("home", "UTC")
	coach := c.Add(club.Coach, "Cal Coach")
	course := WeeklyClass("Maths", "2027-01-05T10:00:00Z", 6).With(JSON{"coach_id": coach.ID, "registration_type": "PER_SERIES", "max_participants": 500})
	return school{w, c, coach, c.Event(course)}
}

// student is in the course, and shares a plan with this input unless it is nil.
func (s school) student(name string, plan JSON) *Person {
	p := s.club.Member(name)
	p.Book(s.course.Dates()[0])
	if plan != nil {
		p.MakePlan(plan)
		s.share(p, true)
	}
	return p
}

func (s school) share(p *Person, isShared bool) {
	p.API("PUT", s.club.API+"/me/plan-sharing", JSON{"shared": isShared}).Want(200)
}

// workbook takes five hours, and is for the course.
func (s school) workbook() JSON {
	return JSON{"title": "Workbook", "first_unit": 41, "units": 30, "unit_min": 10, "due": "2027-01-08", "event_id": s.course.ID}
}

// set returns the assignment's address.
func (s school) set(body JSON) string {
	return s.club.API + "/assignments/" + s.coach.API("POST", s.club.API+"/assignments", body).Want(201).ID()
}

type assignment struct {
	FirstDue string `json:"first_due_for_all"`
	People   []struct {
		Name, Status string
		Fits         *bool
		Missing      int `json:"missing_min"`
		Done         int `json:"done_min"`
		Total        int `json:"total_min"`
		Workouts     []struct{ Date string }
	}
}

// progress has a line for each person, in the order in which the coach sees them.
func (s school) progress(path string) (lines []string) {
	for _, p := range As[assignment](s.coach.API("GET", path, nil).Want(200)).People {
		lines = append(lines, fmt.Sprintf("%s %s %d/%d", p.Name, p.Status, p.Done, p.Total))
	}
	return lines
}

func sessionsTitled(p *Person, title string) []PlanSession {
	return slices.DeleteFunc(p.ActivePlan().Sessions, func(s PlanSession) bool { return s.Title != title })
}

func accept(p *Person, assignmentPath string) {
	p.API("POST", "/api/v1/me/assignments/"+path.Base(assignmentPath)+"/accept", nil).Want(204)
}
