package api

import (
	"net/http"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/paperwork"
	"dayloom/web/request"
)

type paperworkRoutes struct {
	paperwork *paperwork.Service
}

func (h paperworkRoutes) mount(r routes) {
	signedIn := r.club.With(request.RequireUser)
	signedIn.GET("/documents", h.documents)
	signedIn.GET("/documents/:id", h.document)
	r.staff.POST("/documents", h.saveDocument)
	r.staff.PATCH("/documents/:id", h.saveDocument)
	signedIn.POST("/documents/:id/acceptances", h.accept)
	signedIn.GET("/acceptances/:id", h.record)
	signedIn.GET("/questions", h.questions)
	r.staff.POST("/questions", h.saveQuestion)
	r.staff.PATCH("/questions/:id", h.saveQuestion)
	r.staff.DELETE("/questions/:id", h.deleteQuestion)
	signedIn.GET("/details", h.file)
	signedIn.PATCH("/details", h.submit)
}

type documentJSON struct {
	ID      uuid.UUID `json:"id"`
	Version int       `json:"version"`
	paperwork.DocumentInput
}

func documentOf(d paperwork.Document) documentJSON {
	return documentJSON{d.Document.ID, d.Document.Version, paperwork.DocumentInputOf(d)}
}

func (h paperworkRoutes) documents(c echo.Context) error {
	documents, err := h.paperwork.Documents(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(documents, documentOf))
}

func (h paperworkRoutes) document(c echo.Context) error {
	document, err := h.paperwork.Document(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, documentOf(document))
}

func (h paperworkRoutes) saveDocument(c echo.Context) error {
	ctx, actor, id := c.Request().Context(), request.Actor(c), request.ID(c, "id")
	in := paperwork.DocumentInput{IsActive: true}
	if id != uuid.Nil {
		stored, err := h.paperwork.Document(ctx, actor, id)
		if err != nil {
			return err
		}
		in = paperwork.DocumentInputOf(stored)
	}
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	saved, err := h.paperwork.SaveDocument(ctx, actor, id, in)
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), documentOf(saved))
}

type acceptanceJSON struct {
	ID         uuid.UUID  `json:"id"`
	DocumentID uuid.UUID  `json:"document_id"`
	Version    int        `json:"version"`
	UserID     uuid.UUID  `json:"user_id"`
	AcceptedBy *uuid.UUID `json:"accepted_by"`
	OnPaper    bool       `json:"on_paper"`
	AcceptedAt time.Time  `json:"accepted_at"`
}

func acceptanceOf(a sqlc.Acceptance) acceptanceJSON {
	return acceptanceJSON{a.ID, a.DocumentID, a.Version, a.UserID, a.ActorID, a.OnPaper, a.AcceptedAt}
}

func (h paperworkRoutes) accept(c echo.Context) error {
	var in paperwork.AcceptanceInput
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	acceptance, err := h.paperwork.Accept(c.Request().Context(), request.Actor(c), request.ID(c, "id"), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, acceptanceOf(acceptance))
}

type acceptedTextJSON struct {
	acceptanceJSON
	Title string `json:"title"`
	Body  string `json:"body"`
}

func (h paperworkRoutes) record(c echo.Context) error {
	record, err := h.paperwork.Record(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, acceptedTextJSON{acceptanceOf(record.Acceptance), record.Title, record.Body})
}

type questionJSON struct {
	ID uuid.UUID `json:"id"`
	paperwork.QuestionInput
}

func questionOf(q paperwork.Question) questionJSON {
	return questionJSON{q.ID, paperwork.QuestionInputOf(q)}
}

func (h paperworkRoutes) questions(c echo.Context) error {
	questions, err := h.paperwork.Questions(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(questions, questionOf))
}

func (h paperworkRoutes) saveQuestion(c echo.Context) error {
	ctx, actor, id := c.Request().Context(), request.Actor(c), request.ID(c, "id")
	var in paperwork.QuestionInput
	if id != uuid.Nil {
		stored, err := h.paperwork.Question(ctx, actor, id)
		if err != nil {
			return err
		}
		in = paperwork.QuestionInputOf(stored)
	}
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	saved, err := h.paperwork.SaveQuestion(ctx, actor, id, in)
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), questionOf(saved))
}

func (h paperworkRoutes) deleteQuestion(c echo.Context) error {
	return noContent(c, h.paperwork.DeleteQuestion(c.Request().Context(), request.Actor(c), request.ID(c, "id")))
}

type fileJSON struct {
	UserID      uuid.UUID          `json:"user_id"`
	BirthDate   *string            `json:"birth_date"`
	Phone       string             `json:"phone"`
	Notes       string             `json:"notes"`
	Answers     []paperwork.Answer `json:"answers"`
	Acceptances []acceptanceJSON   `json:"acceptances"`
}

func (h paperworkRoutes) file(c echo.Context) error {
	file, err := h.paperwork.File(c.Request().Context(), request.Actor(c), request.QueryID(c, request.ForUserID))
	if err != nil {
		return err
	}
	p := file.Person
	reply := fileJSON{
		UserID: p.User.ID, BirthDate: orNull(account.DateText(p.KnownBirthDate())), Phone: p.KnownPhone(), Notes: p.Notes,
		Answers:     []paperwork.Answer{},
		Acceptances: each(file.Acceptances, func(a paperwork.Acceptance) acceptanceJSON { return acceptanceOf(a.Acceptance) }),
	}
	for _, q := range file.Questions {
		if value := file.Answers[q.ID]; value != "" {
			reply.Answers = append(reply.Answers, paperwork.Answer{QuestionID: q.ID, Value: value})
		}
	}
	return c.JSON(http.StatusOK, reply)
}

func (h paperworkRoutes) submit(c echo.Context) error {
	var in paperwork.Submission
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	return noContent(c, h.paperwork.Submit(c.Request().Context(), request.Actor(c), in, false))
}
