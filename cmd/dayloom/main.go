// Dayloom is a self-hosted scheduling app for clubs, studios and academies.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"dayloom/db/localpg"
	"dayloom/internal/app"
)

type command struct {
	name, summary string
	run           func(ctx context.Context, args []string) error
}

var commands = []command{
	{"serve", "Migrate, then serve pages, the API and jobs", serve},
	{"user add", "Add a verified account", addUser},
	{"user reset-password", "Set an account's password and sign it out everywhere", resetPassword},
	{"maintain", "Run the daily upkeep once and print its summary", maintain},
	{"backup", "Copy all data to FILE, also while serving", backUp},
	{"restore", "Load FILE into an empty data directory or database", restore},
	{"version", "Print the version", printVersion},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal then ends the process at once.
	err := run(ctx, os.Args[1:])
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "dayloom:", strings.Join(strings.Fields(err.Error()), " "))
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string) error {
	for _, c := range commands {
		if words := strings.Fields(c.name); len(args) >= len(words) && slices.Equal(args[:len(words)], words) {
			return c.run(ctx, args[len(words):])
		}
	}
	if len(args) > 0 && !slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		return fmt.Errorf("unknown command %q: see dayloom help", args[0])
	}
	fmt.Println("Usage: dayloom COMMAND [flags]; dayloom COMMAND --help lists the flags.")
	for _, c := range commands {
		fmt.Printf("  %-21s %s\n", c.name, c.summary)
	}
	return nil
}

// settings are the environment, and the flags that every command has and that override it.
type settings struct {
	*flag.FlagSet
	app.Config
	err error
}

func newSettings(name string) *settings {
	s := &settings{FlagSet: flag.NewFlagSet("dayloom "+name, flag.ContinueOnError)}
	s.Config, s.err = app.ReadConfig(os.Getenv)
	s.Logger = slog.New(slog.NewJSONHandler(os.Stderr, &slog.HandlerOptions{Level: s.LogLevel}))
	s.SetOutput(io.Discard)
	s.StringVar(&s.DataDir, "data-dir", s.DataDir, "the `folder` of the private PostgreSQL (DAYLOOM_DATA_DIR)")
	// Not StringVar, which would print the variable's password as the default.
	s.Func("database-url", "the `URL` of a PostgreSQL server to use instead (DATABASE_URL)", func(url string) error {
		s.DatabaseURL = url
		return nil
	})
	return s
}

// parse takes flags on either side of the operands, which must be as many as are named.
func (s *settings) parse(args []string, operands ...*string) error {
	for {
		err := s.Parse(args)
		switch {
		case errors.Is(err, flag.ErrHelp):
			s.SetOutput(os.Stdout)
			s.Usage()
			return err
		case err != nil:
			return fmt.Errorf("%w: see %s --help", err, s.Name())
		case s.NArg() == 0 && len(operands) == 0:
			return s.err
		case s.NArg() == 0:
			return fmt.Errorf("name the file, as in %s FILE", s.Name())
		case len(operands) == 0:
			return fmt.Errorf("unexpected argument %q: see %s --help", s.Arg(0), s.Name())
		}
		*operands[0], operands, args = s.Arg(0), operands[1:], s.Args()[1:]
	}
}

// withApp opens the app for as long as work takes.
func withApp(ctx context.Context, cfg app.Config, work func(*app.App) error) error {
	a, err := app.Open(ctx, cfg)
	if err != nil {
		return err
	}
	return errors.Join(work(a), a.Close())
}

// parseForExisting is parse for a command that must not quietly work on a new, empty database when it was given none.
func (s *settings) parseForExisting(args []string, operands ...*string) error {
	if err := s.parse(args, operands...); err != nil || s.DatabaseURL != "" || s.DataDir != "" {
		return err
	}
	dir, err := localpg.DefaultDataDir()
	if err != nil {
		return err
	}
	if _, err := os.Stat(dir); errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("there is no database in %s: set DATABASE_URL or DAYLOOM_DATA_DIR", dir)
	}
	return nil
}
