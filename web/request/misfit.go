package request

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// The decoder reports one wrong value, without its index in a list, and none by name when a value refuses its own text,
// as a malformed id does. So the wrong ones are found by decoding each part of the body alone.

// maxProbes bounds that work. Past it, the part that holds a wrong value is named instead.
const maxProbes = 2000

type misfitFinder struct {
	decode func(document string) error
	check  *fault.Check
	probes int
}

// place is where a value stands in the body: its path, and the text that makes a whole document of it.
type place struct{ path, before, after string }

var lastIndices = regexp.MustCompile(`(\[\d+\])+$`)

// fieldPath is where a wrong value is reported. An item counts as its list, so that later checks leave the list alone.
func (p place) fieldPath() string { return lastIndices.ReplaceAllString(p.path, "") }

func (p place) field(name string) place {
	quoted, _ := json.Marshal(name)
	if p.path != "" {
		name = "." + name
	}
	return place{p.path + name, p.before + "{" + string(quoted) + ":", "}" + p.after}
}

func (p place) item(i int) place {
	return place{fmt.Sprintf("%s[%d]", p.path, i), p.before + "[", "]" + p.after}
}

// find adds the innermost values that do not fit to the check, and reports whether there were any.
func (f *misfitFinder) find(at place, value json.RawMessage) bool {
	if f.probes++; f.probes > maxProbes {
		return false
	}
	err := f.decode(at.before + string(value) + at.after)
	if err != nil && !f.findInside(at, value) {
		f.check.Fail(at.fieldPath(), f.explain(at.path, err))
	}
	return err != nil
}

func (f *misfitFinder) findInside(at place, value json.RawMessage) (found bool) {
	var fields map[string]json.RawMessage
	var items []json.RawMessage
	switch {
	case value[0] == '{' && f.decode(at.before+"{}"+at.after) == nil:
		_ = json.Unmarshal(value, &fields) // The body is valid JSON.
	case value[0] == '[' && f.decode(at.before+"[]"+at.after) == nil:
		_ = json.Unmarshal(value, &items)
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		found = f.find(at.field(name), fields[name]) || found
	}
	for i, item := range items {
		found = f.find(at.item(i), item) || found
	}
	return found
}

func (f *misfitFinder) explain(path string, err error) i18n.Text {
	key := "invalid.wrong_form"
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		switch kind := wrong.Type.Kind(); {
		case f.probes > maxProbes: // The error may be about a value further in.
		case kind == reflect.Int, kind == reflect.Int64:
			key = "json.whole_number"
		case kind == reflect.Bool:
			key = "json.boolean"
		case kind == reflect.String:
			key = "json.text"
		case kind == reflect.Slice:
			key = "json.list"
		}
	}
	return i18n.T(key, "field", path)
}
