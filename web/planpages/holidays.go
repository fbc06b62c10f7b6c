package planpages

import (
	"strings"

	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/span"
	"dayloom/internal/timetable"
	"dayloom/views/planview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// addHolidays turns a calendar's whole days into rows of days off, which the person can still remove.
func (p wizardPages) addHolidays(c echo.Context) error {
	w, _, err := p.receive(c)
	if err != nil {
		return err
	}
	back := w.URL(planview.WeekStep)
	schedule := w.Answers.Read(request.Locale(c)).Input.Check(&fault.Check{})
	if schedule.First.IsZero() { // The wizard leads on to the step that asks for the period.
		return p.Redirect(c, back)
	}
	holidays, err := p.readHolidays(c, strings.TrimSpace(w.Answers.HolidayURL), schedule.First, schedule.Last)
	if err != nil {
		return p.Finish(c, err, back, "")
	}
	added := w.Answers.AddHolidays(holidays)
	w.Answers.HolidayURL = ""
	if err := p.saveDraft(c, w.Answers); err != nil {
		return err
	}
	if added == 0 {
		p.Flash(c, ui.Info, request.Locale(c).T("wizard.no_holidays"))
	} else {
		p.Flash(c, ui.Good, request.Locale(c).N("wizard.holidays_added", added))
	}
	return p.Redirect(c, back)
}

// readHolidays prefers a file to the address.
func (p wizardPages) readHolidays(c echo.Context, address string, first, last span.Date) ([]timetable.Holiday, error) {
	file, err := request.ReadFile(c)
	source := timetable.HolidaySource{Content: file.Content}
	if err != nil {
		if address == "" {
			return nil, err
		}
		source.URL = address
	}
	return p.timetables.Holidays(c.Request().Context(), owner(c), source, first, last)
}
