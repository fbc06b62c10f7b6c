// Package paperwork is what a club asks of people before they book: answers to its questions, and acceptance of its
// documents.
package paperwork

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

type Service struct {
	db      *db.DB
	notices *notify.Service
}

func New(database *db.DB, notices *notify.Service) *Service {
	return &Service{db: database, notices: notices}
}

// Path is the page on which people see and change what the club knows of them.
func Path(c club.Club) string { return club.Path(c) + "/details" }

// File is all that a club has asked of one person, with what they have given.
type File struct {
	Person      club.Person
	Questions   []Question
	Answers     map[uuid.UUID]string // by question
	Documents   []Document           // those in use
	Acceptances []Acceptance         // newest first, of earlier versions too
}

// Unanswered are the required questions that have no answer.
func (f File) Unanswered() []Question {
	return slices.DeleteFunc(slices.Clone(f.Questions), func(q Question) bool { return !q.IsRequired || f.Answers[q.ID] != "" })
}

// Unaccepted are the documents whose present text the person has not accepted.
func (f File) Unaccepted() []Document {
	return slices.DeleteFunc(slices.Clone(f.Documents), func(d Document) bool { return f.acceptanceOf(d) != nil })
}

func (f File) acceptanceOf(d Document) *Acceptance {
	for _, a := range f.Acceptances {
		if a.Acceptance.DocumentID == d.Document.ID && a.Acceptance.Version == d.Document.Version {
			return &a
		}
	}
	return nil
}

// File is for the person, their guardians and staff. uuid.Nil is the actor.
func (s *Service) File(ctx context.Context, actor club.Actor, userID uuid.UUID) (File, error) {
	return fileOf(ctx, s.db.Queries, actor, userID, s.db.Now())
}

func fileOf(ctx context.Context, q *sqlc.Queries, actor club.Actor, userID uuid.UUID, now time.Time) (File, error) {
	person, err := club.Subject(ctx, q, actor, userID)
	if err != nil {
		return File{}, err
	}
	if person.Role == club.Visitor {
		if err := requireMayJoin(ctx, q, actor, now); err != nil {
			return File{}, err
		}
	}
	files, err := Files(ctx, q, actor.Club.ID, []uuid.UUID{person.User.ID})
	file := files[person.User.ID]
	file.Person = person
	return file, err
}

func requireMayJoin(ctx context.Context, q *sqlc.Queries, actor club.Actor, now time.Time) error {
	mayJoin, err := club.MayJoin(ctx, q, actor, now)
	if err == nil && !mayJoin {
		return club.ErrInvitationOnly
	}
	return err
}

// Files reads those of several people at once, without their Person. The caller answers for who may see them.
func Files(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID, userIDs []uuid.UUID) (map[uuid.UUID]File, error) {
	questions, err := q.QuestionList(ctx, clubID)
	if err != nil {
		return nil, fault.During("list the questions", err)
	}
	documents, err := q.DocumentList(ctx, clubID)
	if err != nil {
		return nil, fault.During("list the documents", err)
	}
	documents = slices.DeleteFunc(documents, func(d Document) bool { return !d.Document.IsActive })
	files := make(map[uuid.UUID]File, len(userIDs))
	for _, id := range userIDs {
		files[id] = File{Questions: questions, Documents: documents, Answers: map[uuid.UUID]string{}}
	}
	answers, err := q.AnswerList(ctx, clubID, userIDs)
	if err != nil {
		return nil, fault.During("list the answers", err)
	}
	for _, answer := range answers {
		files[answer.UserID].Answers[answer.QuestionID] = answer.Value
	}
	acceptances, err := q.AcceptanceList(ctx, clubID, userIDs)
	for _, a := range acceptances {
		file := files[a.Acceptance.UserID]
		file.Acceptances = append(file.Acceptances, a)
		files[a.Acceptance.UserID] = file
	}
	return files, fault.During("list the acceptances", err)
}

// tellWaiting is for a new demand. Nobody is offered a place that they could not take, so those in line must hear of it.
func (s *Service) tellWaiting(ctx context.Context, tx *db.Tx, c club.Club, what string) error {
	waiting, err := tx.PaperworkListWaiting(ctx, c.ID, tx.Now)
	if err != nil {
		return fault.During("list those on waitlists", err)
	}
	notices := make([]notify.Notice, len(waiting))
	for i, id := range waiting {
		notices[i] = notify.Notice{
			UserID: id, Topic: notify.TopicOffered, Path: Path(c),
			Subject: i18n.T("paperwork.needed_subject", "title", what),
			Body:    i18n.T("paperwork.needed_body", "title", what, "club", c.Name),
		}
	}
	return s.notices.Send(ctx, tx, notices...)
}

// asStaff changes the club's questions or documents. The club's lock keeps their number and their versions exact.
func (s *Service) asStaff(ctx context.Context, actor club.Actor, work func(tx *db.Tx) error) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		if _, err := club.LockAs(ctx, tx, actor, club.Staff); err != nil {
			return err
		}
		if err := tx.ClubSetHasPaperwork(ctx, actor.Club.ID); err != nil {
			return fault.During("mark the club as having paperwork", err)
		}
		return work(tx)
	})
}
