package calendar

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Scope is how much of a series a change is for.
type Scope string

const (
	This      Scope = "this"
	Following Scope = "following"
	All       Scope = "all"
)

var Scopes = []Scope{This, Following, All}

// Target says what to change.
type Target struct {
	EventID      uuid.UUID
	Scope        Scope     // All when empty
	OccurrenceID uuid.UUID // needed for This and Following; with All, the date whose times the change speaks of
	Version      int       // the series' version that the person saw; 0 skips the check
	IsSparse     bool      // the Draft sets only what was asked for, where a form's sets every field
}

var ErrStale = fault.New(fault.Conflict, "STALE", i18n.T("event.stale"))

// selection is a Target, looked up. Its scope is the simplest that means the same.
type selection struct {
	*series
	scope Scope
	date  *Occurrence // nil when the target is the series as it starts
}

func (t Target) selectFrom(s *series, actor club.Actor) (selection, error) {
	if s.master.DeletedAt != nil {
		return selection{}, fault.ErrNotFound
	}
	if !MayManage(actor, s.master.EventType, s.master.CoachID) {
		return selection{}, errOwnSlotsOnly
	}
	if t.Version != 0 && t.Version != s.master.Version {
		return selection{}, ErrStale
	}
	sel := selection{series: s, scope: t.Scope}
	namesOverride := t.EventID != s.master.ID && t.OccurrenceID == uuid.Nil
	for _, row := range s.liveRows() {
		if row.ID == t.OccurrenceID || namesOverride && row.SourceID == t.EventID {
			sel.date = &row
		}
	}
	switch {
	case sel.scope == "" && namesOverride:
		sel.scope = This
	case sel.scope == "":
		sel.scope = All
	}
	var check fault.Check
	fault.OneOf(&check, "scope", sel.scope, Scopes...)
	switch {
	case sel.date == nil && (t.OccurrenceID != uuid.Nil || namesOverride):
		return selection{}, fault.ErrNotFound
	case sel.date == nil && sel.scope != All:
		check.Fail("occurrence_id", i18n.T("invalid.required"))
	case s.isSingle():
		sel.scope, sel.date = All, nil
	}
	return sel, check.Err()
}

// narrow cuts a Following selection down to a series of its own, and returns the part before it, if there is one.
func (sel *selection) narrow() (earlier *series, err error) {
	if sel.scope != Following {
		return nil, nil
	}
	sel.scope = All
	earlier, rest, err := sel.split(sel.date.RecurrenceID)
	if err != nil || earlier == nil || rest == nil {
		return nil, err
	}
	rest.renew()
	sel.series = rest
	return earlier, nil
}

// current is the event that a change starts from: the chosen date's details and times, with the series' rule.
func (sel *selection) current() Event {
	if sel.date == nil {
		return sel.master.clone()
	}
	event := sel.dateAsEvent(sel.date.RecurrenceID)
	if sel.scope == All {
		event.RRule, event.Exdates = sel.master.RRule, append([]time.Time{}, sel.master.Exdates...)
	}
	return event
}

// Editable is what an edit form shows.
type Editable struct {
	Event    Event
	Version  int
	IsSeries bool
}

// Editable returns the event as Edit would hand it to its Draft.
func (s *Service) Editable(ctx context.Context, actor club.Actor, target Target) (Editable, error) {
	if err := actor.Require(club.Coach); err != nil {
		return Editable{}, err
	}
	whole, err := readSeries(ctx, s.db.Queries, actor.Club.ID, target.EventID)
	if err != nil {
		return Editable{}, err
	}
	sel, err := target.selectFrom(whole, actor)
	if err != nil {
		return Editable{}, err
	}
	editable := Editable{Version: whole.master.Version, IsSeries: !whole.isSingle()}
	_, err = sel.narrow()
	editable.Event = sel.current()
	return editable, err
}

func (ed *Editor) lockTarget(ctx context.Context, target Target) (selection, error) {
	if err := ed.actor.Require(club.Coach); err != nil {
		return selection{}, err
	}
	if target.Scope == This || target.Scope == Following { // A split may have given the date to another event.
		if id, err := ed.tx.OccurrenceEventInSeries(ctx, target.OccurrenceID, target.EventID); err == nil {
			target.EventID = id
		} else if !db.NoRows(err) {
			return selection{}, err
		}
	}
	s, err := lockSeries(ctx, ed.tx, ed.actor.Club.ID, target.EventID)
	if err != nil {
		return selection{}, err
	}
	return target.selectFrom(s, ed.actor)
}
