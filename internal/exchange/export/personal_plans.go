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
	Changes   []ownChange     `json:"changes"`
}

type ownSession struct {
	ownDate
	Status       plan.Status `json:"status"`
	MinutesSpent *int        `json:"minutes_spent,omitempty"`
	WasHard      bool        `json:"was_hard,omitempty"`
}

type ownChange struct {
	At    time.Time  `json:"at"`
	Cause plan.Cause `json:"cause"`
	Lines []string   `json:"lines"`
}

func (s *Service) addPlans(ctx context.Context, data *PersonalData) error {
	userID, l := data.Account.ID, i18n.For(data.Account.Language)
	listed, err := s.plans.List(ctx, userID, everything)
	if err != nil {
		return err
	}
	data.Plans = make([]ownPlan, len(listed.Items))
	for i, summary := range listed.Items {
		p, err := s.plans.Get(ctx, userID, summary.ID)
		if err != nil {
			return err
		}
		history, err := s.plans.History(ctx, userID, p.ID)
		if err != nil {
			return err
		}
		changes := each(history, func(r plan.Replanning) ownChange {
			return ownChange{r.At, r.Cause, each(r.Differences, func(d plan.Difference) string { return d.Text(l, p.Zone()) })}
		})
		data.Plans[i] = ownPlan{p.PlanType, p.PlanData, p.CreatedAt, p.ExpiresAt, each(p.Sessions, func(session plan.Session) ownSession {
			return ownSession{ownDate{Title: session.Label(l), Start: session.StartsAt, End: session.EndsAt}, session.Status, session.MinutesSpent, session.WasHard}
		}), changes}
	}
	appointments, err := s.plans.Appointments(ctx, userID, time.Time{})
	data.Appointments = each(appointments, func(a plan.Appointment) ownDate { return ownDate{Title: a.Title, Start: a.StartsAt, End: a.EndsAt} })
	return err
}
