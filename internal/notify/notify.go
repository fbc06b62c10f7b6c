// Package notify tells people things: in their inbox in the app, by mail when a mail server is set, and by Web Push.
package notify

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/i18n"
	"dayloom/internal/secret"
)

// Topic is what a notice is about.
type Topic string

const (
	TopicAccount   Topic = "account"
	TopicClub      Topic = "club"
	TopicConfirmed Topic = "confirmed"
	TopicMoved     Topic = "moved"
	TopicCancelled Topic = "cancelled"
	TopicOffered   Topic = "offered"
	TopicReminder  Topic = "reminder"
	TopicPayment   Topic = "payment"
	TopicMessage   Topic = "message"
	// TopicAnnouncement goes to many people at once; see Broadcast.
	TopicAnnouncement Topic = "announcement"
	// TopicAttendance goes only to the guardians of the person whom it is about.
	TopicAttendance Topic = "attendance"

	// EveryTopic is muted for imported members until they are invited.
	EveryTopic Topic = "*"
)

// OptionalTopics are those whose mail people may turn off. The inbox always gets them.
var OptionalTopics = []Topic{TopicConfirmed, TopicMoved, TopicCancelled, TopicOffered, TopicReminder, TopicMessage, TopicAnnouncement}

// Notice is worded in its reader's language when it is sent.
type Notice struct {
	UserID  uuid.UUID
	Topic   Topic
	Subject i18n.Text
	Body    i18n.Text
	Path    string     // the page that it is about
	Attach  Attach     // optional
	Club    *sqlc.Club // optional; the notice then uses the words of its kind

	staleAt time.Time // when a push of it is no longer worth delivering
	others  []Topic   // of the notices that were joined with it
}

type Service struct {
	db      *db.DB
	keys    *secret.Keys
	baseURL string
	fixed   *SMTP                // from the variables, which win
	stored  atomic.Pointer[SMTP] // from the admin page, as last read
}

// New makes a service that uses the mail server in the database if smtp is nil.
func New(database *db.DB, keys *secret.Keys, baseURL string, smtp *SMTP) *Service {
	return &Service{db: database, keys: keys, baseURL: baseURL, fixed: smtp}
}

func (s *Service) SendsMail() bool { return s.mailServer() != nil }

// URL makes a path absolute, for use outside the app.
func (s *Service) URL(path string) string { return s.baseURL + path }

// Send stores notices and queues their mail in the caller's transaction, so what rolls back is never announced.
// Guardians get their dependants' notices too.
func (s *Service) Send(ctx context.Context, tx *db.Tx, notices ...Notice) error {
	if len(notices) == 0 {
		return nil
	}
	if held, isHeld := ctx.Value(heldKey{}).(*[]Notice); isHeld {
		*held = append(*held, notices...)
		return nil
	}
	readers, err := readersOf(ctx, tx, notices)
	if err != nil {
		return err
	}
	notices = withGuardians(notices, readers)
	rows := sqlc.NoticeInsertManyParams{Now: tx.Now}
	var mails []river.JobArgs
	urgent := pushes{}
	for _, n := range notices {
		reader, exists := readers[n.UserID]
		if !exists {
			continue
		}
		l := n.localeFor(reader)
		subject, body := n.Subject(l), n.Body(l)
		rows.IDs, rows.UserIds = append(rows.IDs, db.NewID()), append(rows.UserIds, n.UserID)
		rows.Topics, rows.Paths = append(rows.Topics, string(n.Topic)), append(rows.Paths, n.Path)
		rows.Subjects, rows.Bodies = append(rows.Subjects, subject), append(rows.Bodies, body)
		urgent.add(n, subject, body, tx.Now)
		if s.canReach(reader.Email) && n.isWantedBy(reader) {
			files, err := n.Attach.files(ctx, reader)
			if err != nil {
				return err
			}
			mails = append(mails, s.job(Mail{
				To: reader.Email, Language: l.Code, Subject: subject, Body: body, Action: l.T("mail.open"), Path: n.Path, Attachments: files,
				Mailing: mailingOf(n),
			}))
		}
	}
	if err := tx.Piped.NoticeInsertMany(ctx, rows); err != nil {
		return err
	}
	pushed, err := urgent.jobs(ctx, tx)
	if err != nil {
		return err
	}
	return tx.Enqueue(ctx, append(mails, pushed...)...)
}

func hasMuted(reader sqlc.User, topic Topic) bool {
	return slices.Contains(reader.MutedTopics, string(topic)) || slices.Contains(reader.MutedTopics, string(EveryTopic))
}

func (n Notice) isWantedBy(reader sqlc.User) bool {
	isWanted := func(topic Topic) bool { return !hasMuted(reader, topic) }
	return isWanted(n.Topic) || slices.ContainsFunc(n.others, isWanted)
}

// readersOf are the people whom the notices are for, and their guardians.
func readersOf(ctx context.Context, tx *db.Tx, notices []Notice) (map[uuid.UUID]sqlc.User, error) {
	ids := make([]uuid.UUID, len(notices))
	for i, n := range notices {
		ids[i] = n.UserID
	}
	users, err := tx.UserListByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	var guardianIDs []uuid.UUID
	for _, user := range users {
		guardianIDs = append(guardianIDs, user.GuardianIDs...)
	}
	var guardians []sqlc.User
	if len(guardianIDs) > 0 {
		guardians, err = tx.UserListByID(ctx, guardianIDs)
	}
	readers := make(map[uuid.UUID]sqlc.User, len(users)+len(guardians))
	for _, user := range slices.Concat(users, guardians) {
		readers[user.ID] = user
	}
	return readers, err
}
