package announcement

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const maxClassesOffered = 300

// Audience is everybody in the club, narrowed by each field that is set.
type Audience struct {
	MembersOnly bool        `json:"members_only"`
	TierIDs     []uuid.UUID `json:"tier_ids"`
	EventID     *uuid.UUID  `json:"event_id"`
}

// people lists the audience, and notes on the announcement what it was called. It returns all that check then holds.
func (a Audience) people(ctx context.Context, q *sqlc.Queries, check *fault.Check, record *Announcement) ([]uuid.UUID, error) {
	record.MembersOnly = a.MembersOnly || len(a.TierIDs) > 0
	if err := a.nameTiers(ctx, q, check, record); err != nil {
		return nil, err
	}
	var class sqlc.Event
	if a.EventID != nil {
		var err error
		if class, err = q.EventGet(ctx, record.ClubID, *a.EventID); db.NoRows(err) {
			check.Fail("event_id", i18n.T("announcement.choose_class"))
		} else if err != nil {
			return nil, fault.During("find the class", err)
		}
		record.ClassTitle = class.Title
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	people, err := q.AnnouncementListEverybody(ctx, record.ClubID)
	if err != nil {
		return nil, fault.During("list the club's people", err)
	}
	if record.MembersOnly {
		members, err := q.AnnouncementListMembers(ctx, sqlc.AnnouncementListMembersParams{ClubID: record.ClubID, Now: record.CreatedAt, TierIDs: a.TierIDs})
		if err != nil {
			return nil, fault.During("list the members", err)
		}
		people = inBoth(people, members)
	}
	if a.EventID != nil {
		booked, err := q.AnnouncementListClassPeople(ctx, class.RootID, record.CreatedAt)
		if err != nil {
			return nil, fault.During("list the people in the class", err)
		}
		people = inBoth(people, booked)
	}
	return people, nil
}

func (a Audience) nameTiers(ctx context.Context, q *sqlc.Queries, check *fault.Check, record *Announcement) error {
	tiers, err := q.TierList(ctx, record.ClubID)
	record.TierNames = []string{}
	for _, tier := range tiers {
		if slices.Contains(a.TierIDs, tier.ID) {
			record.TierNames = append(record.TierNames, tier.Name)
		}
	}
	isUnknown := func(id uuid.UUID) bool {
		return !slices.ContainsFunc(tiers, func(tier sqlc.Tier) bool { return tier.ID == id })
	}
	if slices.ContainsFunc(a.TierIDs, isUnknown) {
		check.Fail("tier_ids", i18n.T("announcement.choose_tiers"))
	}
	return fault.During("list the membership types", err)
}

func inBoth(people, others []uuid.UUID) []uuid.UUID {
	isOther := make(map[uuid.UUID]bool, len(others))
	for _, id := range others {
		isOther[id] = true
	}
	return slices.DeleteFunc(people, func(id uuid.UUID) bool { return !isOther[id] })
}

// Class is one that can be written to.
type Class = sqlc.AnnouncementListClassesRow

// Classes lists those in which somebody has a place to come, by title.
func (s *Service) Classes(ctx context.Context, actor club.Actor) ([]Class, error) {
	if err := actor.Require(club.Staff); err != nil {
		return nil, err
	}
	classes, err := s.db.AnnouncementListClasses(ctx, sqlc.AnnouncementListClassesParams{ClubID: actor.Club.ID, Now: s.db.Now(), RowLimit: maxClassesOffered})
	return classes, fault.During("list the classes", err)
}
