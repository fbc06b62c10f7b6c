package paperwork

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

type (
	Question     = sqlc.Question
	QuestionKind = sqlc.QuestionKind
)

const (
	Text   = sqlc.QuestionKindText
	Choice = sqlc.QuestionKindChoice
	YesNo  = sqlc.QuestionKindYesNo

	// These are how a YesNo answer is stored.
	Yes = "yes"
	No  = "no"

	maxQuestions    = 30
	maxChoices      = 30
	maxLabelLength  = 200
	maxAnswerLength = 1000
)

var QuestionKinds = []QuestionKind{Text, Choice, YesNo}

type QuestionInput struct {
	Label      string       `json:"label"`
	Kind       QuestionKind `json:"kind"`
	Choices    []string     `json:"choices"`
	IsRequired bool         `json:"is_required"` // before booking
	OnRoster   bool         `json:"on_roster"`   // so that coaches see the answer too
}

func QuestionInputOf(q Question) QuestionInput {
	return QuestionInput{q.Label, q.Kind, q.Choices, q.IsRequired, q.OnRoster}
}

// Questions are for anybody who is in the club or could join it.
func (s *Service) Questions(ctx context.Context, actor club.Actor) ([]Question, error) {
	if err := requireMayJoin(ctx, s.db.Queries, actor, s.db.Now()); err != nil {
		return nil, err
	}
	return s.db.QuestionList(ctx, actor.Club.ID)
}

func (s *Service) Question(ctx context.Context, actor club.Actor, id uuid.UUID) (Question, error) {
	questions, err := s.Questions(ctx, actor)
	if err != nil {
		return Question{}, err
	}
	return findQuestion(questions, id)
}

func findQuestion(questions []Question, id uuid.UUID) (Question, error) {
	if at := slices.IndexFunc(questions, func(q Question) bool { return q.ID == id }); at >= 0 {
		return questions[at], nil
	}
	return Question{}, fault.ErrNotFound
}

// SaveQuestion creates one when id is uuid.Nil. Answers stay as they were given, even if their choice is dropped.
func (s *Service) SaveQuestion(ctx context.Context, actor club.Actor, id uuid.UUID, in QuestionInput) (question Question, err error) {
	err = s.asStaff(ctx, actor, func(tx *db.Tx) error {
		questions, err := tx.QuestionList(ctx, actor.Club.ID)
		if err != nil {
			return fault.During("list the questions", err)
		}
		stored := Question{ID: db.NewID(), ClubID: actor.Club.ID, Kind: cmp.Or(in.Kind, Text)}
		if id != uuid.Nil {
			if stored, err = findQuestion(questions, id); err != nil {
				return err
			}
		} else if len(questions) >= maxQuestions {
			return fault.BadField("label", i18n.N("invalid.too_many", maxQuestions))
		}
		if question, err = in.applyTo(stored); err != nil {
			return err
		}
		if err := tx.QuestionUpsert(ctx, sqlc.QuestionUpsertParams(question)); err != nil || !question.IsRequired || stored.IsRequired {
			return fault.During("store the question", err)
		}
		return s.tellWaiting(ctx, tx, actor.Club, question.Label)
	})
	return question, err
}

func (in QuestionInput) applyTo(q Question) (Question, error) {
	var check fault.Check
	if fault.OneOf(&check, "kind", cmp.Or(in.Kind, q.Kind), QuestionKinds...) != q.Kind {
		check.Fail("kind", i18n.T("product.fixed_once_made"))
	}
	q.Label = check.Line("label", in.Label, maxLabelLength)
	q.IsRequired, q.OnRoster = in.IsRequired, in.OnRoster
	q.Choices = []string{}
	if q.Kind != Choice {
		return q, check.Err()
	}
	for _, choice := range in.Choices {
		choice = check.OptionalLine("choices", choice, maxLabelLength)
		if choice != "" && !slices.Contains(q.Choices, choice) {
			q.Choices = append(q.Choices, choice)
		}
	}
	if len(q.Choices) < 2 || len(q.Choices) > maxChoices {
		check.Fail("choices", i18n.N("question.choices_needed", maxChoices))
	}
	return q, check.Err()
}

// DeleteQuestion deletes its answers too.
func (s *Service) DeleteQuestion(ctx context.Context, actor club.Actor, id uuid.UUID) error {
	return s.asStaff(ctx, actor, func(tx *db.Tx) error { return db.Changed(tx.QuestionDelete(ctx, actor.Club.ID, id)) })
}

// CheckAnswer returns the value as it is stored. It may be empty.
func CheckAnswer(check *fault.Check, path string, q Question, value string) string {
	value = check.Paragraphs(path, value, maxAnswerLength)
	switch {
	case value == "" || q.Kind == Text:
	case q.Kind == YesNo:
		fault.OneOf(check, path, value, Yes, No)
	default:
		fault.OneOf(check, path, value, q.Choices...)
	}
	return value
}

// AnswerText is an answer as people read it.
func AnswerText(l *i18n.Locale, q Question, value string) string {
	switch {
	case q.Kind != YesNo || value == "":
		return value
	case value == Yes:
		return l.T("common.yes")
	}
	return l.T("common.no")
}
