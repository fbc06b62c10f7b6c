package calendarpages

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
	"dayloom/views/calendarview/eventview"
	"dayloom/views/recurview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

func (p eventPages) editor(c echo.Context, cancelURL string) (_ eventview.Editor, err error) {
	editor := eventview.Editor{Actor: request.Actor(c), Action: c.Request().URL.RequestURI(), CancelURL: cancelURL}
	if editor.Products, err = p.billing.Products(c.Request().Context(), editor.Actor); err != nil {
		return editor, err
	}
	editor.Facilities, err = p.calendar.Facilities(c.Request().Context(), editor.Actor.Club.ID)
	return editor, err
}

func (p eventPages) form(c echo.Context, editor eventview.Editor) func(ui.Form, eventview.Review) templ.Component {
	return func(f ui.Form, review eventview.Review) templ.Component {
		editor.Form, editor.Review, editor.Preview = f, review, p.preview(c, f)
		return eventview.Form(editor)
	}
}

func eventForm(event calendar.Event) ui.Form {
	return site.WithColors(ui.Form{Values: eventview.Values(event)}, calendar.Colors{Text: event.Color, Background: event.BackgroundColor})
}

// preview shows the dates that the form's schedule gives.
func (p eventPages) preview(c echo.Context, f ui.Form) templ.Component {
	if f.Get("frequency") == "" {
		return templ.NopComponent
	}
	var check fault.Check
	event := calendar.NewEvent(request.Actor(c).Club)
	eventview.ReadSchedule(f.Values, &event, request.Locale(c), &check)
	return recurview.Preview(eventview.RecurrenceOf(event), event.AllDay, p.Now(), fault.As(event.CheckSchedule(&check)))
}

// drawn is the time that a click or a drag on the calendar marked. What it leaves out is taken from fallback.
func drawn(c echo.Context, fallback span.Span) span.Span {
	zone, err := span.LoadZone(c.QueryParam("tz"))
	if err != nil {
		zone = request.Actor(c).Zone()
	}
	var check fault.Check
	date := check.Date("date", c.QueryParam("date"))
	if check.Err() != nil {
		date = span.DateOf(fallback.Start.In(zone))
	}
	clock, err := span.ParseTimeOfDay(c.QueryParam("start_time"))
	if err != nil {
		clock = span.TimeOfDayOf(fallback.Start.In(zone))
	}
	start, length := date.At(clock, zone), fallback.Duration()
	if minutes, err := strconv.ParseInt(c.QueryParam("minutes"), 10, 21); err == nil && minutes >= 0 {
		length = time.Duration(minutes) * time.Minute
	}
	return span.Span{Start: start, End: start.Add(length)}
}

func (p eventPages) newForm(c echo.Context) error {
	editor, err := p.editor(c, site.ClubPath(c, ""))
	if err != nil {
		return err
	}
	if id := request.QueryID(c, "copy"); id != uuid.Nil {
		return p.copyForm(c, editor, id)
	}
	actor := editor.Actor
	event := calendar.NewEvent(actor.Club)
	event.EventType, event.IsPublic = calendar.Bookable, true
	if !actor.Is(club.Staff) {
		event.EventType, event.CoachID, event.MaxParticipants = calendar.CoachingSlot, &actor.User.ID, new(1)
	} else if slices.ContainsFunc(editor.Products, billing.IsPackOnSale) {
		event.CreditCost = new(1) // Whoever has bought a pack expects it to pay for a class.
	}
	evening := span.DateOf(p.Now().In(actor.Zone())).At(18*60, actor.Zone())
	event.SetTimes(drawn(c, span.Span{Start: evening, End: evening.Add(time.Hour)}))
	event.ResourceIDs = []uuid.UUID{request.QueryID(c, "resource")}
	if rooms := editor.Facilities.Active(); len(rooms) == 1 { // A studio with one room holds everything there.
		event.ResourceIDs = []uuid.UUID{rooms[0].ID}
	}
	event.LessonMin = new(min(usualLessonMin, int(event.Span().Duration().Minutes()))) // It counts only for a coaching slot.
	return p.Page(c, p.form(c, editor)(eventForm(event), eventview.Review{}))
}

const usualLessonMin = 60

// copyForm is the form for a new event, filled in from another. If that one began on an earlier day, the copy begins on
// its next date, or else today.
func (p eventPages) copyForm(c echo.Context, editor eventview.Editor, id uuid.UUID) error {
	original, err := p.calendar.Overview(c.Request().Context(), editor.Actor, id)
	if err != nil {
		return err
	}
	event := original.Event
	if first := span.DateOf(p.Now().In(event.Zone())); span.DateOf(event.LocalStart) < first {
		recurrence, _ := event.Recurrence()
		if next := recurrence.Next(p.Now(), 1); len(next) > 0 {
			first = span.DateOf(next[0].Wall)
		}
		days := first.Sub(span.DateOf(event.LocalStart))
		event.SetWallTimes(event.LocalStart.AddDate(0, 0, days), span.Wall(event.EndsAt, event.Zone()).AddDate(0, 0, days))
	}
	return p.Page(c, p.form(c, editor)(eventForm(event), eventview.Review{}))
}

