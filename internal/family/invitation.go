package family

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/ratelimit"
)

type (
	Invitation     = sqlc.FamilyInvitation
	InvitationKind = sqlc.FamilyInvitationKind

	// Invited is an invitation with the names that its page shows.
	Invited = sqlc.FamilyInvitationGetRow
)

const (
	AsGuardian = sqlc.FamilyInvitationKindGuardian
	ToSignIn   = sqlc.FamilyInvitationKindSignIn

	invitationLife    = 14 * 24 * time.Hour
	invitationPurpose = "family invitation"
)

// Anybody can add a dependant, so without a limit anybody could have mail sent to any address.
var invitationLimit = ratelimit.Rule{Name: "family invitation", Attempts: 10, Window: time.Hour}

// InvitationInput asks somebody to be another guardian, or gives the dependant a sign-in at this address.
type InvitationInput struct {
	Kind  InvitationKind `json:"kind"`
	Email string         `json:"email"`
}

func (s *Service) invitationPath(invitation Invitation) string {
	id := invitation.ID.String()
	return Path + "/invitations/" + id + "." + s.keys.Sign(invitationPurpose, id)
}

// InvitationURL is the link for a guardian to pass on by hand.
func (s *Service) InvitationURL(invitation Invitation) string {
	return s.notices.URL(s.invitationPath(invitation))
}

// Invite mails the link. It replaces an earlier invitation to the address.
func (s *Service) Invite(ctx context.Context, guardian account.User, dependantID uuid.UUID, in InvitationInput) (Invitation, error) {
	if !account.IsGuardianOf(guardian, dependantID) {
		return Invitation{}, fault.ErrNotFound
	}
	var check fault.Check
	kind := fault.OneOf(&check, "kind", cmp.Or(in.Kind, AsGuardian), AsGuardian, ToSignIn)
	email := account.CheckEmail(&check, "email", in.Email)
	if email == guardian.Email {
		check.Fail("email", i18n.T("family.own_address"))
	}
	if err := check.Err(); err != nil {
		return Invitation{}, err
	}
	if err := s.limiter.Take(ctx, invitationLimit.For(guardian.ID.String())); err != nil {
		return Invitation{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Invitation, error) {
		dependant, err := lockDependant(ctx, tx, guardian, dependantID)
		switch {
		case err != nil:
			return Invitation{}, err
		case kind == ToSignIn && account.HasAddress(dependant):
			return Invitation{}, errHasSignIn
		case kind == AsGuardian && len(dependant.GuardianIDs) >= MaxGuardians:
			return Invitation{}, errTooManyGuardians
		}
		invitation, err := tx.FamilyInvitationUpsert(ctx, sqlc.FamilyInvitationUpsertParams{
			ID: db.NewID(), DependantID: dependantID, InvitedBy: guardian.ID, Kind: kind, Email: email, ExpiresAt: tx.Now.Add(invitationLife),
		})
		if err != nil {
			return Invitation{}, fault.During("store the invitation", err)
		}
		l := i18n.For(guardian.Language)
		text := l.T("family.invited_"+string(kind), "guardian", guardian.Name, "name", dependant.Name)
		return invitation, s.notices.SendMail(ctx, tx, notify.Mail{
			To: email, Language: l.Code, Subject: text, Body: text, Action: l.T("mail.invite_action"), Path: s.invitationPath(invitation),
		})
	})
}

var errHasSignIn = fault.New(fault.Conflict, "HAS_SIGN_IN", i18n.T("family.has_sign_in"))

// Invitations lists a dependant's open ones.
func (s *Service) Invitations(ctx context.Context, guardian account.User, dependantID uuid.UUID) ([]Invitation, error) {
	if !account.IsGuardianOf(guardian, dependantID) {
		return nil, fault.ErrNotFound
	}
	return s.db.FamilyInvitationList(ctx, dependantID, s.db.Now())
}

