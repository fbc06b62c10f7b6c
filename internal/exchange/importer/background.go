package importer

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// Queue works one import at a time in each process, which bounds the memory that they take.
const Queue = "imports"

const (
	// longFileBytes is some hundreds of events or a few thousand people, which take about a second.
	longFileBytes    = 100 << 10
	progressInterval = 500 * time.Millisecond
	importTimeout    = 10 * time.Minute
	importAttempts   = 3
)

// The states of an upload whose import has been started as a job.
const (
	Running = sqlc.ImportStateRunning
	Done    = sqlc.ImportStateDone
	Failed  = sqlc.ImportStateFailed
)

// FileKind is also the segment of its import's path.
type FileKind string

const (
	CalendarFile FileKind = "ics"
	MemberFile   FileKind = "members"
)

var ErrRunning = fault.New(fault.Conflict, "IMPORT_RUNNING", i18n.T("import.running"))

// IsLong reports whether a file should be imported by a job, and not while its uploader waits.
func IsLong(upload Upload) bool { return len(upload.Content) > longFileBytes }

// Job imports an upload. It has the options of one kind of file.
type Job struct {
	UploadID uuid.UUID      `json:"upload_id"`
	Events   *EventOptions  `json:"events,omitempty"`
	Members  *MemberOptions `json:"members,omitempty"`
}

func (Job) Kind() string { return "import_file" }

func (Job) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: Queue, MaxAttempts: importAttempts}
}

// Start queues the import of an upload that Upload has given to this actor. Starting it twice imports it once.
func (s *Service) Start(ctx context.Context, actor club.Actor, job Job) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	kind := MemberFile
	if job.Events != nil {
		kind = CalendarFile
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		started, err := tx.UploadStart(ctx, sqlc.UploadStartParams{ID: job.UploadID, Kind: string(kind), ExpiresAt: tx.Now.Add(uploadLife)})
		if err != nil || started == 0 {
			return fault.During("start the import", err)
		}
		return tx.Enqueue(ctx, job)
	})
}

// Progress is how far an import has come, or how it ended.
type Progress = sqlc.UploadListStartedRow

// Started lists the actor's long imports of the last day.
func (s *Service) Started(ctx context.Context, actor club.Actor) ([]Progress, error) {
	return s.db.UploadListStarted(ctx, sqlc.UploadListStartedParams{ClubID: actor.Club.ID, UserID: actor.User.ID, Now: s.db.Now()})
}

// Worker works a Job. An attempt that is cut short has saved nothing, so the next one starts afresh.
type Worker struct {
	river.WorkerDefaults[Job]
	*Service
}

func (Worker) Timeout(*river.Job[Job]) time.Duration { return importTimeout }

func (w Worker) Work(ctx context.Context, job *river.Job[Job]) error {
	running, err := w.db.UploadGetRunning(ctx, job.Args.UploadID)
	if db.NoRows(err) { // Its uploader has left the staff, or deleted their account.
		return nil
	}
	if err != nil {
		return fault.During("read the upload", err)
	}
	tally, err := w.run(ctx, running, job.Args)
	ctx = context.WithoutCancel(ctx)
	switch refusal := fault.As(err); {
	case err == nil:
		return w.finish(ctx, running, Done, tally.Summary)
	case refusal != nil:
		return w.finish(ctx, running, Failed, reasonsOf(refusal))
	case job.Attempt >= job.MaxAttempts:
		return errors.Join(err, w.finish(ctx, running, Failed, i18n.T("error.internal")))
	}
	return err
}

// run reads the uploader's role again, since it may have changed while the job waited.
func (s *Service) run(ctx context.Context, running sqlc.UploadGetRunningRow, job Job) (Tally, error) {
	user, err := s.db.UserGet(ctx, running.Upload.UserID)
	if err != nil {
		return Tally{}, fault.During("read the uploader", err)
	}
	actor, err := s.clubs.Enter(ctx, running.ShortName, user)
	if err != nil {
		return Tally{}, err
	}
	onProgress, stop := s.publishProgress(ctx, job.UploadID)
	defer stop()
	if job.Events != nil {
		job.Events.OnProgress = onProgress
		report, err := s.Events(ctx, actor, running.Upload.Content, *job.Events)
		return report.Tally, err
	}
	job.Members.onProgress = onProgress
	report, err := s.Members(ctx, actor, running.Upload.Content, *job.Members)
	return report.Tally, err
}

// publishProgress writes outside the import's transaction, where every process can see it, and never holds that up.
func (s *Service) publishProgress(ctx context.Context, uploadID uuid.UUID) (onProgress func(done, total int), stop func()) {
	var percent atomic.Int64
	var writer sync.WaitGroup
	stopped := make(chan struct{})
	writer.Go(func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(progressInterval):
				_ = s.db.UploadSetPercent(ctx, uploadID, int(percent.Load())) // The next write makes up for one that fails.
			}
		}
	})
	onProgress = func(done, total int) { percent.Store(int64(99 * done / max(total, 1))) } // The commit is still to come.
	return onProgress, func() {
		close(stopped)
		writer.Wait()
	}
}

func reasonsOf(refusal *fault.Error) i18n.Text {
	return func(l *i18n.Locale) string {
		if len(refusal.Fields) == 0 {
			return refusal.Text(l)
		}
		var reasons []string
		for _, field := range refusal.Fields {
			reasons = append(reasons, field.Text(l))
		}
		return strings.Join(reasons, " ")
	}
}

// finish also tells the uploader, who may have closed the page.
func (s *Service) finish(ctx context.Context, running sqlc.UploadGetRunningRow, state sqlc.ImportState, outcome i18n.Text) error {
	upload := running.Upload
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		user, err := tx.UserGet(ctx, upload.UserID)
		if err != nil {
			return fault.During("read the uploader", err)
		}
		err = tx.UploadFinish(ctx, sqlc.UploadFinishParams{ID: upload.ID, State: state, Outcome: outcome(i18n.For(user.Language))})
		if err != nil {
			return fault.During("record how the import ended", err)
		}
		return s.notices.Send(ctx, tx, notify.Notice{
			UserID: user.ID, Topic: notify.TopicClub, Subject: i18n.T("import.notice_"+string(state), "file", upload.Name), Body: outcome,
			Path: club.Path(club.Club{ShortName: running.ShortName}) + "/imports",
		})
	})
}
