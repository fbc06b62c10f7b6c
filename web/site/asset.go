package site

import (
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/static"
)

func ServeAsset(c echo.Context, name string) error {
	if !static.Serve(c.Response(), c.Request(), name) {
		return fault.ErrNotFound
	}
	return nil
}
