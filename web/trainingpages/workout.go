package trainingpages

import (
	"encoding/json"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/training"
	"dayloom/internal/workout"
	"dayloom/views/trainingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

// subjectOf reads from the address what is being logged.
type subjectOf func(echo.Context) training.Subject

func (p pages) mountWorkout(r site.Routes) {
	for path, subject := range map[string]subjectOf{
		"/plan-sessions/:id/log":      func(c echo.Context) training.Subject { return training.OfSession(request.ID(c, "id")) },
		"/training/workouts/:id/edit": func(c echo.Context) training.Subject { return training.OfLog(request.ID(c, "id")) },
		"/training/new":               func(echo.Context) training.Subject { return training.Subject{} },
	} {
		r.User.GET(path, func(c echo.Context) error { return p.workout(c, subject(c)) })
		r.User.POST(path, func(c echo.Context) error { return p.postWorkout(c, subject(c)) })
	}
	r.User.GET("/plan-sessions/:id/swap/:exercise", p.swapChoices)
	r.User.POST("/plan-sessions/:id/swap/:exercise", p.swap)
}

func (p pages) workout(c echo.Context, subject training.Subject) error {
	sheet, err := p.training.Sheet(c.Request().Context(), request.User(c), subject)
	if err != nil {
		return err
	}
	if sheet.Planned != nil && sheet.Log == nil {
		if err := sheet.Planned.CheckOpen(); err != nil {
			return p.Finish(c, err, sheet.Planned.Session.Path(), "")
		}
	}
	form := trainingview.NewForm(request.Locale(c), sheet)
	var draft trainingview.Form
	if json.Unmarshal(sheet.Draft, &draft) == nil {
		form = form.Resumed(request.Locale(c), draft)
	}
	return p.Page(c, trainingview.Workout(trainingview.WorkoutPage{Sheet: sheet, Path: c.Request().URL.Path, Form: form}))
}

// postWorkout keeps what was typed, whichever button was pressed, unless that finishes or discards the workout.
func (p pages) postWorkout(c echo.Context, subject training.Subject) error {
	ctx, user, here := c.Request().Context(), request.User(c), c.Request().URL.Path
	sheet, err := p.training.Sheet(ctx, user, subject)
	if err != nil {
		return err
	}
	form, err := site.Bind[trainingview.Form](c)
	if err != nil {
		return err
	}
	form = form.Tidied()
	switch c.FormValue("then") {
	case "discard":
		return p.Finish(c, p.training.DiscardDraft(ctx, user.ID, subject), "/training", "gym.discarded")
	case "finish":
		return p.finish(c, subject, trainingview.WorkoutPage{Sheet: sheet, Path: here, Form: form})
	case "autosave":
		if err := p.keep(c, subject, form); err != nil {
			return err
		}
		return c.NoContent(http.StatusNoContent)
	}
	added := c.FormValue("add")
	form.Add(request.Locale(c), sheet, added)
	form.Remove(c.FormValue("remove"))
	if err := p.keep(c, subject, form); err != nil {
		return err
	}
	switch swapped, unit := c.FormValue("swap"), workout.Unit(c.FormValue("switch_to")); {
	case unit != "":
		_, err := p.training.ChangePreferences(ctx, user.ID, training.PreferenceChange{Unit: unit})
		return p.Finish(c, err, here, "common.saved")
	case workout.Exists(swapped) && sheet.Planned != nil:
		return p.Redirect(c, sheet.Planned.Session.Path()+"/swap/"+swapped)
	case workout.Exists(added):
		// With only a new fragment, a browser might scroll instead of loading the page again.
		return p.Redirect(c, here+"?added="+added+"#"+trainingview.Anchor(added))
	}
	return p.Redirect(c, here)
}

func (p pages) keep(c echo.Context, subject training.Subject, form trainingview.Form) error {
	draft, err := json.Marshal(form)
	if err != nil {
		return err
	}
	return p.training.SaveDraft(c.Request().Context(), request.User(c).ID, subject, draft)
}

func (p pages) finish(c echo.Context, subject training.Subject, page trainingview.WorkoutPage) error {
	var logged training.Log
	reading, err := page.Form.Read(request.Locale(c))
	if err == nil {
		logged, err = p.training.Save(c.Request().Context(), request.User(c), subject, reading.Input)
	}
	if err == nil {
		return p.Done(c, logged.Path(), "gym.saved")
	}
	if err := p.keep(c, subject, page.Form); err != nil {
		return err
	}
	return p.Reject(c, reading.AtFields(err), func(f ui.Form) templ.Component {
		page.Refusal = f.Refusal
		return trainingview.Workout(page)
	})
}

func (p pages) swapChoices(c echo.Context) error {
	choices, err := p.training.SwapChoices(c.Request().Context(), request.User(c), request.ID(c, "id"), c.Param("exercise"))
	if err != nil {
		return err
	}
	return p.Page(c, trainingview.SwapPage(choices, ui.Form{}))
}

func (p pages) swap(c echo.Context) error {
	ctx, user := c.Request().Context(), request.User(c)
	choices, err := p.training.SwapChoices(ctx, user, request.ID(c, "id"), c.Param("exercise"))
	if err != nil {
		return err
	}
	swap := training.Swap{Exercise: choices.Step.Exercise, With: c.FormValue("with"), Scope: training.Scope(c.FormValue("scope"))}
	if err := p.training.Swap(ctx, user, choices.Session.ID, swap); err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return trainingview.SwapPage(choices, f) })
	}
	to := choices.Session.Path() + "/log"
	if swap.Scope != training.Ban {
		to += "#" + trainingview.Anchor(swap.With)
	}
	return p.Done(c, to, "common.saved")
}
