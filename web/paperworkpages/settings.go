package paperworkpages

import (
	"strings"

	"github.com/google/uuid"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/internal/paperwork"
	"dayloom/views/paperworkview"
	"dayloom/views/ui"
	"dayloom/web/request"
	"dayloom/web/site"
)

const listPath = "/settings/paperwork"

type settingsPages struct {
	*site.Site
	paperwork *paperwork.Service
}

func (p settingsPages) mount(r site.Routes) {
	r.Staff.GET(listPath, p.list)
	for _, path := range []string{"/new", "/:id"} {
		r.Staff.GET("/questions"+path, p.questionForm)
		r.Staff.POST("/questions"+path, p.saveQuestion)
		r.Staff.GET("/documents"+path, p.documentForm)
		r.Staff.POST("/documents"+path, p.saveDocument)
	}
	r.Staff.POST("/questions/:id/delete", p.deleteQuestion)
}

func (p settingsPages) list(c echo.Context) error {
	questions, err := p.paperwork.Questions(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	documents, err := p.paperwork.Documents(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return p.Page(c, paperworkview.Settings(request.Actor(c), questions, documents))
}

func editor(c echo.Context, f ui.Form) paperworkview.Editor {
	return paperworkview.Editor{Actor: request.Actor(c), Form: f, IsNew: c.Param("id") == ""}
}

func (p settingsPages) questionForm(c echo.Context) (err error) {
	question := paperwork.Question{Kind: paperwork.Text}
	if id := request.ID(c, "id"); id != uuid.Nil {
		if question, err = p.paperwork.Question(c.Request().Context(), request.Actor(c), id); err != nil {
			return err
		}
	}
	form := site.FormOf(paperwork.QuestionInputOf(question))
	form.Values.Set("choices", strings.Join(question.Choices, "\n"))
	return p.Page(c, paperworkview.QuestionForm(editor(c, form)))
}

func (p settingsPages) saveQuestion(c echo.Context) error {
	in, err := site.Bind[paperwork.QuestionInput](c)
	in.Choices = strings.Split(c.FormValue("choices"), "\n")
	if err == nil {
		_, err = p.paperwork.SaveQuestion(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	return p.saved(c, err, paperworkview.QuestionForm)
}

func (p settingsPages) deleteQuestion(c echo.Context) error {
	err := p.paperwork.DeleteQuestion(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	return p.Finish(c, err, site.ClubPath(c, listPath), "common.deleted")
}

func (p settingsPages) documentForm(c echo.Context) error {
	in := paperwork.DocumentInput{IsActive: true}
	if id := request.ID(c, "id"); id != uuid.Nil {
		document, err := p.paperwork.Document(c.Request().Context(), request.Actor(c), id)
		if err != nil {
			return err
		}
		in = paperwork.DocumentInputOf(document)
	}
	return p.Page(c, paperworkview.DocumentForm(editor(c, site.FormOf(in))))
}

func (p settingsPages) saveDocument(c echo.Context) error {
	in, err := site.Bind[paperwork.DocumentInput](c)
	if err == nil {
		_, err = p.paperwork.SaveDocument(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	}
	return p.saved(c, err, paperworkview.DocumentForm)
}

func (p settingsPages) saved(c echo.Context, err error, form func(paperworkview.Editor) templ.Component) error {
	if err != nil {
		return p.Reject(c, err, func(f ui.Form) templ.Component { return form(editor(c, f)) })
	}
	return p.Done(c, site.ClubPath(c, listPath), "common.saved")
}
