package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"dayloom/internal/app"
	"dayloom/internal/hosting"
	"dayloom/internal/i18n"
)

var verdictWords = map[hosting.Verdict]string{hosting.Fine: "ok", hosting.Advice: "advice", hosting.Broken: "BROKEN"}

// doctor fails only if something is broken, so that a monitor can run it.
func doctor(ctx context.Context, args []string) error {
	s := newSettings("doctor")
	if err := s.parseForExisting(args); err != nil {
		return err
	}
	findings, err := app.Doctor(ctx, s.Config)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, finding := range findings {
		text := strings.Join(strings.Fields(finding.Text(i18n.English)), " ")
		fmt.Fprintf(table, "%s\t%s\t%s\n", verdictWords[finding.Verdict], finding.Subject.Title(i18n.English), text)
	}
	if err := errors.Join(err, table.Flush()); err != nil {
		return err
	}
	if findings.HasBroken() {
		return errors.New("something is broken: see above")
	}
	return nil
}
