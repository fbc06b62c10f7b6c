package ui

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Form is what a form shows: stored values at first, and after a refusal exactly what was sent, with what was wrong.
type Form struct {
	Values  url.Values
	Refusal *fault.Error
}

func (f Form) Get(name string) string      { return f.Values.Get(name) }
func (f Form) Has(name, value string) bool { return slices.Contains(f.Values[name], value) }

// Error is the message about one field, or "".
func (f Form) Error(ctx context.Context, name string) string {
	if f.Refusal == nil {
		return ""
	}
	for _, field := range f.Refusal.Fields {
		if field.Path == name {
			return field.Text(L(ctx))
		}
	}
	return ""
}

// HasError reports whether any of these fields was refused, so that a folded section can open itself.
func (f Form) HasError(names ...string) bool {
	return f.Refusal != nil && slices.ContainsFunc(f.Refusal.Fields, func(field fault.Field) bool { return slices.Contains(names, field.Path) })
}

// Field describes one input. Label and Hint are message keys.
type Field struct {
	Name         string
	Label        string
	LabelText    string // a label that is already worded
	Hint         string
	HintText     string // a hint that is already worded
	Type         string
	Autocomplete string
	Required     bool
	Class        string // on the wrapper
	ID           string // only if the page has another field of this name
	Attrs        templ.Attributes
}

func (field Field) id() string {
	if field.ID != "" {
		return field.ID
	}
	return fieldID(field.Name)
}

// kind makes a number a text field with a keypad. A browser's own number field refuses 50,000 or reads it as 50,
// by the browser's language rather than the reader's.
func (field Field) kind() templ.Attributes {
	if field.Type == "number" {
		return templ.Attributes{"type": "text", "inputmode": "numeric"}
	}
	return templ.Attributes{"type": cmp.Or(field.Type, "text")}
}

var idCharacters = strings.NewReplacer("[", "-", "]", "", ".", "-")

func fieldID(name string) string { return "field-" + idCharacters.Replace(name) }

func (field Field) label(ctx context.Context) string {
	if field.Label != "" {
		return T(ctx, field.Label)
	}
	return field.LabelText
}

func (field Field) hint(ctx context.Context) string {
	if field.Hint != "" {
		return T(ctx, field.Hint)
	}
	return field.HintText
}

// described ties a control to its hint and its error, for screen readers.
func (field Field) described(ctx context.Context, f Form) templ.Attributes {
	attrs := templ.Attributes{}
	var notes []string
	if f.Error(ctx, field.Name) != "" {
		attrs["aria-invalid"], notes = "true", append(notes, field.id()+"-error")
	}
	if field.hint(ctx) != "" {
		notes = append(notes, field.id()+"-hint")
	}
	if notes != nil {
		attrs["aria-describedby"] = strings.Join(notes, " ")
	}
	return attrs
}

// Option is one choice. Its texts are already worded.
type Option struct {
	Value, Label, Hint string
}

// Options words each value by the message whose key is prefix plus the value in lower case.
func Options[T ~string](ctx context.Context, prefix string, values ...T) []Option {
	options := make([]Option, len(values))
	for i, value := range values {
		options[i] = Option{Value: string(value), Label: L(ctx).T(prefix + strings.ToLower(string(value)))}
	}
	return options
}

// ExplainedOptions is Options with a hint for each value.
func ExplainedOptions[T ~string](l *i18n.Locale, prefix, hintPrefix string, values []T) []Option {
	options := make([]Option, len(values))
	for i, value := range values {
		key := strings.ToLower(string(value))
		options[i] = Option{Value: string(value), Label: l.T(prefix + key), Hint: l.T(hintPrefix + key)}
	}
	return options
}

func LanguageOptions() []Option {
	options := make([]Option, len(i18n.Locales))
	for i, l := range i18n.Locales {
		options[i] = Option{Value: l.Code, Label: l.Name}
	}
	return options
}

// WeekdayOptions lists the week from first, with value giving each day's form value.
func WeekdayOptions(ctx context.Context, first time.Weekday, value func(time.Weekday) string) []Option {
	options := make([]Option, 7)
	for i := range options {
		day := (first + time.Weekday(i)) % 7
		options[i] = Option{Value: value(day), Label: L(ctx).WeekdayShort(day)}
	}
	return options
}

// WeekdayNumber is the usual form value of a weekday: 0 for Sunday.
func WeekdayNumber(day time.Weekday) string { return strconv.Itoa(int(day)) }

// MinuteOptions offers lengths of time, and the current value too if it is none of them.
func MinuteOptions(ctx context.Context, current string, minutes ...int) []Option {
	if n, err := strconv.Atoi(current); err == nil && n >= 0 && !slices.Contains(minutes, n) {
		minutes = slices.Sorted(slices.Values(append(minutes, n)))
	}
	const day = 24 * 60
	options := make([]Option, len(minutes))
	for i, n := range minutes {
		options[i] = Option{Value: strconv.Itoa(n), Label: L(ctx).Duration(time.Duration(n) * time.Minute)}
		if n > day && n%day == 0 {
			options[i].Label = N(ctx, "common.days", n/day)
		}
	}
	return options
}

// WithBlank puts an option for "none" first.
func WithBlank(label string, options []Option) []Option {
	return append([]Option{{Label: label}}, options...)
}
