package supabase

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/web/request"
)

var errBadCourse = fault.New(fault.Invalid, "PGRST102", i18n.T("postgrest.bad_course"))

func unsupported(what string) error {
	return fault.New(fault.Invalid, "PGRST100", i18n.T("postgrest.unsupported", "what", what))
}

// notOneRow is how many rows there were when the client asked for exactly one.
type notOneRow int

func (n notOneRow) Error() string { return fmt.Sprintf("The result contains %d rows", int(n)) }

type restErrorJSON struct {
	Code    string  `json:"code"`
	Message string  `json:"message"`
	Details *string `json:"details"`
	Hint    *string `json:"hint"`
}

// restCodes are PostgREST's and PostgreSQL's codes for a status.
var restCodes = map[int]string{
	http.StatusBadRequest: "PGRST102", http.StatusUnauthorized: "PGRST301", http.StatusForbidden: "42501",
	http.StatusConflict: "23505", http.StatusServiceUnavailable: "PGRST000",
}

func writeRestError(c echo.Context, err error) error {
	if count, ok := errors.AsType[notOneRow](err); ok {
		return c.JSON(http.StatusNotAcceptable, restErrorJSON{Code: "PGRST116", Message: "Cannot coerce the result to a single JSON object", Details: new(count.Error())})
	}
	if _, isUnrouted := errors.AsType[*echo.HTTPError](err); isUnrouted {
		err = unsupported(c.Request().Method + " " + c.Request().URL.Path)
	}
	status, refusal := request.Explain(c, err)
	reply := restErrorJSON{Code: refusal.Code, Message: refusal.Text(request.Locale(c))}
	if len(refusal.Fields) > 0 {
		reply.Message = refusal.Fields[0].Path + ": " + refusal.Fields[0].Text(request.Locale(c))
	}
	if errors.Is(err, account.ErrExpiredToken) {
		reply.Code = "PGRST303"
	} else if code := restCodes[status]; code != "" && !strings.HasPrefix(reply.Code, "PGRST") {
		reply.Code = code
	}
	return c.JSON(status, reply)
}
