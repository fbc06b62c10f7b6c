package desk

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
)

// MergePreview is what merging one person into another would move.
type MergePreview struct {
	From, Into club.Person
	sqlc.MergeCountRow
	Relatives int // the guardians and dependants of From who are in the club
	Shared    int // the places that both have, which are kept once
}

// PreviewMerge also refuses what Merge would.
func (s *Service) PreviewMerge(ctx context.Context, actor club.Actor, fromID, intoID uuid.UUID) (p MergePreview, err error) {
	if p.From, p.Into, err = findPair(ctx, s.db.Queries, actor, fromID, intoID); err != nil {
		return p, err
	}
	clubID := actor.Club.ID
	if p.MergeCountRow, err = s.db.MergeCount(ctx, sqlc.MergeCountParams{ClubID: clubID, UserID: fromID, Now: s.db.Now()}); err != nil {
		return p, fault.During("count the records", err)
	}
	relatives, err := s.Family(ctx, actor, p.From)
	if err != nil {
		return p, err
	}
	shared, err := s.db.RegistrationListShared(ctx, sqlc.RegistrationListSharedParams{ClubID: clubID, FirstUserID: intoID, SecondUserID: fromID})
	p.Relatives, p.Shared = len(relatives.Guardians)+len(relatives.Dependants), len(shared)
	return p, fault.During("list the places that both have", err)
}

// findPair needs an owner where a role above member would move, or where somebody who has one would be taken out.
func findPair(ctx context.Context, q *sqlc.Queries, actor club.Actor, fromID, intoID uuid.UUID) (from, into club.Person, err error) {
	if err := actor.Require(club.Staff); err != nil {
		return from, into, err
	}
	if from, err = findPerson(ctx, q, actor, fromID); err != nil {
		return from, into, err
	}
	into, err = findNamed(ctx, q, actor, "into", intoID)
	switch {
	case err != nil:
	case fromID == intoID:
		err = fault.BadField("into", i18n.T("merge.same_person"))
	case account.IsGuardianOf(from.User, intoID) || account.IsGuardianOf(into.User, fromID):
		err = fault.BadField("into", i18n.T("merge.guardian_and_dependant"))
	case from.Role != club.Member && !actor.Is(club.Owner):
		err = fault.New(fault.Forbidden, "FORBIDDEN", i18n.T("desk.needs_owner"))
	}
	return from, into, err
}

// Merge makes two of a club's people one. It moves only this club's records. Somebody with a sign-in or with anything
// beyond this club keeps their account, and only leaves the club.
func (s *Service) Merge(ctx context.Context, actor club.Actor, fromID, intoID uuid.UUID) (merged club.Person, err error) {
	if err := actor.Require(club.Staff); err != nil {
		return merged, err
	}
	// The private tables are asked only whether a dependant has a plan or a routine.
	err = s.db.AcrossUsers(ctx, func(tx *db.Tx) error {
		if err := booking.AwaitTurns(ctx, tx, fromID, intoID); err != nil {
			return err
		}
		actor, err := club.LockAs(ctx, tx, actor, club.Staff)
		if err != nil {
			return err
		}
		from, into, err := findPair(ctx, tx.Queries, actor, fromID, intoID)
		if err != nil {
			return err
		}
		if err := s.merge(ctx, tx, actor, from, into); err != nil {
			return err
		}
		merged, err = findPerson(ctx, tx.Queries, actor, intoID)
		return err
	})
	return merged, fault.During("merge two people", err)
}

func (s *Service) merge(ctx context.Context, tx *db.Tx, actor club.Actor, from, into club.Person) error {
	clubID := actor.Club.ID
	handOver := account.HandOver{ClubID: clubID, FromID: from.User.ID, HeirID: into.User.ID}
	if err := handOver.Apply(ctx, tx, true); err != nil {
		return err
	}
	if err := recordMerge(ctx, tx, actor, from, into); err != nil {
		return err
	}
	if err := s.bookings.KeepOnce(ctx, tx, actor.User, handOver); err != nil {
		return err
	}
	if err := credit.KeepOffersOnce(ctx, tx, clubID, into.User.ID); err != nil {
		return err
	}
	if err := membership.WithdrawSupersededBills(ctx, tx, clubID, into.User.ID); err != nil {
		return err
	}
	if err := s.takeOut(ctx, tx, actor, from, into, handOver); err != nil {
		return err
	}
	hasOwner, err := tx.MemberOwnerExists(ctx, clubID)
	if err != nil || !hasOwner {
		return cmp.Or[error](err, club.ErrLastOwner)
	}
	if err := calendar.BusyTimeChanged(ctx, tx, from.User.ID, into.User.ID); err != nil {
		return err
	}
	return tx.Enqueue(ctx, MergedJob{HeirID: into.User.ID})
}