func (p eventPages) create(c echo.Context) error {
	editor, err := p.editor(c, site.ClubPath(c, ""))
	if err != nil {
		return err
	}
	if c.FormValue("preview") != "" {
		return p.Page(c, p.form(c, editor)(site.PostedForm(c), eventview.Review{}))
	}
	if err := p.takeEventPrice(c, &editor); err != nil {
		return p.notSaved(c, booking.Result{}, err, p.form(c, editor))
	}
	draft := eventview.Read(c.Request().PostForm, request.Locale(c))
	result, err := p.bookings.CreateEvent(c.Request().Context(), editor.Actor, draft, saveOptions(c))
	if !result.Saved {
		return p.notSaved(c, result, err, p.form(c, editor))
	}
	if c.FormValue("another") != "" {
		return p.saved(c, result, eventview.CopyPath(editor.Actor.Club, result.Event.ID))
	}
	return p.saved(c, result, calendarURL(c, span.DateOf(result.Event.LocalStart)))
}

// editTarget is what the edit form changes. For all dates the form shows the series from its start, whichever date
// it was reached from.
func editTarget(c echo.Context) calendar.Target {
	target := targetOf(c)
	target.FromStart = target.Scope == calendar.All
	return target
}

func (p eventPages) openEditor(c echo.Context) (eventview.Editor, calendar.Editable, error) {
	target := editTarget(c)
	target.FormVersion = 0
	editable, err := p.calendar.Editable(c.Request().Context(), request.Actor(c), target)
	if err != nil {
		return eventview.Editor{}, editable, err
	}
	editor, err := p.editor(c, targetURL(c, targetOf(c)))
	editor.Target, editor.Editable = new(targetOf(c)), editable
	return editor, editable, err
}

func (p eventPages) editForm(c echo.Context) error {
	editor, editable, err := p.openEditor(c)
	if err != nil {
		return err
	}
	f := eventForm(editable.Event)
	f.Values.Set("version", strconv.Itoa(editable.Version))
	return p.Page(c, p.form(c, editor)(f, eventview.Review{}))
}

func (p eventPages) edit(c echo.Context) error {
	editor, editable, err := p.openEditor(c)
	if errors.Is(err, fault.ErrNotFound) && c.FormValue("version") != "" {
		return p.editOfWhatIsGone(c)
	}
	if err != nil {
		return err
	}
	if from := c.FormValue("from_scope"); from != "" {
		return p.switchScope(c, editor, calendar.Scope(from))
	}
	if c.FormValue("preview") != "" {
		return p.Page(c, p.form(c, editor)(site.PostedForm(c), eventview.Review{}))
	}
	if err := p.takeEventPrice(c, &editor); err != nil {
		return p.notSaved(c, booking.Result{}, err, p.form(c, editor))
	}
	draft := eventview.Read(c.Request().PostForm, request.Locale(c))
	result, err := p.bookings.EditEvent(c.Request().Context(), editor.Actor, editTarget(c), draft, saveOptions(c))
	if errors.Is(err, calendar.ErrStale) { // Having been told, they may save over the other change.
		c.Request().PostForm.Set("version", strconv.Itoa(editable.Version))
	}
	if !result.Saved {
		return p.notSaved(c, result, err, p.form(c, editor))
	}
	if editor.Target.Scope == calendar.This {
		return p.saved(c, result, editor.CancelURL)
	}
	return p.saved(c, result, eventview.Path(editor.Actor.Club, result.Event))
}

// switchScope shows the form for other dates, with whatever had been changed in the form for the scope from.
func (p eventPages) switchScope(c echo.Context, editor eventview.Editor, from calendar.Scope) error {
	earlier := targetOf(c)
	earlier.Scope, earlier.FromStart, earlier.FormVersion = from, from == calendar.All, 0
	shown, err := p.calendar.Editable(c.Request().Context(), editor.Actor, earlier)
	if err != nil {
		return err
	}
	f := eventForm(editor.Editable.Event)
	keepsTimes := !shown.HasLessons || from != calendar.This && editor.Target.Scope != calendar.This // A lesson's are not its hours'.
	eventview.CarryChanges(f.Values, eventForm(shown.Event).Values, c.Request().PostForm, keepsTimes)
	f.Values.Set("version", strconv.Itoa(editor.Editable.Version))
	return p.Page(c, p.form(c, editor)(f, eventview.Review{}))
}

// editOfWhatIsGone keeps the input of a form whose date was cancelled while it was open.
func (p eventPages) editOfWhatIsGone(c echo.Context) error {
	editor, err := p.editor(c, site.ClubPath(c, ""))
	if err != nil {
		return err
	}
	editor.Target = new(targetOf(c))
	return p.notSaved(c, booking.Result{}, fault.New(fault.Conflict, "STALE", i18n.T("event.gone")), p.form(c, editor))
}
