package db

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"dayloom/internal/fault"
)

const failedJobsShown = 100

var failedStates = []rivertype.JobState{rivertype.JobStateRetryable, rivertype.JobStateDiscarded, rivertype.JobStateCancelled}

// FailedJob leaves out the job's arguments, which may be private.
type FailedJob struct {
	ID       int64
	Kind     string
	Attempts int
	GaveUp   bool // it will not be tried again by itself
	RanOut   bool // it gave up after its last attempt, not because it was refused for good
	At       time.Time
	Problem  string
}

// FailedJobs lists the newest jobs whose last attempt failed.
func (d *DB) FailedJobs(ctx context.Context) ([]FailedJob, error) {
	list, err := d.jobs.JobList(ctx, river.NewJobListParams().States(failedStates...).OrderBy(river.JobListOrderByID, river.SortOrderDesc).First(failedJobsShown))
	if err != nil {
		return nil, err
	}
	failed := make([]FailedJob, len(list.Jobs))
	for i, job := range list.Jobs {
		failed[i] = FailedJob{ID: job.ID, Kind: job.Kind, Attempts: job.Attempt, GaveUp: job.State != rivertype.JobStateRetryable, At: job.CreatedAt}
		failed[i].RanOut = job.State == rivertype.JobStateDiscarded
		if last := len(job.Errors) - 1; last >= 0 {
			failed[i].At, failed[i].Problem = job.Errors[last].At, job.Errors[last].Error
		}
	}
	return failed, nil
}

// RetryJob runs a failed job again now. It never repeats one that succeeded.
func (d *DB) RetryJob(ctx context.Context, id int64) error {
	job, err := d.jobs.JobGet(ctx, id)
	if errors.Is(err, river.ErrNotFound) || err == nil && !slices.Contains(failedStates, job.State) {
		return fault.ErrNotFound
	}
	if err == nil {
		_, err = d.jobs.JobRetry(ctx, id)
	}
	return err
}

type JobCount struct {
	Queue, State string
	Jobs         int
}

// CountJobs counts those that have not completed.
func (d *DB) CountJobs(ctx context.Context) ([]JobCount, error) {
	rows, _ := d.Pool.Query(ctx, "SELECT queue, state::text, count(*) FROM river_job WHERE state <> 'completed' GROUP BY queue, state")
	return pgx.CollectRows(rows, pgx.RowToStructByPos[JobCount])
}
