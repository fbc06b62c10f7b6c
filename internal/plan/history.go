package plan

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	keptReplans     = 10
	keptDifferences = 50
)

var ErrNothingToUndo = fault.New(fault.Conflict, "NOTHING_TO_UNDO", i18n.T("plan.nothing_to_undo"))

// Cause is why a plan was planned again.
type Cause string

const (
	Edited      Cause = "edit"
	Assigned    Cause = "assignment"
	CaughtUp    Cause = "catch_up"
	Marked      Cause = "session"
	BusyChanged Cause = "busy_time"
)

// Replanning is one time that sessions were moved, added or removed.
type Replanning struct {
	Summary
	ID      uuid.UUID
	Cause   Cause
	At      time.Time
	CanUndo bool
}

// Summary counts all the differences, and lists the first of them.
type Summary struct {
	Moved       int          `json:"moved"`
	Resized     int          `json:"resized"`
	Added       int          `json:"added"`
	Removed     int          `json:"removed"`
	Differences []Difference `json:"differences"`
}

func (s Summary) Count() int { return s.Moved + s.Resized + s.Added + s.Removed }

// Difference is one session before and after. Was is nil for a new one, and Is for one that has gone.
type Difference struct {
	Was *Session `json:"was"`
	Is  *Session `json:"is"`
}

func (d Difference) session() *Session { return cmp.Or(d.Is, d.Was) }

func (d Difference) Text(l *i18n.Locale, zone *time.Location) string {
	key, was := "plan.change_moved", cmp.Or(d.Was, d.Is)
	switch {
	case d.Was == nil:
		key = "plan.change_added"
	case d.Is == nil:
		key = "plan.change_removed"
	case d.Was.Class == nil && d.Is.Class != nil:
		key = "class_mark.change_stands_in"
	case d.Was.Class != nil && d.Is.Class == nil:
		key = "class_mark.change_back"
	case d.Was.StartsAt.Equal(d.Is.StartsAt):
		key = "plan.change_resized"
	}
	is := d.session()
	return l.T(key, "title", is.Name(l), "old", was.Name(l), "was", l.When(was.Span(), false, zone), "when", l.When(is.Span(), false, zone),
		"before", l.Duration(was.Span().Duration()), "after", l.Duration(is.Span().Duration()))
}

// undo is what puts a plan back as it was.
type undo struct {
	PlanData json.RawMessage `json:"plan_data"`
	KeptFree json.RawMessage `json:"kept_free"`
	Sessions []Session       `json:"sessions"` // those that were changed or removed, as they were
	Added    []uuid.UUID     `json:"added"`
}

// compare leaves a move by hand out of the summary.
func (l *layout) compare() (Summary, undo) {
	var summary Summary
	back := undo{PlanData: l.PlanData, KeptFree: l.KeptFree}
	note := func(count *int, was, is *Session) {
		*count++
		summary.Differences = append(summary.Differences, Difference{was, is})
	}
	for _, is := range l.Sessions {
		was, existed := l.stored[is.ID]
		switch {
		case !existed:
			back.Added = append(back.Added, is.ID)
			note(&summary.Added, nil, &is)
			continue
		case (was.Class == nil) != (is.Class == nil):
			note(&summary.Moved, &was, &is)
		case was.Span().Equal(is.Span()) || is.ID == l.focus && is.IsMoved:
		case was.StartsAt.Equal(is.StartsAt):
			note(&summary.Resized, &was, &is)
		default:
			note(&summary.Moved, &was, &is)
		}
		same := is
		same.Version, same.RemindAt, same.Clashes = was.Version, was.RemindAt, was.Clashes
		if !reflect.DeepEqual(was, same) {
			back.Sessions = append(back.Sessions, was)
		}
	}
	for _, was := range l.gone() {
		back.Sessions = append(back.Sessions, was)
		note(&summary.Removed, &was, nil)
	}
	firstSeen := func(d Difference) time.Time { return cmp.Or(d.Was, d.Is).StartsAt }
	slices.SortStableFunc(summary.Differences, func(a, b Difference) int { return firstSeen(a).Compare(firstSeen(b)) })
	summary.Differences = summary.Differences[:min(len(summary.Differences), keptDifferences)]
	return summary, back
}

