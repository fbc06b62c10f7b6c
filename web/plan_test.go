package web_test

import (
	"net/http"
	"net/url"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/browser"
)

func TestFromTheWizardToASessionThatMoves(t *testing.T) {
	w := apptest.New(t)
	w.StartJobs()
	c := w.Club("home")
	ana := c.Member("Ana")
	tab := browser.New(t)
	tab.SignIn(w, ana)
	tab.Click("Make a plan")
	tab.Sees("This is your one free plan.")
	tab.Fill("goals[0].title", "Biology", "goals[0].amount", "lots")
	tab.Sees("Enter a number from 1 to")
	tab.CheckAccessibility()
	tab.Fill("goals[0].amount", "30")
	tab.Sees("Needed 30 h")
	tab.Until(`!document.querySelector(".field-error")`)
	tab.Open(tab.URL())
	apptest.Equal(t, "after a reload", browser.Eval[string](tab, `document.querySelector("[name='goals[0].title']").value`), "Biology")
	tab.Click("Next")
	tab.Fill("study_hours.start_time", "18:00")
	tab.Sees("Free 84 h")
	tab.CheckAccessibility()
	tab.Click("Next")
	tab.Sees("Everything fits")
	tab.Click("Session length")
	tab.Fill("pacing.max_daily_min", "30")
	tab.Sees("There is no room for 16 h.")
	tab.Fill("pacing.max_daily_min", "1")
	tab.Sees("Enter a number from 5 to", "Correct the marked fields")
	tab.Fill("pacing.max_daily_min", "300")
	tab.Sees("Everything fits")
	tab.CheckAccessibility()
	tab.Click("Save the plan")
	tab.Sees("Your plan is ready.", "Mon 4 Jan")
	tab.CheckAccessibility()

	class := c.Event(apptest.Class("Yoga", "2027-01-04T18:00:00Z")).Dates()[0]
	first := ana.ActivePlan().Sessions[0]
	apptest.Equal(t, "the first session", first.Start, class.Start)
	tab.Open(w.URL + c.PageOf(class))
	tab.ClickOn("main .button.primary")
	tab.Sees("You have a place")
	apptest.Eventually(t, "the session to move", func() bool { return !ana.ActivePlan().Session(first.ID).Start.Equal(first.Start) })
	tab.Open(w.URL)
	tab.Sees("Yoga", "Biology", "19:15")
	tab.ClickOn(".tick")
	tab.Sees("Streak: 1 day")
	tab.CheckAccessibility()
	tab.Open(w.URL + "/calendar")
	tab.Sees("Yoga", "Biology")
	tab.CheckAccessibility()

	w.Clock.Advance(17 * 24 * time.Hour)
	tab.Open(w.URL)
	tab.Sees("Biology: the", "to spare")
}

func TestTheWizardWithoutScripts(t *testing.T) {
	t.Parallel()
	ana, fields := apptest.New(t).User("Ana"), apptest.Fields
	page := ana.Open("/plans/new").Press("Next", nil).Shows("Add a study goal, or training.")

	// The empty first row is passed over, and the message still finds its own.
	page = page.Press("Add a goal", nil).Press("Next", fields("goals[1].title", "a\x00", "goals[1].amount", "99999999999999999999", "goals[1].unit", "pages"))
	apptest.Equal(t, "messages", page.Texts("#goals-1 .field-error"), []string{"This holds characters that are not text.", "Enter a whole number."})
	page = page.Press("Remove: Goal 1", fields("goals[1].title", "Biology", "goals[1].amount", "240")).Press("Next", nil)

	page = page.Press("Add a class", nil).Press("Add days off", nil).Press("Add a meal", nil).Press("Next", fields(
		"study_hours.end_time", "00:00", "days[0].mode", "off", "days[6].mode", "own", "days[6].end_time", "09:00",
		"academy_schedules[0].academy_name", "Piano", "academy_schedules[0].days_of_week", "1",
		"academy_schedules[0].start_time", "17:00", "academy_schedules[0].end_time", "18:00",
		"exclusions[0].date", "2027-01-05", "exclusions[0].until", "2027-01-01",
		"self_study_hours.enabled", "true",
	))
	apptest.Equal(t, "wrong fields", page.Find("[aria-invalid]").Length(), 2)
	page = page.Hides("takes time from your study hours").Press("Next", fields("days[6].start_time", "08:00", "exclusions[0].until", "2027-01-07"))
	apptest.Equal(t, "after Back", page.Press("Back", nil).Value("academy_schedules[0].academy_name"), "Piano")
	page = page.Press("Save the plan", fields("pacing.max_block_min", "x")).Shows("Enter a whole number.")
	page = page.Press("Save the plan", fields("pacing.max_block_min", "60")).Shows("Your plan is ready.", "pp. 1-")
	ana.Open("/calendar").Shows("Piano", "Self-study", "Vacation", "Biology")

	// Going through the wizard again, untouched, changes nothing.
	before := ana.ActivePlan()
	page = page.Follow("Edit").Press("Next", nil)
	apptest.Equal(t, "the days off", page.Value("exclusions[0].until"), "2027-01-07")
	page.Press("Next", nil).Press("Save the plan", nil).Want(http.StatusOK)
	apptest.Equal(t, "sessions", ana.ActivePlan().Sessions, before.Sessions)
}

