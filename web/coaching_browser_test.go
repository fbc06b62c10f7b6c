package web_test

import (
	"slices"
	"testing"

	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/browser"
)

func TestATeacherSetsWorkAStudentDoesPartAndAParentSeesIt(t *testing.T) {
	w := New(t)
	c, parent := w.Club("home", "UTC"), w.User("Ana Ruiz")
	teacher, student := c.Add(club.Coach, "Cal Coach"), c.Member("Leo Ruiz")
	w.Exec("INSERT INTO guardianships (guardian_id, dependant_id, is_agreed, created_at) VALUES ($1, $2, true, $3)", parent.ID, student.ID, Start)
	student.Book(c.Event(Class("Maths", "2027-01-05T10:00:00Z").With(JSON{"coach_id": teacher.ID})).Dates()[0])
	student.MakePlan(Evenings(600))

	students := browser.New(t)
	students.SignIn(w, student)
	students.Open(w.URL + "/assignments")
	students.ClickOn(`form[action^="/assignments/sharing"] button`)
	students.Sees("Stop sharing")

	tab := browser.New(t)
	tab.SignIn(w, teacher)
	tab.Open(w.URL + c.Path + "/assignments")
	tab.Click("Set work")
	tab.Sees("For whom")
	tab.Fill("title", "Workbook", "first_unit", "41", "units", "70", "unit_min", "10", "due", "2027-01-08")
	tab.ClickOn(`[name="user_ids"]`)
	tab.Click("Check whether it fits")
	tab.Sees("Does it fit?", "Fits")
	tab.CheckAccessibility()
	tab.ClickOn(`[name="then"][value="save"]`)
	tab.Sees("On track")

	sessions := student.ActivePlan().Sessions
	first := sessions[slices.IndexFunc(sessions, func(s PlanSession) bool { return s.Title == "Workbook" })]
	students.Open(w.URL + "/plan-sessions/" + first.ID)
	students.ClickOn(`main [name="status"][value="done"]`)
	Eventually(t, "the session to be done", func() bool { return student.ActivePlan().Session(first.ID).Status == "done" })

	parents := browser.New(t)
	parents.SignIn(w, parent)
	parents.Open(w.URL + "/family")
	parents.Click("Your family's week")
	parents.Sees("Leo Ruiz", "Workbook", "On track", "1 h of 5 h")
	parents.CheckAccessibility()
}