// recordChange adds a re-plan to the history. Any other change ends the chance to undo, which would lose it.
func (l *layout) recordChange(ctx context.Context, tx *db.Tx) error {
	summary, back := l.compare()
	isReplan := l.cause != "" && summary.Count() > 0 || l.cause == CaughtUp && len(back.Sessions) > 0
	if !isReplan {
		if len(back.Sessions)+len(back.Added) == 0 && !l.hasNewData {
			return nil
		}
		return tx.PlanChangeDropUndo(ctx, l.UserID, l.ID)
	}
	row := sqlc.PlanChangeInsertParams{ID: db.NewID(), UserID: l.UserID, PlanID: l.ID, Cause: string(l.cause), CreatedAt: l.Now}
	var err error
	if row.Summary, err = json.Marshal(summary); err != nil {
		return err
	}
	if row.Undo, err = json.Marshal(back); err != nil {
		return err
	}
	if err := tx.PlanChangeInsert(ctx, row); err != nil {
		return err
	}
	return tx.PlanChangeDeleteOld(ctx, l.ID, keptReplans)
}

// History lists a plan's last re-plans, the newest first. Only the newest can be undone.
func (s *Service) History(ctx context.Context, userID, id uuid.UUID) ([]Replanning, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]Replanning, error) {
		row, err := db.Found(tx.PlanGet(ctx, userID, id))
		if err != nil {
			return nil, err
		}
		rows, err := tx.PlanChangeList(ctx, userID, id)
		isRunning := (&Plan{UserPlan: row, Now: tx.Now}).IsRunning()
		history := make([]Replanning, len(rows))
		for i, change := range rows {
			history[i] = Replanning{ID: change.ID, Cause: Cause(change.Cause), At: change.CreatedAt, CanUndo: i == 0 && change.HasUndo && isRunning}
			err = errors.Join(err, json.Unmarshal(change.Summary, &history[i].Summary))
		}
		return history, err
	})
}

// Undo takes back the newest re-plan, along with the mark or the edit that caused it. Unless replanID is nil, that
// must be the one. A session that goes back onto a commitment is pinned there, or it would only move again.
func (s *Service) Undo(ctx context.Context, userID, id, replanID uuid.UUID) (*Plan, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (*Plan, error) {
		p, err := loadToChange(ctx, tx, userID, id)
		if err != nil {
			return nil, err
		}
		last, err := tx.PlanChangeTakeLast(ctx, userID, id)
		if db.NoRows(err) || err == nil && (last.Undo == nil || replanID != uuid.Nil && replanID != last.ID) {
			return nil, ErrNothingToUndo
		} else if err != nil {
			return nil, err
		}
		var back undo
		var in Input
		if err := json.Unmarshal(last.Undo, &back); err != nil {
			return nil, err
		}
		p.keptFree = nil
		if err := errors.Join(json.Unmarshal(back.PlanData, &in), json.Unmarshal(back.KeptFree, &p.keptFree)); err != nil {
			return nil, err
		}
		if !reflect.DeepEqual(in, p.Input) { // A draft would start from the input that is being taken back.
			if err := tx.PlanDraftDelete(ctx, userID, id); err != nil {
				return nil, err
			}
		}
		p.setInput(in)
		l, err := layoutOf(ctx, tx, p)
		if err != nil {
			return nil, err
		}
		l.restore(back)
		l.lookAhead()
		return p, l.write(ctx, tx)
	})
}

func (l *layout) restore(back undo) {
	isReplaced := map[uuid.UUID]bool{}
	for _, id := range back.Added {
		isReplaced[id] = true
	}
	for _, s := range back.Sessions {
		isReplaced[s.ID] = true
	}
	l.take(func(s Session) bool { return isReplaced[s.ID] })
	l.Sessions, l.hasNewData = append(l.Sessions, back.Sessions...), true
	l.restoreWorkouts()
	for i, s := range l.Sessions {
		if s.mayMove(l.Now) && span.OverlapsAny(l.busy, s.Span()) {
			l.Sessions[i].IsPinned = true
		}
	}
	l.sort()
	l.label()
}
