// Package certificate gets the site's TLS certificate from an ACME authority, and keeps it renewed.
package certificate

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/caddyserver/certmagic"
	"go.uber.org/zap"
)

// LetsEncrypt is the usual authority. Nothing in this package falls back on it, so no test reaches it by omission.
const LetsEncrypt = certmagic.LetsEncryptProductionCA

const obtainTimeout = 3 * time.Minute

type Options struct {
	Domain       string
	AuthorityURL string
	// HTTPAddr is where the caller serves AnswerChallenges.
	HTTPAddr *net.TCPAddr
	// OnRenewalFailure hears of each failed attempt after the start. More attempts follow by themselves.
	OnRenewalFailure func(error)

	Roots      *x509.CertPool // that the authority's own certificate is checked against; the system's when nil
	CheckEvery time.Duration  // ten minutes when zero
}

// Manager holds one domain's certificate.
type Manager struct {
	opts       Options
	storage    *Storage
	cache      *certmagic.Cache
	config     *certmagic.Config
	issuer     *certmagic.ACMEIssuer
	hasStarted atomic.Bool
}

// unattended keeps certmagic from asking for an email address on the terminal.
type unattended struct{ *certmagic.ACMEIssuer }

func (u unattended) PreCheck(ctx context.Context, names []string, _ bool) error {
	return u.ACMEIssuer.PreCheck(ctx, names, false)
}

// New contacts nobody until Start. The Manager must be closed.
func New(storage *Storage, opts Options) (*Manager, error) {
	if opts.AuthorityURL == "" {
		return nil, errors.New("no certificate authority is named")
	}
	m := &Manager{opts: opts, storage: storage}
	silent := zap.NewNop() // What matters comes back as an error or an event.
	m.cache = certmagic.NewCache(certmagic.CacheOptions{
		GetConfigForCert:   func(certmagic.Certificate) (*certmagic.Config, error) { return m.config, nil },
		RenewCheckInterval: opts.CheckEvery,
		Logger:             silent,
	})
	m.config = certmagic.New(m.cache, certmagic.Config{
		Storage: storage, Logger: silent, OnEvent: m.onEvent, DefaultServerName: opts.Domain,
		OCSP: certmagic.OCSPConfig{DisableStapling: true},
	})
	template := certmagic.ACMEIssuer{
		CA: opts.AuthorityURL, Agreed: true, TrustedRoots: opts.Roots, Logger: silent,
		DisableTLSALPNChallenge: true, AltHTTPPort: opts.HTTPAddr.Port,
	}
	if !opts.HTTPAddr.IP.IsUnspecified() {
		template.ListenHost = opts.HTTPAddr.IP.String()
	}
	m.issuer = certmagic.NewACMEIssuer(m.config, template)
	m.config.Issuers = []certmagic.Issuer{unattended{m.issuer}}
	return m, nil
}

func (m *Manager) onEvent(_ context.Context, event string, data map[string]any) error {
	err, hasError := data["error"].(error)
	if event == "cert_failed" && hasError && m.hasStarted.Load() && !errors.Is(err, context.Canceled) {
		m.opts.OnRenewalFailure(explain(m.opts, err))
	}
	return nil
}

// Start returns once there is a valid certificate, and renews it from then on. With a stored one that is still valid it
// does not wait for the authority, whose outage must not keep the site down.
func (m *Manager) Start(ctx context.Context) error {
	domains := []string{m.opts.Domain}
	stored, err := m.storage.leaf(ctx, certmagic.StorageKeys.SiteCert(m.issuer.IssuerKey(), m.opts.Domain))
	if err == nil && time.Now().Before(stored.NotAfter) {
		m.hasStarted.Store(true)
		return m.config.ManageAsync(ctx, domains)
	}
	ctx, cancel := context.WithTimeout(ctx, obtainTimeout)
	defer cancel()
	if m.opts.AuthorityURL == LetsEncrypt { // It allows few failures an hour. A private authority may have its own DNS.
		if err := CheckName(ctx, net.DefaultResolver, m.opts.Domain); err != nil {
			return err
		}
	}
	if err := m.config.ManageSync(ctx, domains); err != nil {
		return fmt.Errorf("no certificate: %w", explain(m.opts, err))
	}
	m.hasStarted.Store(true)
	return nil
}

// AnswerChallenges answers the authority, whichever process has asked it, and passes other requests on.
func (m *Manager) AnswerChallenges(next http.Handler) http.Handler {
	return m.issuer.HTTPChallengeHandler(next)
}

func (m *Manager) TLSConfig() *tls.Config {
	return &tls.Config{GetCertificate: m.config.GetCertificate, MinVersion: tls.VersionTLS12, NextProtos: []string{"h2", "http/1.1"}}
}

func (m *Manager) Close() { m.cache.Stop() }
