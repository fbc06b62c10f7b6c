package coachingpages

import (
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/coaching"
	"dayloom/views/coachingview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

type assignmentPages struct {
	*site.Site
	coaching *coaching.Service
}

func (p assignmentPages) mount(routes site.Routes) {
	r := routes.Coach.Under("/assignments")
	r.GET("", p.board)
	r.GET("/new", p.showNew)
	r.POST("/new", p.submit)
	r.GET("/message", p.write)
	r.POST("/message", p.write)
	r.GET("/:id", p.show)
	r.GET("/:id/edit", p.showEdit)
	r.POST("/:id/edit", p.submit)
	r.POST("/:id/withdraw", p.withdraw)
}

func (p assignmentPages) board(c echo.Context) error {
	board, err := p.coaching.Board(c.Request().Context(), request.Actor(c), site.PageOf(c).Number)
	if err != nil {
		return err
	}
	return p.Page(c, coachingview.BoardPage(request.Actor(c).Club, board))
}

func (p assignmentPages) show(c echo.Context) error {
	detail, err := p.coaching.Get(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.Page(c, coachingview.DetailPage(request.Actor(c).Club, detail))
}

// editor has what the form offers, and with :id the assignment that it changes.
func (p assignmentPages) editor(c echo.Context) (e coachingview.Editor, err error) {
	ctx, actor := c.Request().Context(), request.Actor(c)
	e.Club, e.IsTraining = actor.Club, c.QueryParam("kind") == "training"
	if c.Param("id") != "" {
		edited, err := p.coaching.Get(ctx, actor, request.ID(c, "id"))
		if err != nil {
			return e, err
		}
		e.Edited, e.IsTraining = &edited, edited.Task.Training != nil
	} else if e.Templates, err = p.coaching.Templates(ctx, actor); err != nil {
		return e, err
	}
	if e.Students, err = p.coaching.Students(ctx, actor); err != nil {
		return e, err
	}
	e.Classes, err = p.coaching.Classes(ctx, actor)
	return e, err
}

func (p assignmentPages) showNew(c echo.Context) error {
	e, err := p.editor(c)
	if err != nil {
		return err
	}
	var in coaching.Input
	for _, template := range e.Templates {
		if template.ID == request.QueryID(c, "template") {
			in.Work, e.IsTraining = template.Task, template.Task.Training != nil
			in.StartsOn, in.Due = "", ""
		}
	}
	return p.Page(c, e.Page(site.FormOf(coachingview.AnswersOf(in))))
}

func (p assignmentPages) showEdit(c echo.Context) error {
	e, err := p.editor(c)
	if err != nil {
		return err
	}
	return p.Page(c, e.Page(site.FormOf(coachingview.AnswersOf(e.Edited.Input()))))
}

// submit saves only if that button was pressed. Otherwise it shows the form again with the trial.
func (p assignmentPages) submit(c echo.Context) error {
	e, err := p.editor(c)
	if err != nil {
		return err
	}
	answers, err := site.Bind[coachingview.Answers](c)
	if err != nil {
		return p.Reject(c, err, e.Page)
	}
	in, err := e.Read(answers)
	if err != nil {
		return p.Reject(c, err, e.Page)
	}
	ctx, actor := c.Request().Context(), request.Actor(c)
	if c.FormValue("then") == "save" {
		saved, err := p.coaching.Save(ctx, actor, e.ID(), in)
		if err != nil {
			return p.Reject(c, err, e.Page)
		}
		return p.Done(c, saved.Path(actor.Club), "common.saved")
	}
	trial, err := p.coaching.Try(ctx, actor, e.ID(), in)
	if err != nil {
		return p.Reject(c, err, e.Page)
	}
	e.Trial = &trial
	return p.Page(c, e.Page(site.PostedForm(c)))
}

func (p assignmentPages) withdraw(c echo.Context) error {
	err := p.coaching.Withdraw(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	return p.Finish(c, err, coaching.ListPath(request.Actor(c).Club), "assignment.withdrawn")
}

func (p assignmentPages) write(c echo.Context) error {
	ctx, actor := c.Request().Context(), request.Actor(c)
	students, err := p.coaching.Students(ctx, actor)
	if err != nil {
		return err
	}
	page := func(f ui.Form) templ.Component { return coachingview.MessagePage(actor.Club, students, f) }
	if c.Request().Method == http.MethodGet {
		return p.Page(c, page(site.QueryForm(c)))
	}
	message, err := site.Bind[coaching.Message](c)
	if err == nil {
		err = p.coaching.Write(ctx, actor, message)
	}
	if err != nil {
		return p.Reject(c, err, page)
	}
	return p.Done(c, coaching.ListPath(actor.Club), "assignment.message_sent")
}
