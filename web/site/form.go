package site

import (
	"errors"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/go-playground/form/v4"
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
	"dayloom/internal/span"
	"dayloom/views/ui"
	"dayloom/web/request"
)

const (
	pageSize     = 50
	maxFormItems = 1000
)

// Forms name their fields by the json tags, so an operation's input serves a page and its JSON twin, and a refusal's
// paths fit both.
var formEncoder = newFormEncoder()

// formDecoders has one for each language, because 1.000 and 1,000 mean different things in each.
var formDecoders = func() map[string]*form.Decoder {
	decoders := map[string]*form.Decoder{}
	for _, l := range i18n.Locales {
		decoders[l.Code] = newFormDecoder(l)
	}
	return decoders
}()

func newFormDecoder(l *i18n.Locale) *form.Decoder {
	decoder := form.NewDecoder()
	decoder.SetTagName("json")
	decoder.SetMaxArraySize(maxFormItems)
	decoder.RegisterCustomTypeFunc(func(values []string) (any, error) {
		if values[0] == "" {
			return uuid.Nil, nil
		}
		return uuid.Parse(values[0])
	}, uuid.UUID{})
	decoder.RegisterCustomTypeFunc(func(values []string) (any, error) { return order.ReadPercent(values[0]) }, order.Percent(0))
	decoder.RegisterCustomTypeFunc(typedNumber[int](l), int(0))
	decoder.RegisterCustomTypeFunc(typedNumber[int32](l), int32(0))
	decoder.RegisterCustomTypeFunc(typedNumber[int64](l), int64(0))
	return decoder
}

// typedNumber leaves the field unset if nothing was typed.
func typedNumber[T int | int32 | int64](l *i18n.Locale) form.DecodeCustomTypeFunc {
	return func(values []string) (any, error) {
		if len(values) == 0 || fault.IsBlank(values[0]) {
			return nil, nil
		}
		var check fault.Check
		n := check.WholeNumber("", values[0], l)
		return T(n), check.Err()
	}
}

func newFormEncoder() *form.Encoder {
	encoder := form.NewEncoder()
	encoder.SetTagName("json")
	encoder.RegisterCustomTypeFunc(func(value any) ([]string, error) {
		if id := value.(uuid.UUID); id != uuid.Nil {
			return []string{id.String()}, nil
		}
		return []string{""}, nil
	}, uuid.UUID{})
	return encoder
}

// Bind reads the posted form into a new T.
func Bind[T any](c echo.Context) (T, error) { return DecodeForm[T](c, c.Request().PostForm) }

// DecodeForm is Bind for any values. It reads numbers by the language of the request.
func DecodeForm[T any](c echo.Context, values url.Values) (target T, err error) {
	var check fault.Check
	defer func() {
		if recover() != nil { // The decoder panics on a name with unbalanced brackets.
			err = fault.New(fault.Invalid, "INVALID_REQUEST", i18n.T("error.unreadable"))
		}
	}()
	err = formDecoders[request.Locale(c).Code].Decode(&target, values)
	problems, ok := errors.AsType[form.DecodeErrors](err)
	if !ok {
		return target, err
	}
	for _, path := range slices.Sorted(maps.Keys(problems)) {
		text := i18n.T("invalid.unreadable_value")
		if refusal := fault.As(problems[path]); refusal != nil {
			text = refusal.Text
		}
		check.Fail(path, text)
	}
	return target, check.Err()
}

// FormOf is a form that shows these values.
func FormOf[T any](values T) ui.Form {
	encoded, err := formEncoder.Encode(values)
	if err != nil {
		panic(err) // Only a type that cannot be a form does this.
	}
	// Check boxes share one name, where the encoder may have numbered them.
	for name, value := range encoded {
		if open := strings.LastIndex(name, "["); strings.HasSuffix(name, "]") {
			encoded[name[:open]] = append(encoded[name[:open]], value...)
		}
	}
	return ui.Form{Values: encoded}
}

// PostedForm shows the form as it was sent.
func PostedForm(c echo.Context) ui.Form { return ui.Form{Values: c.Request().PostForm} }

// QueryForm shows the query's parameters.
func QueryForm(c echo.Context) ui.Form { return ui.Form{Values: maps.Clone(c.QueryParams())} }

// PageOf reads ?page=, which counts from 1.
func PageOf(c echo.Context) db.Page {
	number, _ := strconv.ParseInt(c.QueryParam("page"), 10, 16)
	return db.Page{Number: max(int(number)-1, 0), Size: pageSize}
}

// A colour input cannot be empty, so ui.ColorInputs has a check box that says whether the colours count.

var suggestedColors = calendar.Colors{Text: "#173a6b", Background: "#dbe8fb"}

func WithColors(f ui.Form, colors calendar.Colors) ui.Form {
	f.Values.Set("own_colors", strconv.FormatBool(colors != calendar.Colors{}))
	colors = colors.Over(suggestedColors)
	f.Values.Set("color", colors.Text)
	f.Values.Set("background_color", colors.Background)
	return f
}

func PostedColors(c echo.Context) calendar.Colors {
	if c.FormValue("own_colors") != "true" {
		return calendar.Colors{}
	}
	return calendar.Colors{Text: c.FormValue("color"), Background: c.FormValue("background_color")}
}

// FromBrowser takes the language from the page, and drops a zone that the browser reported but we do not know.
func FromBrowser(c echo.Context, in account.SignUp) account.SignUp {
	in.Language = request.Locale(c).Code
	if _, err := span.LoadZone(in.Timezone); err != nil {
		in.Timezone = ""
	}
	return in
}
