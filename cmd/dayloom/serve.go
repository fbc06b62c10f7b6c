package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"dayloom/internal/app"
)

func serve(ctx context.Context, args []string) error {
	s := newSettings("serve")
	s.text(&s.Addr, "addr", "the `address` to listen on")
	s.text(&s.MetricsAddr, "metrics-addr", "a private `address` on which to serve Prometheus metrics")
	demo := s.toggle("demo", "load three demo clubs and print their sign-ins")
	if err := s.parse(args); err != nil {
		return err
	}
	listener, err := app.Listen(ctx, s.Addr, "--addr")
	if err != nil {
		return err
	}
	defer listener.Close()
	s.BaseURL = cmp.Or(s.BaseURL, app.URLOf(listener.Addr().String()))
	return withApp(ctx, s.Config, func(a *app.App) error {
		if s.MetricsAddr != "" {
			stop, err := a.ServeMetrics(ctx, s.MetricsAddr)
			if err != nil {
				return err
			}
			defer stop()
		}
		if *demo {
			if err := loadDemo(ctx, a); err != nil {
				return fmt.Errorf("load the demo: %w", err)
			}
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
	})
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
