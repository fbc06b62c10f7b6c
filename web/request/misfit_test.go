package request_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/web/request"
)

type amount struct {
	Minutes int `json:"minutes"`
}

type goal struct {
	amount
	Title string    `json:"title"`
	ID    uuid.UUID `json:"id"`
}

type plan struct {
	Goals  []goal `json:"goals"`
	Days   []int  `json:"days"`
	IsFree bool   `json:"is_free"`
}

func TestEachWrongValueIsNamedByItsPath(t *testing.T) {
	t.Parallel()
	for body, want := range map[string][]string{
		`{"goals": [{"minutes": 5}], "other": {"a": 1}}`: nil,
		`{"goals": [{"minutes": 5}, {"minutes": "5", "title": 5, "id": "x"}], "is_free": 0}`: {
			"The value of goals[1].id has the wrong type or form.", "goals[1].minutes must be a whole number of at most 18 digits.",
			"goals[1].title must be text.", "is_free must be true or false.",
		},
		`{"days": {"a": 1}}`:                                {"days must be a list."},
		`{"days": [1, [2], 1.5]}`:                           {"days[1] must be a whole number of at most 18 digits."},
		`{"is_free": 1, "is_free": false}`:                  {"The value of body has the wrong type or form."},
		`{"days": [` + strings.Repeat("1,", 5000) + `"x"]}`: {"The value of days has the wrong type or form."},
	} {
		var check fault.Check
		request.Decode(request.Body(body), &plan{}, &check)
		var got []string
		if refusal := fault.As(check.Err()); refusal != nil {
			for _, field := range refusal.Fields {
				got = append(got, field.Text(i18n.For("en")))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%.80s: got %q, want %q", body, got, want)
		}
	}
}