func recordMerge(ctx context.Context, tx *db.Tx, actor club.Actor, from, into club.Person) error {
	if err := actor.Record(ctx, tx, audit.Entry{Action: audit.PeopleMerged, PersonID: into.User.ID}); err != nil {
		return err
	}
	if (club.Actor{Role: into.Role}).Is(from.Role) {
		return nil
	}
	return actor.RecordRole(ctx, tx, into.User.ID, into.Role, from.Role)
}

// MergedJob lets the heir's plan follow the membership that they may have gained.
type MergedJob struct {
	HeirID uuid.UUID `json:"heir_id"`
}

func (MergedJob) Kind() string { return "people_merged" }

// takeOut removes the person whose records have moved.
func (s *Service) takeOut(ctx context.Context, tx *db.Tx, actor club.Actor, from, into club.Person, handOver account.HandOver) error {
	clubID, fromID := actor.Club.ID, from.User.ID
	if err := rememberAddress(ctx, tx, clubID, from.User, into.User.ID); err != nil {
		return err
	}
	lost := sqlc.PowersEndParams{ClubID: &clubID, ActorID: actor.User.ID, UserID: fromID, NewRole: club.Member, Now: tx.Now}
	if _, err := tx.PowersEnd(ctx, lost); err != nil {
		return fault.During("end what the role set in motion", err)
	}
	if from.User.Email != into.User.Email {
		if err := tx.InvitationDeleteForUser(ctx, clubID, fromID); err != nil {
			return fault.During("withdraw the invitation", err)
		}
	}
	hasNothingElse, err := tx.MergeHasNothingBeyond(ctx, fromID, clubID)
	if err != nil {
		return fault.During("look for other records", err)
	}
	if IsClubsOwn(actor.Club, from) || hasNothingElse {
		return handOver.Close(ctx, tx)
	}
	if err := db.Changed(tx.MemberDelete(ctx, clubID, fromID)); err != nil {
		return fault.During("take the person out of the club", err)
	}
	text := i18n.T("merge.notice", "club", actor.Club.Name, "name", into.User.Name)
	return s.notices.Send(ctx, tx, notify.Notice{UserID: fromID, Topic: notify.TopicPayment, Subject: text, Body: text, Path: "/"})
}

// Likely is two people who may be one. Keep is the better one to remain.
type Likely struct {
	Duplicate, Keep club.Person
}

// Pair keeps the second, unless only the first has an account or a family of their own.
func Pair(first, second club.Person) Likely {
	if account.IsStandIn(second.User) && !account.IsStandIn(first.User) {
		return Likely{Duplicate: second, Keep: first}
	}
	return Likely{Duplicate: first, Keep: second}
}

const maxLikely = 100

// LikelyDuplicates are all of the club's, or those of one person.
func (s *Service) LikelyDuplicates(ctx context.Context, actor club.Actor, of *uuid.UUID) ([]Likely, error) {
	if err := actor.Require(club.Staff); err != nil {
		return nil, err
	}
	pairs, err := s.db.MergeListLikely(ctx, sqlc.MergeListLikelyParams{ClubID: actor.Club.ID, UserID: of, RowLimit: maxLikely})
	if err != nil {
		return nil, fault.During("look for duplicates", err)
	}
	var ids []uuid.UUID
	for _, pair := range pairs {
		ids = append(ids, pair.FirstID, pair.SecondID)
	}
	people, err := club.ListPeople(ctx, s.db.Queries, actor.Club.ID, ids)
	byID := map[uuid.UUID]club.Person{}
	for _, person := range people {
		byID[person.User.ID] = person
	}
	likely := make([]Likely, len(pairs))
	for i, pair := range pairs {
		likely[i] = Pair(byID[pair.SecondID], byID[pair.FirstID])
	}
	return likely, err
}
