package request

import (
	"bytes"
	"encoding/json"
	"io"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Body is a JSON object that has been read but not yet decoded. An empty body counts as {}.
type Body []byte

func ReadBody(c echo.Context) (Body, error) {
	body, err := io.ReadAll(c.Request().Body)
	if err != nil {
		return nil, Unreadable(err)
	}
	body = bytes.TrimSpace(body)
	if len(body) == 0 {
		return Body("{}"), nil
	}
	if body[0] != '{' || !json.Valid(body) || !utf8.Valid(body) {
		return nil, fault.New(fault.Invalid, "INVALID_REQUEST", i18n.T("error.not_json"))
	}
	return body, nil
}

// Decode sets the fields that the body has and leaves the rest, so defaults and stored values go into target first.
// It adds each field that has the wrong form to check.
func Decode[T any](body Body, target *T, check *fault.Check) {
	dropReplacedLists(body, target)
	if json.Unmarshal(body, target) == nil {
		return
	}
	finder := misfitFinder{check: check, decode: func(document string) error { return json.Unmarshal([]byte(document), target) }}
	if !finder.findInside(place{}, json.RawMessage(body)) {
		check.Fail("body", i18n.T("invalid.wrong_form", "field", "body"))
	}
}

// dropReplacedLists empties the lists that the body gives anew. Decoding would otherwise reuse their items, and so keep
// the fields that the new ones leave out.
func dropReplacedLists[T any](body Body, target *T) {
	var fields map[string]json.RawMessage
	if !bytes.Contains(body, []byte("[")) || json.Unmarshal(body, &fields) != nil {
		return
	}
	for name, value := range fields {
		if value[0] == '[' {
			fields[name] = json.RawMessage("null")
		} else {
			delete(fields, name)
		}
	}
	if nulls, err := json.Marshal(fields); err == nil {
		_ = json.Unmarshal(nulls, target) // What does not fit is reported when the body itself is decoded.
	}
}

// JSON reads the request's body into target, as Decode does.
func JSON[T any](c echo.Context, target *T) error {
	body, err := ReadBody(c)
	if err != nil {
		return err
	}
	var check fault.Check
	Decode(body, target, &check)
	return check.Err()
}
