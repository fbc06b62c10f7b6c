package coaching

import (
	"context"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// Input is an assignment as a coach gives it, for some people or for a class.
type Input struct {
	Work
	UserIDs    []uuid.UUID `json:"user_ids"`
	EventID    *uuid.UUID  `json:"event_id"`
	Repeats    bool        `json:"repeats"`
	IsTemplate bool        `json:"is_template"`
}

// proposal is an assignment that has been checked, and not stored.
type proposal struct {
	Assignment
	students []Student
}

// propose checks a new assignment, or with an id a change to one.
func (s *Service) propose(ctx context.Context, actor club.Actor, id uuid.UUID, in Input) (p proposal, err error) {
	if err := actor.Require(club.Coach); err != nil {
		return p, err
	}
	p.Assignment.Assignment = sqlc.Assignment{ID: db.NewID(), ClubID: actor.Club.ID, CreatedBy: &actor.User.ID, CreatedAt: s.db.Now()}
	if id != uuid.Nil {
		if p.Assignment, err = s.get(ctx, actor, id); err != nil {
			return p, err
		}
	}
	var check fault.Check
	old, today := p.Assignment, s.today(actor.Zone())
	p.Task, p.Repeats, p.IsTemplate = in.check(&check, today), in.Repeats, in.IsTemplate
	p.Due = p.Task.DueDate()
	if !p.Due.IsZero() && p.Due != old.Due && p.Due < today {
		check.Fail("due", i18n.T("assignment.due_is_past"))
	}
	if in.Repeats && (in.EventID == nil || p.Due.IsZero() || in.Training != nil) {
		check.Fail("repeats", i18n.T("assignment.cannot_repeat"))
	}
	if in.EventID != nil && len(in.UserIDs) > 0 {
		check.Fail("user_ids", i18n.T("assignment.class_or_people"))
	}
	if id != uuid.Nil && (in.Training == nil) != (old.Task.Training == nil) {
		check.Fail("training", i18n.T("assignment.kind_stays"))
	}
	if id != uuid.Nil && !reflect.DeepEqual(in.EventID, old.RootID) {
		check.Fail("event_id", i18n.T("assignment.class_stays"))
	}
	if err := check.Err(); err != nil {
		return p, err
	}
	if in.EventID == nil {
		p.students, err = s.namedStudents(ctx, actor, in.UserIDs)
		return p, err
	}
	if id == uuid.Nil {
		rootID, err := db.Found(s.db.AssignmentGetClass(ctx, sqlc.AssignmentGetClassParams{ClubID: actor.Club.ID, ID: *in.EventID, CoachID: coachFilter(actor)}))
		if err != nil {
			return p, err
		}
		p.RootID = &rootID
	}
	ids, err := s.db.AssignmentListClassPeople(ctx, *p.RootID, s.db.Now())
	if err != nil || len(ids) == 0 {
		return p, fault.During("list the class's people", err)
	}
	p.students, err = s.studentsAmong(ctx, actor, ids)
	return p, err
}

// Save sets an assignment, or with an id changes one. It tells its people, and the plans of those who share follow.
func (s *Service) Save(ctx context.Context, actor club.Actor, id uuid.UUID, in Input) (Detail, error) {
	p, err := s.propose(ctx, actor, id, in)
	if err != nil {
		return Detail{}, err
	}
	var leftOut []uuid.UUID
	if id != uuid.Nil && p.RootID == nil {
		before, err := s.Get(ctx, actor, id)
		if err != nil {
			return Detail{}, err
		}
		leftOut = without(before.Input().UserIDs, in.UserIDs)
	}
	if err := s.db.InTx(ctx, func(tx *db.Tx) error { return s.save(ctx, tx, p, leftOut) }); err != nil {
		return Detail{}, err
	}
	if err := s.updatePlans(ctx, nil, &p.ID); err != nil {
		return Detail{}, err
	}
	return s.Get(ctx, actor, p.ID)
}

func (s *Service) save(ctx context.Context, tx *db.Tx, p proposal, leftOut []uuid.UUID) error {
	old, err := lock(ctx, tx, p.ID)
	if err != nil && !db.NoRows(err) {
		return err
	}
	if old.IsWithdrawn && !reflect.DeepEqual(old.Task, p.Task) {
		return ErrWithdrawn
	}
	p.Version, p.IsWithdrawn = old.Version, old.IsWithdrawn
	if p.IsWithdrawn { // It can still be kept as a template, or stop being one.
		p.Repeats = false
		return p.store(ctx, tx)
	}
	removed, err := tx.AssigneeRemove(ctx, p.ID, leftOut)
	if err != nil {
		return fault.During("take people off the assignment", err)
	}
	if err := s.tell(ctx, tx, p.Assignment, "assignment.notice_withdrawn", removed); err != nil {
		return err
	}
	if !reflect.DeepEqual(old.Task, p.Task) {
		p.Version++
		if err := s.tellAll(ctx, tx, p.Assignment, "assignment.notice_changed"); err != nil {
			return err
		}
	}
	if err := p.store(ctx, tx); err != nil {
		return err
	}
	added, err := tx.AssigneeAdd(ctx, sqlc.AssigneeAddParams{ClubID: p.ClubID, AssignmentID: p.ID, IDs: idsOf(p.students)})
	if err != nil {
		return fault.During("give people the assignment", err)
	}
	return s.tell(ctx, tx, p.Assignment, "assignment.notice_set", added)
}

// Withdraw takes an assignment out of the plans of those who share, and tells everybody. What was done stays.
func (s *Service) Withdraw(ctx context.Context, actor club.Actor, id uuid.UUID) error {
	if _, err := s.get(ctx, actor, id); err != nil {
		return err
	}
	err := s.db.InTx(ctx, func(tx *db.Tx) error {
		a, err := lock(ctx, tx, id)
		if err != nil || a.IsWithdrawn {
			return err
		}
		a.IsWithdrawn, a.Repeats = true, false
		a.Version++
		if err := a.store(ctx, tx); err != nil {
			return err
		}
		return s.tellAll(ctx, tx, a, "assignment.notice_withdrawn")
	})
	if err != nil {
		return err
	}
	return s.updatePlans(ctx, nil, &id)
}

func lock(ctx context.Context, tx *db.Tx, id uuid.UUID) (Assignment, error) {
	row, err := tx.AssignmentLock(ctx, id)
	if err != nil {
		return Assignment{}, fault.During("lock the assignment", err)
	}
	return assignmentOf(row)
}

func (s *Service) tellAll(ctx context.Context, tx *db.Tx, a Assignment, subjectKey string) error {
	assignees, err := tx.AssigneeList(ctx, []uuid.UUID{a.ID})
	if err != nil {
		return fault.During("list the assignment's people", err)
	}
	ids := make([]uuid.UUID, len(assignees))
	for i, assignee := range assignees {
		ids[i] = assignee.UserID
	}
	return s.tell(ctx, tx, a, subjectKey, ids)
}

func (s *Service) tell(ctx context.Context, tx *db.Tx, a Assignment, subjectKey string, userIDs []uuid.UUID) error {
	body := func(l *i18n.Locale) string { return a.Task.Text(l) + "\n" + l.T("assignment.notice_hint") }
	notices := make([]notify.Notice, len(userIDs))
	for i, id := range userIDs {
		notices[i] = notify.Notice{UserID: id, Topic: notify.TopicMessage, Subject: i18n.T(subjectKey, "title", a.Task.Title), Body: body, Path: OwnPath}
	}
	return s.notices.Send(ctx, tx, notices...)
}

func without(ids, others []uuid.UUID) []uuid.UUID {
	return slices.DeleteFunc(slices.Clone(ids), func(id uuid.UUID) bool { return slices.Contains(others, id) })
}
