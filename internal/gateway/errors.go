package gateway

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

var (
	// ErrUnavailable means "try again later". The call may or may not have taken effect.
	ErrUnavailable = errors.New("the payment provider is unavailable")
	// ErrRefused means that the same call would fail again.
	ErrRefused = errors.New("the payment provider refused")

	// These are kinds of ErrRefused.
	ErrNotFound        = fmt.Errorf("%w: not found", ErrRefused)
	ErrCurrency        = fmt.Errorf("%w: the account does not sell in this currency", ErrRefused)
	ErrNothingToRefund = fmt.Errorf("%w: nothing is left to refund", ErrRefused)

	ErrBadSignature = errors.New("the webhook's signature is wrong or stale")
	ErrBadEvent     = errors.New("the webhook's body is not a readable event")
)

// Error is a failed call. It holds no secret, so it may be logged and stored.
type Error struct {
	Kind       error         // ErrUnavailable, ErrRefused or a kind of it
	Code       string        // the provider's name for the refusal, if it gave one
	Reason     string        // in English
	RetryAfter time.Duration // zero if the provider did not say
}

func (e *Error) Error() string { return e.Kind.Error() + ": " + e.Reason }
func (e *Error) Unwrap() error { return e.Kind }

// Unavailable is an ErrUnavailable with a reason.
func Unavailable(reason string) *Error { return &Error{Kind: ErrUnavailable, Reason: reason} }

// Refused is an ErrRefused with a reason.
func Refused(reason string) *Error { return &Error{Kind: ErrRefused, Reason: reason} }

// Refusal is the error for a provider's 4xx reply, which may well quote the token that it was sent.
func (c Config) Refusal(status int, code, reason string) *Error {
	const maxReasonLength = 500
	if status == http.StatusUnauthorized {
		reason = "the access token was not accepted"
	}
	if reason == "" {
		reason = http.StatusText(status)
	}
	for _, secret := range []string{c.Token, c.WebhookSecret} {
		if secret != "" {
			reason = strings.ReplaceAll(reason, secret, "[secret]")
		}
	}
	refusal := &Error{Kind: ErrRefused, Code: code, Reason: Shorten(reason, maxReasonLength)}
	if status == http.StatusNotFound || status == http.StatusMethodNotAllowed { // The second is a route that is not there.
		refusal.Kind = ErrNotFound
	}
	return refusal
}

// HasCode reports whether err is the refusal that the provider calls code.
func HasCode(err error, code string) bool {
	failure, ok := errors.AsType[*Error](err)
	return ok && failure.Code == code
}

// Fault words a failed call for a person, as PAYMENT_UNAVAILABLE or PAYMENT_REFUSED. Other errors pass unchanged.
func Fault(err error) error {
	failure, ok := errors.AsType[*Error](err)
	switch {
	case !ok:
		return err
	case errors.Is(failure, ErrRefused):
		return fault.New(fault.Conflict, "PAYMENT_REFUSED", i18n.T("gateway.refused", "reason", failure.Reason))
	}
	refusal := fault.New(fault.Unavailable, "PAYMENT_UNAVAILABLE", i18n.T("gateway.unavailable"))
	refusal.RetryAfter = failure.RetryAfter
	return refusal
}

// Shorten cuts text to at most limit characters, the last of them an ellipsis.
func Shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return strings.TrimSpace(string(runes[:limit-1])) + "…"
	}
	return text
}
