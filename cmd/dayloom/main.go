// Dayloom is a self-hosted scheduling app for clubs, studios and academies.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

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
	{"user remove-second-factor", "Let somebody who has lost phone and codes sign in by password", removeSecondFactor},
	{"user change-email", "Give an account another address", changeEmail},
	{"maintain", "Run the daily upkeep once and print its summary", maintain},
	{"doctor", "Check the site, and say what to do about each finding", doctor},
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

// withApp opens the app for as long as work takes.
func withApp(ctx context.Context, cfg app.Config, work func(*app.App) error) error {
	a, err := app.Open(ctx, cfg)
	if err != nil {
		return err
	}
	return errors.Join(work(a), a.Close())
}
