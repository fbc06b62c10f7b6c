// Package openapi writes an OpenAPI 3.1 document. Its schemas come from the Go types that handlers read and write, so
// they cannot drift from them.
package openapi

import (
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// API is what a document is made from.
type API struct {
	Info     Info
	Prefix   string
	Groups   []Group
	Error    reflect.Type                  // the body of every refusal
	Enums    []Enum                        // string types that are not listed may have any value
	Echoed   []reflect.Type                // parts of replies that repeat a request, with what it left out
	SameAs   map[reflect.Type]reflect.Type // for structs that read their own JSON
	Glossary map[string]string             // what a field or a path parameter of this name means
}

type Info struct {
	Title       string `json:"title"`
	Version     string `json:"version"`
	Description string `json:"description"`
}

// Group is the operations under one tag.
type Group struct {
	Name       string      `json:"name"`
	Operations []Operation `json:"-"`
}

type document struct {
	OpenAPI    string                          `json:"openapi"`
	Info       Info                            `json:"info"`
	Servers    []server                        `json:"servers"`
	Tags       []Group                         `json:"tags"`
	Paths      map[string]map[string]operation `json:"paths"`
	Components components                      `json:"components"`
}

type server struct {
	URL string `json:"url"`
}

type components struct {
	Schemas         map[string]Schema         `json:"schemas"`
	SecuritySchemes map[string]securityScheme `json:"securitySchemes"`
}

type securityScheme struct {
	Type   string `json:"type"`
	Scheme string `json:"scheme"`
}

type operation struct {
	ID          string                `json:"operationId"`
	Tags        []string              `json:"tags"`
	Summary     string                `json:"summary"`
	Description string                `json:"description"`
	Security    []map[string][]string `json:"security"`
	Parameters  []parameter           `json:"parameters,omitempty"`
	RequestBody *body                 `json:"requestBody,omitempty"`
	Responses   map[string]body       `json:"responses"`
}

type parameter struct {
	Name        string `json:"name"`
	In          string `json:"in"`
	Description string `json:"description,omitempty"`
	Required    bool   `json:"required,omitempty"`
	Schema      Schema `json:"schema"`
}

// body is a request body or a response.
type body struct {
	Description string           `json:"description,omitempty"`
	Required    bool             `json:"required,omitempty"`
	Content     map[string]media `json:"content,omitempty"`
}

type media struct {
	Schema Schema `json:"schema,omitzero"`
}

// JSON is the document. It panics on a description that is at odds with its types.
func (api *API) JSON() ([]byte, error) {
	s := &schemas{api: api, named: map[string]Schema{}, names: map[string]reflect.Type{}}
	doc := document{
		OpenAPI: "3.1.0", Info: api.Info, Servers: []server{{api.Prefix}}, Tags: api.Groups, Paths: map[string]map[string]operation{},
		Components: components{s.named, map[string]securityScheme{"bearer": {"http", "bearer"}}},
	}
	for _, group := range api.Groups {
		for _, op := range group.Operations {
			method, path, _ := strings.Cut(op.route, " ")
			if doc.Paths[path] == nil {
				doc.Paths[path] = map[string]operation{}
			}
			doc.Paths[path][strings.ToLower(method)] = s.operation(op, group.Name)
		}
	}
	return json.Marshal(doc)
}

var (
	pathParameter = regexp.MustCompile(`\{(\w+)\}`)
	word          = regexp.MustCompile(`[a-z]+`)
)

func (s *schemas) operation(op Operation, tag string) operation {
	out := operation{
		ID: strings.Join(word.FindAllString(strings.ToLower(op.route), -1), "_"), Tags: []string{tag}, Summary: op.summary,
		Description: strings.TrimSpace(op.access.Who + " " + op.note), Security: []map[string][]string{{"bearer": {}}},
		Responses: map[string]body{"default": {Description: "A refusal", Content: s.content(payload{json: s.api.Error}, inReply)}},
	}
	if op.access.IsPublic {
		out.Security = append(out.Security, map[string][]string{})
	}
	for _, match := range pathParameter.FindAllStringSubmatch(op.route, -1) {
		out.Parameters = append(out.Parameters, parameter{match[1], "path", s.api.Glossary[match[1]], true, Schema{Type: types{"string"}}})
	}
	for _, q := range op.query {
		out.Parameters = append(out.Parameters, parameter{q.name, "query", q.description, q.isRequired, s.of(q.of, inReply)})
	}
	if op.body != nil {
		out.RequestBody = &body{Required: len(op.body.required)+len(op.body.media) > 0, Content: s.content(*op.body, inRequest)}
	}
	for status, p := range op.replies {
		out.Responses[strconv.Itoa(status)] = body{Description: http.StatusText(status), Content: s.content(p, inReply)}
	}
	return out
}

func (s *schemas) content(p payload, u use) map[string]media {
	content := map[string]media{}
	for _, mediaType := range p.media {
		mediaType, _, _ = strings.Cut(mediaType, ";")
		content[mediaType] = media{}
	}
	if p.json == nil {
		return content
	}
	schema := s.of(p.json, u)
	for _, name := range p.required {
		if _, exists := schema.Properties[name]; !exists {
			panic(fmt.Sprintf("openapi: %s has no field %s", p.json, name))
		}
		schema.Required = append(schema.Required, name)
	}
	content["application/json"] = media{schema}
	return content
}
