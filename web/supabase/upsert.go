package supabase

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/routine"
	"dayloom/web/request"
)

type functionRoutes struct {
	routines *routine.Service
}

type upsertReply struct {
	Plan  routineRow `json:"plan"`
	Rules []ruleRow  `json:"rules"`
}

func (h functionRoutes) upsert(c echo.Context) error {
	if c.Request().ContentLength == 0 {
		return fault.New(fault.Invalid, "INVALID_REQUEST", i18n.T("error.not_json"))
	}
	body, err := request.ReadBody(c)
	if err != nil {
		return err
	}
	in, err := readUpsert(body)
	if err != nil {
		return err
	}
	saved, err := h.routines.Save(c.Request().Context(), request.User(c).ID, in)
	if errors.Is(err, fault.ErrNotFound) {
		return fault.New(fault.NotFound, "PLAN_NOT_FOUND", fault.ErrNotFound.Text)
	}
	if refusal := fault.As(err); refusal != nil && len(refusal.Fields) > 0 {
		return refuseField(codeOfField(refusal.Fields[0].Path), refusal.Fields[0])
	} else if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, upsertReply{routineRowOf(saved), ruleRowsOf(saved)})
}

func codeOfField(path string) string {
	switch {
	case path == "title":
		return "INVALID_TITLE"
	case strings.HasSuffix(path, ".rrule"):
		return "INVALID_RRULE"
	case strings.HasSuffix(path, ".start_time_local"):
		return "INVALID_TIME_FORMAT"
	case strings.HasPrefix(path, "rules"):
		return "INVALID_RULES"
	}
	return "INVALID_PLAN"
}

func refuseField(code string, field fault.Field) error {
	return fault.New(fault.Invalid, code, func(l *i18n.Locale) string { return field.Path + ": " + field.Text(l) })
}

// object is a JSON object that is read a field at a time, because each field has an error code of its own. It keeps the
// first problem.
type object struct {
	fields map[string]json.RawMessage
	prefix string
	err    error
}

func (o *object) refuse(name, code string, text i18n.Text) {
	o.err = cmp.Or(o.err, refuseField(code, fault.Field{Path: o.prefix + name, Text: text}))
}

func optional[T any](o *object, name, code string, target *T) {
	if text, isGiven := o.fields[name]; isGiven && json.Unmarshal(text, target) != nil {
		o.refuse(name, code, i18n.T("invalid.wrong_form", "field", name))
	}
}

func required[T any](o *object, name, code string, target *T) {
	if text := string(o.fields[name]); text == "" || text == "null" {
		o.refuse(name, code, i18n.T("invalid.required"))
	}
	optional(o, name, code, target)
}

func readUpsert(body request.Body) (in routine.Input, err error) {
	var top, plan object
	if err := json.Unmarshal(body, &top.fields); err != nil {
		return in, err
	}
	var id string
	required(&top, "plan", "INVALID_PLAN", &plan.fields)
	optional(&plan, "id", "INVALID_PLAN", &id)
	optional(&plan, "course_id", "INVALID_PLAN", &in.CourseID)
	optional(&plan, "timezone", "INVALID_PLAN", &in.Timezone)
	optional(&plan, "is_enabled", "INVALID_PLAN", &in.IsEnabled)
	if id == "" {
		required(&plan, "title", "INVALID_TITLE", &in.Title)
	} else {
		optional(&plan, "title", "INVALID_TITLE", &in.Title)
		if in.ID, err = uuid.Parse(id); err != nil || in.ID == uuid.Nil {
			in.ID = uuid.Max // It names nothing, and so is not found.
		}
	}
	if err := cmp.Or(top.err, plan.err); err != nil {
		return in, err
	}
	var rules []map[string]json.RawMessage
	required(&top, "rules", "INVALID_RULES", &rules)
	in.Rules = make([]routine.RuleInput, len(rules))
	for i, fields := range rules {
		rule, to := object{fields: fields, prefix: fmt.Sprintf("rules[%d].", i)}, &in.Rules[i]
		required(&rule, "rrule", "INVALID_RRULE", &to.RRule)
		required(&rule, "start_time_local", "INVALID_START_TIME", &to.StartTime)
		optional(&rule, "duration_min", "INVALID_RULES", &to.Duration)
		optional(&rule, "remind_before_min", "INVALID_RULES", &to.RemindBefore)
		optional(&rule, "starts_on", "INVALID_RULES", &to.StartsOn)
		top.err = cmp.Or(top.err, rule.err)
	}
	return in, top.err
}

type functionErrorJSON struct {
	Error struct {
		Code    string `json:"code"`
		Message string `json:"message"`
	} `json:"error"`
}

func writeFunctionError(c echo.Context, err error) error {
	status, refusal := request.Explain(c, err)
	var reply functionErrorJSON
	reply.Error.Code, reply.Error.Message = refusal.Code, refusal.Text(request.Locale(c))
	switch {
	case status == http.StatusUnauthorized:
		reply.Error.Code = "UNAUTHORIZED"
	case status != http.StatusInternalServerError:
	case errors.Is(err, routine.ErrCreate):
		reply.Error.Code = "CREATE_PLAN_FAILED"
	case errors.Is(err, routine.ErrUpdate):
		reply.Error.Code = "UPDATE_PLAN_FAILED"
	case errors.Is(err, routine.ErrInsertRules):
		reply.Error.Code = "INSERT_RULES_FAILED"
	}
	return c.JSON(status, reply)
}
