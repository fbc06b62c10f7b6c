// Package importer brings a club's calendar and its list of members in from files. Each import is one transaction, and
// its preview is the same work rolled back.
package importer

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

const (
	uploadLife  = 24 * time.Hour
	uploadsKept = 5
	maxWarnings = 200
)

type Service struct {
	db       *db.DB
	clubs    *club.Service
	bookings *booking.Service
	notices  *notify.Service
}

func New(database *db.DB, clubs *club.Service, bookings *booking.Service, notices *notify.Service) *Service {
	return &Service{db: database, clubs: clubs, bookings: bookings, notices: notices}
}

// Tally counts the entries of a file.
type Tally struct {
	Created   int
	Updated   int // were here already, whether or not the file changes them
	Unchanged int // those of Updated that it does not
	Skipped   int
	Warnings  []i18n.Text
}

func (t *Tally) add(action Action) {
	switch action {
	case Created:
		t.Created++
	case Skipped:
		t.Skipped++
	case Unchanged:
		t.Updated, t.Unchanged = t.Updated+1, t.Unchanged+1
	default:
		t.Updated++
	}
}

// Summary says what a finished import did.
func (t *Tally) Summary(l *i18n.Locale) string {
	return l.T("import.done", "created", l.Number(t.Created), "updated", l.Number(t.Updated-t.Unchanged), "skipped", l.Number(t.Skipped))
}

func (t *Tally) trimWarnings() {
	if more := len(t.Warnings) - maxWarnings; more > 1 {
		t.Warnings = append(t.Warnings[:maxWarnings], i18n.N("ical.more_warnings", more))
	}
}

var errDryRun = errors.New("only a preview")

func (s *Service) inTx(ctx context.Context, isDryRun bool, work func(*db.Tx) error) error {
	err := s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.ExpectBulk(ctx); err != nil {
			return err
		}
		if err := work(tx); err != nil || !isDryRun {
			return err
		}
		return errDryRun
	})
	if errors.Is(err, errDryRun) {
		return nil
	}
	return err
}

// Upload is a file that waits while its preview is looked at. Only its uploader can reach it.
type Upload = sqlc.Upload

var errUploadGone = fault.New(fault.NotFound, "NOT_FOUND", i18n.T("import.upload_gone"))

func (s *Service) Keep(ctx context.Context, actor club.Actor, name string, content []byte) (uuid.UUID, error) {
	if err := actor.Require(club.Staff); err != nil {
		return uuid.Nil, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (uuid.UUID, error) {
		upload := sqlc.UploadInsertParams{
			ID: db.NewID(), ClubID: actor.Club.ID, UserID: actor.User.ID, Name: textfile.Excerpt(name), Content: content, ExpiresAt: tx.Now.Add(uploadLife),
		}
		if err := tx.UploadInsert(ctx, upload); err != nil {
			return uuid.Nil, err
		}
		return upload.ID, tx.UploadKeepLatest(ctx, actor.User.ID, uploadsKept)
	})
}

func (s *Service) Upload(ctx context.Context, actor club.Actor, id uuid.UUID) (Upload, error) {
	upload, err := s.db.UploadGet(ctx, sqlc.UploadGetParams{ID: id, ClubID: actor.Club.ID, UserID: actor.User.ID, Now: s.db.Now()})
	if err == nil && upload.State == Running {
		return upload, ErrRunning
	}
	if db.NoRows(err) || upload.State == Done {
		return upload, errUploadGone
	}
	return upload, err
}

func (s *Service) Discard(ctx context.Context, upload Upload) error {
	return s.db.UploadDelete(ctx, upload.ID)
}

// Tidy deletes the uploads that were never imported.
func (s *Service) Tidy(ctx context.Context) error { return s.db.UploadDeleteExpired(ctx, s.db.Now()) }
