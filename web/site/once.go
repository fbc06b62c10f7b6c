package site

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"

	"github.com/labstack/echo/v4"

	"dayloom/internal/i18n"
	"dayloom/views/ui"
	"dayloom/web/request"
)

const ledToKey = "led to"

// TookEffect tells that the form has done its work, and where a repeat of it should lead. Redirect and Done call it. A
// handler that answers with a page instead must call it itself.
func TookEffect(c echo.Context, repeatLeadsTo string) { c.Set(ledToKey, repeatLeadsTo) }

// once is middleware that gives a form one effect, however often it is sent. A form is the same if it comes from the
// same drawing of a page with the same values.
func (s *Site) once(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		// htmx posts only previews, and marks that come to the same when repeated. A preview must stop when a newer one
		// replaces it, which a guarded form would not.
		if r.PostForm.Get(ui.FormIDField) == "" || IsHTMX(c) {
			return next(c)
		}
		var handlerErr error
		earlier, err := s.sentForms.Once(r.Context(), fingerprint(c), func(ctx context.Context) string {
			session := cookieOf(c).get(sessionValue)
			c.SetRequest(r.WithContext(ctx))
			handlerErr = next(c)
			if cookieOf(c).get(sessionValue) != session { // The browser may drop this answer, and with it the sign-in.
				return ""
			}
			ledTo, _ := c.Get(ledToKey).(string)
			return ledTo
		})
		c.SetRequest(c.Request().WithContext(i18n.NewContext(r.Context(), request.Locale(c))))
		if earlier == "" {
			return cmp.Or(handlerErr, err)
		}
		s.Flash(c, ui.Info, request.Locale(c).T("sentform.done_once"))
		return s.Redirect(c, earlier)
	}
}

// fingerprint is keyed with the browser's own secret, because the fields may hold a password.
func fingerprint(c echo.Context) []byte {
	r := c.Request()
	hash := hmac.New(sha256.New, []byte(cookieOf(c).get(csrfValue)))
	fmt.Fprintln(hash, r.URL.RequestURI(), r.PostForm.Encode())
	if r.MultipartForm == nil {
		return hash.Sum(nil)
	}
	for _, name := range slices.Sorted(maps.Keys(r.MultipartForm.File)) {
		for _, file := range r.MultipartForm.File[name] {
			fmt.Fprintln(hash, name, file.Filename, file.Size)
		}
	}
	return hash.Sum(nil)
}
