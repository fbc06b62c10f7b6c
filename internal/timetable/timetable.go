// Package timetable keeps the calendars that a person brings from elsewhere, as a file or by its address. Their dates
// are busy time.
package timetable

import (
	"cmp"
	"context"
	"net/http"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/ratelimit"
	"dayloom/internal/safehttp"
	"dayloom/internal/secret"
)

// Path is the page that lists a person's timetables.
const Path = "/sync"

const (
	maxTimetables = 10
	urlPurpose    = "timetable address"
)

var (
	readLimit  = ratelimit.Rule{Name: "timetable", Attempts: 30, Window: time.Hour}
	errTooMany = fault.New(fault.Conflict, "TOO_MANY_TIMETABLES", i18n.N("timetable.too_many", maxTimetables))
)

type Service struct {
	db      *db.DB
	keys    *secret.Keys
	notices *notify.Service
	limiter *ratelimit.Limiter
	client  *http.Client
}

// New takes a client from safehttp.NewClient.
func New(database *db.DB, keys *secret.Keys, notices *notify.Service, limiter *ratelimit.Limiter, client *http.Client) *Service {
	return &Service{db: database, keys: keys, notices: notices, limiter: limiter, client: client}
}

type Timetable struct {
	sqlc.Timetable
	DatesToCome int
}

func (t *Timetable) IsSubscription() bool { return t.SealedURL != nil }

// Details are both optional. The name falls back on the calendar's own, and the zone on the person's.
type Details struct {
	Name     string `json:"name"`
	Timezone string `json:"timezone"`
}

// NameOfFile makes a timetable's name from a file's.
func NameOfFile(name string) string {
	return textfile.Excerpt(strings.TrimSuffix(name, path.Ext(name)))
}

func (s *Service) List(ctx context.Context, userID uuid.UUID) ([]Timetable, error) {
	return list(ctx, s.db.Queries, userID, s.db.Now())
}

func list(ctx context.Context, q *sqlc.Queries, userID uuid.UUID, now time.Time) ([]Timetable, error) {
	rows, err := q.TimetableList(ctx, now, userID)
	timetables := make([]Timetable, len(rows))
	for i, row := range rows {
		timetables[i] = Timetable{row.Timetable, row.DatesToCome}
	}
	return timetables, err
}

func (s *Service) get(ctx context.Context, userID, id uuid.UUID) (Timetable, error) {
	timetables, err := s.List(ctx, userID)
	if i := slices.IndexFunc(timetables, func(t Timetable) bool { return t.ID == id }); i >= 0 {
		return timetables[i], nil
	}
	return Timetable{}, cmp.Or[error](err, fault.ErrNotFound)
}

// Upload adds a file. It replaces an earlier upload of the same name.
func (s *Service) Upload(ctx context.Context, user account.User, details Details, content []byte) (Timetable, error) {
	t, err := s.begin(ctx, user, details)
	if err != nil {
		return Timetable{}, err
	}
	return s.add(ctx, user, t, content, "file")
}

// Subscribe fetches the address once, so that a wrong one is refused at once, and then keeps it fresh.
func (s *Service) Subscribe(ctx context.Context, user account.User, details Details, address string) (Timetable, error) {
	parsed, err := safehttp.ParseURL(address)
	if err != nil {
		return Timetable{}, at("url", err)
	}
	t, err := s.begin(ctx, user, details)
	if err != nil {
		return Timetable{}, err
	}
	document, err := safehttp.Get(ctx, s.client, address, safehttp.Version{})
	if err != nil {
		return Timetable{}, at("url", err)
	}
	t.SealedURL, t.Host = s.keys.Seal(urlPurpose, address), parsed.Hostname()
	t.Etag, t.LastModified = printable(document.Version.ETag), printable(document.Version.LastModified)
	return s.add(ctx, user, t, document.Body, "url")
}

// at places a refusal beside a field.
func at(field string, err error) error {
	if refusal := fault.As(err); refusal != nil {
		return refusal.At(field)
	}
	return err
}

// printable drops a header's value that the database could not hold; the next request is then unconditional.
func printable(value string) string {
	if len(value) > 500 || strings.ContainsFunc(value, func(r rune) bool { return r < ' ' || r > '~' }) {
		return ""
	}
	return value
}

func (s *Service) begin(ctx context.Context, user account.User, details Details) (sqlc.Timetable, error) {
	var check fault.Check
	t := sqlc.Timetable{ID: db.NewID(), UserID: user.ID, Name: check.OptionalLine("name", details.Name, account.MaxNameLength)}
	clubs, err := s.db.ClubListOfUser(ctx, user.ID)
	if err != nil {
		return t, err
	}
	fallback := "UTC"
	if len(clubs) > 0 {
		fallback = clubs[0].Club.Timezone
	}
	t.Timezone = check.Zone("timezone", cmp.Or(details.Timezone, user.Timezone, fallback)).String()
	if err := check.Err(); err != nil {
		return t, err
	}
	return t, s.limiter.Take(ctx, readLimit.For(user.ID.String()))
}

func (s *Service) add(ctx context.Context, user account.User, t sqlc.Timetable, content []byte, field string) (Timetable, error) {
	l := i18n.For(user.Language)
	copied, err := read(ctx, t, content, l, s.db.Now())
	if err != nil {
		return Timetable{}, at(field, err)
	}
	t.Name = cmp.Or(t.Name, textfile.Excerpt(copied.name), t.Host, l.T("timetable.unnamed"))
	err = s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.TimetableLockOwner(ctx, user.ID); err != nil {
			return err
		}
		others, err := list(ctx, tx.Queries, user.ID, tx.Now)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(others, func(other Timetable) bool { return s.isSame(other.Timetable, t) }); i >= 0 {
			t.ID = others[i].ID
		} else if len(others) >= maxTimetables {
			return errTooMany
		}
		return copied.store(ctx, tx, t)
	})
	if err != nil {
		return Timetable{}, err
	}
	return s.get(ctx, user.ID, t.ID)
}

// isSame goes by address, and for uploads by name.
func (s *Service) isSame(a, b sqlc.Timetable) bool {
	if a.SealedURL == nil || b.SealedURL == nil {
		return a.SealedURL == nil && b.SealedURL == nil && a.Name == b.Name
	}
	first, err := s.keys.Open(urlPurpose, a.SealedURL)
	second, _ := s.keys.Open(urlPurpose, b.SealedURL)
	return err == nil && first == second
}

func (s *Service) Remove(ctx context.Context, userID, id uuid.UUID) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.TimetableLockOwner(ctx, userID); err != nil {
			return err
		}
		if err := db.Changed(tx.TimetableDelete(ctx, userID, id)); err != nil {
			return err
		}
		return calendar.BusyTimeChanged(ctx, tx, userID)
	})
}
