// Package acmetest runs Pebble, a certificate authority for tests, with a DNS server of its own. Both stay on loopback.
// Without Pebble a test is skipped, unless DAYLOOM_TEST_STRICT=1.
package acmetest

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
)

// Authority is a running Pebble.
type Authority struct {
	URL      string
	HTTPAddr string // where it looks for the answers to its challenges

	// Roots and RootsFile are for trusting Pebble itself, not what it issues.
	Roots     *x509.CertPool
	RootsFile string

	t       testing.TB
	client  *http.Client
	rootURL string
	stop    context.CancelFunc
	process *exec.Cmd
}

const config = `{"pebble": {"listenAddress": %q, "managementListenAddress": %q, "certificate": %q, "privateKey": %q,
	"httpPort": %s, "tlsPort": %[5]s, "certificateValidityPeriod": %d}}`

// Start issues certificates that last so long, for the names that dns knows.
func Start(t testing.TB, dns *DNS, validity time.Duration) *Authority {
	t.Helper()
	program, err := exec.LookPath("pebble")
	if err != nil && os.Getenv("DAYLOOM_TEST_STRICT") != "1" {
		t.Skip("Pebble is not installed")
	}
	dir, addr, managementAddr := t.TempDir(), FreeAddr(), FreeAddr()
	a := &Authority{
		URL: "https://" + addr + "/dir", HTTPAddr: FreeAddr(), RootsFile: filepath.Join(dir, "cert.pem"),
		t: t, rootURL: "https://" + managementAddr + "/roots/0",
	}
	keyFile, configFile := filepath.Join(dir, "key.pem"), filepath.Join(dir, "pebble.json")
	a.borrowCertificate(keyFile)
	_, httpPort, _ := net.SplitHostPort(a.HTTPAddr)
	a.must(os.WriteFile(configFile, fmt.Appendf(nil, config, addr, managementAddr, a.RootsFile, keyFile, httpPort, int(validity.Seconds())), 0o600))

	ctx, stop := context.WithCancel(t.Context())
	a.stop, a.process = stop, exec.CommandContext(ctx, program, "-config", configFile, "-dnsserver", dns.Addr)
	a.process.Env = []string{"PEBBLE_VA_NOSLEEP=1", "PEBBLE_WFE_NONCEREJECT=0", "PEBBLE_AUTHZREUSE=0"}
	a.must(a.process.Start())
	t.Cleanup(a.Stop)
	apptest.Eventually(t, "Pebble to start", func() bool { return a.get(a.URL) != nil && a.get(a.rootURL) != nil })
	return a
}

func (a *Authority) Stop() {
	a.stop()
	_ = a.process.Wait()
}

// borrowCertificate gives Pebble the certificate for 127.0.0.1 that httptest has built in.
func (a *Authority) borrowCertificate(keyFile string) {
	lender := httptest.NewTLSServer(nil)
	lender.Close()
	key, err := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	a.must(err)
	a.must(os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	a.must(os.WriteFile(a.RootsFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw}), 0o600))
	a.client, a.Roots = lender.Client(), x509.NewCertPool()
	a.Roots.AddCert(lender.Certificate())
}

func (a *Authority) get(url string) []byte {
	request, err := http.NewRequestWithContext(a.t.Context(), http.MethodGet, url, nil)
	a.must(err)
	reply, err := a.client.Do(request)
	if err != nil {
		return nil
	}
	defer reply.Body.Close()
	body, _ := io.ReadAll(reply.Body)
	return body
}

// Visitors trusts what this authority issues, and takes every request to addr.
func (a *Authority) Visitors(addr string) *http.Transport {
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(a.get(a.rootURL))
	return &http.Transport{
		TLSClientConfig: &tls.Config{RootCAs: roots}, ForceAttemptHTTP2: true, DisableKeepAlives: true,
		DialContext: func(ctx context.Context, network, _ string) (net.Conn, error) {
			return (&net.Dialer{}).DialContext(ctx, network, addr)
		},
	}
}

func (a *Authority) must(err error) {
	a.t.Helper()
	if err != nil {
		a.t.Fatal(err)
	}
}

// FreeAddr is a port on 127.0.0.1 that was free a moment ago.
func FreeAddr() string {
	free := httptest.NewServer(nil)
	free.Close()
	return free.Listener.Addr().String()
}
