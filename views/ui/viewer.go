// Package ui holds what every page shares: the frame around it, form fields and small parts.
package ui

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"strconv"
	"time"

	"github.com/a-h/templ"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/static"
)

// Viewer is what the frame needs to know about a request.
type Viewer struct {
	User    account.User // zero when signed out
	Clubs   []club.Actor // theirs
	Club    *club.Actor  // the one whose page this is
	Host    *club.Club   // the one whose face the page wears, or nil
	Whom    Whom
	Unread  int
	URL     *url.URL
	BaseURL string
	Flash   *Flash
	CSRF    func() string // sets the cookie on first use, so that a page without forms sets none

	InvitedOnly bool // nobody may sign up without an invitation
}

func (v *Viewer) SignedIn() bool { return v.User.Email != "" }

// Flash is a message for the page after a redirect.
type Flash struct {
	Tone Tone
	Text string
}

type viewerKey struct{}

func WithViewer(ctx context.Context, v *Viewer) context.Context {
	return context.WithValue(ctx, viewerKey{}, v)
}

func ViewerOf(ctx context.Context) *Viewer {
	if v, ok := ctx.Value(viewerKey{}).(*Viewer); ok {
		return v
	}
	return &Viewer{URL: &url.URL{}}
}

// L is the reader's locale; T and N are short for its methods.
func L(ctx context.Context) *i18n.Locale { return i18n.From(ctx) }

func T(ctx context.Context, key string, pairs ...string) string { return L(ctx).T(key, pairs...) }

func N(ctx context.Context, key string, count int, pairs ...string) string {
	return L(ctx).N(key, count, pairs...)
}

// Here is the current address with one query parameter changed.
func Here(ctx context.Context, name, value string) string {
	here := ViewerOf(ctx).URL
	query := here.Query()
	query.Set(name, value)
	return here.EscapedPath() + "?" + query.Encode()
}

func pageURL(ctx context.Context, number int) string {
	return Here(ctx, "page", strconv.Itoa(number+1))
}

// WithNext is a sign-in or sign-up address that leads on to next.
func WithNext(path, next string) string {
	if next == "" || next == "/" {
		return path
	}
	return path + "?next=" + url.QueryEscape(next)
}

// Icon draws a Lucide icon from static/icons. It is decoration, so put a label beside it.
func Icon(name string) templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		shapes, exists := static.Icon(name)
		if !exists {
			return fmt.Errorf("no icon named %q", name)
		}
		_, err := io.WriteString(w, `<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">`+shapes+`</svg>`)
		return err
	})
}

// Zone is the viewer's own, or failing that their first club's.
func (v *Viewer) Zone() *time.Location {
	fallback := time.UTC
	if len(v.Clubs) > 0 {
		fallback = v.Clubs[0].Zone()
	}
	return account.Zone(v.User, fallback)
}

// Price is an amount, or the word for none.
func Price(ctx context.Context, minorUnits int64, currency string) string {
	if minorUnits == 0 {
		return T(ctx, "order.free")
	}
	return L(ctx).Money(minorUnits, currency)
}
