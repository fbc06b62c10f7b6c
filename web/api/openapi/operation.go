package openapi

import (
	"net/http"
	"reflect"
)

// Operation is one route.
type Operation struct {
	route, summary string
	access         Access
	note           string
	body           *payload
	replies        map[int]payload
	query          []query
}

func (op Operation) IsPublic() bool { return op.access.IsPublic }

// Access says who may call an operation.
type Access struct {
	Who      string
	IsPublic bool // a token is optional
}

// payload is JSON of a Go type, or else a file of these media types, or else nothing.
type payload struct {
	json     reflect.Type
	required []string
	media    []string
}

type query struct {
	name, description string
	of                reflect.Type
	isRequired        bool
}

// Part adds to an Operation.
type Part func(*Operation)

// Op describes a route, such as "GET /clubs/{club}".
func Op(route string, access Access, summary string, parts ...Part) Operation {
	op := Operation{route: route, access: access, summary: summary, replies: map[int]payload{}}
	All(parts...)(&op)
	return op
}

// All makes one Part of several.
func All(parts ...Part) Part {
	return func(op *Operation) {
		for _, part := range parts {
			part(op)
		}
	}
}

func Note(text string) Part { return func(op *Operation) { op.note = text } }

// Takes is a JSON body that must have these fields.
func Takes[T any](required ...string) Part {
	return func(op *Operation) { op.body = &payload{json: reflect.TypeFor[T](), required: required} }
}

func TakesFile(mediaTypes ...string) Part {
	return func(op *Operation) { op.body = &payload{media: mediaTypes} }
}

func reply(status int, p payload) Part { return func(op *Operation) { op.replies[status] = p } }

// Gives is a 200 reply.
func Gives[T any]() Part { return reply(http.StatusOK, payload{json: reflect.TypeFor[T]()}) }

// Creates is a 201 reply.
func Creates[T any]() Part { return reply(http.StatusCreated, payload{json: reflect.TypeFor[T]()}) }

func GivesFile(mediaTypes ...string) Part { return reply(http.StatusOK, payload{media: mediaTypes}) }

// GivesNothing is a 204 reply.
func GivesNothing() Part { return reply(http.StatusNoContent, payload{}) }

// Query is an optional parameter.
func Query[T any](name, description string) Part {
	return func(op *Operation) {
		op.query = append(op.query, query{name, description, reflect.TypeFor[T](), false})
	}
}

// Needs is a Query that must be given.
func Needs[T any](name, description string) Part {
	return func(op *Operation) { op.query = append(op.query, query{name, description, reflect.TypeFor[T](), true}) }
}
