package hosting

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/url"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// answer is what came of asking the base address whether it is alive.
type answer struct {
	status      string // empty if there was no reply
	isDayloom   bool
	certificate *x509.Certificate
	err         error
}

func (s *Service) ask(ctx context.Context) answer {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.BaseURL+"/livez", nil)
	if err != nil {
		return answer{err: err}
	}
	request.Close = true // A connection that is kept would go on showing a certificate that has been replaced.
	reply, err := cmp.Or(s.Transport, http.DefaultTransport).RoundTrip(request)
	if err != nil {
		return answer{err: err}
	}
	defer reply.Body.Close()
	result := answer{status: reply.Status, isDayloom: reply.StatusCode == http.StatusOK && reply.Header.Get("X-Request-Id") != ""}
	if reply.TLS != nil {
		result.certificate = reply.TLS.PeerCertificates[0]
	}
	return result
}

// checkAddress judges the base address and its certificate. An address that gives no reply is only advice, because many
// machines cannot reach their own public address.
func (s *Service) checkAddress(ctx context.Context) Findings {
	base, err := url.Parse(s.BaseURL)
	if err != nil {
		return Address.Failed(err)
	}
	unencrypted := Certificate.is(Advice, i18n.T("doctor.certificate_off"))
	isLocal := base.Hostname() == "localhost" || net.ParseIP(base.Hostname()).IsLoopback()
	if base.Scheme == "http" && isLocal {
		return append(Address.is(Advice, i18n.T("doctor.address_local", "address", s.BaseURL)), unencrypted...)
	}
	reply := s.ask(ctx)
	findings := Address.is(Fine, i18n.T("doctor.address_fine", "address", s.BaseURL))
	switch {
	case reply.err != nil:
		findings = Address.is(Advice, i18n.T("doctor.address_silent", "address", s.BaseURL, "problem", reply.err.Error()))
	case !reply.isDayloom:
		findings = Address.is(Broken, i18n.T("doctor.address_foreign", "address", s.BaseURL, "status", reply.status))
	}
	if base.Scheme == "http" {
		return append(findings, unencrypted...)
	}
	return append(findings, s.checkCertificate(ctx, reply)...)
}

func (s *Service) checkCertificate(ctx context.Context, reply answer) Findings {
	if s.Domain != "" {
		stored, err := s.Certificates.Newest(ctx, s.Domain)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return Certificate.is(Broken, i18n.T("doctor.certificate_missing", "domain", s.Domain))
		case err != nil:
			return Certificate.Failed(err)
		}
		return judgeCertificate(stored, s.DB.Now())
	}
	if refusal, ok := errors.AsType[*tls.CertificateVerificationError](reply.err); ok {
		return Certificate.is(Broken, i18n.T("doctor.certificate_refused", "problem", refusal.Err.Error()))
	}
	if reply.certificate == nil {
		return Certificate.is(Advice, i18n.T("doctor.certificate_unseen"))
	}
	return judgeCertificate(reply.certificate, s.DB.Now())
}

// judgeCertificate goes by the share of its life that is left. Renewal begins at a third, so at a tenth it has long
// been failing.
func judgeCertificate(certificate *x509.Certificate, now time.Time) Findings {
	verdict, key := Fine, "doctor.certificate_fine"
	if certificate.NotAfter.Sub(now) < certificate.NotAfter.Sub(certificate.NotBefore)/10 {
		verdict, key = Broken, "doctor.certificate_ending"
	}
	return Certificate.is(verdict, func(l *i18n.Locale) string {
		return l.T(key, "date", l.DayMonthYear(span.DateOf(certificate.NotAfter)))
	})
}
