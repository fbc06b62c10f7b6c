// Package fault is the one error type for refusals that a person is meant to read. Any other error is a failure of
// ours: it is logged, and shown only in general terms.
package fault

import (
	"errors"
	"strings"
	"time"

	"dayloom/internal/i18n"
)

// Kind decides the HTTP status.
type Kind int

const (
	Invalid Kind = iota + 1
	Unauthenticated
	Forbidden
	NotFound
	Conflict
	TooLarge
	TooMany
	Unavailable
)

// Error is a refusal. Code is for programs and never changes once released; Text is for people.
type Error struct {
	Kind       Kind
	Code       string
	Text       i18n.Text
	Fields     []Field
	RetryAfter time.Duration // with TooMany
}

// Field is a message about one input. Path is its name in JSON and in forms, such as "goals[2].title".
type Field struct {
	Path string
	Text i18n.Text
}

var (
	// ErrNotFound also answers for what exists but is somebody else's.
	ErrNotFound  = New(NotFound, "NOT_FOUND", i18n.T("error.not_found"))
	ErrForbidden = New(Forbidden, "FORBIDDEN", i18n.T("error.forbidden"))
	ErrSignedOut = New(Unauthenticated, "UNAUTHORIZED", i18n.T("error.signed_out"))
)

func New(kind Kind, code string, text i18n.Text) *Error {
	return &Error{Kind: kind, Code: code, Text: text}
}

// At returns a copy of e that also shows its message beside the input at path.
func (e *Error) At(path string) *Error {
	located := *e
	located.Fields = []Field{{path, e.Text}}
	return &located
}

func (e *Error) Error() string {
	parts := []string{e.Text(i18n.English)}
	for _, field := range e.Fields {
		if text := field.Text(i18n.English); text != parts[0] {
			parts = append(parts, field.Path+": "+text)
		}
	}
	return strings.Join(parts, " ")
}

// Is makes errors.Is compare refusals by code.
func (e *Error) Is(target error) bool {
	other, ok := target.(*Error)
	return ok && other.Code == e.Code
}

// As returns the refusal in err's chain, or nil.
func As(err error) *Error {
	refusal, _ := errors.AsType[*Error](err)
	return refusal
}
