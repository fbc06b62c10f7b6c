package site

import (
	"github.com/labstack/echo/v4"

	"dayloom/views/ui"
)

// askFirst is middleware that puts a button's question on a page, for a browser that runs no scripts.
func (s *Site) askFirst(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		fields := c.Request().PostForm // checkCSRF has read it.
		question := fields.Get(ui.QuestionField)
		if question == "" {
			return next(c)
		}
		fields.Del(ui.QuestionField)
		return s.Page(c, ui.Question(question, c.Request().URL.RequestURI(), LocalPath(returnPath(c)), fields))
	}
}
