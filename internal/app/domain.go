package app

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"dayloom/internal/certificate"
)

// Encrypt gets the domain's certificate and puts TLS on secure. On plain it answers the authority, and sends everybody
// else to the base address, until stop is called.
func (a *App) Encrypt(ctx context.Context, authorityURL string, secure, plain net.Listener) (_ net.Listener, stop func(), err error) {
	manager, err := certificate.New(a.Hosting.Certificates, certificate.Options{
		Domain: a.Hosting.Domain, AuthorityURL: authorityURL, HTTPAddr: plain.Addr().(*net.TCPAddr), OnRenewalFailure: a.renewalAlerter(ctx),
	})
	if err != nil {
		return nil, nil, err
	}
	server := &http.Server{
		Handler:        manager.AnswerChallenges(http.HandlerFunc(a.redirectToBase)),
		ReadTimeout:    10 * time.Second,
		WriteTimeout:   10 * time.Second,
		MaxHeaderBytes: maxHeaderBytes,
		ErrorLog:       slog.NewLogLogger(a.Logger.Handler(), slog.LevelDebug),
	}
	go func() { _ = server.Serve(plain) }()
	stop = func() {
		_ = server.Close()
		manager.Close()
	}
	if err := manager.Start(ctx); err != nil {
		stop()
		return nil, nil, err
	}
	return tls.NewListener(secure, manager.TLSConfig()), stop, nil
}

// redirectToBase takes only the path and the query from the request, so it cannot lead to another site.
func (a *App) redirectToBase(w http.ResponseWriter, r *http.Request) {
	target := a.BaseURL + "/"
	if strings.HasPrefix(r.URL.RequestURI(), "/") {
		target = a.BaseURL + r.URL.RequestURI()
	}
	http.Redirect(w, r, target, http.StatusPermanentRedirect) //nolint:gosec // See above.
}

// renewalAlerter logs each failed renewal, and alerts once a day.
func (a *App) renewalAlerter(ctx context.Context) func(error) {
	var lastDay atomic.Int64
	return func(err error) {
		a.Logger.ErrorContext(ctx, "the certificate could not be renewed", "error", err.Error())
		today := a.DB.Now().Truncate(24 * time.Hour).Unix()
		if lastDay.Swap(today) != today {
			Alert(ctx, a.alerts, a.Logger, "the certificate could not be renewed: "+err.Error())
		}
	}
}
