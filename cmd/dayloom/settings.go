package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strings"

	"dayloom/db/localpg"
	"dayloom/internal/app"
)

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
	s.text(&s.DataDir, "data-dir", "the `folder` of the private PostgreSQL")
	// Not StringVar, which would print the variable's password as the default.
	s.Func("database-url", "the `URL` of a PostgreSQL server to use instead (DATABASE_URL)", func(url string) error {
		s.DatabaseURL = url
		return nil
	})
	return s
}

func variableOf(flagName string) string {
	return "DAYLOOM_" + strings.ToUpper(strings.ReplaceAll(flagName, "-", "_"))
}

// text adds a flag whose default is its variable, or else what target holds.
func (s *settings) text(target *string, name, usage string) {
	s.StringVar(target, name, cmp.Or(os.Getenv(variableOf(name)), *target), usage+" ("+variableOf(name)+")")
}

// toggle is text for a flag that is on or off.
func (s *settings) toggle(name, usage string) *bool {
	isOn, err := app.ReadSwitch(os.Getenv, variableOf(name), false)
	s.err = cmp.Or(s.err, err)
	return s.Bool(name, isOn, usage+" ("+variableOf(name)+")")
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
