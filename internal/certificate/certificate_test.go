package certificate_test

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"dayloom/internal/certificate"
	"dayloom/internal/secret"
	"dayloom/internal/testkit/acmetest"

	. "dayloom/internal/testkit/apptest"
)

const domain = "club.test"

func TestACertificateIsRenewedAndAFailureIsReported(t *testing.T) {
	t.Parallel()
	authority := acmetest.Start(t, acmetest.StartDNS(t, domain), 6*time.Second)
	w := New(t)
	listener, err := (&net.ListenConfig{}).Listen(t.Context(), "tcp", authority.HTTPAddr)
	w.Must(err)
	failures := make(chan error, 100)
	manager, err := certificate.New(w.Hosting.Certificates, certificate.Options{
		Domain: domain, AuthorityURL: authority.URL, Roots: authority.Roots, HTTPAddr: listener.Addr().(*net.TCPAddr),
		CheckEvery: 200 * time.Millisecond, OnRenewalFailure: func(err error) { failures <- err },
	})
	w.Must(err)
	defer manager.Close()
	server := &http.Server{Handler: manager.AnswerChallenges(http.NotFoundHandler()), ReadHeaderTimeout: time.Minute}
	defer server.Close()
	go func() { _ = server.Serve(listener) }()
	w.Must(manager.Start(t.Context()))

	served := func() *x509.Certificate {
		near, far := net.Pipe()
		defer near.Close()
		defer far.Close()
		chain, err := manager.TLSConfig().GetCertificate(&tls.ClientHelloInfo{ServerName: domain, Conn: near})
		w.Must(err)
		return chain.Leaf
	}
	first := served()
	Equal(t, "names", first.DNSNames, []string{domain})
	Eventually(t, "a renewal", func() bool { return !served().Equal(first) })

	authority.Stop()
	Eventually(t, "a failed renewal", func() bool { return len(failures) > 0 })
	Equal(t, "what to do", strings.Contains((<-failures).Error(), "check this machine's connection"), true)
}

func TestFilesAreSealed(t *testing.T) {
	t.Parallel()
	w := New(t)
	storage, ctx := w.Hosting.Certificates, t.Context()
	for _, key := range []string{"a/b/key", "a/b/crt", "a/bc"} {
		w.Must(storage.Store(ctx, key, []byte("PRIVATE")))
	}
	Equal(t, "readable rows", w.Count("SELECT count(*) FROM certificate_files WHERE position('PRIVATE' IN sealed) > 0"), 0)
	children, err := storage.List(ctx, "a", false)
	w.Must(err)
	Equal(t, "children", children, []string{"a/b", "a/bc"})
	_, err = certificate.NewStorage(w.DB, secret.NewKeys(nil, "another")).Load(ctx, "a/bc")
	Equal(t, "missing under another secret", errors.Is(err, fs.ErrNotExist), true)

	w.Must(storage.Delete(ctx, "a/b"))
	Equal(t, "what is left", []bool{storage.Exists(ctx, "a/b/key"), storage.Exists(ctx, "a/bc"), storage.Exists(ctx, "a")}, []bool{false, true, true})
}

func TestProcessesTakeTurns(t *testing.T) {
	t.Parallel()
	w := New(t)
	first, second := w.Hosting.Certificates, w.SecondProcess().Hosting.Certificates
	w.Must(first.Lock(t.Context(), "issue"))
	locked := make(chan error)
	go func() { locked <- second.Lock(t.Context(), "issue") }()
	Eventually(t, "the second to wait", func() bool {
		return w.Count("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'") == 1
	})
	w.Must(first.Unlock(t.Context(), "issue"))
	w.Must(<-locked)
	w.Must(second.Unlock(t.Context(), "issue"))
}

func TestNames(t *testing.T) {
	t.Parallel()
	for typed, want := range map[string]string{
		"Club.Example.org.": "club.example.org", "https://club.example.org/": "club.example.org", "pádel.test": "xn--pdel-5na.test",
		"club.test:443": "", "192.0.2.1": "", "*.club.test": "", "a..test": "", "club.test/x": "", " ": "",
	} {
		got, _ := certificate.ReadDomain(typed)
		Equal(t, typed, got, want)
	}
	resolver := acmetest.StartDNS(t, domain).Resolver()
	Equal(t, "a known name passes", certificate.CheckName(t.Context(), resolver, domain) == nil, true)
	err := certificate.CheckName(t.Context(), resolver, "other.test")
	Equal(t, "an unknown name", err != nil && strings.Contains(err.Error(), "other.test does not point to this machine"), true)
}
