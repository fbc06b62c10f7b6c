package apptest

import (
	"bytes"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/labstack/echo/v4"
	"github.com/santhosh-tekuri/jsonschema/v6"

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

const descriptionURL = "urn:dayloom:openapi"

// The compiler keeps each schema that it has compiled, but is not for several goroutines at once.
var (
	compiling sync.Mutex
	compiler  = sync.OnceValues(func() (*jsonschema.Compiler, error) {
		doc, err := Description()
		if err != nil {
			return nil, err
		}
		text, err := doc.MarshalJSON()
		if err != nil {
			return nil, err
		}
		parsed, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
		if err != nil {
			return nil, err
		}
		c := jsonschema.NewCompiler()
		c.AssertFormat()
		return c, c.AddResource(descriptionURL, parsed)
	})
)

func schemaAt(keys ...string) (*jsonschema.Schema, error) {
	c, err := compiler()
	if err != nil {
		return nil, err
	}
	location := descriptionURL + "#"
	for _, key := range keys {
		location += "/" + url.PathEscape(strings.ReplaceAll(key, "/", "~1"))
	}
	compiling.Lock()
	defer compiling.Unlock()
	return c.Compile(location)
}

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
	key := strconv.Itoa(status)
	if status >= http.StatusBadRequest {
		key = "default"
	}
	described := item.GetOperation(request.Method).Responses.Value(key)
	if described == nil {
		return fmt.Errorf("the status %d is not described", status)
	}
	mediaType, _, _ := strings.Cut(header.Get(echo.HeaderContentType), ";")
	switch content := described.Value.Content; {
	case len(content) == 0 && len(body) == 0:
		return nil
	case content.Get(mediaType) == nil:
		return fmt.Errorf("a body of type %q is not described", mediaType)
	case content.Get(mediaType).Schema == nil:
		return nil
	}
	schema, err := schemaAt("paths", path, strings.ToLower(request.Method), "responses", key, "content", mediaType, "schema")
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(body))
	if err != nil {
		return err
	}
	return schema.Validate(value)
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
