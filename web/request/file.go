package request

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
)

// File is an uploaded file.
type File struct {
	Name    string
	Content []byte
}

// ReadFile takes the form's "file" field, or else the whole body.
func ReadFile(c echo.Context) (File, error) {
	var file File
	source := c.Request().Body
	if strings.HasPrefix(c.Request().Header.Get(echo.HeaderContentType), echo.MIMEMultipartForm) {
		part, header, err := c.Request().FormFile("file")
		if err != nil {
			return File{}, fault.BadField("file", i18n.T("import.choose_file"))
		}
		defer part.Close()
		source, file.Name = part, header.Filename
	}
	var err error
	switch file.Content, err = io.ReadAll(source); {
	case err != nil:
		return File{}, Unreadable(err)
	case len(file.Content) == 0:
		return File{}, fault.BadField("file", i18n.T("import.choose_file"))
	case len(file.Content) > textfile.MaxBytes:
		return File{}, textfile.ErrTooLarge
	}
	return file, nil
}

// SendFile answers with a download.
func SendFile(c echo.Context, name, contentType string, content []byte) error {
	c.Response().Header().Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	return c.Blob(http.StatusOK, contentType, content)
}

// SendTagged answers 304 to a client that has this content already. The tag is weak, as the reply may be compressed.
func SendTagged(c echo.Context, contentType string, content []byte) error {
	header := c.Response().Header()
	header.Set(echo.HeaderContentType, contentType)
	header.Set(echo.HeaderCacheControl, "private, no-cache")
	header.Set("ETag", fmt.Sprintf(`W/"%.16x"`, sha256.Sum256(content)))
	http.ServeContent(c.Response(), c.Request(), "", time.Time{}, bytes.NewReader(content))
	return nil
}
