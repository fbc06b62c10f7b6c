package openapi

import (
	"cmp"
	"encoding"
	"encoding/json"
	"fmt"
	"path"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/span"
)

// Schema is the part of JSON Schema that Go's types need.
type Schema struct {
	Ref         string            `json:"$ref,omitempty"`
	AnyOf       []Schema          `json:"anyOf,omitempty"`
	Type        types             `json:"type,omitempty"`
	Format      string            `json:"format,omitempty"`
	Description string            `json:"description,omitempty"`
	Enum        []string          `json:"enum,omitempty"`
	Items       *Schema           `json:"items,omitempty"`
	Properties  map[string]Schema `json:"properties,omitempty"`
	Required    []string          `json:"required,omitempty"`
	Values      *Schema           `json:"additionalProperties,omitempty"`
}

type types []string

func (t types) MarshalJSON() ([]byte, error) {
	if len(t) == 1 {
		return json.Marshal(t[0])
	}
	return json.Marshal([]string(t))
}

func (s Schema) orNull() Schema {
	switch {
	case s.Ref != "" || s.Enum != nil:
		return Schema{AnyOf: []Schema{s, {Type: types{"null"}}}}
	case s.Type != nil && !slices.Contains(s.Type, "null"):
		s.Type = append(slices.Clone(s.Type), "null")
	}
	return s
}

// Enum is the values that a string type may have.
type Enum struct {
	of     reflect.Type
	values []string
}

func EnumOf[T ~string](values ...T) Enum {
	enum := Enum{of: reflect.TypeFor[T]()}
	for _, value := range values {
		enum.values = append(enum.values, string(value))
	}
	return enum
}

// use is which way a value goes. A reply has every field that is not omitted when empty; a request may leave out any.
type use bool

const inReply, inRequest use = true, false

var formats = map[reflect.Type]string{
	reflect.TypeFor[uuid.UUID](): "uuid", reflect.TypeFor[time.Time](): "date-time", reflect.TypeFor[span.Date](): "date",
}

// schemas describes Go types as encoding/json writes them, and gathers the named ones of replies as components.
type schemas struct {
	api   *API
	named map[string]Schema
	names map[string]reflect.Type
}

func (s *schemas) of(t reflect.Type, u use) Schema {
	t = cmp.Or(s.api.SameAs[t], t)
	if i := slices.IndexFunc(s.api.Enums, func(e Enum) bool { return e.of == t }); i >= 0 {
		return Schema{Type: types{"string"}, Enum: s.api.Enums[i].values}
	}
	if slices.Contains(s.api.Echoed, t) {
		u = inRequest
	}
	switch kind := t.Kind(); {
	case kind == reflect.Pointer:
		return s.of(t.Elem(), u).orNull()
	case t == reflect.TypeFor[json.RawMessage]():
		return Schema{}
	case kind == reflect.String, t.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return Schema{Type: types{"string"}, Format: formats[t]}
	case kind == reflect.Bool:
		return Schema{Type: types{"boolean"}}
	case kind >= reflect.Int && kind <= reflect.Uint64:
		return Schema{Type: types{"integer"}}
	case kind == reflect.Float64:
		return Schema{Type: types{"number"}}
	case kind == reflect.Slice, kind == reflect.Array:
		return u.collection(Schema{Type: types{"array"}, Items: new(s.of(t.Elem(), u))})
	case kind == reflect.Map:
		return u.collection(Schema{Type: types{"object"}, Values: new(s.of(t.Elem(), u))})
	case kind == reflect.Struct && !reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]()):
		return s.object(t, u)
	}
	panic(fmt.Sprintf("openapi: cannot describe %s", t))
}

func (u use) collection(s Schema) Schema {
	if u == inRequest {
		return s.orNull()
	}
	return s
}

func (s *schemas) object(t reflect.Type, u use) Schema {
	object := Schema{Type: types{"object"}, Properties: map[string]Schema{}}
	s.addFields(&object, t, u)
	if isGeneric := strings.Contains(t.Name(), "["); u == inRequest || t.Name() == "" || isGeneric {
		return object
	}
	name := nameOf(t)
	if other, taken := s.names[name]; taken && other != t {
		panic(fmt.Sprintf("openapi: both %s and %s would be %s", t, other, name))
	}
	s.names[name], s.named[name] = t, object
	return Schema{Ref: "#/components/schemas/" + name}
}

// addFields takes embedded structs last, since a struct's own field hides theirs.
func (s *schemas) addFields(object *Schema, t reflect.Type, u use) {
	var embedded []reflect.Type
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			embedded = append(embedded, field.Type)
			continue
		}
		name = cmp.Or(name, field.Name)
		if _, isHidden := object.Properties[name]; isHidden || name == "-" || !field.IsExported() {
			continue
		}
		property := s.of(field.Type, u)
		property.Description = s.api.Glossary[name]
		object.Properties[name] = property
		if u == inReply && !strings.Contains(options, "omit") {
			object.Required = append(object.Required, name)
		}
	}
	for _, inner := range embedded {
		s.addFields(object, inner, u)
	}
}

// nameOf makes eventJSON "Event", and report.Class "ReportClass".
func nameOf(t reflect.Type) string {
	title := func(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
	name, isWireType := strings.CutSuffix(title(t.Name()), "JSON")
	if home := title(path.Base(t.PkgPath())); !isWireType && home != "Api" && !strings.HasPrefix(name, home) {
		return home + name
	}
	return name
}
