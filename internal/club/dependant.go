package club

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/fault"
)

// AdmitDependant brings a guardian's dependant into the club, and the guardian too if they may come. It refuses with
// ErrInvitationOnly if neither is in the club, and the guardian cannot join. It returns the guardian with their role.
func AdmitDependant(ctx context.Context, tx *db.Tx, guardian Actor, dependantID uuid.UUID) (Actor, error) {
	guardian, refusal := Admit(ctx, tx, guardian)
	if refusal != nil && !errors.Is(refusal, ErrInvitationOnly) {
		return guardian, refusal
	}
	if _, err := tx.MemberGet(ctx, guardian.Club.ID, dependantID); !db.NoRows(err) {
		return guardian, fault.During("find the dependant in the club", err)
	}
	if refusal != nil {
		return guardian, refusal
	}
	dependant, err := db.Found(tx.UserLock(ctx, dependantID))
	switch {
	case err != nil:
		return guardian, fault.During("lock the dependant", err)
	case !slices.Contains(dependant.GuardianIDs, guardian.User.ID): // They were deleted during this request.
		return guardian, fault.ErrNotFound
	case account.IsStandIn(dependant) && *dependant.StandInFor != guardian.Club.ID:
		if _, err := account.LeaveClubsCare(ctx, tx.Queries, dependant); err != nil {
			return guardian, err
		}
	}
	_, err = AddMember(ctx, tx, guardian.Club.ID, dependantID, Member)
	return guardian, fault.During("add the dependant to the club", err)
}

// AdmitFor is Admit for the actor or one of their dependants.
func AdmitFor(ctx context.Context, tx *db.Tx, actor Actor, userID uuid.UUID) (Actor, error) {
	if userID == actor.User.ID {
		return Admit(ctx, tx, actor)
	}
	return AdmitDependant(ctx, tx, actor, userID)
}

// ListPeople reads those of these people who are in the club, oldest first.
func ListPeople(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID, ids []uuid.UUID) ([]Person, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	rows, err := q.MemberListByID(ctx, clubID, ids)
	people := make([]Person, len(rows))
	for i, row := range rows {
		people[i] = Person(row)
	}
	slices.SortFunc(people, func(a, b Person) int { return bytes.Compare(a.User.ID[:], b.User.ID[:]) })
	return people, fault.During("read the people", err)
}

// Subject finds whom the actor means by for_user_id: themselves for uuid.Nil, a dependant, or for staff anybody in the
// club. Their Role is empty if they are not in the club yet.
func Subject(ctx context.Context, q *sqlc.Queries, actor Actor, userID uuid.UUID) (Person, error) {
	userID = cmp.Or(userID, actor.User.ID)
	isFamily := account.ActsFor(actor.User, userID)
	if !isFamily && !actor.Is(Staff) {
		return Person{}, fault.ErrNotFound
	}
	row, err := q.MemberGet(ctx, actor.Club.ID, userID)
	if db.NoRows(err) && isFamily {
		row.User, err = q.UserGet(ctx, userID)
	}
	person, err := db.Found(Person(row), err)
	return person, fault.During("find the person", err)
}

func (s *Service) Subject(ctx context.Context, actor Actor, userID uuid.UUID) (Person, error) {
	return Subject(ctx, s.db.Queries, actor, userID)
}
