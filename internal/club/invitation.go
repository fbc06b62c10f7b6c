package club

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

const (
	invitationLife    = 30 * 24 * time.Hour
	invitationPurpose = "invitation"
)

type Invitation = sqlc.Invitation

var errInvitedByOwner = fault.New(fault.Forbidden, "FORBIDDEN", i18n.T("club.invited_by_owner")).At("email")

// Invited is an invitation with its club.
type Invited struct {
	Invitation Invitation
	Club       Club
}

// InvitableRoles keeps staff from handing out power: only owners invite to anything but membership.
func (a Actor) InvitableRoles() []Role {
	if a.Is(Owner) {
		return Roles
	}
	return []Role{Member}
}

func (a Actor) highestInvitable() Role {
	roles := a.InvitableRoles()
	return roles[len(roles)-1]
}

// The link is signed rather than stored, so it can be shown again and a copy of the table holds no links.
func (s *Service) invitationPath(invitation Invitation) string {
	id := invitation.ID.String()
	return "/invitations/" + id + "." + s.keys.Sign(invitationPurpose, id)
}

// InvitationURL is the link for staff to pass on by hand.
func (s *Service) InvitationURL(invitation Invitation) string {
	return s.notices.URL(s.invitationPath(invitation))
}

// Invite mails the link. It replaces an earlier invitation to the address, if the actor could have made that one.
func (s *Service) Invite(ctx context.Context, actor Actor, email string, role Role) (Invitation, error) {
	if err := actor.Require(Staff); err != nil {
		return Invitation{}, err
	}
	var check fault.Check
	email = account.CheckEmail(&check, "email", email)
	fault.OneOf(&check, "role", role, actor.InvitableRoles()...)
	if err := check.Err(); err != nil {
		return Invitation{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Invitation, error) {
		needed := Owner
		if role == Member {
			needed = Staff
		}
		actor, err := LockAs(ctx, tx, actor, needed)
		if err != nil {
			return Invitation{}, err
		}
		if err := listInvitedCoach(ctx, tx, actor, email, role); err != nil {
			return Invitation{}, err
		}
		return s.InviteIn(ctx, tx, actor, email, role)
	})
}

// InviteIn is Invite inside a larger transaction, whose caller has called LockAs and answers for the address and the role.
func (s *Service) InviteIn(ctx context.Context, tx *db.Tx, actor Actor, email string, role Role) (Invitation, error) {
	l := i18n.For(actor.User.Language)
	if invitee, err := tx.UserGetByEmail(ctx, email); err == nil {
		l = i18n.For(invitee.Language)
	} else if !db.NoRows(err) {
		return Invitation{}, err
	}
	invitation, err := tx.InvitationUpsert(ctx, sqlc.InvitationUpsertParams{
		ID: db.NewID(), ClubID: actor.Club.ID, Email: email, Role: role, ExpiresAt: tx.Now.Add(invitationLife),
		InvitedBy: &actor.User.ID, UpToRole: actor.highestInvitable(), Now: tx.Now,
	})
	if db.NoRows(err) {
		return Invitation{}, errInvitedByOwner
	}
	if err != nil {
		return Invitation{}, err
	}
	if err := tx.StandInUnmute(ctx, email, actor.Club.ID); err != nil {
		return Invitation{}, err
	}
	return invitation, s.notices.SendMail(ctx, tx, notify.Mail{
		To: email, Language: l.Code, Path: s.invitationPath(invitation), Action: l.T("mail.invite_action"),
		Subject: l.T("mail.invite_subject", "club", actor.Club.Name),
		Body:    l.T("mail.invite_body", "name", actor.User.Name, "club", actor.Club.Name, "role", l.T("role."+string(role))),
	})
}

// Invitations lists the open ones that the actor could have made.
func (s *Service) Invitations(ctx context.Context, actor Actor) ([]Invitation, error) {
	if err := actor.Require(Staff); err != nil {
		return nil, err
	}
	return s.db.InvitationList(ctx, sqlc.InvitationListParams{ClubID: actor.Club.ID, Now: s.db.Now(), UpToRole: actor.highestInvitable()})
}

func (s *Service) Withdraw(ctx context.Context, actor Actor, id uuid.UUID) error {
	if err := actor.Require(Staff); err != nil {
		return err
	}
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		row, err := tx.InvitationGet(ctx, id, tx.Now)
		if err != nil && !db.NoRows(err) {
			return fault.During("read the invitation", err)
		}
		withdrawn := sqlc.InvitationDeleteParams{ClubID: actor.Club.ID, ID: id, UpToRole: actor.highestInvitable()}
		if err := db.Changed(tx.InvitationDelete(ctx, withdrawn)); err != nil || row.Invitation.Role != Coach {
			return err
		}
		return unlistInvitedCoach(ctx, tx, actor, row.Invitation.Email)
	})
}

