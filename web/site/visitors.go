package site

import (
	"bytes"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"

	"github.com/a-h/templ"
	"github.com/klauspost/compress/gzip"
	"github.com/labstack/echo/v4"

	"dayloom/web/request"
)

// IsVisitor reports whether the reply can be the one that every other visitor gets.
func IsVisitor(c echo.Context) bool {
	return !request.SignedIn(c) && cookieOf(c).get(flashValue) == ""
}

// TakesGzip reports whether the browser can unpack a compressed reply.
func TakesGzip(c echo.Context) bool {
	return strings.Contains(c.Request().Header.Get(echo.HeaderAcceptEncoding), "gzip")
}

// VisitorPage is a page as it is sent, compressed if the request allowed that.
type VisitorPage struct {
	Body []byte
	// HasForm means that it holds one visitor's form token, and so must not be sent to another.
	HasForm bool
}

// DrawForVisitor renders a page that may be sent to many visitors, as if they had all asked for this address.
func (s *Site) DrawForVisitor(c echo.Context, address *url.URL, page templ.Component) (drawn VisitorPage, err error) {
	viewer := s.viewer(c)
	viewer.URL = address
	viewer.CSRF = func() string {
		drawn.HasForm = true
		return s.csrfToken(c)
	}
	buffer := templ.GetBuffer()
	defer templ.ReleaseBuffer(buffer)
	if err := render(c, viewer, page, buffer); err != nil {
		return drawn, err
	}
	if TakesGzip(c) {
		drawn.Body = gzipped(buffer.Bytes())
	} else {
		drawn.Body = bytes.Clone(buffer.Bytes())
	}
	return drawn, nil
}

func (s *Site) SendToVisitor(c echo.Context, page VisitorPage) error {
	if err := s.saveCookie(c); err != nil {
		return err
	}
	if TakesGzip(c) {
		c.Response().Header().Set(echo.HeaderContentEncoding, "gzip")
	}
	c.Response().Header().Set(echo.HeaderContentLength, strconv.Itoa(len(page.Body)))
	return c.HTMLBlob(http.StatusOK, page.Body)
}

// GzipLevel is the quickest. Pages are compressed as they are asked for, and a higher level doubles the time to save
// about a tenth of the size.
const GzipLevel = gzip.BestSpeed

var packers = sync.Pool{New: func() any {
	packer, _ := gzip.NewWriterLevel(nil, GzipLevel) // Only a level that does not exist is an error.
	return packer
}}

func gzipped(body []byte) []byte {
	packer := packers.Get().(*gzip.Writer) //nolint:forcetypeassert // The pool holds nothing else.
	defer packers.Put(packer)
	buffer := templ.GetBuffer()
	defer templ.ReleaseBuffer(buffer)
	packer.Reset(buffer)
	_, _ = packer.Write(body) // Writing to memory cannot fail.
	_ = packer.Close()
	return bytes.Clone(buffer.Bytes())
}
