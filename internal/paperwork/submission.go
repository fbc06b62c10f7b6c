package paperwork

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/club"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Submission is what is given for one or more people on one page.
type Submission struct {
	People []Entry `json:"people"`
}

// Entry is what is given for one person. What it leaves out stays as it is.
type Entry struct {
	UserID    uuid.UUID `json:"user_id"`
	BirthDate *string   `json:"birth_date"`
	Phone     *string   `json:"phone"`
	Answers   []Answer  `json:"answers"`
	Documents []Consent `json:"documents"`
}

type Answer struct {
	QuestionID uuid.UUID `json:"question_id"`
	Value      string    `json:"value"`
}

// Consent is a document as it was shown, and whether its box was ticked.
type Consent struct {
	DocumentID uuid.UUID `json:"document_id"`
	Version    int       `json:"version"`
	IsAccepted bool      `json:"is_accepted"`
}

// Submit stores all of it or none. With mustComplete, whatever was asked and is needed for booking must be given.
func (s *Service) Submit(ctx context.Context, actor club.Actor, in Submission, mustComplete bool) error {
	if len(in.People) > maxPeople {
		return fault.BadField("people", i18n.N("invalid.too_many", maxPeople))
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		var check fault.Check
		for i, entry := range in.People {
			file, err := fileOf(ctx, tx.Queries, actor, entry.UserID, tx.Now)
			if err != nil {
				return err
			}
			form := entryForm{Entry: entry, tx: tx, actor: actor, file: file, check: &check, path: fmt.Sprintf("people[%d]", i), mustComplete: mustComplete}
			for _, store := range []func(context.Context) error{form.storeDetails, form.storeAnswers, form.storeConsents} {
				if err := store(ctx); err != nil {
					return err
				}
			}
		}
		return check.Err()
	})
}

// maxPeople is a guardian with all the dependants that they may have.
const maxPeople = family.MaxDependants + 1

// entryForm stores one entry. It adds what is wrong to check, and returns only other failures.
type entryForm struct {
	Entry
	tx           *db.Tx
	actor        club.Actor
	file         File
	check        *fault.Check
	path         string
	mustComplete bool
}

// storeDetails leaves alone what was only shown and sent back, since that may be the club's own entry.
func (f entryForm) storeDetails(ctx context.Context) error {
	person := f.file.Person
	if f.mustComplete && f.BirthDate != nil && fault.IsBlank(*f.BirthDate) {
		f.check.Fail(f.path+".birth_date", i18n.T("invalid.required"))
	}
	details := account.DetailsOf(person.User)
	if f.BirthDate != nil && *f.BirthDate != account.DateText(person.KnownBirthDate()) {
		details.BirthDate = *f.BirthDate
	}
	if f.Phone != nil && *f.Phone != person.KnownPhone() {
		details.Phone = *f.Phone
	}
	if details == account.DetailsOf(person.User) {
		return nil
	}
	err := account.SetDetails(ctx, f.tx, f.actor.User, person.User.ID, details)
	if refusal := fault.As(err); refusal == nil || refusal.Kind != fault.Invalid {
		return err
	}
	f.check.Nest(f.path, err)
	return nil
}

func (f entryForm) storeAnswers(ctx context.Context) error {
	userID := f.file.Person.User.ID
	hasChanged := false
	for i, answer := range f.Answers {
		path := fmt.Sprintf("%s.answers[%d].value", f.path, i)
		question, err := findQuestion(f.file.Questions, answer.QuestionID)
		stored := f.file.Answers[question.ID]
		if err != nil || stored != "" && answer.Value == stored { // A question may be deleted while its form is open.
			continue
		}
		value := CheckAnswer(f.check, path, question, answer.Value)
		switch {
		case value == "" && question.IsRequired && f.mustComplete:
			f.check.Fail(path, i18n.T("invalid.required"))
		case value == "":
			err = f.tx.AnswerDelete(ctx, userID, question.ID)
		default:
			err = f.tx.AnswerSet(ctx, sqlc.AnswerSetParams{ClubID: question.ClubID, UserID: userID, QuestionID: question.ID, Value: value})
		}
		if err != nil {
			return fault.During("store an answer", err)
		}
		hasChanged = hasChanged || value != stored
	}
	var fields audit.Fields
	fields.Note("answers", hasChanged)
	return f.actor.Record(ctx, f.tx, audit.Entry{Action: audit.DetailsChanged, PersonID: userID, Fields: fields})
}

func (f entryForm) storeConsents(ctx context.Context) error {
	for i, consent := range f.Documents {
		path := fmt.Sprintf("%s.documents[%d].is_accepted", f.path, i)
		at := slices.IndexFunc(f.file.Documents, func(d Document) bool { return d.Document.ID == consent.DocumentID })
		switch {
		case at < 0: // It went out of use while its form was open.
		case !consent.IsAccepted && f.mustComplete:
			f.check.Fail(path, i18n.T("document.must_accept", "title", f.file.Documents[at].Document.Title))
		case !consent.IsAccepted:
		case consent.Version != f.file.Documents[at].Document.Version:
			f.check.Include(path, errNewText)
		default:
			if _, err := accept(ctx, f.tx, f.actor, f.file, f.file.Documents[at]); err != nil {
				return err
			}
		}
	}
	return nil
}