// InvitationsFor lists what the person can take up without a link.
func (s *Service) InvitationsFor(ctx context.Context, user account.User) ([]Invited, error) {
	return invitationsFor(ctx, s.db.Queries, user, s.db.Now())
}

func invitationsFor(ctx context.Context, q *sqlc.Queries, user account.User, now time.Time) ([]Invited, error) {
	if user.VerifiedAt == nil { // Anyone can sign up with any address.
		return nil, nil
	}
	rows, err := q.InvitationListForEmail(ctx, user.Email, now)
	invited := make([]Invited, len(rows))
	for i, row := range rows {
		invited[i] = Invited(row)
	}
	return invited, err
}

// OpenInvitation reads the token of an invitation link.
func (s *Service) OpenInvitation(ctx context.Context, token string) (Invited, error) {
	text, signature, _ := strings.Cut(token, ".")
	id, err := uuid.Parse(text)
	if err != nil || !s.keys.Verify(invitationPurpose, text, signature) {
		return Invited{}, account.ErrDeadLink
	}
	row, err := s.db.InvitationGet(ctx, id, s.db.Now())
	if db.NoRows(err) {
		return Invited{}, account.ErrDeadLink
	}
	return Invited(row), err
}

// Accept takes up an invitation by its link, which stands in for a verified address in this club alone. It does not
// verify the account: staff can copy the link, and could then claim any address on the instance.
func (s *Service) Accept(ctx context.Context, user account.User, token string) (Actor, error) {
	invited, err := s.OpenInvitation(ctx, token)
	if err != nil {
		return Actor{}, err
	}
	if invited.Invitation.Email != user.Email {
		return Actor{}, fault.New(fault.Forbidden, "OTHER_ADDRESS", i18n.T("club.other_address", "email", invited.Invitation.Email))
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Actor, error) {
		actor, err := ActorIn(ctx, tx.Queries, invited.Club.ID, user)
		if err != nil {
			return Actor{}, err
		}
		if actor, err = takeUp(ctx, tx, actor, invited.Invitation); err != nil {
			return Actor{}, err
		}
		return actor, s.OnProof(ctx, tx, user, actor.Club.ID)
	})
}

// takeUp never lowers a role.
func takeUp(ctx context.Context, tx *db.Tx, actor Actor, invitation Invitation) (Actor, error) {
	err := db.Changed(tx.InvitationDelete(ctx, sqlc.InvitationDeleteParams{ClubID: actor.Club.ID, ID: invitation.ID, UpToRole: Owner}))
	if err != nil {
		return actor, err
	}
	// For an address that is not verified, this goes no further than the invitation, since staff can copy its link.
	upTo := invitation.Role
	if actor.User.VerifiedAt != nil {
		upTo = Owner
	}
	actor, err = takeOverStandIn(ctx, tx, actor, upTo)
	if err != nil || (Actor{Role: actor.storedRole()}).Is(invitation.Role) {
		return actor, err
	}
	if invitation.Role != Member {
		inviter := Actor{Club: actor.Club}
		if invitation.InvitedBy != nil {
			inviter.User.ID = *invitation.InvitedBy
		}
		if err := inviter.RecordRole(ctx, tx, actor.User.ID, actor.storedRole(), invitation.Role); err != nil {
			return actor, err
		}
	}
	actor = NewActor(actor.Club, actor.User, invitation.Role)
	if added, err := AddMember(ctx, tx, actor.Club.ID, actor.User.ID, invitation.Role); added || err != nil {
		return actor, err
	}
	_, err = tx.MemberSetRole(ctx, sqlc.MemberSetRoleParams{ClubID: actor.Club.ID, UserID: actor.User.ID, Role: invitation.Role})
	return actor, err
}

// takeOverStandIn gives the actor what this club holds for their address, unless that comes with a role above upTo.
func takeOverStandIn(ctx context.Context, tx *db.Tx, actor Actor, upTo Role) (Actor, error) {
	err := account.TakeOver(ctx, tx, actor.User, func(clubID uuid.UUID, held Role) bool {
		return clubID == actor.Club.ID && Actor{Role: upTo}.Is(held)
	})
	if err != nil {
		return actor, fault.During("take over the stand-in", err)
	}
	return ActorIn(ctx, tx.Queries, actor.Club.ID, actor.User)
}

// hasStandIn reports whether the club lists the actor's verified address, as from an import, and waits for them to accept.
func hasStandIn(ctx context.Context, q *sqlc.Queries, actor Actor) (bool, error) {
	if actor.User.VerifiedAt == nil {
		return false, nil
	}
	isListed, err := q.StandInIsListed(ctx, actor.User.Email, actor.Club.ID)
	return isListed, fault.During("look for a stand-in", err)
}
