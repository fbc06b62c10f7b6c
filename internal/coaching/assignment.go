package coaching

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

var ErrWithdrawn = fault.New(fault.Conflict, "ASSIGNMENT_WITHDRAWN", i18n.T("assignment.was_withdrawn"))

// Assignment is work or training that a coach has set.
type Assignment struct {
	sqlc.Assignment
	Task Work
}

func assignmentOf(row sqlc.Assignment) (Assignment, error) {
	a := Assignment{Assignment: row}
	err := json.Unmarshal(row.Work, &a.Task)
	return a, fault.During("read the assignment", err)
}

// ListPath is the page of a club's assignments.
func ListPath(c club.Club) string { return club.Path(c) + "/assignments" }

func (a Assignment) Path(c club.Club) string { return ListPath(c) + "/" + a.ID.String() }

func (a Assignment) isOpen(today span.Date) bool {
	return !a.IsWithdrawn && (a.Due.IsZero() || a.Due >= today)
}

func (a Assignment) store(ctx context.Context, tx *db.Tx) (err error) {
	if a.Work, err = json.Marshal(a.Task); err != nil {
		return err
	}
	return fault.During("store the assignment", tx.AssignmentUpsert(ctx, sqlc.AssignmentUpsertParams(a.Assignment)))
}

// List has the newest first, and withdrawn ones last. A coach gets those that they set, and those of their classes.
func (s *Service) List(ctx context.Context, actor club.Actor, page db.Page) (db.Paged[Assignment], error) {
	found, err := s.find(ctx, actor, sqlc.AssignmentListParams{PageLimit: page.Limit(), PageOffset: page.Offset()})
	return db.PageOf(page, found), err
}

const maxTemplates = 100

// Templates lists the assignments that are kept to start others from.
func (s *Service) Templates(ctx context.Context, actor club.Actor) ([]Assignment, error) {
	return s.find(ctx, actor, sqlc.AssignmentListParams{OnlyTemplates: true, PageLimit: maxTemplates})
}

func (s *Service) get(ctx context.Context, actor club.Actor, id uuid.UUID) (Assignment, error) {
	found, err := s.find(ctx, actor, sqlc.AssignmentListParams{ID: &id, PageLimit: 1})
	if err != nil || len(found) == 0 {
		return Assignment{}, cmp.Or(err, error(fault.ErrNotFound))
	}
	return found[0], nil
}

func (s *Service) find(ctx context.Context, actor club.Actor, filter sqlc.AssignmentListParams) ([]Assignment, error) {
	if err := actor.Require(club.Coach); err != nil {
		return nil, err
	}
	filter.ClubID, filter.CoachID = actor.Club.ID, coachFilter(actor)
	rows, err := s.db.AssignmentList(ctx, filter)
	if err != nil {
		return nil, fault.During("list the assignments", err)
	}
	found := make([]Assignment, len(rows))
	for i, row := range rows {
		if found[i], err = assignmentOf(row); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// Class is an event whose people can be given work.
type Class = sqlc.AssignmentListClassesRow

const maxClasses = 200

// Classes lists by title those with a date in the next 90 days that the actor may set work for.
func (s *Service) Classes(ctx context.Context, actor club.Actor) ([]Class, error) {
	if err := actor.Require(club.Coach); err != nil {
		return nil, err
	}
	classes, err := s.db.AssignmentListClasses(ctx, sqlc.AssignmentListClassesParams{
		ClubID: actor.Club.ID, CoachID: coachFilter(actor), Now: s.db.Now(), RangeEnd: s.db.Now().AddDate(0, 0, 90), RowLimit: maxClasses,
	})
	return classes, fault.During("list the classes", err)
}
