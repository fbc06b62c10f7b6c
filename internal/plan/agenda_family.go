package plan

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/account"
	"dayloom/internal/family"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

// FamilyAgenda is Agenda with what a person's dependants have on too, each marked with their name.
func (s *Service) FamilyAgenda(ctx context.Context, user account.User, window span.Span, zone *time.Location, l *i18n.Locale) (Agenda, error) {
	return s.withDependants(ctx, user, func(id uuid.UUID) (Agenda, error) { return s.Agenda(ctx, id, window, zone, l) })
}

// FamilyToday is the same for Today, which also has the whole of the person's own plan with its Outlook.
func (s *Service) FamilyToday(ctx context.Context, user account.User, today span.Span, zone *time.Location, l *i18n.Locale) (Agenda, error) {
	return s.withDependants(ctx, user, func(id uuid.UUID) (Agenda, error) {
		if id == user.ID {
			return s.agenda(ctx, id, today, zone, l, loadWhole)
		}
		return s.Agenda(ctx, id, today, zone, l)
	})
}

func (s *Service) withDependants(ctx context.Context, user account.User, agendaOf func(uuid.UUID) (Agenda, error)) (Agenda, error) {
	agenda, err := agendaOf(user.ID)
	if err != nil {
		return agenda, err
	}
	dependants, err := account.ListInOrder(ctx, s.db.Queries, user.DependantIDs)
	for _, dependant := range dependants {
		theirs, err := agendaOf(dependant.ID)
		if err != nil {
			return agenda, err
		}
		for _, item := range theirs.Items {
			item.Title, item.Path = family.Mark(dependant, item.Title), notify.PathFor(item.Path, dependant.ID)
			agenda.Items = append(agenda.Items, Item{Commitment: item.Commitment})
		}
	}
	slices.SortStableFunc(agenda.Items, func(a, b Item) int { return a.Start.Compare(b.Start) })
	return agenda, err
}
