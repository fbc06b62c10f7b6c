package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Delete cancels the target's dates. One date becomes an exdate; anything more is deleted events that Restore brings
// back. The past dates of a running series stay on the calendar, as an event of their own.
func (ed *Editor) Delete(ctx context.Context, target Target) (Outcome, error) {
	target.splitsHours = true
	sel, err := ed.lockTarget(ctx, target)
	if err != nil {
		return Outcome{}, err
	}
	if sel.scope == This {
		sel.exclude(sel.date.RecurrenceID)
		if target.WholeDay {
			sel.exclude(sel.lessonsToComeWith(*sel.date, ed.tx.Now)...)
		}
		return ed.save(ctx, sel.series)
	}
	parts := append([]*series{sel.series}, sel.others...)
	hasDateToCome := func(part *series) bool { return len(part.liveRows()) > 0 && !part.isOver(ed.tx.Now) }
	if slices.ContainsFunc(parts, hasDateToCome) {
		parts = slices.DeleteFunc(parts, func(part *series) bool { return part.isOver(ed.tx.Now) })
	}
	if parts, err = ed.markDeleted(ctx, parts); err != nil {
		return Outcome{}, err
	}
	return ed.save(ctx, parts...)
}

// markDeleted returns what is to come of each part, deleted in memory.
func (ed *Editor) markDeleted(ctx context.Context, parts []*series) ([]*series, error) {
	var cancellationID *uuid.UUID
	if len(parts) > 1 {
		cancellationID = new(db.NewID())
	}
	deleted := make([]*series, len(parts))
	for i, part := range parts {
		toCome, err := ed.setPastAside(ctx, part)
		if err != nil {
			return nil, fault.During("set the past dates aside", err)
		}
		toCome.master.DeletedAt, toCome.master.CancellationID = &ed.tx.Now, cancellationID
		deleted[i] = toCome
	}
	return deleted, nil
}

// setPastAside returns the part of the series that is still to come, which keeps the id. If nothing is to come, that
// is all of it: deleting a finished event can only mean taking it off the calendar.
func (ed *Editor) setPastAside(ctx context.Context, s *series) (*series, error) {
	var toCome []time.Time
	live := s.liveRows()
	for _, row := range live {
		if row.StartsAt.After(ed.tx.Now) {
			toCome = append(toCome, row.RecurrenceID)
		}
	}
	if len(toCome) == 0 || len(toCome) == len(live) {
		return s, nil
	}
	past, rest, err := s.split(slices.MinFunc(toCome, time.Time.Compare))
	if err != nil || past == nil || rest == nil {
		return s, err
	}
	past.renew()
	return ed.saveSplit(ctx, past, rest)
}

var errNotDeleted = fault.New(fault.Conflict, "NOT_DELETED", i18n.T("event.not_deleted"))

// Restore undoes Delete. Given only an event, it brings that event back. Given one of its dates too, it brings back all
// that was cancelled with that date, which may be the date alone or several parts of a split series.
func (ed *Editor) Restore(ctx context.Context, eventID, occurrenceID uuid.UUID, skipClashes bool) (Outcome, error) {
	if err := ed.actor.Require(club.Coach); err != nil {
		return Outcome{}, err
	}
	s, err := ed.lockRestored(ctx, eventID, occurrenceID)
	if err != nil {
		return Outcome{}, err
	}
	if !MayManage(ed.actor, s.master.EventType, s.master.CoachID) {
		return Outcome{}, errOwnSlotsOnly
	}
	if s.master.DeletedAt == nil {
		return ed.restoreDate(ctx, s, occurrenceID)
	}
	parts := []*series{s}
	if occurrenceID != uuid.Nil {
		if parts, err = ed.lockCancellation(ctx, s); err != nil {
			return Outcome{}, err
		}
	}
	for _, part := range parts {
		part.master.DeletedAt, part.master.CancellationID = nil, nil
	}
	outcome, err := ed.savePartsSkipping(ctx, parts, skipClashes)
	return outcome, explainUID(err)
}

// lockRestored loads the event that is named if it is deleted, and otherwise the part that has the date.
func (ed *Editor) lockRestored(ctx context.Context, eventID, occurrenceID uuid.UUID) (*series, error) {
	named, err := lockSeries(ctx, ed.tx, ed.actor.Club.ID, eventID)
	if err != nil || named.master.DeletedAt != nil {
		return named, err
	}
	partID, err := partWithDate(ctx, ed.tx.Queries, named.master.ID, occurrenceID)
	if err != nil || partID == named.master.ID {
		return named, err
	}
	return lockSeries(ctx, ed.tx, ed.actor.Club.ID, partID)
}

// lockCancellation returns s, and the other parts that were deleted with it and that the actor may change.
func (ed *Editor) lockCancellation(ctx context.Context, s *series) ([]*series, error) {
	events, err := listParts(ctx, ed.tx.Queries, s.master.RootID)
	if err != nil {
		return nil, err
	}
	parts := []*series{s}
	for _, event := range events {
		wentWithIt := event.CancellationID != nil && same(event.CancellationID, s.master.CancellationID)
		if event.ID == s.master.ID || !wentWithIt || !MayManage(ed.actor, event.EventType, event.CoachID) {
			continue
		}
		part, err := lockSeries(ctx, ed.tx, event.ClubID, event.ID)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return parts, nil
}

func (ed *Editor) restoreDate(ctx context.Context, s *series, occurrenceID uuid.UUID) (Outcome, error) {
	row, exists := s.storedRows[occurrenceID]
	if !exists || !s.master.excludes(row.RecurrenceID) {
		return Outcome{}, errNotDeleted
	}
	s.master.Exdates = slices.DeleteFunc(s.master.Exdates, row.RecurrenceID.Equal)
	return ed.saveOneDate(ctx, s)
}