func (s *Service) Withdraw(ctx context.Context, guardian account.User, dependantID, id uuid.UUID) error {
	if !account.IsGuardianOf(guardian, dependantID) {
		return fault.ErrNotFound
	}
	return db.Changed(s.db.FamilyInvitationDelete(ctx, dependantID, id))
}

// OpenInvitation reads the token of an invitation's link.
func (s *Service) OpenInvitation(ctx context.Context, token string) (Invited, error) {
	text, signature, _ := strings.Cut(token, ".")
	id, err := uuid.Parse(text)
	if err != nil || !s.keys.Verify(invitationPurpose, text, signature) {
		return Invited{}, account.ErrDeadLink
	}
	invited, err := s.db.FamilyInvitationGet(ctx, id, s.db.Now())
	if db.NoRows(err) {
		return Invited{}, account.ErrDeadLink
	}
	return invited, fault.During("read the invitation", err)
}

// useUp locks the dependant and deletes the invitation, so that it works once.
func useUp(ctx context.Context, tx *db.Tx, invitation Invitation) (account.User, error) {
	dependant, err := tx.UserLock(ctx, invitation.DependantID)
	if err == nil {
		err = db.Changed(tx.FamilyInvitationDelete(ctx, invitation.DependantID, invitation.ID))
	}
	if db.NoRows(err) || errors.Is(err, fault.ErrNotFound) {
		return dependant, account.ErrDeadLink
	}
	return dependant, fault.During("use the invitation up", err)
}

// AcceptAsGuardian makes the user a guardian, and brings them into the family's clubs.
func (s *Service) AcceptAsGuardian(ctx context.Context, user account.User, token string) (account.User, error) {
	invited, err := s.OpenInvitation(ctx, token)
	invitation := invited.FamilyInvitation
	switch {
	case err != nil:
		return account.User{}, err
	case invitation.Kind != AsGuardian:
		return account.User{}, account.ErrDeadLink
	case invitation.Email != user.Email:
		return account.User{}, fault.New(fault.Forbidden, "OTHER_ADDRESS", i18n.T("club.other_address", "email", invitation.Email))
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (account.User, error) {
		dependant, err := useUp(ctx, tx, invitation)
		if err != nil {
			return dependant, err
		}
		if err := Link(ctx, tx, user.ID, dependant.ID); err != nil {
			return dependant, err
		}
		join := sqlc.GuardianJoinClubsParams{GuardianID: user.ID, DependantID: dependant.ID, InvitedBy: invitation.InvitedBy, Now: tx.Now}
		if err := tx.GuardianJoinClubs(ctx, join); err != nil {
			return dependant, fault.During("join the family's clubs", err)
		}
		return dependant, tellFamily(ctx, tx, s.notices, user, dependant, user.ID, "family.added_notice")
	})
}

// AcceptSignIn gives the dependant the invited address and a password. They keep their history and their guardians. The
// address is not verified by this, because a guardian can copy the link.
func (s *Service) AcceptSignIn(ctx context.Context, token, password string) (account.User, error) {
	invited, err := s.OpenInvitation(ctx, token)
	invitation := invited.FamilyInvitation
	if err != nil || invitation.Kind != ToSignIn {
		return account.User{}, cmp.Or[error](err, account.ErrDeadLink)
	}
	profile := account.Profile{Name: invited.DependantName, Language: i18n.From(ctx).Code}
	applicant, err := account.Prepare(ctx, account.SignUp{Profile: profile, Email: invitation.Email, Password: password})
	if err != nil {
		return account.User{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (account.User, error) {
		dependant, err := useUp(ctx, tx, invitation)
		if err != nil {
			return dependant, err
		}
		if account.HasAddress(dependant) {
			return dependant, errHasSignIn
		}
		if _, err := account.LeaveClubsCare(ctx, tx.Queries, dependant); err != nil {
			return dependant, err
		}
		if err := tx.FamilyInvitationDeleteSignIns(ctx, dependant.ID); err != nil {
			return dependant, fault.During("withdraw the other invitations", err)
		}
		return s.accounts.GiveSignIn(ctx, tx, dependant.ID, applicant)
	})
}
