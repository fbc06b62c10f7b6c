package billing

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// HasNoCoach reports whether the product is a coaching session whose coach has left the team. It is then off sale.
func HasNoCoach(p Product, team []club.Person) bool {
	isItsCoach := func(person club.Person) bool { return p.CreatedBy != nil && *p.CreatedBy == person.User.ID }
	return p.Category == CoachingSession && !slices.ContainsFunc(team, isItsCoach)
}

// HandOverSession makes another coach the one who answers a coaching session, the orders that wait included. That coach
// and those buyers are told.
func (s *Service) HandOverSession(ctx context.Context, actor club.Actor, productID, coachID uuid.UUID) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		product, err := db.Found(tx.ProductGet(ctx, actor.Club.ID, productID))
		if err != nil {
			return fault.During("read the product", err)
		}
		team, err := club.Team(ctx, tx.Queries, actor.Club.ID)
		if err != nil {
			return fault.During("list the coaches", err)
		}
		coach := calendar.Facilities{Coaches: team}.CoachName(&coachID)
		switch {
		case coach == "":
			return fault.BadField("coach_id", i18n.T("event.unknown_coach"))
		case !HasNoCoach(product, team):
			return nil
		}
		if err := tx.ProductSetCoach(ctx, coachID, productID); err != nil {
			return fault.During("set the coach", err)
		}
		waiting, err := tx.OrderListUndelivered(ctx, productID)
		if err != nil {
			return fault.During("list the orders that wait", err)
		}
		var notices []notify.Notice
		for _, o := range waiting {
			toBuyer := orderNotice(&o, "notice.new_coach_subject", "notice.new_coach_subject", o.Amount)
			toBuyer.Body = i18n.T("handover.session_body", "title", o.Title, "name", coach)
			toCoach := orderNotice(&o, "notice.session_ordered_subject", "notice.session_ordered_body", o.Amount)
			toCoach.UserID, toCoach.Topic = coachID, notify.TopicClub
			notices = append(notices, toBuyer, toCoach)
		}
		isActor := func(n notify.Notice) bool { return n.UserID == actor.User.ID }
		return s.notices.Send(ctx, tx, slices.DeleteFunc(notices, isActor)...)
	})
}
