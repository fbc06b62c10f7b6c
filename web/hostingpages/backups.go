package hostingpages

import (
	"mime"
	"net/http"
	"path/filepath"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"dayloom/views/hostingview"
	"dayloom/views/ui"
	"dayloom/web/request"
)

// downloadTimeout leaves time for a large file on a slow line.
const downloadTimeout = time.Hour

func (p pages) backups(c echo.Context, refusal error) error {
	state, err := p.hosting.BackupState(c.Request().Context(), request.User(c))
	if err != nil {
		return err
	}
	if refusal != nil {
		return p.Reject(c, refusal, func(f ui.Form) templ.Component { return hostingview.Backups(state, f) })
	}
	return p.Page(c, hostingview.Backups(state, ui.Form{}))
}

func (p pages) backUp(c echo.Context) error {
	return p.Finish(c, p.hosting.BackUpNow(c.Request().Context(), request.User(c)), "/admin/backups", "backups.made")
}

func (p pages) download(c echo.Context) error {
	file, err := p.hosting.OpenLatestBackup(c.Request().Context(), request.User(c), c.Request().PostFormValue("password"), request.Client(c))
	if err != nil {
		return p.backups(c, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	_ = http.NewResponseController(c.Response().Writer).SetWriteDeadline(time.Now().Add(downloadTimeout))
	header := c.Response().Header()
	header.Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": filepath.Base(file.Name())}))
	header.Set(echo.HeaderContentLength, strconv.FormatInt(info.Size(), 10))
	return c.Stream(http.StatusOK, "application/gzip", file)
}
