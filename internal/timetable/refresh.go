package timetable

import (
	"context"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/safehttp"
)

// Queue is apart from the default queue, so that slow calendar servers hold up nothing else.
const Queue = "timetables"

// RefreshJob needs no retry, as the timetable comes due again.
type RefreshJob struct {
	ID     uuid.UUID `json:"id"`
	UserID uuid.UUID `json:"user_id"`
}

func (RefreshJob) Kind() string { return "refresh_timetable" }
func (RefreshJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: Queue, MaxAttempts: 1}
}

// QueueDue adds a RefreshJob for each timetable whose time has come.
func (s *Service) QueueDue(ctx context.Context) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		due, err := tx.TimetableTakeDue(ctx, tx.Now.Add(subscriptionInterval), tx.Now)
		if err != nil {
			return err
		}
		jobs := make([]river.JobArgs, len(due))
		for i, row := range due {
			jobs[i] = RefreshJob(row)
		}
		return tx.Enqueue(ctx, jobs...)
	})
}

// Refresh works a RefreshJob. A calendar that cannot be fetched or read is not its failure, but the timetable's.
func (s *Service) Refresh(ctx context.Context, job RefreshJob) error {
	t, err := s.db.TimetableGet(ctx, job.UserID, job.ID)
	if db.NoRows(err) {
		return nil
	} else if err != nil {
		return err
	}
	user, err := s.db.UserGet(ctx, t.UserID)
	if err != nil {
		return err
	}
	l := i18n.For(user.Language)
	fresh, version, readErr := s.readAgain(ctx, t, l)
	refusal := fault.As(readErr)
	if readErr != nil && refusal == nil {
		return readErr
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.TimetableLockOwner(ctx, t.UserID); err != nil {
			return err
		}
		current, err := tx.TimetableGet(ctx, t.UserID, t.ID)
		switch {
		case db.NoRows(err), err == nil && !current.ReadAt.Equal(t.ReadAt): // Removed, or replaced, while we were reading.
			return nil
		case err != nil:
			return err
		case refusal != nil:
			return s.fail(ctx, tx, current, refusal, l)
		}
		current.Etag, current.LastModified = printable(version.ETag), printable(version.LastModified)
		return fresh.store(ctx, tx, current)
	})
}

// readAgain reads the stored copy if there is no newer one, since the dates that are laid out move with time.
func (s *Service) readAgain(ctx context.Context, t sqlc.Timetable, l *i18n.Locale) (_ goodCopy, _ safehttp.Version, err error) {
	document := safehttp.Document{IsUnchanged: true}
	if t.SealedURL != nil {
		address, err := s.keys.Open(urlPurpose, t.SealedURL)
		if err != nil {
			return goodCopy{}, document.Version, err
		}
		if document, err = safehttp.Get(ctx, s.client, address, safehttp.Version{ETag: t.Etag, LastModified: t.LastModified}); err != nil {
			return goodCopy{}, document.Version, err
		}
	}
	if document.IsUnchanged {
		if document.Body, err = s.db.TimetableFileGet(ctx, t.ID); err != nil {
			return goodCopy{}, document.Version, err
		}
	}
	fresh, err := read(ctx, t, document.Body, l, s.db.Now())
	return fresh, document.Version, err
}

// fail keeps the last good copy, and tells the person once for each run of failures.
func (s *Service) fail(ctx context.Context, tx *db.Tx, t sqlc.Timetable, refusal *fault.Error, l *i18n.Locale) error {
	isNews := t.Failure == ""
	t.Failure, t.RefreshAt = refusal.Text(l), nextRefresh(t, tx.Now)
	if err := tx.TimetableUpsert(ctx, sqlc.TimetableUpsertParams(t)); err != nil || !isNews {
		return err
	}
	return s.notices.Send(ctx, tx, notify.Notice{
		UserID: t.UserID, Topic: notify.TopicReminder, Path: Path,
		Subject: i18n.T("timetable.failed_subject", "name", t.Name), Body: i18n.T("timetable.failed_body", "reason", t.Failure),
	})
}

// RefreshNow is Refresh at its owner's wish. The result's Failure says how it went.
func (s *Service) RefreshNow(ctx context.Context, user account.User, id uuid.UUID) (Timetable, error) {
	if err := s.limiter.Take(ctx, readLimit.For(user.ID.String())); err != nil {
		return Timetable{}, err
	}
	if err := s.Refresh(ctx, RefreshJob{ID: id, UserID: user.ID}); err != nil {
		return Timetable{}, err
	}
	return s.get(ctx, user.ID, id)
}
