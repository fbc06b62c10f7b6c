package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"dayloom/internal/alert"
)

const (
	// A mail server that is gone can make a thousand jobs give up together; one message says it.
	alertQuiet = time.Hour

	// failedJobsKept is how long a job that has given up can still be seen, and tried again, under Administration.
	failedJobsKept = 7 * 24 * time.Hour

	alertAfterOutage = time.Minute
)

// Alert tells whoever hosts the instance, if Telegram is set up. It goes on when ctx has ended.
func Alert(ctx context.Context, telegram *alert.Telegram, logger *slog.Logger, text string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 30*time.Second)
	defer cancel()
	if err := telegram.Send(ctx, "Dayloom: "+text); err != nil {
		logger.ErrorContext(ctx, "an alert could not be sent", "error", err.Error())
	}
}

// jobFailures logs each failed attempt, and alerts when a job has had its last.
type jobFailures struct {
	app       *App
	lastAlert sync.Map // job kind → time.Time
}

func (j *jobFailures) HandleError(ctx context.Context, job *rivertype.JobRow, err error) *river.ErrorHandlerResult {
	j.report(ctx, job, err, job.Attempt >= job.MaxAttempts)
	return nil
}

// reportCancelled is middleware for a job that gives up by cancelling itself, as mail does when a relay refuses it for
// good. River does not pass such a job to the error handler.
func (j *jobFailures) reportCancelled(ctx context.Context, job *rivertype.JobRow, work func(context.Context) error) error {
	err := work(ctx)
	if _, isCancelled := errors.AsType[*river.JobCancelError](err); isCancelled {
		j.report(ctx, job, err, true)
	}
	return err
}

func (j *jobFailures) report(ctx context.Context, job *rivertype.JobRow, err error, isLast bool) {
	j.app.Logger.ErrorContext(ctx, "job failed", "job", job.Kind, "job_id", job.ID, "attempt", job.Attempt, "error", err.Error())
	if !isLast {
		return
	}
	now := j.app.DB.Now()
	if last, known := j.lastAlert.LoadOrStore(job.Kind, now); !known || now.Sub(last.(time.Time)) >= alertQuiet {
		j.lastAlert.Store(job.Kind, now)
		Alert(ctx, j.app.alerts, j.app.Logger, fmt.Sprintf("%s failed and will not be tried again: %v\n%s/admin/jobs", job.Kind, err, j.app.BaseURL))
	}
}

func (j *jobFailures) HandlePanic(ctx context.Context, job *rivertype.JobRow, cause any, trace string) *river.ErrorHandlerResult {
	return j.HandleError(ctx, job, fmt.Errorf("panic: %v\n%s", cause, trace))
}

// watchDatabase alerts once for each long outage, which no job can do: jobs need the database.
func (a *App) watchDatabase(ctx context.Context) {
	var isAway, hasAlerted bool
	a.DB.Monitor(ctx, func(away time.Duration) {
		switch {
		case away == 0:
			isAway, hasAlerted = false, false
			a.Logger.InfoContext(ctx, "the database is back")
		case !isAway:
			isAway = true
			a.Logger.ErrorContext(ctx, "the database is not answering")
		case away > alertAfterOutage && !hasAlerted:
			hasAlerted = true
			go Alert(ctx, a.alerts, a.Logger, "the database of "+a.BaseURL+" cannot be reached, so pages and the daily upkeep have stopped.")
		}
	})
}
