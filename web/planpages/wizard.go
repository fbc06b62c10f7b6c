package planpages

import (
	"encoding/json"
	"errors"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/internal/span"
	"dayloom/internal/timetable"
	"dayloom/views/planview"
	"dayloom/web/request"
	"dayloom/web/site"
)

// wizardPages make a plan, or with :id edit one. Every post first saves its step into the draft, so Back and reload
// lose nothing.
type wizardPages struct {
	*site.Site
	plans      *plan.Service
	timetables *timetable.Service
}

func (p wizardPages) mount(r site.Routes) {
	for _, path := range []string{plan.DraftPath, "/plans/:id/edit"} {
		r.User.GET(path, p.show)
		r.User.POST(path, p.submit)
		r.User.POST(path+"/preview", p.preview)
		r.User.POST(path+"/imports", p.addHolidays)
	}
}

// open loads the draft, or else the plan being edited, or else the defaults.
func (p wizardPages) open(c echo.Context) (w planview.Wizard, err error) {
	ctx, user, id := c.Request().Context(), owner(c), request.ID(c, "id")
	w.Step, w.Path = planview.Step(c.QueryParam("step")), plan.DraftPath
	if w.Step.Number() == 0 {
		w.Step = planview.GoalStep
	}
	if id == uuid.Nil {
		w.Allowance, err = p.plans.Allowance(ctx, user.ID)
	} else {
		w.Edited, err = p.plans.Outline(ctx, user.ID, id)
	}
	if err != nil {
		return w, err
	}
	if w.Edited != nil {
		w.Path, w.Answers = w.Edited.Path()+"/edit", planview.AnswersOf(w.Edited.Input)
		if !w.Edited.IsRunning() {
			return w, plan.ErrInactive
		}
	}
	draft, err := p.plans.Draft(ctx, user.ID, id)
	var drafted planview.Answers
	switch {
	case err != nil:
		return w, err
	case json.Unmarshal(draft, &drafted) == nil:
		w.Answers = drafted
	case w.Edited == nil:
		zone, err := p.plans.Zone(ctx, user)
		w.Answers = planview.NewAnswers(span.DateOf(p.Now().In(zone)), zone.String())
		return w, err
	}
	return w, nil
}

// receive is open, with the posted step taken into the draft. It also returns the row that a button added.
func (p wizardPages) receive(c echo.Context) (w planview.Wizard, addedRow string, err error) {
	if w, err = p.open(c); err != nil {
		return w, "", err
	}
	switch w.Step {
	case planview.GoalStep:
		w.Answers.GoalAnswers, err = site.Bind[planview.GoalAnswers](c)
	case planview.WeekStep:
		w.Answers.WeekAnswers, err = site.Bind[planview.WeekAnswers](c)
	default:
		w.Answers.PaceAnswers, err = site.Bind[planview.PaceAnswers](c)
	}
	if err != nil {
		return w, "", err
	}
	w.Answers.RemoveRow(c.FormValue("remove"))
	addedRow = w.Answers.AddRow(c.FormValue("add"))
	if last, err := span.ParseDate(c.FormValue("end_on")); err == nil {
		w.Answers.EndOn(last)
	}
	return w, addedRow, p.saveDraft(c, w.Answers)
}

func (p wizardPages) saveDraft(c echo.Context, answers planview.Answers) error {
	draft, err := json.Marshal(answers)
	if err != nil {
		return err
	}
	return p.plans.SaveDraft(c.Request().Context(), owner(c).ID, request.ID(c, "id"), draft)
}

// estimate also finds the problems of this step and those before it. On the last step, without any, it lays the plan out.
func (p wizardPages) estimate(c echo.Context, w *planview.Wizard) (err error) {
	reading := w.Answers.Read(request.Locale(c))
	w.Estimate, err = p.plans.Estimate(c.Request().Context(), owner(c), request.ID(c, "id"), reading.Input)
	w.Problems = reading.ProblemsUpTo(w.Step, w.Estimate.Refusal)
	if err != nil || w.Problems != nil || w.Step != planview.ReviewStep {
		return err
	}
	trial, err := p.plans.Try(c.Request().Context(), owner(c), request.ID(c, "id"), reading.Input)
	w.Trial = &trial
	return err
}

func (p wizardPages) show(c echo.Context) error {
	w, err := p.open(c)
	if err != nil {
		return err
	}
	if w.Allowance.Reason != "" && c.QueryParam("step") == "" { // From there, the person can go on to write a draft.
		return p.Redirect(c, planview.UnlockPath)
	}
	if err := p.estimate(c, &w); err != nil {
		return err
	}
	if w.Problems != nil {
		if first := planview.FirstStepOf(w.Problems); first != w.Step {
			return p.Redirect(c, w.URL(first)+"&check=true")
		}
	}
	w.Form = site.FormOf(w.Answers)
	if c.QueryParam("check") != "" || w.Step == planview.ReviewStep {
		w.Form.Refusal = w.Problems
	}
	return p.Page(c, planview.WizardPage(w))
}

func (p wizardPages) preview(c echo.Context) error {
	w, _, err := p.receive(c)
	if err == nil {
		err = p.estimate(c, &w)
	}
	if err != nil {
		return err
	}
	return p.Fragment(c, planview.LivePreview(w))
}

// submit only ever redirects. A step sends the person back to an earlier one that still has problems.
func (p wizardPages) submit(c echo.Context) error {
	w, addedRow, err := p.receive(c)
	if err != nil {
		return err
	}
	switch then, step := c.FormValue("then"), planview.Step(c.FormValue("go")); {
	case addedRow != "":
		return p.Redirect(c, w.URL(w.Step)+"#"+planview.RowID(addedRow))
	case step.Number() > 0:
		return p.Redirect(c, w.URL(step))
	case then == "next" && w.Step != planview.ReviewStep:
		return p.Redirect(c, w.URL(planview.Steps[w.Step.Number()]))
	case then == "save":
		return p.save(c, w)
	case then == "discard":
		return p.Finish(c, p.plans.DiscardDraft(c.Request().Context(), owner(c).ID, request.ID(c, "id")), "/plans", "wizard.discarded")
	}
	return p.Redirect(c, w.URL(w.Step))
}

func (p wizardPages) save(c echo.Context, w planview.Wizard) (err error) {
	ctx, user, reading := c.Request().Context(), owner(c), w.Answers.Read(request.Locale(c))
	var saved *plan.Plan
	switch unreadable := reading.ProblemsUpTo(planview.ReviewStep, nil); {
	case unreadable != nil:
		err = unreadable
	case w.Edited == nil:
		saved, err = p.plans.Create(ctx, user, reading.Input)
	default:
		saved, err = p.plans.Edit(ctx, user, w.Edited.ID, reading.Input)
	}
	if _, isLimit := errors.AsType[*plan.LimitError](err); isLimit {
		return p.Redirect(c, planview.UnlockPath)
	}
	if refusal := fault.As(err); refusal != nil && len(refusal.Fields) > 0 {
		return p.Redirect(c, w.URL(planview.ReviewStep))
	} else if err != nil {
		return err
	}
	return p.Done(c, saved.Path(), "plan.saved")
}
