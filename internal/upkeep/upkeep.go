// Package upkeep is the daily work. Nothing waits for it to become true, and running it again, at once or after a
// kill, does no harm.
package upkeep

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/credit"
	"dayloom/internal/membership"
)

// JobName is on each of its log lines.
const JobName = "monthly_subscription_tasks"

// TimeOfDay is when it runs, after midnight UTC.
const TimeOfDay = 5 * time.Minute

const runsKeptDays = 90

// Chore is a further step, which needs no count in the summary.
type Chore struct {
	Name string
	Do   func(context.Context) error
}

type Runner struct {
	DB          *db.DB
	Logger      *slog.Logger
	Credits     *credit.Service
	Memberships *membership.Service
	ExpirePlans func(context.Context) (int, error)
	BillDues    func(context.Context) error
	Chores      []Chore
}

type Summary struct {
	Deactivated, Added, Expired, Plans, Skipped int
}

func (s Summary) String() string {
	return fmt.Sprintf("%d subscription(s) deactivated, %d token batch(es) added. %d batch(es) expired, %d plan(s) expired, %d row(s) skipped.",
		s.Deactivated, s.Added, s.Expired, s.Plans, s.Skipped)
}

// Run does every step even if one fails, and then fails if any did.
func (r *Runner) Run(ctx context.Context) (summary Summary, err error) {
	logger, id := r.Logger.With("job", JobName), db.NewID()
	if err := r.DB.UpkeepRunInsert(ctx, id, r.DB.Now()); err != nil {
		return summary, err
	}
	logger.InfoContext(ctx, "upkeep started")
	for _, step := range r.steps(logger, &summary) {
		if stepErr := step.Do(ctx); stepErr != nil {
			logger.ErrorContext(ctx, "a step of the upkeep failed", "step", step.Name, "error", stepErr.Error())
			err = errors.Join(err, fmt.Errorf("%s: %w", step.Name, stepErr))
		}
	}
	finish := sqlc.UpkeepRunFinishParams{ID: id, Now: r.DB.Now(), Summary: summary.String()}
	if err != nil {
		finish.Problem = err.Error()
	}
	logger.InfoContext(ctx, "upkeep finished", "summary", finish.Summary, "failed", err != nil)
	return summary, errors.Join(err, r.DB.UpkeepRunFinish(context.WithoutCancel(ctx), finish))
}

func (r *Runner) steps(logger *slog.Logger, summary *Summary) []Chore {
	counting := func(count *int, do func(context.Context) (int, error)) func(context.Context) error {
		return func(ctx context.Context) (err error) {
			*count, err = do(ctx)
			return err
		}
	}
	refill := func(ctx context.Context) (int, error) {
		var firstBad error
		added, err := r.Memberships.Refill(ctx, func(skipped membership.Skipped) {
			logger.ErrorContext(ctx, "skipped a membership", "membership_id", skipped.ID, "error", skipped.Err.Error())
			if summary.Skipped++; firstBad == nil {
				firstBad = fmt.Errorf("skipped membership %s: %w", skipped.ID, skipped.Err)
			}
		})
		return added, errors.Join(err, firstBad)
	}
	return append([]Chore{
		{"expire credits", counting(&summary.Expired, r.Credits.DeactivateExpired)},
		{"bill dues", r.BillDues}, // Only a membership that is still active is billed.
		{"deactivate memberships", counting(&summary.Deactivated, r.Memberships.DeactivateEnded)},
		{"refill memberships", counting(&summary.Added, refill)},
		{"expire plans", counting(&summary.Plans, r.ExpirePlans)},
		{"forget old runs", func(ctx context.Context) error {
			return r.DB.UpkeepRunDeleteOld(ctx, r.DB.Now().AddDate(0, 0, -runsKeptDays))
		}},
	}, r.Chores...)
}

// IsDue reports whether no run has succeeded since the last TimeOfDay, as after downtime.
func (r *Runner) IsDue(ctx context.Context) (bool, error) {
	done, err := r.DB.UpkeepRunDoneSince(ctx, r.DB.Now().Add(-TimeOfDay).Truncate(24*time.Hour).Add(TimeOfDay))
	return !done, err
}

type Run = sqlc.UpkeepRun

// Report is what an admin sees of the work that goes on by itself.
type Report struct {
	Runs       []Run
	FailedJobs []db.FailedJob
}

func (r *Runner) Report(ctx context.Context, admin account.User) (report Report, err error) {
	if err := account.RequireAdmin(admin); err != nil {
		return report, err
	}
	if report.Runs, err = r.DB.UpkeepRunList(ctx); err != nil {
		return report, err
	}
	report.FailedJobs, err = r.DB.FailedJobs(ctx)
	return report, err
}

func (r *Runner) RetryJob(ctx context.Context, admin account.User, id int64) error {
	if err := account.RequireAdmin(admin); err != nil {
		return err
	}
	return r.DB.RetryJob(ctx, id)
}
