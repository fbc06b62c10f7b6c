package site

import (
	"bytes"
	"net/http"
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

// ForVisitors draws a page once for all who are not signed in, and keeps it as it is sent: compressed or not.
func (s *Site) ForVisitors(c echo.Context, build func() (templ.Component, error)) error {
	key, err := s.CacheKey(c)
	if err != nil {
		return err
	}
	takesGzip := strings.Contains(c.Request().Header.Get(echo.HeaderAcceptEncoding), "gzip")
	if takesGzip {
		key.name += " gzip"
	}
	body, found := s.visitorPages.Get(key)
	if !found {
		var isShared bool
		if body, isShared, err = s.drawForVisitor(c, build); err != nil {
			return err
		}
		if takesGzip {
			body = gzipped(body)
		}
		if isShared {
			s.visitorPages.Put(key, body, cap(body))
		}
	}
	if err := s.saveCookie(c); err != nil {
		return err
	}
	if takesGzip {
		c.Response().Header().Set(echo.HeaderContentEncoding, "gzip")
	}
	return c.HTMLBlob(http.StatusOK, body)
}

// drawForVisitor's page is not shared if it has a form, whose token is one visitor's own.
func (s *Site) drawForVisitor(c echo.Context, build func() (templ.Component, error)) (body []byte, isShared bool, err error) {
	page, err := build()
	if err != nil {
		return nil, false, err
	}
	viewer, isShared := s.viewer(c), true
	viewer.CSRF = func() string {
		isShared = false
		return s.csrfToken(c)
	}
	buffer := templ.GetBuffer()
	defer templ.ReleaseBuffer(buffer)
	err = render(c, viewer, page, buffer)
	return bytes.Clone(buffer.Bytes()), isShared, err
}

var packers = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

func gzipped(body []byte) []byte {
	packer := packers.Get().(*gzip.Writer) //nolint:forcetypeassert // The pool holds nothing else.
	defer packers.Put(packer)
	var buffer bytes.Buffer
	packer.Reset(&buffer)
	_, _ = packer.Write(body) // Writing to memory cannot fail.
	_ = packer.Close()
	return buffer.Bytes()
}
