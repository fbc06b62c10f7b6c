package club

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
)

// EntitlementEndedJob releases the bookings that rested on a membership or on credits which a person has lost early.
type EntitlementEndedJob struct {
	ClubID uuid.UUID `json:"club_id"`
	UserID uuid.UUID `json:"user_id"`
	Reason string    `json:"reason,omitempty"` // what staff said, if they ended it
}

func (EntitlementEndedJob) Kind() string { return "entitlement_ended" }

// MayJoin reports whether the actor is in the club, or would be let in by Admit.
func MayJoin(ctx context.Context, q *sqlc.Queries, actor Actor, now time.Time) (bool, error) {
	if actor.Is(Member) || actor.Club.IsOpen {
		return true, nil
	}
	if isListed, err := hasStandIn(ctx, q, actor); isListed || err != nil {
		return isListed, err
	}
	invitations, err := invitationsFor(ctx, q, actor.User, now)
	return slices.ContainsFunc(invitations, func(invited Invited) bool { return invited.Club.ID == actor.Club.ID }), err
}

// CoachLeftJob tells staff what a person who no longer coaches in a club has left to be handed over.
type CoachLeftJob struct {
	ClubID uuid.UUID `json:"club_id"`
	UserID uuid.UUID `json:"user_id"`
}

func (CoachLeftJob) Kind() string { return "coach_left" }
