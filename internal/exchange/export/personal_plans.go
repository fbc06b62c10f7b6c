package export

import (
	"context"
	"encoding/json"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/plan"
)

type ownPlan struct {
	Type      plan.Type       `json:"plan_type"`
	Data      json.RawMessage `json:"plan_data"`
	CreatedAt time.Time       `json:"created_at"`
	ExpiresAt time.Time       `json:"expires_at"`
	Sessions  []ownSession    `json:"sessions"`
}

type ownSession struct {
	ownDate
	Status plan.Status `json:"status"`
}

func (s *Service) addPlans(ctx context.Context, data *PersonalData) error {
	userID, l := data.Account.ID, i18n.For(data.Account.Language)
	listed, err := s.plans.List(ctx, userID, everything)
	data.Plans = make([]ownPlan, len(listed.Items))
	for i, summary := range listed.Items {
		p, err := s.plans.Get(ctx, userID, summary.ID)
		if err != nil {
			return err
		}
		data.Plans[i] = ownPlan{p.PlanType, p.PlanData, p.CreatedAt, p.ExpiresAt, each(p.Sessions, func(session plan.Session) ownSession {
			return ownSession{ownDate{Title: session.Label(l), Start: session.StartsAt, End: session.EndsAt}, session.Status}
		})}
	}
	return err
}
