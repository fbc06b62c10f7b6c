package club

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// endPowers withdraws what a person set in motion through a role that they are about to lose, and tells the owners who
// remain, so that they can invite again whoever should still come.
func (s *Service) endPowers(ctx context.Context, tx *db.Tx, actor Actor, userID uuid.UUID, newRole Role) error {
	withdrawn, err := tx.PowersEnd(ctx, sqlc.PowersEndParams{
		ClubID: &actor.Club.ID, ActorID: actor.User.ID, UserID: userID, NewRole: newRole, Now: tx.Now,
	})
	if err != nil || withdrawn == 0 {
		return fault.During("end what the role set in motion", err)
	}
	person, err := tx.UserGet(ctx, userID)
	if err != nil {
		return fault.During("read who is losing a role", err)
	}
	team, err := Team(ctx, tx.Queries, actor.Club.ID)
	if err != nil {
		return fault.During("list the owners", err)
	}
	var notices []notify.Notice
	for _, other := range team {
		if other.Role == Owner && other.User.ID != userID && !account.IsStandIn(other.User) {
			notices = append(notices, notify.Notice{
				UserID: other.User.ID, Topic: notify.TopicClub, Path: Path(actor.Club) + "/people",
				Subject: i18n.T("club.withdrawn_subject", "name", person.Name),
				Body:    i18n.N("club.withdrawn_body", withdrawn, "name", person.Name, "club", actor.Club.Name),
			})
		}
	}
	return s.notices.Send(ctx, tx, notices...)
}
