// Command dayloom-bench seeds a throwaway database, drives the real binary over loopback, checks every reply, and
// prints each figure beside its target.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"time"

	"dayloom/db/localpg"
	"dayloom/internal/app"
)

type options struct {
	binary   string
	duration time.Duration
	quick    bool
	database string
	only     string
}

func main() {
	var opts options
	flag.StringVar(&opts.binary, "binary", "bin/dayloom", "the binary to measure")
	flag.DurationVar(&opts.duration, "duration", 5*time.Second, "how long to measure each rate")
	flag.BoolVar(&opts.quick, "quick", false, "leave out the large club")
	flag.StringVar(&opts.only, "only", "", "run only these of start,weeks,embed,rush,courts,pages,bookings,announcement,saving,memory,large")
	flag.StringVar(&opts.database, "database-url", "", "an empty database to use in place of a throwaway one, for profiling it")
	floorAddr := flag.String("serve-floor", "", "only serve the read floor, on this address")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if *floorAddr != "" {
		err = serveReadFloor(ctx, *floorAddr, os.Getenv("DATABASE_URL"))
	} else {
		err = run(ctx, opts)
	}
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "dayloom-bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, opts options) (err error) {
	if opts.database != "" {
		return runOn(ctx, opts, opts.database)
	}
	dir, err := os.MkdirTemp("", "dayloom-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := os.Chmod(dir, 0o755); err != nil { //nolint:gosec // Under root, PostgreSQL runs as another user.
		return err
	}
	postgres, err := localpg.Start(ctx, localpg.Options{DataDir: dir + "/data"})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, postgres.Close()) }()
	return runOn(ctx, opts, postgres.URL())
}

func runOn(ctx context.Context, opts options, databaseURL string) (err error) {
	seeder, err := app.Open(ctx, app.Config{Addr: "127.0.0.1:0", DatabaseURL: databaseURL, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, seeder.Close()) }()

	b := &bench{options: opts, seeder: seeder, databaseURL: databaseURL}
	defer b.stopServers()
	defer b.table.print(os.Stdout)
	return b.measure(ctx)
}
