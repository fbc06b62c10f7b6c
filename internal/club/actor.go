package club

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
)

type Role = sqlc.Role

const (
	Visitor Role = ""
	Member       = sqlc.RoleMember
	Coach        = sqlc.RoleCoach
	Staff        = sqlc.RoleStaff
	Owner        = sqlc.RoleOwner
)

// Roles is in rising order: each may do all that those before it may.
var Roles = []Role{Member, Coach, Staff, Owner}

// Actor is somebody in the context of one club. Every club operation takes one and checks its role itself.
type Actor struct {
	Club Club
	User account.User // zero when signed out
	Role Role

	// Withheld is a role that the club keeps back until they have a second factor. Their Role is Member meanwhile.
	Withheld Role
}

// NewActor is how a stored role becomes an actor, so that every page, route and job meets the club's requirement.
func NewActor(c Club, user account.User, role Role) Actor {
	actor := Actor{Club: c, User: user, Role: role}
	if c.RequiresSecondFactor && actor.Is(Staff) && !user.HasSecondFactor {
		actor.Role, actor.Withheld = Member, role
	}
	return actor
}

// storedRole is the role that they have, even if it is withheld.
func (a Actor) storedRole() Role { return cmp.Or(a.Withheld, a.Role) }

func (a Actor) SignedIn() bool       { return a.User.ID != uuid.Nil }
func (a Actor) Zone() *time.Location { return Zone(a.Club) }

// Is reports whether the actor has this role or a higher one.
func (a Actor) Is(role Role) bool { return slices.Index(Roles, a.Role) >= slices.Index(Roles, role) }

func (a Actor) Require(role Role) error {
	switch {
	case a.Is(role):
		return nil
	case !a.SignedIn():
		return fault.ErrSignedOut
	case Actor{Role: a.Withheld}.Is(role):
		return ErrSecondFactorRequired
	}
	return fault.ErrForbidden
}

// Enter finds a club by a short name that it has or had, and the user's role in it. The zero user is a visitor who is signed out.
func (s *Service) Enter(ctx context.Context, shortName string, user account.User) (Actor, error) {
	if shortName = strings.ToLower(shortName); !shortNamePattern.MatchString(shortName) {
		return Actor{}, fault.ErrNotFound
	}
	row, err := s.db.ClubGetWithRole(ctx, user.ID, shortName)
	if db.NoRows(err) {
		return s.enterByFormerName(ctx, shortName, user)
	}
	return NewActor(row.Club, user, Role(row.Role)), err
}

// ActorIn is Enter by the club's id.
func ActorIn(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID, user account.User) (Actor, error) {
	row, err := db.Found(q.ClubGetByIDWithRole(ctx, user.ID, clubID))
	return NewActor(row.Club, user, Role(row.Role)), err
}

// LockAs takes the club's lock, which every change of a role holds too, and checks the actor's role again. Somebody who
// is losing their role at that moment then cannot slip in one last invitation.
func LockAs(ctx context.Context, tx *db.Tx, actor Actor, role Role) (Actor, error) {
	if _, err := tx.ClubLock(ctx, actor.Club.ID); err != nil {
		return Actor{}, fault.During("lock the club", err)
	}
	actor, err := ActorIn(ctx, tx.Queries, actor.Club.ID, actor.User)
	if err != nil {
		return Actor{}, fault.During("read the actor's role again", err)
	}
	return actor, actor.Require(role)
}

// RequireSelfOr lets people at their own things and their dependants', and those with the role at anyone's.
func (a Actor) RequireSelfOr(role Role, userID uuid.UUID) error {
	if account.ActsFor(a.User, userID) {
		return nil
	}
	return a.Require(role)
}
