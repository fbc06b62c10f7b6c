package export

import (
	"context"
	"errors"
	"time"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/span"
)

// ownDetails are what clubs have asked of a person or noted about them, and who their guardians are.
type ownDetails struct {
	account.Details
	Guardians   []string        `json:"guardians"`
	ByStaff     []ownStaffEntry `json:"entered_by_staff"`
	Answers     []ownAnswer     `json:"answers"`
	Acceptances []ownAcceptance `json:"acceptances"`
	Absences    []ownDate       `json:"absences"`
}

type ownStaffEntry struct {
	ShortName string    `json:"club"`
	BirthDate span.Date `json:"birth_date,omitzero"`
	Phone     string    `json:"phone"`
	Notes     string    `json:"notes"`
}

type ownAnswer struct {
	ShortName string `json:"club"`
	Label     string `json:"question"`
	Value     string `json:"answer"`
}

type ownAcceptance struct {
	ShortName  string    `json:"club"`
	Title      string    `json:"title"`
	Version    int       `json:"version"`
	Body       string    `json:"body"`
	OnPaper    bool      `json:"on_paper"`
	AcceptedAt time.Time `json:"accepted_at"`
}

func (s *Service) detailsOf(ctx context.Context, user account.User) (ownDetails, error) {
	guardians, guardiansErr := account.ListInOrder(ctx, s.db.Queries, user.GuardianIDs)
	entries, entriesErr := s.db.ExportOwnDetails(ctx, user.ID)
	answers, answersErr := s.db.ExportOwnAnswers(ctx, user.ID)
	acceptances, acceptancesErr := s.db.ExportOwnAcceptances(ctx, user.ID)
	absences, absencesErr := s.db.ExportOwnAbsences(ctx, user.ID)
	return ownDetails{
		Details:     account.DetailsOf(user),
		Guardians:   each(guardians, func(guardian account.User) string { return guardian.Name }),
		ByStaff:     each(entries, func(row sqlc.ExportOwnDetailsRow) ownStaffEntry { return ownStaffEntry(row) }),
		Answers:     each(answers, func(row sqlc.ExportOwnAnswersRow) ownAnswer { return ownAnswer(row) }),
		Acceptances: each(acceptances, func(row sqlc.ExportOwnAcceptancesRow) ownAcceptance { return ownAcceptance(row) }),
		Absences: each(absences, func(row sqlc.ExportOwnAbsencesRow) ownDate {
			return ownDate{row.ShortName, row.Title, row.StartsAt, row.EndsAt}
		}),
	}, errors.Join(guardiansErr, entriesErr, answersErr, acceptancesErr, absencesErr)
}
