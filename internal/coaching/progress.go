package coaching

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// Status is how one person's assignment is going.
type Status string

const (
	NotFitting Status = "not_fitting"
	Behind     Status = "behind"
	NotPlanned Status = "not_planned" // They have no plan to put it in.
	OnTrack    Status = "on_track"
	NotShared  Status = "not_shared"
	Done       Status = "done"
)

// Statuses has the worst first.
var Statuses = []Status{NotFitting, Behind, NotPlanned, OnTrack, NotShared, Done}

func (s Status) Text(l *i18n.Locale) string { return l.T("assignment.status_" + string(s)) }

// IsAtRisk reports whether somebody should look into it.
func (s Status) IsAtRisk() bool { return s == NotFitting || s == Behind }

// Progress is in minutes at the coach's pace, so that people can be compared.
type Progress struct {
	Status      Status
	Total, Done int
	Late        int // planned for a time that has passed
	Missing     int // without a session
}

// hasNoAmount is true of a programme and of a habit that runs to the end. Their sessions do not show what found no room.
func (w Work) hasNoAmount() bool {
	goal, _ := w.goal()
	return w.Training != nil || goal.IsEndless()
}

// progress goes by an assignment's own sessions, which are all that a club can see, and for work without an amount by
// the minutes that are unscheduled. Sessions of other plans than the active one count only if they are done.
func (w Work) progress(sessions []plan.Session, unscheduled int, planID *uuid.UUID, now time.Time, today span.Date) Progress {
	var done, late, ahead []plan.Session
	for _, s := range sessions {
		isCurrent := planID != nil && s.PlanID == *planID && !s.IsMadeUp && s.Item >= 0
		switch {
		case s.Status == plan.Done:
			done = append(done, s)
		case isCurrent && (s.Status == plan.Skipped || s.IsMissed(now)):
			late = append(late, s)
		case isCurrent:
			ahead = append(ahead, s)
		}
	}
	goal, _ := w.goal()
	covered := coveredMinutes(goal, slices.Concat(done, late, ahead))
	p := Progress{Total: goal.Minutes, Done: coveredMinutes(goal, done)}
	if goal.Minutes == 0 { // A programme or a habit is as long as its sessions.
		p.Total = cmp.Or(covered+unscheduled, w.wholeMinutes())
	}
	p.Late, p.Missing = coveredMinutes(goal, slices.Concat(done, late))-p.Done, p.Total-covered
	switch {
	case p.Done >= p.Total:
		p.Status = Done
	case w.Due != "" && w.DueDate() < today:
		p.Status = Behind
	case planID == nil:
		p.Status = NotPlanned
	case p.Missing > 0:
		p.Status = NotFitting
	case p.Late > 0:
		p.Status = Behind
	default:
		p.Status = OnTrack
	}
	return p
}

// coveredMinutes is how much of a goal these sessions stand for. A unit counts once, and only if the goal still has it.
func coveredMinutes(goal placement.Goal, sessions []plan.Session) int {
	seconds := 0
	if goal.HasUnits() {
		next, end := goal.FirstUnit, goal.FirstUnit+goal.Units
		for _, s := range byFirstUnit(sessions) {
			from, to := max(s.FirstUnit, next), min(s.LastUnit+1, end)
			if from < to {
				seconds, next = seconds+(to-from)*goal.UnitSeconds, to
			}
		}
		return placement.MinutesFor(seconds)
	}
	for _, s := range sessions {
		if s.Kind == placement.Training {
			seconds += s.Minutes() * 60
		} else {
			seconds += s.WorkTo - s.WorkFrom
		}
	}
	if goal.Minutes > 0 {
		return min(placement.MinutesFor(seconds), goal.Minutes)
	}
	return placement.MinutesFor(seconds)
}

func byFirstUnit(sessions []plan.Session) []plan.Session {
	return slices.SortedFunc(slices.Values(sessions), func(a, b plan.Session) int { return a.FirstUnit - b.FirstUnit })
}

type assigneeKey struct {
	assignmentID, userID uuid.UUID
}

// sessionsOf names nobody: the transaction's policies decide whose sessions come back.
func sessionsOf(ctx context.Context, tx *db.Tx, assignmentIDs []uuid.UUID) (map[assigneeKey][]plan.Session, error) {
	rows, err := tx.AssignmentListSessions(ctx, assignmentIDs)
	sessions := map[assigneeKey][]plan.Session{}
	for _, row := range rows {
		key := assigneeKey{*row.AssignmentID, row.UserID}
		sessions[key] = append(sessions[key], plan.Session(row))
	}
	return sessions, fault.During("list the assignments' sessions", err)
}
