package apptest

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/labstack/echo/v4"

	"dayloom/web/api"
)

// Description is the API's OpenAPI document, made strict: a reply may have no field that it does not list.
var Description = sync.OnceValues(func() (*openapi3.T, error) {
	text, err := api.Description()
	if err != nil {
		return nil, err
	}
	doc, err := openapi3.NewLoader().LoadFromData(text)
	if err != nil {
		return nil, err
	}
	for _, schema := range doc.Components.Schemas {
		schema.Value.AdditionalProperties.Has = new(false)
	}
	return doc, nil
})

// CheckReply says how a reply does not fit the description of its route, which is given as Echo has it.
func CheckReply(request *http.Request, route string, status int, header http.Header, body []byte) error {
	doc, err := Description()
	if err != nil {
		return err
	}
	path := DescribedPath(route)
	item := doc.Paths.Value(path)
	if item == nil || item.GetOperation(request.Method) == nil { // A test of its own names such routes.
		return nil
	}
	operation := item.GetOperation(request.Method)
	if status < http.StatusBadRequest && operation.Responses.Status(status) == nil {
		return fmt.Errorf("the status %d is not described", status)
	}
	return openapi3filter.ValidateResponse(request.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{
			Request: request, Route: &routers.Route{Spec: doc, Path: path, PathItem: item, Method: request.Method, Operation: operation},
		},
		Status: status, Header: header, Body: io.NopCloser(bytes.NewReader(body)),
	})
}

var routeParameter = regexp.MustCompile(`:(\w+)`)

// DescribedPath is an API route's path as the description writes it.
func DescribedPath(route string) string {
	return routeParameter.ReplaceAllString(strings.TrimPrefix(route, api.Prefix), "{$1}")
}

// checkAPIReply holds every API reply that any test gets to the description.
func (w *World) checkAPIReply(request *http.Request, reply *Reply) {
	w.T.Helper()
	if !strings.HasPrefix(request.URL.Path, api.Prefix+"/") || reply.Status == http.StatusNotModified {
		return
	}
	c := w.router.NewContext(request, nil)
	w.router.Router().Find(request.Method, echo.GetPath(request), c)
	if err := CheckReply(request, c.Path(), reply.Status, reply.Header, reply.Body); err != nil {
		w.T.Errorf("%s does not fit its line in web/api/doc_*.go: %.700s", reply.request, err)
	}
}
