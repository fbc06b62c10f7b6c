package api

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/coaching"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
	"dayloom/internal/training"
)

type assignmentJSON struct {
	ID *uuid.UUID `json:"id"` // null in a dry run
	coaching.Work
	EventID     *uuid.UUID `json:"event_id"`
	Repeats     bool       `json:"repeats"`
	IsTemplate  bool       `json:"is_template"`
	IsWithdrawn bool       `json:"is_withdrawn"`
}

func assignmentOf(a coaching.Assignment) assignmentJSON {
	return assignmentJSON{&a.ID, a.Task, a.RootID, a.Repeats, a.IsTemplate, a.IsWithdrawn}
}

type assignmentDetailJSON struct {
	assignmentJSON
	People   []assigneeJSON `json:"people"`
	FirstDue *span.Date     `json:"first_due_for_all,omitempty"` // only in a dry run
}

// assigneeJSON has null for all that the club may not know.
type assigneeJSON struct {
	UserID     uuid.UUID         `json:"user_id"`
	Name       string            `json:"name"`
	Fits       *bool             `json:"fits"`
	MissingMin *int              `json:"missing_min"`
	DoneMin    *int              `json:"done_min"`
	TotalMin   *int              `json:"total_min"`
	Status     coaching.Status   `json:"status,omitempty"`
	Workouts   []training.Report `json:"workouts,omitempty"`
}

func assignmentDetailOf(d coaching.Detail, l *i18n.Locale) assignmentDetailJSON {
	personOf := func(row coaching.Row) assigneeJSON {
		progress := row.Cells[0]
		person := assigneeJSON{UserID: row.ID, Name: row.Name, Status: progress.Status}
		if !row.IsShared {
			return person
		}
		person.DoneMin, person.TotalMin = &progress.Done, &progress.Total
		person.Workouts = each(d.Logs[row.ID], func(logged training.Log) training.Report { return logged.Report(l) })
		if row.ActivePlanID != nil {
			person.Fits, person.MissingMin = new(progress.Missing == 0), &progress.Missing
		}
		return person
	}
	return assignmentDetailJSON{assignmentJSON: assignmentOf(d.Assignment), People: each(d.People, personOf)}
}

func trialOfAssignment(in coaching.Input, trial coaching.Trial) assignmentDetailJSON {
	personOf := func(fit coaching.Fit) assigneeJSON {
		person := assigneeJSON{UserID: fit.ID, Name: fit.Name}
		if fit.IsKnown {
			person.Fits, person.MissingMin = new(fit.Missing == 0), &fit.Missing
		}
		return person
	}
	reply := assignmentDetailJSON{People: each(trial.People, personOf)}
	reply.assignmentJSON = assignmentJSON{Work: trial.Work, EventID: in.EventID, Repeats: in.Repeats, IsTemplate: in.IsTemplate}
	if !trial.FirstDue.IsZero() {
		reply.FirstDue = &trial.FirstDue
	}
	return reply
}

type ownAssignmentJSON struct {
	ID          uuid.UUID       `json:"id"`
	Work        coaching.Work   `json:"work"`
	Club        string          `json:"club"`
	SetBy       string          `json:"set_by"`
	Status      coaching.Status `json:"status"`
	DoneMin     int             `json:"done_min"`
	TotalMin    int             `json:"total_min"`
	IsInPlan    bool            `json:"is_in_plan"`
	IsWithdrawn bool            `json:"is_withdrawn"`
	CanAccept   bool            `json:"can_accept"`
}

func ownAssignmentOf(o coaching.Own) ownAssignmentJSON {
	return ownAssignmentJSON{o.ID, o.Task, o.Club, o.SetBy, o.Progress.Status, o.Progress.Done, o.Progress.Total, o.IsInPlan, o.IsOver, o.CanApply()}
}

type foundTimesJSON struct {
	Items         []foundTimeJSON `json:"items"`
	NotSharingIDs []uuid.UUID     `json:"not_sharing_user_ids"`
}

type foundTimeJSON struct {
	Start         time.Time   `json:"start"`
	End           time.Time   `json:"end"`
	ResourceID    *uuid.UUID  `json:"resource_id"`
	FreeUserIDs   []uuid.UUID `json:"free_user_ids"`
	SessionsMoved int         `json:"sessions_moved"`
}

func foundTimesOf(found coaching.Slots) foundTimesJSON {
	reply := foundTimesJSON{NotSharingIDs: []uuid.UUID{}}
	reply.Items = each(found.Items, func(slot coaching.Slot) foundTimeJSON {
		item := foundTimeJSON{Start: slot.Start, End: slot.End, FreeUserIDs: slot.Free, SessionsMoved: slot.Disturbed}
		if slot.Room != nil {
			item.ResourceID = &slot.Room.ID
		}
		return item
	})
	for _, student := range found.Students {
		if !student.IsShared {
			reply.NotSharingIDs = append(reply.NotSharingIDs, student.ID)
		}
	}
	return reply
}
