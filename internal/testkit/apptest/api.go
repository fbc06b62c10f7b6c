package apptest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"

	"dayloom/internal/i18n"
)

// JSON is a request body, written as it goes over the wire.
type JSON map[string]any

// With is j with other's fields on top.
func (j JSON) With(other JSON) JSON {
	merged := maps.Clone(j)
	maps.Copy(merged, other)
	return merged
}

// Reply is a response that has been read.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte
	URL    string // the path and query that it came from, after any redirects

	t       testing.TB
	request string
}

// API sends JSON, or no body for nil, with the person's token. It is safe to call from several goroutines.
func (p *Person) API(method, path string, body JSON) *Reply {
	p.w.T.Helper()
	var encoded []byte
	if body != nil {
		encoded, _ = json.Marshal(body)
	}
	return p.Send(method, path, "application/json", encoded)
}

// Send is API for any bytes.
func (p *Person) Send(method, path, contentType string, body []byte) *Reply {
	p.w.T.Helper()
	header := http.Header{"Content-Type": {contentType}}
	if token := p.Token(); token != "" {
		header.Set("Authorization", "Bearer "+token)
	}
	return p.do(&http.Client{CheckRedirect: stayPut}, method, path, header, body)
}

func stayPut(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }

func (p *Person) do(client *http.Client, method, path string, header http.Header, body []byte) *Reply {
	t := p.w.T
	t.Helper()
	reply := &Reply{t: t, request: method + " " + path}
	request, err := http.NewRequestWithContext(t.Context(), method, p.w.URL+path, bytes.NewReader(body))
	if err != nil {
		t.Error(err)
		return reply
	}
	request.Header = header
	maps.Copy(request.Header, p.Header)
	response, err := client.Do(request)
	if err != nil {
		p.w.networkError(err)
		return reply
	}
	defer response.Body.Close()
	reply.Status, reply.Header, reply.URL = response.StatusCode, response.Header, response.Request.URL.RequestURI()
	if reply.Body, err = io.ReadAll(response.Body); err != nil {
		reply.Status = 0
		p.w.networkError(err)
	}
	if at := bytes.Index(reply.Body, []byte(i18n.MissingMark)); at >= 0 && !strings.HasPrefix(response.Header.Get("Content-Type"), "application/pdf") {
		t.Errorf("%s has a missing message: %s", reply.request, reply.Body[at:min(at+60, len(reply.Body))])
	}
	p.w.checkAPIReply(request, reply)
	return reply
}

// Want fails the test unless the reply has this status.
func (r *Reply) Want(status int) *Reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: status %d, want %d: %s", r.request, r.Status, status, r.summary())
	}
	return r
}

func (r *Reply) summary() string {
	text := string(r.Body)
	if doc, err := goquery.NewDocumentFromReader(bytes.NewReader(r.Body)); err == nil && doc.Find("main").Length() > 0 {
		text = textOf(doc.Find("main"))
	}
	return text[:min(len(text), 1000)]
}

// Refusal is the body of an API error.
type Refusal struct {
	Code, Message, Reason string
	Fields                []struct{ Path, Message string }
	Conflicts             []struct {
		Start, End time.Time
		ResourceID string `json:"resource_id"`
	}
}

func (r Refusal) Paths() []string {
	var paths []string
	for _, field := range r.Fields {
		paths = append(paths, field.Path)
	}
	return paths
}

// Code is the error's code, or "" for any other reply.
func (r *Reply) Code() string {
	var body struct{ Error Refusal }
	_ = json.Unmarshal(r.Body, &body)
	return body.Error.Code
}

// WantError fails the test unless the reply is this refusal.
func (r *Reply) WantError(status int, code string) Refusal {
	r.t.Helper()
	refusal := As[struct{ Error Refusal }](r.Want(status)).Error
	if refusal.Code != code {
		r.t.Fatalf("%s: code %s, want %s: %s", r.request, refusal.Code, code, r.Body)
	}
	return refusal
}

// ID is the id of the object in the reply.
func (r *Reply) ID() string {
	r.t.Helper()
	return As[struct{ ID string }](r).ID
}

// As decodes a reply.
func As[T any](r *Reply) (value T) {
	r.t.Helper()
	if err := json.Unmarshal(r.Body, &value); err != nil {
		r.t.Fatalf("%s: %v in %s", r.request, err, r.summary())
	}
	return value
}

// Items decodes a list.
func Items[T any](r *Reply) []T {
	r.t.Helper()
	return As[struct{ Items []T }](r.Want(http.StatusOK)).Items
}

// Tally counts replies by status and error code, as in "201" or "409 FULL".
func Tally(replies []*Reply) map[string]int {
	counts := map[string]int{}
	for _, r := range replies {
		counts[strings.TrimSpace(fmt.Sprint(r.Status, " ", r.Code()))]++
	}
	return counts
}

// Equal fails the test, and goes on, unless got is want. A nil slice equals an empty one.
func Equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) && (fmt.Sprint(got) != "[]" || fmt.Sprint(want) != "[]") {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}
