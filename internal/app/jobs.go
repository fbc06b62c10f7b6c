package app

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/desk"
	"dayloom/internal/exchange/importer"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/order"
	"dayloom/internal/timetable"
	"dayloom/internal/upkeep"
)

// tickQueue keeps reminders from waiting behind a burst of other work.
const tickQueue = "tick"

// tickJob runs every minute. A missed one needs no retry, because the next does whatever is due by then.
type tickJob struct{}

func (tickJob) Kind() string { return "tick" }
func (tickJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: tickQueue, MaxAttempts: 1}
}

// Tick sends the reminders that are due, ends the holds and offers that have run out, and offers the places that are free.
func (a *App) Tick(ctx context.Context) error {
	return errors.Join(
		a.Bookings.Remind(ctx), a.Plans.Remind(ctx), a.Routines.Remind(ctx),
		a.Plans.FollowMissedWorkouts(ctx),
		a.Coaching.Follow(ctx), a.Coaching.SendWeeklyMails(ctx),
		a.Bookings.TellOfMissing(ctx),
		a.Bookings.Lapse(ctx), a.Bookings.OfferFreePlaces(ctx), a.Timetables.QueueDue(ctx), a.Calendar.CompactChanges(ctx),
	)
}

// upkeepJob is also added at each start, to catch up after downtime or a run that was cut short.
type upkeepJob struct{}

func (upkeepJob) Kind() string                 { return upkeep.JobName }
func (upkeepJob) InsertOpts() river.InsertOpts { return river.InsertOpts{MaxAttempts: 1} }

type upkeepWorker struct {
	river.WorkerDefaults[upkeepJob]
	runner *upkeep.Runner
}

func (upkeepWorker) Timeout(*river.Job[upkeepJob]) time.Duration { return time.Hour }

func (w upkeepWorker) Work(ctx context.Context, _ *river.Job[upkeepJob]) error {
	due, err := w.runner.IsDue(ctx)
	if due && err == nil {
		_, err = w.runner.Run(ctx)
	}
	return err
}

// release gives up what a person held in a club that they are no longer in.
func (a *App) release(ctx context.Context, left club.MemberLeftJob) error {
	return errors.Join(a.Bookings.ReleaseMember(ctx, left), a.Memberships.EndAllOf(ctx, left))
}

// work adds a worker that needs nothing of its job but the arguments.
func work[T river.JobArgs](workers *river.Workers, run func(context.Context, T) error) {
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[T]) error { return run(ctx, job.Args) }))
}

func (a *App) workers() *river.Workers {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(a.Notices.Deliver))
	work[account.ClosedJob](workers, a.finishClosing)
	work[timetable.RefreshJob](workers, a.Timetables.Refresh)
	work(workers, func(ctx context.Context, _ tickJob) error { return a.Tick(ctx) })
	river.AddWorker(workers, &upkeepWorker{runner: a.Upkeep})
	work(workers, func(ctx context.Context, _ booking.LapseJob) error { return a.Bookings.Lapse(ctx) })
	work[notify.PushJob](workers, notify.Pusher{Service: a.Notices, Client: a.fetcher}.Push)
	work(workers, func(ctx context.Context, changed calendar.BusyTimeChangedJob) error {
		if err := a.Plans.Replan(ctx, changed); err != nil {
			return err
		}
		return a.Coaching.FollowPerson(ctx, changed.UserID)
	})
	work(workers, a.release)
	river.AddWorker(workers, &importer.Worker{Service: a.Imports})
	work(workers, func(ctx context.Context, merged desk.MergedJob) error { return a.refitPlan(ctx, merged.HeirID) })
	work(workers, a.Bookings.TellOfFormerCoach)
	work(workers, a.Bookings.ReleaseUnentitled)
	work(workers, a.Billing.Sync)
	work(workers, a.Billing.Watch)
	work(workers, a.Billing.SendRefund)
	work(workers, a.Billing.TellOfDropped)
	work(workers, a.Billing.EndSubscription)
	work(workers, func(ctx context.Context, started membership.StartedJob) error {
		return a.Plans.Upgrade(ctx, started.UserID)
	})
	return workers
}

func periodic(schedule river.PeriodicSchedule, job river.JobArgs) *river.PeriodicJob {
	return river.NewPeriodicJob(schedule, func() (river.JobArgs, *river.InsertOpts) { return job, nil }, &river.PeriodicJobOpts{RunOnStart: true})
}

// onTheClock is every interval, offset from midnight UTC, so that restarts do not shift it.
type onTheClock struct{ interval, offset time.Duration }

func (s onTheClock) Next(now time.Time) time.Time {
	return now.Add(-s.offset).Truncate(s.interval).Add(s.interval + s.offset)
}

// Jobs makes the client that works jobs. Of all the processes on a database, River picks one to add the periodic ones.
func (a *App) Jobs(withPeriodic bool) (*river.Client[pgx.Tx], error) {
	failures := &jobFailures{app: a}
	config := &river.Config{
		Queues: map[string]river.QueueConfig{
			river.QueueDefault: {MaxWorkers: 4}, notify.MailQueue: {MaxWorkers: 4}, order.Queue: {MaxWorkers: 4}, timetable.Queue: {MaxWorkers: 2},
			notify.PushQueue: {MaxWorkers: 16}, tickQueue: {MaxWorkers: 2}, notify.BulkMailQueue: {MaxWorkers: 2},
			importer.Queue: {MaxWorkers: 1},
		},
		Workers:      a.workers(),
		ErrorHandler: failures,
		Middleware:   []rivertype.Middleware{river.WorkerMiddlewareFunc(failures.reportCancelled)},
		Logger:       slog.New(atLeast{a.Logger.Handler(), slog.LevelWarn}),
		PollOnly:     a.DB.IsBehindPooler(),
		// With River's default of 100 ms, a queue of four workers could start only 40 jobs a second.
		FetchCooldown: 10 * time.Millisecond,
		JobTimeout:    3 * time.Minute,
		// A job whose process was killed is taken up again after this long.
		RescueStuckJobsAfter: 4 * time.Minute,

		CancelledJobRetentionPeriod: failedJobsKept,
		DiscardedJobRetentionPeriod: failedJobsKept,
	}
	if withPeriodic {
		config.PeriodicJobs = []*river.PeriodicJob{
			periodic(onTheClock{interval: time.Minute, offset: time.Second}, tickJob{}),
			periodic(onTheClock{interval: 24 * time.Hour, offset: upkeep.TimeOfDay}, upkeepJob{}),
		}
	}
	return river.NewClient(riverpgxv5.New(a.DB.Pool), config)
}

// atLeast keeps River's routine chatter out of the log.
type atLeast struct {
	slog.Handler
	level slog.Level
}

func (h atLeast) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= h.level && h.Handler.Enabled(ctx, level)
}
