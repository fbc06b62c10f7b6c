package safehttp

import (
	"compress/gzip"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
	"time"

	"dayloom/internal/fault"
)

// Nothing connects to these addresses.
func TestIsPublic(t *testing.T) {
	for want, addresses := range map[bool]string{
		true: "1.1.1.1 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 223.255.255.255 2606:4700::1 ::ffff:1.1.1.1 64:ff9b::101:101",
		false: `0.0.0.0 10.0.0.1 100.64.0.1 127.0.0.1 127.9.9.9 169.254.169.254 172.31.255.255 192.0.0.1 192.168.1.1 198.19.0.1
			203.0.113.1 224.0.0.1 255.255.255.255 168.63.129.16 :: ::1 ::127.0.0.1 ::ffff:10.0.0.1 64:ff9b::7f00:1 64:ff9b:1::1
			2001::1 2001:db8::1 2002:7f00:1:: fd00::1 fe80::1 fe80::1%eth0 2606:4700::1%eth0 fec0::1 ff02::1`,
	} {
		for address := range strings.FieldsSeq(addresses) {
			if IsPublic(netip.MustParseAddr(address)) != want {
				t.Errorf("IsPublic(%s) is not %t", address, want)
			}
		}
	}
	if IsPublic(netip.Addr{}) {
		t.Error("the zero address is public")
	}
}

func TestParseURLRefuses(t *testing.T) {
	for _, text := range []string{"", "example.com/a.ics", "file:///a.ics", "ftp://example.com", "https://", "https://a b", "http://a/" + strings.Repeat("a", 2000)} {
		if _, err := ParseURL(text); !errors.Is(err, ErrBadURL) {
			t.Errorf("%.30q: got %v", text, err)
		}
	}
}

var loopback = prefixes("127.0.0.1/32", "::1/128")

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func TestLoopbackIsRefusedUnlessAllowed(t *testing.T) {
	url := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the server was reached") })
	for _, options := range []Options{{}, {Allow: prefixes("10.0.0.0/8")}} {
		for _, target := range []string{url, strings.Replace(url, "http", "webcal", 1), strings.Replace(url, "127.0.0.1", "[::ffff:127.0.0.1]", 1)} {
			if _, err := Get(t.Context(), NewClient(options), target, Version{}); !errors.Is(err, ErrNotPublic) {
				t.Errorf("%s: got %v", target, err)
			}
		}
	}
}

func TestConditionalGet(t *testing.T) {
	modified := time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/old" {
			http.Redirect(w, r, "/new", http.StatusFound)
			return
		}
		if r.Referer() != "" {
			t.Error("the first URL was passed on")
		}
		w.Header().Set("ETag", `"1"`)
		http.ServeContent(w, r, "", modified, strings.NewReader("feed"))
	})
	client, feed := NewClient(Options{Allow: loopback, MaxBytes: 4}), strings.Replace(url, "http", " WEBCAL", 1)+"/old"
	first, err := Get(t.Context(), client, feed, Version{ETag: `"0"`})
	if err != nil || string(first.Body) != "feed" || first.IsUnchanged {
		t.Fatalf("got %+v, %v", first, err)
	}
	for _, known := range []Version{{ETag: first.Version.ETag}, {LastModified: first.Version.LastModified}} {
		if next, err := Get(t.Context(), client, feed, known); err != nil || !next.IsUnchanged || next.Version != known {
			t.Errorf("got %+v, %v", next, err)
		}
	}
}

func TestBounds(t *testing.T) {
	tests := map[string]struct {
		handler http.HandlerFunc
		timeout time.Duration
		code    string
	}{
		"missing":   {handler: http.NotFound, code: "URL_REFUSED"},
		"redirects": {handler: http.RedirectHandler("/again", http.StatusFound).ServeHTTP, code: "URL_REDIRECTS"},
		"large":     {handler: func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, 1001)) }, code: "URL_TOO_LARGE"},
		"large once unpacked": {code: "URL_TOO_LARGE", handler: func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			packer := gzip.NewWriter(w)
			defer packer.Close()
			_, _ = packer.Write(make([]byte, 50_000))
		}},
		"cut short": {code: "URL_UNREACHABLE", handler: func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "100")
			_, _ = io.WriteString(w, "half")
		}},
		"endless": {code: "URL_UNREACHABLE", timeout: 20 * time.Millisecond, handler: func(w http.ResponseWriter, r *http.Request) {
			_ = http.NewResponseController(w).Flush()
			<-r.Context().Done()
		}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			client := NewClient(Options{Allow: loopback, MaxBytes: 1000, Timeout: test.timeout})
			_, err := Get(t.Context(), client, serve(t, test.handler)+"/secret", Version{})
			if refusal := fault.As(err); refusal == nil || refusal.Code != test.code || strings.Contains(err.Error(), "secret") {
				t.Errorf("got %v", err)
			}
		})
	}
}