func TestOneRowOfTheWizardHoldsAClassOnSeveralDays(t *testing.T) {
	t.Parallel()
	ana, fields := apptest.New(t).User("Ana"), apptest.Fields
	const class = "academy_schedules[0]."
	page := ana.Open("/plans/new").Press("Next", fields("goals[0].title", "Biology", "goals[0].amount", "5")).Press("Add a class", nil)
	page = page.Press("Next", fields(class+"academy_name", "School", class+"start_time", "08:00", class+"end_time", "15:00")).Shows("Choose at least one day.")
	page = page.Press("Next", url.Values{class + "days_of_week": {"1", "2", "4"}}).Press("Save the plan", nil)
	apptest.Equal(t, "on the calendar", ana.Open("/calendar").Texts(".from-class b"), []string{"School", "School", "School"})
	apptest.Equal(t, "the days shown again", page.Follow("Edit").Press("Next", nil).Texts("#academy_schedules-0 label:has([checked])"), []string{"Mon", "Tue", "Thu"})
}

func TestTheWizardTakesALateWeekWithHolidays(t *testing.T) {
	t.Parallel()
	ana, fields := apptest.New(t).User("Ana"), apptest.Fields
	const class, pauses = "academy_schedules[0].", "non_study_time_blocks"
	page := ana.Open("/plans/new").Press("Add a goal", nil).Press("Next", fields(
		"goals[0].title", "Vocabulary", "goals[0].amount", "1200", "goals[0].unit", "words", "goals[1].title", "Diary", "goals[1].amount", "20", "goals[1].unit", "daily",
	)).Shows("19 h 20 min")
	page = page.Press("Add a class", nil).Press("Add a meal", nil).Press("Add a meal", nil).Press("Update the preview", fields(
		"study_hours.end_time", "01:00", class+"academy_name", "Maths", class+"days_of_week", "1", class+"start_time", "17:30", class+"end_time", "20:00",
		pauses+"[0].start_time", "19:00", pauses+"[0].end_time", "19:40", pauses+"[0].can_move", "false",
		pauses+"[1].type", "sleep", pauses+"[1].start_time", "00:30", pauses+"[1].end_time", "07:00",
	)).Shows("Maths (Mon) leaves no time for “Dinner”")
	page = page.Press("Update the preview", fields(pauses+"[0].can_move", "true")).Hides("leaves no time")

	const holidays = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT\r\nUID:1\r\nDTSTART;VALUE=DATE:20200106\r\nDTEND;VALUE=DATE:20200108\r\n" +
		"RRULE:FREQ=YEARLY\r\nTRANSP:TRANSPARENT\r\nSUMMARY:Reyes\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n"
	page = page.UploadWith("Add its holidays", "bad.ics", []byte("hello")).Shows("calendar")
	page = page.UploadWith("Add its holidays", "holidays.ics", []byte(holidays)).Shows("1 holiday is added")
	apptest.Equal(t, "the row", []string{page.Value("exclusions[0].date"), page.Value("exclusions[0].until"), page.Value(class + "academy_name")}, []string{"2027-01-06", "2027-01-07", "Maths"})

	page = page.Press("Next", nil).Press("Save the plan", nil).Shows("0 of 1,200 words", "0 of 26 days")
	before := ana.ActivePlan()
	page.Follow("Edit").Press("Next", nil).Press("Next", nil).Shows("No session moves").Press("Save the plan", nil)
	apptest.Equal(t, "sessions", ana.ActivePlan().Sessions, before.Sessions)
}
