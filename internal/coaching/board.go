package coaching

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/plan"
	"dayloom/internal/training"
)

const (
	// BoardSize is how many assignments one page of the board has.
	BoardSize = 8
	maxLogs   = 200
)

// Board is people by assignments, with those who are worst off first.
type Board struct {
	Assignments db.Paged[Assignment]
	Rows        []Row
}

// Row has a person's progress in each of a board's assignments. It is zero for one that they were not given.
type Row struct {
	Student
	Cells []Progress
}

// rank is the row's worst status, and how many minutes are late or have no room.
func (r Row) rank() (worst, trouble int) {
	worst = len(Statuses)
	for _, cell := range r.Cells {
		if cell.Status != "" {
			worst = min(worst, slices.Index(Statuses, cell.Status))
			trouble += cell.Late + cell.Missing
		}
	}
	return worst, trouble
}

func (s *Service) Board(ctx context.Context, actor club.Actor, pageNumber int) (board Board, err error) {
	if board.Assignments, err = s.List(ctx, actor, db.Page{Number: pageNumber, Size: BoardSize}); err != nil {
		return board, err
	}
	board.Rows, err = s.rows(ctx, actor, board.Assignments.Items, false)
	return board, err
}

// rows leaves the cells of withdrawn assignments empty unless withWithdrawn is set.
func (s *Service) rows(ctx context.Context, actor club.Actor, assignments []Assignment, withWithdrawn bool) ([]Row, error) {
	var ids, userIDs []uuid.UUID
	for _, a := range assignments {
		if withWithdrawn || !a.IsWithdrawn {
			ids = append(ids, a.ID)
		}
	}
	assignees, err := s.db.AssigneeList(ctx, ids)
	if err != nil || len(assignees) == 0 {
		return nil, fault.During("list the assignments' people", err)
	}
	isGiven := map[assigneeKey]bool{}
	for _, assignee := range assignees {
		isGiven[assigneeKey{assignee.AssignmentID, assignee.UserID}] = true
		userIDs = append(userIDs, assignee.UserID)
	}
	students, err := s.studentsAmong(ctx, actor, userIDs)
	if err != nil {
		return nil, err
	}
	var sessions map[assigneeKey][]plan.Session
	unscheduled := map[assigneeKey]int{}
	err = s.db.AsCoach(ctx, actor.User.ID, func(tx *db.Tx) (err error) {
		if sessions, err = sessionsOf(ctx, tx, ids); err != nil {
			return err
		}
		for _, a := range assignments {
			if !a.Task.hasNoAmount() || !a.isOpen(s.today(actor.Zone())) {
				continue
			}
			for _, student := range students {
				key := assigneeKey{a.ID, student.ID}
				if !isGiven[key] || !student.IsShared {
					continue
				}
				if unscheduled[key], err = a.unscheduledOf(ctx, tx, student.ID); err != nil {
					return err
				}
			}
		}
		return nil
	})
	rows := make([]Row, len(students))
	for i, student := range students {
		rows[i] = Row{Student: student, Cells: make([]Progress, len(assignments))}
		for j, a := range assignments {
			switch key := (assigneeKey{a.ID, student.ID}); {
			case isGiven[key] && student.IsShared:
				rows[i].Cells[j] = a.Task.progress(sessions[key], unscheduled[key], student.ActivePlanID, s.db.Now(), s.today(actor.Zone()))
			case isGiven[key]:
				rows[i].Cells[j].Status = NotShared
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b Row) int {
		aWorst, aTrouble := a.rank()
		bWorst, bTrouble := b.rank()
		return cmp.Or(aWorst-bWorst, bTrouble-aTrouble)
	})
	return rows, err
}

// unscheduledOf is how many minutes of the assignment have found no room in a shared plan.
func (a Assignment) unscheduledOf(ctx context.Context, tx *db.Tx, userID uuid.UUID) (int, error) {
	running, err := sharedPlan(ctx, tx, a.ClubID, userID)
	if err != nil || running == nil {
		return 0, err
	}
	return running.Unscheduled(ctx, tx, a.ID)
}

// Detail is one assignment with its people, each of whom has one cell, and for a programme their logged workouts.
type Detail struct {
	Assignment
	People []Row
	Logs   map[uuid.UUID][]training.Log // by person, the newest first
}

// Input is what would save the assignment as it is.
func (d Detail) Input() Input {
	in := Input{Work: d.Task, EventID: d.RootID, Repeats: d.Repeats, IsTemplate: d.IsTemplate}
	if d.RootID == nil {
		for _, person := range d.People {
			in.UserIDs = append(in.UserIDs, person.ID)
		}
	}
	return in
}

func (s *Service) Get(ctx context.Context, actor club.Actor, id uuid.UUID) (d Detail, err error) {
	if d.Assignment, err = s.get(ctx, actor, id); err != nil {
		return d, err
	}
	d.People, err = s.rows(ctx, actor, []Assignment{d.Assignment}, true)
	if err != nil || d.Task.Training == nil {
		return d, err
	}
	err = s.db.AsCoach(ctx, actor.User.ID, func(tx *db.Tx) error {
		logs, err := tx.AssignmentListLogs(ctx, id, maxLogs)
		d.Logs = map[uuid.UUID][]training.Log{}
		for _, logged := range logs {
			d.Logs[logged.UserID] = append(d.Logs[logged.UserID], training.Log(logged))
		}
		return fault.During("list the logged workouts", err)
	})
	return d, err
}
