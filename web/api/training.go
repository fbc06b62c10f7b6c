package api

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/plan"
	"dayloom/internal/training"
	"dayloom/internal/workout"
	"dayloom/web/request"
)

type trainingRoutes struct {
	training *training.Service
	plans    *plan.Service
}

func (h trainingRoutes) mount(r routes) {
	r.anyone.GET("/exercises", listExercises)
	r.user.GET("/plan-sessions/:id/log", h.sessionLog)
	r.user.PUT("/plan-sessions/:id/log", h.logSession)
	r.user.POST("/plan-sessions/:id/swap", h.swap)
	r.user.GET("/me/workouts", h.list)
	r.user.POST("/me/workouts", h.logUnplanned)
	r.user.GET("/me/workouts/export", request.TrainingCSV(h.training))
	r.user.GET("/me/workouts/:id", h.get)
	r.user.PUT("/me/workouts/:id", h.correct)
	r.user.DELETE("/me/workouts/:id", h.delete)
	r.user.GET("/me/exercises/:exercise", h.history)
	r.user.GET("/me/training-preferences", h.preferences)
	r.user.PATCH("/me/training-preferences", h.changePreferences)
}

func listExercises(c echo.Context) error {
	l := request.Locale(c)
	return c.JSON(http.StatusOK, listOf(workout.Catalogue(), func(e *workout.Exercise) catalogueJSON { return catalogueOf(l, e) }))
}

func writeLog(c echo.Context, status int, logged training.Log, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(status, logged.Report(request.Locale(c)))
}

func (h trainingRoutes) save(c echo.Context, subject training.Subject) (training.Log, error) {
	var in training.Input
	if err := request.JSON(c, &in); err != nil {
		return training.Log{}, err
	}
	return h.training.Save(c.Request().Context(), request.User(c), subject, in)
}

func (h trainingRoutes) session(c echo.Context) (sessionDetailJSON, error) {
	detail, err := h.plans.Session(c.Request().Context(), request.User(c).ID, request.ID(c, "id"))
	if err != nil {
		return sessionDetailJSON{}, err
	}
	return sessionDetailOf(request.Locale(c), detail), nil
}

func (h trainingRoutes) sessionLog(c echo.Context) error {
	logged, err := h.training.Get(c.Request().Context(), request.User(c), training.OfSession(request.ID(c, "id")))
	return writeLog(c, http.StatusOK, logged, err)
}

func (h trainingRoutes) logSession(c echo.Context) error {
	logged, err := h.save(c, training.OfSession(request.ID(c, "id")))
	if err != nil {
		return err
	}
	session, err := h.session(c)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, loggedSessionJSON{session, logged.Report(request.Locale(c))})
}

func (h trainingRoutes) swap(c echo.Context) error {
	var swap training.Swap
	if err := request.JSON(c, &swap); err != nil {
		return err
	}
	if err := h.training.Swap(c.Request().Context(), request.User(c), request.ID(c, "id"), swap); err != nil {
		return err
	}
	session, err := h.session(c)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, session)
}

func (h trainingRoutes) list(c echo.Context) error {
	page, err := pageOf(c)
	if err != nil {
		return err
	}
	logs, err := h.training.List(c.Request().Context(), request.User(c).ID, page)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, pagedList(logs, func(logged training.Log) training.Report { return logged.Report(request.Locale(c)) }))
}

func (h trainingRoutes) logUnplanned(c echo.Context) error {
	logged, err := h.save(c, training.Subject{})
	return writeLog(c, http.StatusCreated, logged, err)
}

func (h trainingRoutes) get(c echo.Context) error {
	logged, err := h.training.Get(c.Request().Context(), request.User(c), training.OfLog(request.ID(c, "id")))
	return writeLog(c, http.StatusOK, logged, err)
}

func (h trainingRoutes) correct(c echo.Context) error {
	logged, err := h.save(c, training.OfLog(request.ID(c, "id")))
	return writeLog(c, http.StatusOK, logged, err)
}

func (h trainingRoutes) delete(c echo.Context) error {
	return noContent(c, h.training.Delete(c.Request().Context(), request.User(c), request.ID(c, "id")))
}

func (h trainingRoutes) history(c echo.Context) error {
	history, err := h.training.History(c.Request().Context(), request.User(c).ID, c.Param("exercise"))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, exerciseHistoryOf(request.Locale(c), history))
}

func (h trainingRoutes) preferences(c echo.Context) error {
	preferences, err := h.training.Preferences(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, training.ReportPreferences(preferences))
}

func (h trainingRoutes) changePreferences(c echo.Context) error {
	var change training.PreferenceChange
	if err := request.JSON(c, &change); err != nil {
		return err
	}
	preferences, err := h.training.ChangePreferences(c.Request().Context(), request.User(c).ID, change)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, training.ReportPreferences(preferences))
}
