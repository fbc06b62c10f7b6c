package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Scope is how much of a series a change is for.
type Scope string

const (
	This      Scope = "this"
	Following Scope = "following"
	All       Scope = "all"
)

var Scopes = []Scope{This, Following, All}

// Target says what to change. With an OccurrenceID, Following and All reach across the parts of a split series. Without
// one they reach only the event that is named.
type Target struct {
	EventID      uuid.UUID
	Scope        Scope     // All when empty
	OccurrenceID uuid.UUID // needed for This and Following; with All, the date whose times the change speaks of
	// FromStart makes a change to All speak of the first date of the series, leaving aside any parts that are over.
	FromStart   bool
	Version     int  // the event's version that the caller saw; 0 skips the check
	FormVersion int  // the same for an Editable's Version
	IsSparse    bool // the Draft sets only what was asked for, where a form's sets every field
	WholeDay    bool // with This, cancels all the lessons in the same hours as the chosen one

	// splitsHours makes Following begin with the chosen lesson. An edit begins with its day, because it sets the hours.
	splitsHours bool
}

var ErrStale = fault.New(fault.Conflict, "STALE", i18n.T("event.stale"))

// selection is a Target, looked up. Its scope is This or All, because Following is all of what is left after a split.
type selection struct {
	*series // the part that has the chosen date
	scope   Scope
	date    *Occurrence // nil when the target is the series as it starts
	hours   span.Span   // stands in for date where that is one lesson of several

	others    []*series // the other parts that the change reaches
	unreached []Event   // the parts that are deleted, or not the actor's to change
	fromStart bool
	isCut     bool // the series is what follows a split that was made for this change
	isSeries  bool
	version   int // rises with every change to a part that the target could reach
}

// isOneDate reports whether the selection is an event that does not repeat.
func (sel *selection) isOneDate() bool { return sel.isSingle() && len(sel.others) == 0 }

// parts are all that the change reaches, by start.
func (sel *selection) parts() []*series {
	parts := append([]*series{sel.series}, sel.others...)
	slices.SortStableFunc(parts, func(a, b *series) int { return a.master.StartsAt.Compare(b.master.StartsAt) })
	return parts
}

// scheduled are the parts that the selection's rule speaks of.
func (sel *selection) scheduled() []*series {
	parts := sel.parts()
	if sel.fromStart {
		return parts[slices.Index(parts, sel.series):]
	}
	return parts
}

// current is the event that a change starts from: the chosen date's details and times, with the rule and the exdates
// of all that the change reaches.
func (sel *selection) current() Event {
	event := sel.master.clone()
	if sel.date != nil {
		event = sel.dateAsEvent(sel.date.RecurrenceID)
	}
	if sel.scope == This {
		return event
	}
	event.LessonMin, event.GapMin = sel.master.LessonMin, sel.master.GapMin
	if !sel.hours.IsEmpty() {
		event.moveTo(event.wallOf(sel.hours.Start), event.length())
	}
	var masters []Event
	event.Exdates = []time.Time{}
	for _, part := range sel.scheduled() {
		masters = append(masters, part.master)
		event.Exdates = append(event.Exdates, part.master.Exdates...)
	}
	event.RRule = joinedRule(sel.master, masters)
	if len(masters) > 1 {
		event.Exdates = sortedInstants(event.Exdates)
	}
	return event
}

// Editable is what an edit form shows.
type Editable struct {
	Event       Event
	Version     int
	IsSeries    bool
	HasLessons  bool
	JoinsParts  bool // the target reaches several parts of a split series
	LeavesParts bool // it leaves out a part that the actor may not change, or names only one event of several
}

// Editable returns the event as Edit would hand it to its Draft.
func (s *Service) Editable(ctx context.Context, actor club.Actor, target Target) (Editable, error) {
	sel, err := selector{
		q: s.db.Queries, actor: actor, now: s.db.Now(),
		load:      func(id uuid.UUID) (*series, error) { return readSeries(ctx, s.db.Queries, actor.Club.ID, id) },
		keepSplit: func(_, rest *series) (*series, error) { return rest, nil },
	}.find(ctx, target)
	if err != nil {
		return Editable{}, err
	}
	return Editable{
		Event: sel.current(), Version: sel.version, IsSeries: sel.isSeries, HasLessons: sel.master.HasLessons(), JoinsParts: len(sel.others) > 0,
		LeavesParts: slices.ContainsFunc(sel.unreached, func(e Event) bool { return e.DeletedAt == nil }),
	}, nil
}

// lockTarget looks a target up for a change, and stores the splits that Following needs.
func (ed *Editor) lockTarget(ctx context.Context, target Target) (selection, error) {
	return selector{
		q: ed.tx.Queries, actor: ed.actor, now: ed.tx.Now,
		load:      func(id uuid.UUID) (*series, error) { return lockSeries(ctx, ed.tx, ed.actor.Club.ID, id) },
		keepSplit: func(earlier, rest *series) (*series, error) { return ed.saveSplit(ctx, earlier, rest) },
	}.find(ctx, target)
}
