package main

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"os"
	"text/tabwriter"

	"dayloom/internal/app"
	"dayloom/internal/certificate"
)

func serve(ctx context.Context, args []string) error {
	s := newSettings("serve")
	domain, httpsAddr, httpAddr := "", ":443", ":80"
	s.text(&s.Addr, "addr", "the `address` to listen on")
	s.text(&domain, "domain", "a public `name` to get a certificate for and serve HTTPS at, in place of --addr")
	s.text(&httpsAddr, "https-addr", "with --domain, the `address` for HTTPS")
	s.text(&httpAddr, "http-addr", "with --domain, the `address` that redirects to HTTPS")
	s.text(&s.MetricsAddr, "metrics-addr", "a private `address` on which to serve Prometheus metrics")
	demo := s.toggle("demo", "load three demo clubs and print their sign-ins")
	if err := s.parse(args); err != nil {
		return err
	}
	s.FollowPostgres = true // Other commands may be run with another PATH than the server has.
	if domain != "" {
		return serveDomain(ctx, s.Config, domain, httpsAddr, httpAddr, *demo)
	}
	listener, err := app.Listen(ctx, s.Addr, "--addr")
	if err != nil {
		return err
	}
	defer listener.Close()
	s.BaseURL = cmp.Or(s.BaseURL, app.URLOf(listener.Addr().String()))
	return withApp(ctx, s.Config, func(a *app.App) error { return serveOn(ctx, a, s.Config, listener, *demo) })
}

func serveDomain(ctx context.Context, cfg app.Config, domain, httpsAddr, httpAddr string, withDemo bool) error {
	if err := cfg.SetDomain(domain); err != nil {
		return err
	}
	secure, err := app.Listen(ctx, httpsAddr, "--https-addr")
	if err != nil {
		return err
	}
	defer secure.Close()
	plain, err := app.Listen(ctx, httpAddr, "--http-addr")
	if err != nil {
		return err
	}
	defer plain.Close()
	return withApp(ctx, cfg, func(a *app.App) error {
		listener, stop, err := a.Encrypt(ctx, cmp.Or(cfg.ACMEURL, certificate.LetsEncrypt), secure, plain)
		if err != nil {
			return err
		}
		defer stop()
		return serveOn(ctx, a, cfg, listener, withDemo)
	})
}

func serveOn(ctx context.Context, a *app.App, cfg app.Config, listener net.Listener, withDemo bool) error {
	if cfg.MetricsAddr != "" {
		stop, err := a.ServeMetrics(ctx, cfg.MetricsAddr)
		if err != nil {
			return err
		}
		defer stop()
	}
	if withDemo {
		if err := loadDemo(ctx, a); err != nil {
			return fmt.Errorf("load the demo: %w", err)
		}
	}
	if err := a.DB.SiteSetAddress(ctx, a.BaseURL, cfg.Domain); err != nil {
		return err
	}
	setupURL, err := a.Clubs.SetupURL(ctx)
	if err != nil {
		return err
	}
	if setupURL != "" {
		fmt.Printf("Open this link to set up Dayloom. It works once:\n\n  %s\n\n", setupURL)
	}
	fmt.Println("Dayloom is running at", a.BaseURL)
	return a.Serve(ctx, listener)
}

func loadDemo(ctx context.Context, a *app.App) error {
	signIns, err := a.Demo.Load(ctx)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Demo sign-ins:\n\n  EMAIL\tPASSWORD\tROLE\tCLUB")
	for _, signIn := range signIns {
		fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", signIn.Email, signIn.Password, signIn.Role, signIn.Club)
	}
	fmt.Fprintln(table)
	return table.Flush()
}
