// Package routineview has the pages for routines and courses.
package routineview

import (
	"cmp"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/routine"
	"dayloom/internal/span"
	"dayloom/views/recurview"
	"dayloom/views/ui"
)

// Editor is the form of a routine. Its rules are numbered from 0 without gaps, as in routine.Input.
type Editor struct {
	ui.Form
	Path    string
	Back    ui.Link
	IsNew   bool
	Courses []routine.Course
	Now     time.Time
}

func prefix(rule int) string { return "rules[" + strconv.Itoa(rule) + "]." }

func (e Editor) ruleCount() (count int) {
	for count < routine.MaxRules && e.Values.Has(prefix(count)+"frequency") {
		count++
	}
	return count
}

// Show fills the form from a routine.
func (e *Editor) Show(r routine.Routine) {
	e.Values = url.Values{"title": {r.Title}, "timezone": {r.Timezone}}
	if r.CourseID != nil {
		e.Values.Set("course_id", r.CourseID.String())
	}
	for _, rule := range r.Rules {
		e.addRule(rule.Series(r.Zone()), rule.DurationMin, rule.RemindBeforeMin)
	}
}

// AddRule adds a weekly one, from today.
func (e *Editor) AddRule() {
	today := span.DateOf(e.Now.In(span.Zone(e.Get("timezone"))))
	weekly, _ := recur.Pattern{Frequency: recur.Weekly}.Rule(today)
	e.addRule(recur.Series{Rule: weekly, Start: today.UTC().Add(19 * time.Hour)}, routine.DefaultDuration, routine.DefaultRemindBefore)
}

func (e *Editor) addRule(series recur.Series, duration, remindBefore int) {
	at := prefix(e.ruleCount())
	recurview.Fill(e.Values, at, series)
	e.Values.Set(at+"starts_on", span.DateOf(series.Start).String())
	e.Values.Set(at+"start_time_local", strings.TrimSuffix(series.Start.Format(time.TimeOnly), ":00"))
	e.Values.Set(at+"duration_min", strconv.Itoa(duration))
	e.Values.Set(at+"remind_before_min", strconv.Itoa(remindBefore))
}

// RemoveRule closes the gap that it leaves.
func (e *Editor) RemoveRule(removed int) {
	kept := url.Values{}
	for name, value := range e.Values {
		number, field, _ := strings.Cut(strings.TrimPrefix(name, "rules["), "].")
		switch rule, err := strconv.Atoi(number); {
		case err != nil || rule < removed:
			kept[name] = value
		case rule > removed:
			kept[prefix(rule-1)+field] = value
		}
	}
	e.Values = kept
}

func (e Editor) Read(l *i18n.Locale) (routine.Input, error) {
	var check fault.Check
	in := routine.Input{Title: new(e.Get("title")), Timezone: new(e.Get("timezone")), CourseID: routine.CourseRef{IsGiven: true}, Rules: []routine.RuleInput{}}
	if id, err := uuid.Parse(e.Get("course_id")); err == nil {
		in.CourseID.ID = &id
	}
	for i := range e.ruleCount() {
		in.Rules = append(in.Rules, e.readRule(prefix(i), l, &check))
	}
	return in, check.Err()
}

func (e Editor) readRule(at string, l *i18n.Locale, check *fault.Check) routine.RuleInput {
	start := check.Date(at+"starts_on", e.Get(at+"starts_on"))
	return routine.RuleInput{
		RRule: recurview.Read(e.Values, at, start, recur.Series{}, l, check), StartTime: e.Get(at + "start_time_local"), StartsOn: start.String(),
		Duration:     new(check.WholeNumber(at+"duration_min", e.Get(at+"duration_min"), l)),
		RemindBefore: new(check.WholeNumber(at+"remind_before_min", e.Get(at+"remind_before_min"), l)),
	}
}

// series is one rule as it has been typed so far.
func (e Editor) series(rule int, l *i18n.Locale) (recur.Series, *fault.Error) {
	var check fault.Check
	at := prefix(rule)
	start, zone := check.Date(at+"starts_on", e.Get(at+"starts_on")), check.Zone("timezone", e.Get("timezone"))
	text := recurview.Read(e.Values, at, start, recur.Series{}, l, &check)
	clock, isTime := routine.ParseClock(e.Get(at + "start_time_local"))
	if !isTime {
		check.Fail(at+"start_time_local", i18n.T("routine.bad_time"))
	}
	parsed, err := recur.Parse(text)
	return recur.Series{Rule: parsed, Start: start.UTC().Add(clock), Zone: zone}, fault.As(cmp.Or(check.Err(), err))
}
