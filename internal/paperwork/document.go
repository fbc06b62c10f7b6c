package paperwork

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

type (
	// Document is one with its present text.
	Document = sqlc.DocumentListRow
	// Acceptance is one as it is listed, and Record is one with the text that was accepted.
	Acceptance = sqlc.AcceptanceListRow
	Record     = sqlc.AcceptanceGetRow
)

const (
	maxDocuments      = 20
	maxDocumentLength = 50_000
)

type DocumentInput struct {
	Title    string `json:"title"`
	Body     string `json:"body"`
	IsActive bool   `json:"is_active"` // false stops asking for it, and keeps its acceptances
}

func DocumentInputOf(d Document) DocumentInput {
	return DocumentInput{d.Document.Title, d.Body, d.Document.IsActive}
}

// Documents are for anybody who is in the club or could join it. Only staff get those that are out of use.
func (s *Service) Documents(ctx context.Context, actor club.Actor) ([]Document, error) {
	if err := requireMayJoin(ctx, s.db.Queries, actor, s.db.Now()); err != nil {
		return nil, err
	}
	documents, err := s.db.DocumentList(ctx, actor.Club.ID)
	return slices.DeleteFunc(documents, func(d Document) bool { return !d.Document.IsActive && !actor.Is(club.Staff) }), err
}

func (s *Service) Document(ctx context.Context, actor club.Actor, id uuid.UUID) (Document, error) {
	documents, err := s.Documents(ctx, actor)
	if err != nil {
		return Document{}, err
	}
	return findDocument(documents, id)
}

func findDocument(documents []Document, id uuid.UUID) (Document, error) {
	if at := slices.IndexFunc(documents, func(d Document) bool { return d.Document.ID == id }); at >= 0 {
		return documents[at], nil
	}
	return Document{}, fault.ErrNotFound
}

// SaveDocument creates one when id is uuid.Nil. Another body is a new version, which everybody is asked to accept before
// their next booking. The places that they already have stay.
func (s *Service) SaveDocument(ctx context.Context, actor club.Actor, id uuid.UUID, in DocumentInput) (saved Document, err error) {
	err = s.asStaff(ctx, actor, func(tx *db.Tx) error {
		documents, err := tx.DocumentList(ctx, actor.Club.ID)
		if err != nil {
			return fault.During("list the documents", err)
		}
		stored := Document{Document: sqlc.Document{ID: db.NewID(), ClubID: actor.Club.ID}}
		if id != uuid.Nil {
			if stored, err = findDocument(documents, id); err != nil {
				return err
			}
		}
		inUse := slices.DeleteFunc(documents, func(d Document) bool { return !d.Document.IsActive || d.Document.ID == id })
		if in.IsActive && len(inUse) >= maxDocuments {
			return fault.BadField("title", i18n.N("invalid.too_many", maxDocuments))
		}
		if saved, err = in.applyTo(stored, tx.Now); err != nil {
			return err
		}
		return s.storeDocument(ctx, tx, actor.Club, stored, saved)
	})
	return saved, err
}

func (in DocumentInput) applyTo(d Document, now time.Time) (Document, error) {
	var check fault.Check
	d.Document.Title, d.Document.IsActive = check.Line("title", in.Title, maxLabelLength), in.IsActive
	body := check.Paragraphs("body", in.Body, maxDocumentLength)
	if body == "" {
		check.Fail("body", i18n.T("invalid.required"))
	}
	if body != d.Body {
		d.Body, d.ChangedAt = body, now
		d.Document.Version++
	}
	return d, check.Err()
}

func (s *Service) storeDocument(ctx context.Context, tx *db.Tx, c club.Club, before, after Document) error {
	d := after.Document
	if err := tx.DocumentUpsert(ctx, sqlc.DocumentUpsertParams(d)); err != nil {
		return fault.During("store the document", err)
	}
	isNewText := d.Version != before.Document.Version
	if isNewText {
		version := sqlc.DocumentVersionInsertParams{DocumentID: d.ID, Version: d.Version, Body: after.Body, CreatedAt: tx.Now}
		if err := tx.DocumentVersionInsert(ctx, version); err != nil {
			return fault.During("store the text", err)
		}
	}
	if !d.IsActive || !isNewText && before.Document.IsActive {
		return nil
	}
	return s.tellWaiting(ctx, tx, c, d.Title)
}

// AcceptanceInput says whom a document is accepted for. If Version is given and the text has changed since, it is refused.
type AcceptanceInput struct {
	ForUserID uuid.UUID `json:"for_user_id"`
	Version   int       `json:"version"`
}

var errNewText = fault.New(fault.Conflict, "STALE", i18n.T("document.changed_meanwhile"))

// Accept is for the person or a guardian. For anybody else, staff record a signature on paper. Accepting again returns
// the first acceptance.
func (s *Service) Accept(ctx context.Context, actor club.Actor, documentID uuid.UUID, in AcceptanceInput) (sqlc.Acceptance, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (sqlc.Acceptance, error) {
		file, err := fileOf(ctx, tx.Queries, actor, in.ForUserID, tx.Now)
		if err != nil {
			return sqlc.Acceptance{}, err
		}
		document, err := findDocument(file.Documents, documentID)
		if err != nil {
			return sqlc.Acceptance{}, err
		}
		if in.Version != 0 && in.Version != document.Document.Version {
			return sqlc.Acceptance{}, errNewText
		}
		return accept(ctx, tx, actor, file, document)
	})
}

func accept(ctx context.Context, tx *db.Tx, actor club.Actor, file File, d Document) (sqlc.Acceptance, error) {
	if earlier := file.acceptanceOf(d); earlier != nil {
		return earlier.Acceptance, nil
	}
	userID := file.Person.User.ID
	acceptance := sqlc.Acceptance{
		ID: db.NewID(), ClubID: actor.Club.ID, DocumentID: d.Document.ID, Version: d.Document.Version, UserID: userID,
		ActorID: &actor.User.ID, OnPaper: !account.ActsFor(actor.User, userID), AcceptedAt: tx.Now,
	}
	return acceptance, fault.During("store the acceptance", tx.AcceptanceInsert(ctx, sqlc.AcceptanceInsertParams(acceptance)))
}

// Record is for the person, their guardians and staff.
func (s *Service) Record(ctx context.Context, actor club.Actor, id uuid.UUID) (Record, error) {
	record, err := db.Found(s.db.AcceptanceGet(ctx, actor.Club.ID, id))
	if err == nil && actor.RequireSelfOr(club.Staff, record.Acceptance.UserID) != nil {
		return Record{}, fault.ErrNotFound
	}
	return record, err
}
