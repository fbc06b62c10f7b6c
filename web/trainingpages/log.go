package trainingpages

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/training"
	"dayloom/internal/workout"
	"dayloom/views/trainingview"
	"dayloom/web/request"
	"dayloom/web/site"
)

func (p pages) mountLog(r site.Routes) {
	r.User.GET("/training", p.workouts)
	r.User.GET("/training/export", request.TrainingCSV(p.training))
	r.User.GET("/training/workouts/:id", p.summary)
	r.User.POST("/training/workouts/:id/delete", p.delete)
	r.User.GET("/training/exercises", p.exercises)
	r.User.GET("/training/exercises/:exercise", p.exercise)
	r.User.GET("/training/preferences", p.preferences)
	r.User.POST("/training/preferences", p.changePreferences)
}

func (p pages) workouts(c echo.Context) error {
	ctx, userID := c.Request().Context(), request.User(c).ID
	overview, err := p.training.Overview(ctx, userID)
	if err != nil {
		return err
	}
	logs, err := p.training.List(ctx, userID, site.PageOf(c))
	if err != nil {
		return err
	}
	return p.Page(c, trainingview.Workouts(overview, logs))
}

func (p pages) summary(c echo.Context) error {
	summary, err := p.training.Summary(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	return p.Page(c, trainingview.SummaryPage(summary))
}

func (p pages) delete(c echo.Context) error {
	return p.Finish(c, p.training.Delete(c.Request().Context(), request.User(c), request.ID(c, "id")), "/training", "common.deleted")
}

func (p pages) exercises(c echo.Context) error {
	ctx, userID := c.Request().Context(), request.User(c).ID
	histories, err := p.training.Histories(ctx, userID)
	if err != nil {
		return err
	}
	preferences, err := p.training.Preferences(ctx, userID)
	if err != nil {
		return err
	}
	return p.Page(c, trainingview.Exercises(histories, preferences.Unit))
}

func (p pages) exercise(c echo.Context) error {
	ctx, userID := c.Request().Context(), request.User(c).ID
	history, err := p.training.History(ctx, userID, c.Param("exercise"))
	if err != nil {
		return err
	}
	overview, err := p.training.Overview(ctx, userID)
	if err != nil {
		return err
	}
	return p.Page(c, trainingview.ExercisePage(history, overview, workout.Measure(c.QueryParam("chart")), site.PageOf(c)))
}

func (p pages) preferences(c echo.Context) error {
	preferences, err := p.training.Preferences(c.Request().Context(), request.User(c).ID)
	if err != nil {
		return err
	}
	return p.Page(c, trainingview.PreferencesPage(preferences))
}

func (p pages) changePreferences(c echo.Context) error {
	change, err := site.Bind[training.PreferenceChange](c)
	if err == nil {
		_, err = p.training.ChangePreferences(c.Request().Context(), request.User(c).ID, change)
	}
	return p.Finish(c, err, "/training/preferences", "common.saved")
}
