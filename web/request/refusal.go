package request

import (
	"errors"
	"math"
	"net/http"
	"os"
	"strconv"

	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

var statuses = map[fault.Kind]int{
	fault.Invalid:         http.StatusBadRequest,
	fault.Unauthenticated: http.StatusUnauthorized,
	fault.Forbidden:       http.StatusForbidden,
	fault.NotFound:        http.StatusNotFound,
	fault.Conflict:        http.StatusConflict,
	fault.TooLarge:        http.StatusRequestEntityTooLarge,
	fault.TooMany:         http.StatusTooManyRequests,
	fault.Unavailable:     http.StatusServiceUnavailable,
}

// Explain turns any error into a status and words that are safe to show. It sets Retry-After where that applies.
func Explain(c echo.Context, err error) (int, *fault.Error) {
	refusal := refusalOf(err)
	if refusal == nil {
		return http.StatusInternalServerError, &fault.Error{Code: "INTERNAL_ERROR", Text: i18n.T("error.internal")}
	}
	if refusal.RetryAfter > 0 {
		c.Response().Header().Set(echo.HeaderRetryAfter, strconv.Itoa(int(math.Ceil(refusal.RetryAfter.Seconds()))))
	}
	if errors.Is(err, echo.ErrMethodNotAllowed) {
		return http.StatusMethodNotAllowed, refusal
	}
	return statuses[refusal.Kind], refusal
}

func refusalOf(err error) *fault.Error {
	if refusal := fault.As(err); refusal != nil {
		return refusal
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return fault.New(fault.TooLarge, "TOO_LARGE", i18n.N("error.too_large", int(tooLarge.Limit>>20)))
	}
	if _, ok := errors.AsType[*echo.HTTPError](err); ok { // Only the router makes these.
		return fault.ErrNotFound
	}
	if db.Unreachable(err) {
		return fault.New(fault.Unavailable, "UNAVAILABLE", i18n.T("error.unavailable"))
	}
	return nil
}

// Unreadable is the refusal for a body that could not be read, unless the reason is its size.
func Unreadable(err error) error {
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return err
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return fault.New(fault.Invalid, "TIMEOUT", i18n.T("error.too_slow"))
	}
	return fault.New(fault.Invalid, "INVALID_REQUEST", i18n.T("error.unreadable"))
}
