package web_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"dayloom/internal/testkit/apptest"
	"dayloom/web/api"
)

func TestTheServedDescriptionHasExactlyTheAPIsRoutes(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	doc, err := openapi3.NewLoader().LoadFromData(w.Visitor().API("GET", api.Prefix+"/openapi.json", nil).Want(http.StatusOK).Body)
	w.Must(err)
	w.Must(doc.Validate(t.Context()))
	apptest.Equal(t, "version", doc.OpenAPI, "3.1.0")
	described := map[string]bool{}
	for path, item := range doc.Paths.Map() {
		for method := range item.Operations() {
			described[method+" "+path] = true
		}
	}
	for _, route := range w.Router().Routes() {
		if !strings.HasPrefix(route.Path, api.Prefix+"/") {
			continue
		}
		name := route.Method + " " + apptest.DescribedPath(route.Path)
		if !described[name] {
			t.Errorf("%s needs a line in one of web/api/doc_*.go", name)
		}
		delete(described, name)
	}
	for name := range described {
		t.Errorf("%s is described but is not a route", name)
	}
}

// Every other test relies on this check, through apptest.
func TestAReplyThatDoesNotFitIsCaught(t *testing.T) {
	t.Parallel()
	check := func(status int, body string) error {
		request := httptest.NewRequestWithContext(t.Context(), "GET", "/", nil)
		return apptest.CheckReply(request, api.Prefix+"/clubs/:club/members/:id", status, http.Header{"Content-Type": {"application/json"}}, []byte(body))
	}
	const good = `{"user_id": "0199a7c2-7d1e-7000-8000-000000000001", "name": "Mia", "email": "", "role": "coach",
		"birth_date": null, "phone": "", "notes": "", "has_sign_in": true}`
	if err := check(http.StatusOK, good); err != nil {
		t.Fatal(err)
	}
	for name, err := range map[string]error{
		"a missing field":  check(http.StatusOK, strings.Replace(good, `"name": "Mia", `, "", 1)),
		"an extra field":   check(http.StatusOK, strings.Replace(good, "{", `{"age": 3, `, 1)),
		"a null":           check(http.StatusOK, strings.Replace(good, `"Mia"`, "null", 1)),
		"an unknown value": check(http.StatusOK, strings.Replace(good, "coach", "king", 1)),
		"another status":   check(http.StatusCreated, good),
		"a bare refusal":   check(http.StatusNotFound, `{"message": "no"}`),
	} {
		if err == nil {
			t.Errorf("%s passed", name)
		}
	}
}
