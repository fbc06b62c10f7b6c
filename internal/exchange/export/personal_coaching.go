package export

import (
	"context"
	"encoding/json"

	"dayloom/db/sqlc"
)

type ownCoaching struct {
	SharedWith  []string        `json:"plan_shared_with"`
	Assignments []ownAssignment `json:"assignments"`
	WeeklyMail  bool            `json:"weekly_mail"`
}

type ownAssignment struct {
	Club        string          `json:"club"`
	SetBy       string          `json:"set_by"`
	Work        json.RawMessage `json:"work"`
	IsWithdrawn bool            `json:"is_withdrawn"`
}

func (s *Service) addCoaching(ctx context.Context, data *PersonalData) error {
	own := &data.SetWork
	sharings, err := s.db.ShareListClubs(ctx, data.Account.ID)
	if err != nil {
		return err
	}
	own.SharedWith = []string{}
	for _, sharing := range sharings {
		if sharing.IsShared {
			own.SharedWith = append(own.SharedWith, sharing.Club.ShortName)
		}
	}
	rows, err := s.db.AssigneeListOfUser(ctx, sqlc.AssigneeListOfUserParams{UserID: data.Account.ID, RowLimit: everything.Size})
	if err != nil {
		return err
	}
	own.Assignments = each(rows, func(row sqlc.AssigneeListOfUserRow) ownAssignment {
		return ownAssignment{row.ClubName, row.SetBy, row.Assignment.Work, row.Assignment.IsWithdrawn || row.Assignee.IsRemoved}
	})
	own.WeeklyMail, err = s.db.WeeklyMailExists(ctx, data.Account.ID)
	return err
}
