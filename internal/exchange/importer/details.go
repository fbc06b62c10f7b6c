package importer

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/fileformat/textfile"
	"dayloom/internal/i18n"
	"dayloom/internal/paperwork"
)

func questionColumn(q paperwork.Question) sheet.Field {
	return sheet.Field("question:" + q.ID.String())
}

func questionColumns(questions []paperwork.Question) []sheet.Question {
	columns := make([]sheet.Question, len(questions))
	for i, q := range questions {
		columns[i] = sheet.Question{Field: questionColumn(q), Label: q.Label}
	}
	return columns
}

// isNew records a cell, and reports whether it differs from what earlier files said. One that does not is passed over, so
// that importing again undoes no correction that was made here.
func (m *ImportedMember) isNew(field sheet.Field, value string) bool {
	prefix := string(field) + "="
	digest := fmt.Sprintf("%s%.6x", prefix, sha256.Sum256([]byte(value)))
	if value == "" || slices.Contains(m.said.DetailDigests, digest) {
		return false
	}
	m.said.DetailDigests = slices.DeleteFunc(m.said.DetailDigests, func(earlier string) bool { return strings.HasPrefix(earlier, prefix) })
	m.said.DetailDigests = append(m.said.DetailDigests, digest)
	return true
}

// giveDetails stores the rows' keys, guardians, birth dates, phone numbers and answers.
func (run *memberImport) giveDetails(ctx context.Context) error {
	byEmail := map[string]*ImportedMember{}
	var ids []uuid.UUID
	for _, members := range [][]ImportedMember{run.members, run.repeats} {
		for i, m := range members {
			byEmail[m.Email] = &members[i]
			if m.GuardianEmail != "" || !m.BirthDate.IsZero() || m.Phone != "" || m.Answers != nil {
				ids = append(ids, m.known.ID)
			}
		}
	}
	stored, err := run.readStored(ctx, ids)
	if err != nil {
		return err
	}
	for i := range run.members {
		run.reach(givingDetails, i)
		m := &run.members[i]
		err := errors.Join(run.storeKey(ctx, m), run.setDetails(ctx, m, stored.people[m.UserID]), run.setAnswers(ctx, m, stored.files[m.UserID]))
		if err == nil && m.isNew(sheet.GuardianEmail, m.GuardianEmail) {
			err = run.giveGuardian(ctx, m, stored.people[m.UserID], byEmail[account.NormalizeEmail(m.GuardianEmail)])
		}
		if err != nil {
			return fault.During("store a person's details", err)
		}
	}
	return nil
}

// storedDetails are what the club already has, by person.
type storedDetails struct {
	people map[uuid.UUID]club.Person
	files  map[uuid.UUID]paperwork.File
}

func (run *memberImport) readStored(ctx context.Context, ids []uuid.UUID) (stored storedDetails, err error) {
	ids = slices.DeleteFunc(ids, func(id uuid.UUID) bool { return id == uuid.Nil })
	people, err := club.ListPeople(ctx, run.tx.Queries, run.actor.Club.ID, ids)
	stored.people = make(map[uuid.UUID]club.Person, len(people))
	for _, person := range people {
		stored.people[person.User.ID] = person
	}
	if err == nil && len(run.questions) > 0 {
		stored.files, err = paperwork.Files(ctx, run.tx.Queries, run.actor.Club.ID, ids)
	}
	return stored, err
}

func (run *memberImport) storeKey(ctx context.Context, m *ImportedMember) error {
	if m.Key == "" {
		return nil
	}
	return run.tx.Piped.ImportKeySet(ctx, sqlc.ImportKeySetParams{ClubID: run.actor.Club.ID, Key: m.Key, UserID: m.UserID})
}

func (run *memberImport) setDetails(ctx context.Context, m *ImportedMember, p club.Person) error {
	before := sqlc.MemberSetDetailsParams{ClubID: run.actor.Club.ID, UserID: m.UserID, BirthDate: p.BirthDate, Phone: p.Phone, Notes: p.Notes}
	after := before
	if m.isNew(sheet.BirthDate, account.DateText(m.BirthDate)) && m.BirthDate != p.KnownBirthDate() {
		after.BirthDate = m.BirthDate
	}
	var check fault.Check
	phone := account.CheckPhone(&check, "phone", m.Phone)
	if check.Err() != nil {
		run.note(m.Member, i18n.T("import.bad_phone", "value", textfile.Excerpt(m.Phone)))
	} else if m.isNew(sheet.Phone, phone) && phone != p.KnownPhone() {
		after.Phone = phone
	}
	if after == before {
		return nil
	}
	m.markChanged()
	m.changedDetails.Note("birth_date", after.BirthDate != before.BirthDate)
	m.changedDetails.Note("phone", after.Phone != before.Phone)
	return run.tx.Piped.MemberSetDetails(ctx, after)
}

func (run *memberImport) setAnswers(ctx context.Context, m *ImportedMember, file paperwork.File) error {
	for _, q := range run.questions {
		text := m.Answers[questionColumn(q)]
		var check fault.Check
		value := paperwork.CheckAnswer(&check, "answer", q, answerFor(q, text))
		if check.Err() != nil {
			run.note(m.Member, i18n.T("import.bad_answer", "value", textfile.Excerpt(text), "question", q.Label))
			continue
		}
		if !m.isNew(questionColumn(q), value) || value == file.Answers[q.ID] {
			continue
		}
		m.markChanged()
		m.changedDetails.Note("answers", true)
		if err := run.tx.Piped.AnswerSet(ctx, sqlc.AnswerSetParams{ClubID: q.ClubID, UserID: m.UserID, QuestionID: q.ID, Value: value}); err != nil {
			return err
		}
	}
	return nil
}

// answerFor reads a yes, a no or a choice however it is spelt.
func answerFor(q paperwork.Question, text string) string {
	isYes, isKnown := sheet.ReadYesNo(text)
	at := slices.IndexFunc(q.Choices, func(choice string) bool { return strings.EqualFold(choice, text) })
	switch {
	case q.Kind == paperwork.YesNo && isYes:
		return paperwork.Yes
	case q.Kind == paperwork.YesNo && isKnown:
		return paperwork.No
	case at >= 0:
		return q.Choices[at]
	}
	return text
}
