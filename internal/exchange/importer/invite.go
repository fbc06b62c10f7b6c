package importer

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
)

// uninvited are the imported members without an account or an open invitation, of those whom the actor may invite.
func uninvited(ctx context.Context, tx *db.Tx, actor club.Actor) ([]sqlc.StandInListUninvitedRow, error) {
	if err := actor.Require(club.Staff); err != nil {
		return nil, err
	}
	roles := actor.InvitableRoles()
	return tx.StandInListUninvited(ctx, sqlc.StandInListUninvitedParams{ClubID: actor.Club.ID, UpToRole: roles[len(roles)-1], Now: tx.Now})
}

// Uninvited is how many people Invite would write to.
func (s *Service) Uninvited(ctx context.Context, actor club.Actor) (int, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (int, error) {
		people, err := uninvited(ctx, tx, actor)
		return len(people), err
	})
}

// Invite asks the imported members to take over their places, and returns how many they are.
func (s *Service) Invite(ctx context.Context, actor club.Actor) (int, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (int, error) {
		actor, err := club.LockAs(ctx, tx, actor, club.Staff)
		if err != nil {
			return 0, err
		}
		people, err := uninvited(ctx, tx, actor)
		for _, person := range people {
			if _, err := s.clubs.InviteIn(ctx, tx, actor, person.Email, person.Role); err != nil {
				return 0, err
			}
		}
		return len(people), err
	})
}
