// Package safehttp is the one way to fetch a URL that a user supplied, such as a calendar feed or a push endpoint.
//
// Its client bounds size, time and redirects, and uses no proxy. It checks each address as it connects, so neither a
// redirect nor a DNS answer can lead it into the server's own network.
package safehttp

import (
	"cmp"
	"io"
	"net"
	"net/http"
	"net/netip"
	"syscall"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const (
	defaultMaxBytes = 20 << 20
	defaultTimeout  = 30 * time.Second
	maxRedirects    = 5
	maxHeaderBytes  = 64 << 10
)

// Compare these with errors.Is, which goes by their codes.
var (
	ErrBadURL           = fault.New(fault.Invalid, "URL_INVALID", i18n.T("safehttp.bad_url"))
	ErrNotPublic        = fault.New(fault.Invalid, "URL_NOT_PUBLIC", i18n.T("safehttp.not_public"))
	ErrTooManyRedirects = fault.New(fault.Invalid, "URL_REDIRECTS", i18n.N("safehttp.redirects", maxRedirects))
	ErrTooLarge         = tooLarge(defaultMaxBytes)
	ErrUnreachable      = fault.New(fault.Invalid, "URL_UNREACHABLE", i18n.T("safehttp.unreachable"))
)

func tooLarge(maxBytes int64) *fault.Error {
	return fault.New(fault.TooLarge, "URL_TOO_LARGE", i18n.N("safehttp.too_large", int((maxBytes+1<<20-1)>>20)))
}

// Options are the client's bounds. The zero Options are right for production.
type Options struct {
	MaxBytes int64         // of a body, once unpacked; zero means 20 MB
	Timeout  time.Duration // for a request with its redirects and body; zero means 30 seconds

	// Allow lists ranges to reach although they are not public: loopback in tests, or a calendar server on the host's
	// own network. Every user can then make requests to them.
	Allow []netip.Prefix
}

// NewClient makes a client, which should be kept and shared. Its errors quote the URL, which may be a secret; those
// of [Get] do not.
func NewClient(options Options) *http.Client {
	dialer := &net.Dialer{Control: func(_, address string, _ syscall.RawConn) error {
		target, err := netip.ParseAddrPort(address)
		if err != nil || !IsPublic(target.Addr()) && !within(options.Allow, target.Addr().Unmap()) {
			return ErrNotPublic
		}
		return nil
	}}
	timeout := cmp.Or(options.Timeout, defaultTimeout)
	dialer.Timeout = timeout
	return &http.Client{
		Timeout:       timeout,
		CheckRedirect: checkRedirect,
		Transport: boundedTransport{
			maxBytes: cmp.Or(options.MaxBytes, defaultMaxBytes),
			Transport: &http.Transport{
				DialContext:            dialer.DialContext,
				ForceAttemptHTTP2:      true,
				TLSHandshakeTimeout:    timeout,
				MaxResponseHeaderBytes: maxHeaderBytes,
				MaxIdleConns:           20,
				IdleConnTimeout:        time.Minute,
			},
		},
	}
}

func checkRedirect(next *http.Request, earlier []*http.Request) error {
	if len(earlier) > maxRedirects {
		return ErrTooManyRedirects
	}
	next.Header.Del("Referer") // A private feed's URL is its password.
	return nil
}

type boundedTransport struct {
	*http.Transport
	maxBytes int64
}

func (t boundedTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := t.Transport.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	response.Body = &boundedBody{ReadCloser: response.Body, maxBytes: t.maxBytes}
	return response, nil
}

// boundedBody fails past its limit, where io.LimitReader would pass off the start of a body as the whole.
type boundedBody struct {
	io.ReadCloser
	read, maxBytes int64
}

func (b *boundedBody) Read(buffer []byte) (int, error) {
	n, err := b.ReadCloser.Read(buffer)
	if b.read += int64(n); b.read > b.maxBytes {
		return 0, tooLarge(b.maxBytes)
	}
	return n, err
}
