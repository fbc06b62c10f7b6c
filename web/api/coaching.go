package api

import (
	"cmp"
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/coaching"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/web/request"
)

type coachingRoutes struct {
	coaching *coaching.Service
}

func (h coachingRoutes) mount(r routes) {
	signedIn := r.club.With(request.RequireUser) // A guardian need not be in their dependant's club.
	signedIn.GET("/me/plan-sharing", h.sharing)
	signedIn.PUT("/me/plan-sharing", h.share)
	r.coach.GET("/assignments", h.list)
	r.coach.POST("/assignments", h.create)
	r.coach.GET("/assignments/:id", h.get)
	r.coach.PATCH("/assignments/:id", h.edit)
	r.coach.DELETE("/assignments/:id", h.withdraw)
	r.coach.POST("/find-time", h.findTime)
	r.coach.GET("/events/:id/counts-as", h.classMark)
	r.coach.PUT("/events/:id/counts-as", h.markClass)
	r.user.GET("/me/assignments", h.listOwn)
	r.user.POST("/me/assignments/:id/accept", h.accept)
}

type sharingJSON struct {
	Shared bool `json:"shared"`
}

type sharingInput struct {
	Shared    *bool      `json:"shared"`
	ForUserID *uuid.UUID `json:"for_user_id"`
}

// sharerID is the person whom the address names, or else the caller.
func sharerID(c echo.Context) uuid.UUID {
	return cmp.Or(request.QueryID(c, request.ForUserID), request.User(c).ID)
}

func (h coachingRoutes) sharing(c echo.Context) error {
	isShared, err := h.coaching.IsShared(c.Request().Context(), request.User(c), request.Actor(c).Club.ID, sharerID(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, sharingJSON{isShared})
}

func (h coachingRoutes) share(c echo.Context) error {
	var in sharingInput
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if in.Shared == nil {
		return fault.BadField("shared", i18n.T("sharing.say_whether"))
	}
	personID := *cmp.Or(in.ForUserID, new(sharerID(c)))
	if err := h.coaching.Share(c.Request().Context(), request.User(c), request.Actor(c).Club.ID, personID, *in.Shared); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, sharingJSON{*in.Shared})
}

type assignmentInput struct {
	coaching.Input
	DryRun bool `json:"dry_run"`
}

func (h coachingRoutes) list(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	listed, err := h.coaching.List(c.Request().Context(), request.Actor(c), page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(listed, assignmentOf))
}

func (h coachingRoutes) get(c echo.Context) error {
	detail, err := h.coaching.Get(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, assignmentDetailOf(detail, request.Locale(c)))
}

func (h coachingRoutes) create(c echo.Context) error { return h.save(c, uuid.Nil, assignmentInput{}) }

func (h coachingRoutes) edit(c echo.Context) error {
	old, err := h.coaching.Get(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return h.save(c, old.ID, assignmentInput{Input: old.Input()})
}

// save reads the body over the fields that are given.
func (h coachingRoutes) save(c echo.Context, id uuid.UUID, in assignmentInput) error {
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	if in.DryRun {
		trial, err := h.coaching.Try(c.Request().Context(), request.Actor(c), id, in.Input)
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, trialOfAssignment(in.Input, trial))
	}
	saved, err := h.coaching.Save(c.Request().Context(), request.Actor(c), id, in.Input)
	if err != nil {
		return err
	}
	return c.JSON(savedStatus(c), assignmentDetailOf(saved, request.Locale(c)))
}

func (h coachingRoutes) withdraw(c echo.Context) error {
	return noContent(c, h.coaching.Withdraw(c.Request().Context(), request.Actor(c), request.ID(c, "id")))
}

func (h coachingRoutes) findTime(c echo.Context) error {
	var in coaching.Search
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	found, err := h.coaching.FindTime(c.Request().Context(), request.Actor(c), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, foundTimesOf(found))
}

func (h coachingRoutes) listOwn(c echo.Context) error {
	own, _, err := h.coaching.OwnAssignments(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, listOf(own, ownAssignmentOf))
}

func (h coachingRoutes) accept(c echo.Context) error {
	return noContent(c, h.coaching.Accept(c.Request().Context(), request.User(c).ID, request.ID(c, "id")))
}

func (h coachingRoutes) classMark(c echo.Context) error {
	mark, err := h.coaching.ClassMark(c.Request().Context(), request.Actor(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, mark)
}

func (h coachingRoutes) markClass(c echo.Context) error {
	var mark coaching.ClassMark
	if err := request.JSON(c, &mark); err != nil {
		return err
	}
	if err := h.coaching.MarkClass(c.Request().Context(), request.Actor(c), request.ID(c, "id"), mark); err != nil {
		return err
	}
	return h.classMark(c)
}
