package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"dayloom/web/api"
)

func loadOpenAPI(t *testing.T, text []byte) *openapi3.T {
	t.Helper()
	doc, err := openapi3.NewLoader().LoadFromData(text)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// breaks lists what would stop a program that was written against a release.
type breaks []string

func (b *breaks) add(where, format string, args ...any) {
	*b = append(*b, where+": "+fmt.Sprintf(format, args...))
}

// direction is which way a value goes. An input may come to allow more, and an output may come to promise more.
type direction int

const (
	input direction = iota
	output
)

func apiBreaks(released, today *openapi3.T) breaks {
	var found breaks
	if released.Servers[0].URL != today.Servers[0].URL {
		found.add(released.Servers[0].URL, "the API has moved")
	}
	for path, item := range released.Paths.Map() {
		for method, was := range item.Operations() {
			route := method + " " + path
			now := today.Paths.Find(path)
			if now == nil || now.GetOperation(method) == nil {
				found.add(route, "the route is gone")
				continue
			}
			found.compareOperations(route, was, now.GetOperation(method))
		}
	}
	return found
}

func isPublic(op *openapi3.Operation) bool {
	return slices.ContainsFunc(*op.Security, func(needs openapi3.SecurityRequirement) bool { return len(needs) == 0 })
}

func (b *breaks) compareOperations(route string, was, now *openapi3.Operation) {
	if isPublic(was) && !isPublic(now) {
		b.add(route, "a token has become required")
	}
	b.compareParameters(route, was.Parameters, now.Parameters)
	b.compareBodies(route+" body", was.RequestBody, now.RequestBody)
	for status, reply := range was.Responses.Map() {
		where := route + " reply " + status
		if now.Responses.Value(status) == nil {
			b.add(where, "the status is gone")
			continue
		}
		b.compareContent(where, output, reply.Value.Content, now.Responses.Value(status).Value.Content)
	}
}

// compareParameters leaves out those of the path, whose names a program never sends.
func (b *breaks) compareParameters(route string, was, now openapi3.Parameters) {
	for _, ref := range was {
		old := ref.Value
		if old.In == openapi3.ParameterInPath {
			continue
		}
		current := now.GetByInAndName(old.In, old.Name)
		if current == nil {
			b.add(route+" ?"+old.Name, "the parameter is gone")
			continue
		}
		b.compareSchemas(route+" ?"+old.Name, input, old.Schema.Value, current.Schema.Value)
	}
	for _, ref := range now {
		current := ref.Value
		old := was.GetByInAndName(current.In, current.Name)
		if current.In != openapi3.ParameterInPath && current.Required && (old == nil || !old.Required) {
			b.add(route+" ?"+current.Name, "the parameter has become required")
		}
	}
}

func (b *breaks) compareBodies(where string, was, now *openapi3.RequestBodyRef) {
	isRequired := func(body *openapi3.RequestBodyRef) bool { return body != nil && body.Value.Required }
	if isRequired(now) && !isRequired(was) {
		b.add(where, "the body has become required")
	}
	switch {
	case was == nil:
	case now == nil:
		b.add(where, "the body is gone")
	default:
		b.compareContent(where, input, was.Value.Content, now.Value.Content)
	}
}

func (b *breaks) compareContent(where string, way direction, was, now openapi3.Content) {
	for mediaType, old := range was {
		current := now[mediaType]
		switch {
		case current == nil || old.Schema != nil && current.Schema == nil:
			b.add(where, "%s is gone", mediaType)
		case old.Schema != nil:
			b.compareSchemas(where, way, old.Schema.Value, current.Schema.Value)
		}
	}
}

// unwrap undoes "this or null", which is the only use that the description makes of anyOf.
func unwrap(schema *openapi3.Schema) (inner *openapi3.Schema, types []string) {
	if len(schema.AnyOf) == 0 {
		return schema, schema.Type.Slice()
	}
	inner = schema.AnyOf[0].Value
	return inner, slices.Concat(inner.Type.Slice(), []string{"null"})
}

// allows reports whether every value of the types in narrow is one of those in wide. No types means any value.
func allows(wide, narrow []string) bool {
	if slices.Contains(wide, "number") {
		wide = slices.Concat(wide, []string{"integer"})
	}
	return len(wide) == 0 || len(narrow) > 0 && len(gone(narrow, wide)) == 0
}

func (b *breaks) compareSchemas(where string, way direction, was, now *openapi3.Schema) {
	was, oldTypes := unwrap(was)
	now, newTypes := unwrap(now)
	if way == input && !allows(newTypes, oldTypes) || way == output && !allows(oldTypes, newTypes) {
		b.add(where, "the type was %v and is %v", oldTypes, newTypes)
		return
	}
	if was.Format != now.Format && (way == input && now.Format != "" || way == output && was.Format != "") {
		b.add(where, "the format was %q and is %q", was.Format, now.Format)
	}
	b.compareEnums(where, way, was, now)
	b.compareFields(where, way, was, now)
	if was.Items != nil && now.Items != nil {
		b.compareSchemas(where+"[]", way, was.Items.Value, now.Items.Value)
	}
	if was.AdditionalProperties.Schema != nil && now.AdditionalProperties.Schema != nil {
		b.compareSchemas(where+".*", way, was.AdditionalProperties.Schema.Value, now.AdditionalProperties.Schema.Value)
	}
}

func (b *breaks) compareEnums(where string, way direction, was, now *openapi3.Schema) {
	if way == input && len(was.Enum) == 0 && len(now.Enum) > 0 {
		b.add(where, "only some values are still allowed")
	}
	for _, value := range was.Enum {
		if !slices.Contains(now.Enum, value) {
			b.add(where, "the value %v is gone", value)
		}
	}
}

func (b *breaks) compareFields(where string, way direction, was, now *openapi3.Schema) {
	for name, field := range was.Properties {
		if now.Properties[name] == nil {
			b.add(where+"."+name, "the field is gone")
			continue
		}
		b.compareSchemas(where+"."+name, way, field.Value, now.Properties[name].Value)
	}
	if way == input {
		for _, name := range gone(now.Required, was.Required) {
			b.add(where+"."+name, "the field has become required")
		}
		return
	}
	for _, name := range gone(was.Required, now.Required) {
		b.add(where+"."+name, "the field may now be missing")
	}
}

func TestTheReleasedAPIOnlyGrows(t *testing.T) {
	t.Parallel()
	today, err := api.Description()
	if err != nil {
		t.Fatal(err)
	}
	forEachRelease(t, func(t *testing.T, r release) {
		for _, found := range apiBreaks(loadOpenAPI(t, r.read(t, openAPIFile)), loadOpenAPI(t, today)) {
			t.Error(found)
		}
	})
}

// editable is a copy of a released description, with the parts that the test below changes.
type editable struct {
	*openapi3.T
	listDates, book     *openapi3.Operation
	eventBody, anyOrder *openapi3.Schema
}

func TestEachKindOfAPIBreakIsCaught(t *testing.T) {
	t.Parallel()
	text := release("00009").read(t, openAPIFile)
	released, aString := loadOpenAPI(t, text), openapi3.NewStringSchema().NewRef()
	for _, test := range []struct {
		caught string // empty for a change that is no break
		change func(e editable)
	}{
		{"the API has moved", func(e editable) { e.Servers[0].URL = "/api/v2" }},
		{"GET /me/orders: the route is gone", func(e editable) { e.Paths.Delete("/me/orders") }},
		{"PATCH /me: the route is gone", func(e editable) { e.Paths.Value("/me").Patch = nil }},
		{"a token has become required", func(e editable) { e.listDates.Security = e.book.Security }},
		{"?cursor: the parameter is gone", func(e editable) { e.listDates.Parameters.GetByInAndName("query", "cursor").Name = "page" }},
		{"?cursor: the parameter has become required", func(e editable) {
			e.listDates.Parameters.GetByInAndName("query", "cursor").Required = true
		}},
		{"?zone: the parameter has become required", func(e editable) {
			e.listDates.AddParameter(openapi3.NewQueryParameter("zone").WithRequired(true))
		}},
		{"the body has become required", func(e editable) { e.book.RequestBody.Value.Required = true }},
		{"the body is gone", func(e editable) { e.book.RequestBody = nil }},
		{"application/json is gone", func(e editable) { e.book.RequestBody.Value.Content = nil }},
		{"reply 201: the status is gone", func(e editable) { e.book.Responses.Delete("201") }},
		{"body.rrule: the field is gone", func(e editable) { delete(e.eventBody.Properties, "rrule") }},
		{"body.rrule: the field has become required", func(e editable) { e.eventBody.Required = []string{"rrule"} }},
		{"body.max_participants: the type was", func(e editable) {
			e.eventBody.Properties["max_participants"] = openapi3.NewIntegerSchema().NewRef()
		}},
		{"body.title: only some values", func(e editable) { e.eventBody.Properties["title"].Value.WithEnum("A") }},
		{"body.title: the format was", func(e editable) { e.eventBody.Properties["title"].Value.Format = "uuid" }},
		{"body.event_type: the value BLOCK is gone", func(e editable) {
			e.eventBody.Properties["event_type"].Value.WithEnum("BOOKABLE", "COACHING_SLOT")
		}},
		{"items[].currency: the field is gone", func(e editable) { delete(e.anyOrder.Properties, "currency") }},
		{"items[].currency: the field may now be missing", func(e editable) { e.anyOrder.Required = nil }},
		{"items[].currency: the type was", func(e editable) {
			e.anyOrder.Properties["currency"].Value.Type = &openapi3.Types{"string", "null"}
		}},
		{"items[].status: the value DUE is gone", func(e editable) { e.anyOrder.Properties["status"].Value.WithEnum("PAID") }},

		{"", func(e editable) { e.Paths.Set("/new", e.Paths.Value("/me")) }},
		{"", func(e editable) { e.listDates.AddParameter(openapi3.NewQueryParameter("zone")) }},
		{"", func(e editable) { e.eventBody.Properties["new"], e.eventBody.Required = aString, nil }},
		{"", func(e editable) { e.anyOrder.Properties["new"] = aString }},
		{"", func(e editable) {
			status := e.anyOrder.Properties["status"].Value
			status.Enum = append(status.Enum, "NEW")
		}},
	} {
		doc := loadOpenAPI(t, text)
		test.change(editable{
			T:         doc,
			listDates: doc.Paths.Value("/clubs/{club}/occurrences").Get,
			book:      doc.Paths.Value("/occurrences/{id}/registrations").Post,
			eventBody: doc.Paths.Value("/clubs/{club}/events").Post.RequestBody.Value.Content["application/json"].Schema.Value,
			anyOrder:  doc.Components.Schemas["Order"].Value,
		})
		found := strings.Join(apiBreaks(released, doc), "\n")
		if !strings.Contains(found, test.caught) || test.caught == "" && found != "" {
			t.Errorf("want %q, got %q", test.caught, found)
		}
	}
}
