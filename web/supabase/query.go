package supabase

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/web/request"
)

const (
	singleObject = "application/vnd.pgrst.object+json"

	maxSelectLength = 500
)

// query is the part of PostgREST's query language that is served.
type query struct {
	selection
	id, userID, courseID *uuid.UUID
	isEnabled            *bool
	descending           bool
	limit                *int

	wantsRows, wantsOne bool
}

// readQuery refuses every parameter but select and those allowed. "order" is allowed as "order=column".
func readQuery(c echo.Context, from table, allowed ...string) (q query, err error) {
	params := c.QueryParams()
	if len(params.Get("select")) > maxSelectLength {
		return q, unsupported(fmt.Sprintf("select > %d", maxSelectLength))
	}
	if q.selection, err = parseSelect(cmp.Or(params.Get("select"), "*"), from); err != nil {
		return q, err
	}
	for _, name := range slices.Sorted(maps.Keys(params)) {
		value, key := params.Get(name), name
		if name == "order" {
			column, _, _ := strings.Cut(value, ".")
			key += "=" + column
		}
		isAllowed := name == "select" || name == "apikey" || slices.Contains(allowed, key)
		if !isAllowed || len(params[name]) > 1 || !q.set(name, value) {
			return q, unsupported(name + "=" + value)
		}
	}
	return q, q.readHeaders(c.Request())
}

func (q *query) set(name, value string) bool {
	operand, isEquals := strings.CutPrefix(value, "eq.")
	if target, isID := map[string]**uuid.UUID{"id": &q.id, "user_id": &q.userID, "course_id": &q.courseID}[name]; isID {
		id, err := uuid.Parse(operand)
		*target = &id
		return isEquals && err == nil
	}
	switch name {
	case "is_enabled":
		isEnabled, err := strconv.ParseBool(operand)
		q.isEnabled = &isEnabled
		return isEquals && err == nil
	case "limit":
		limit, err := strconv.ParseUint(value, 10, 31)
		q.limit = new(int(limit))
		return err == nil
	case "order": // No column that can be ordered by is ever null.
		_, direction, _ := strings.Cut(strings.TrimSuffix(strings.TrimSuffix(value, ".nullsfirst"), ".nullslast"), ".")
		q.descending = direction == "desc"
		return q.descending || direction == "asc" || direction == ""
	}
	return true
}

func (q *query) readHeaders(r *http.Request) error {
	accept := r.Header.Get(echo.HeaderAccept)
	q.wantsRows, q.wantsOne = r.Method == http.MethodGet, strings.HasPrefix(accept, singleObject)
	if accept != "" && !strings.Contains(accept, "json") && !strings.Contains(accept, "*/*") {
		return unsupported("Accept: " + accept)
	}
	for preference := range strings.SplitSeq(strings.Join(r.Header.Values("Prefer"), ","), ",") {
		switch preference = strings.TrimSpace(preference); preference {
		case "return=representation":
			q.wantsRows = true
		case "", "return=minimal", "missing=default":
		default:
			return unsupported("Prefer: " + preference)
		}
	}
	return nil
}

// isAboutOthers reports whether the query asks for somebody else's rows, of which the caller sees none.
func (q query) isAboutOthers(c echo.Context) bool {
	return q.userID != nil && *q.userID != request.User(c).ID
}

// write answers with the rows in the form that was asked for.
func (q query) write(c echo.Context, status int, rows []record) error {
	switch {
	case q.wantsOne && len(rows) != 1:
		return notOneRow(len(rows))
	case !q.wantsRows && status == http.StatusOK:
		return c.NoContent(http.StatusNoContent)
	case !q.wantsRows:
		return c.NoContent(status)
	case q.wantsOne:
		return c.JSON(status, rows[0])
	}
	return c.JSON(status, append([]record{}, rows...))
}
