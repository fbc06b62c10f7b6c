package request

import (
	"context"
	"errors"

	"dayloom/internal/account"
	"dayloom/internal/club"
	"dayloom/internal/family"
)

// InvitedEmail is the address that a club's or a family's invitation lets sign up. The token is the last part of its link.
// One that opens neither gives no address.
func InvitedEmail(ctx context.Context, clubs *club.Service, families *family.Service, token string) (string, error) {
	toClub, err := clubs.OpenInvitation(ctx, token)
	if !errors.Is(err, account.ErrDeadLink) {
		return toClub.Invitation.Email, err
	}
	toFamily, err := families.OpenInvitation(ctx, token)
	if errors.Is(err, account.ErrDeadLink) || err == nil && toFamily.FamilyInvitation.Kind != family.AsGuardian {
		return "", nil
	}
	return toFamily.FamilyInvitation.Email, err
}
