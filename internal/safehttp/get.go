package safehttp

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"syscall"
	"unicode"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// MaxURLLength is the length of the longest URL that is taken.
const MaxURLLength = 2000

// Version names a copy of a document. The zero Version names none.
type Version struct {
	ETag, LastModified string
}

// Document is the answer to a Get. Store its Version for the next one.
type Document struct {
	Version     Version
	IsUnchanged bool // then there is no Body
	Body        []byte
}

// ParseURL takes an http, https, webcal or webcals URL, and fails with ErrBadURL. It makes no request.
func ParseURL(text string) (*url.URL, error) {
	parsed, err := url.Parse(strings.TrimSpace(text))
	if err != nil || len(text) > MaxURLLength || parsed.Hostname() == "" {
		return nil, ErrBadURL
	}
	switch parsed.Scheme {
	case "http", "https", "webcal", "webcals":
		return parsed, nil
	}
	return nil, ErrBadURL
}

// Get fetches a document with a client from [NewClient], unless it is still at the known version. A webcal URL is
// fetched over HTTPS, or over HTTP if its host does not speak that. The error is that of ctx, or else a *fault.Error
// that does not quote the URL: one of this package's, or URL_REFUSED with the status that the server gave.
func Get(ctx context.Context, client *http.Client, rawURL string, known Version) (Document, error) {
	target, err := ParseURL(rawURL)
	if err != nil {
		return Document{}, err
	}
	mayBePlain := target.Scheme == "webcal"
	if strings.HasPrefix(target.Scheme, "webcal") {
		target.Scheme = "https"
	}
	document, err := get(ctx, client, target, known)
	if mayBePlain && (errors.Is(err, http.ErrSchemeMismatch) || errors.Is(err, syscall.ECONNREFUSED)) {
		target.Scheme = "http"
		document, err = get(ctx, client, target, known)
	}
	if err == nil {
		return document, nil
	}
	if ctx.Err() != nil {
		return Document{}, ctx.Err()
	}
	if refusal := fault.As(err); refusal != nil {
		return Document{}, refusal
	}
	if failure, ok := errors.AsType[net.Error](err); ok && failure.Timeout() {
		return Document{}, fault.New(ErrUnreachable.Kind, ErrUnreachable.Code, i18n.T("safehttp.too_slow"))
	}
	return Document{}, ErrUnreachable
}

func get(ctx context.Context, client *http.Client, target *url.URL, known Version) (Document, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, target.String(), nil)
	if err != nil {
		return Document{}, ErrBadURL
	}
	request.Header.Set("User-Agent", "Dayloom")
	if known.ETag != "" {
		request.Header.Set("If-None-Match", known.ETag)
	}
	if known.LastModified != "" {
		request.Header.Set("If-Modified-Since", known.LastModified)
	}
	response, err := client.Do(request)
	if err != nil {
		return Document{}, err
	}
	defer response.Body.Close()
	switch status := response.StatusCode; {
	case status == http.StatusNotModified && known != Version{}:
		return Document{Version: known, IsUnchanged: true}, nil
	case status != http.StatusOK:
		return Document{}, fault.New(fault.Invalid, "URL_REFUSED", i18n.T("safehttp.refused", "status", strconv.Itoa(status)))
	}
	body, err := io.ReadAll(response.Body)
	version := Version{ETag: storable(response.Header.Get("ETag")), LastModified: storable(response.Header.Get("Last-Modified"))}
	return Document{Version: version, Body: body}, err
}

// storable drops a header that is not short ASCII, which costs only a full fetch next time.
func storable(value string) string {
	const maxLength = 256
	if len(value) > maxLength || strings.ContainsFunc(value, func(r rune) bool { return r < ' ' || r >= unicode.MaxASCII }) {
		return ""
	}
	return value
}
