package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"

	"dayloom/internal/app"
	"dayloom/internal/upkeep"
)

// maintain alerts on every failure, those before the run too, since nobody is watching when cron starts it.
func maintain(ctx context.Context, args []string) error {
	s := newSettings("maintain")
	s.Logger = slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: s.LogLevel}))
	err := s.parseForExisting(args)
	if err == nil {
		err = withApp(ctx, s.Config, func(a *app.App) error {
			summary, err := a.Upkeep.Run(ctx)
			fmt.Println(summary)
			return err
		})
	}
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		logger := s.Logger.With("job", upkeep.JobName)
		logger.ErrorContext(ctx, "upkeep failed", "error", err.Error())
		app.Alert(ctx, s.Alerts, logger, upkeep.JobName+" failed: "+err.Error())
	}
	return err
}
