package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Delete cancels the target's dates. One date becomes an exdate; anything more is a deleted event that Restore brings
// back. The past dates of a running series stay on the calendar, as an event of their own.
func (ed *Editor) Delete(ctx context.Context, target Target) (Outcome, error) {
	sel, err := ed.lockTarget(ctx, target)
	if err != nil {
		return Outcome{}, err
	}
	if err := ed.narrowAndSave(ctx, &sel); err != nil {
		return Outcome{}, err
	}
	if sel.scope == This {
		sel.exclude(sel.date.RecurrenceID)
		return ed.save(ctx, sel.series)
	}
	s, err := ed.setPastAside(ctx, sel.series)
	if err != nil {
		return Outcome{}, err
	}
	s.master.DeletedAt = &ed.tx.Now
	return ed.save(ctx, s)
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

// Restore undoes Delete: of the one date if an occurrence is given and its event lives, or else of the event.
func (ed *Editor) Restore(ctx context.Context, eventID, occurrenceID uuid.UUID, skipClashes bool) (Outcome, error) {
	if err := ed.actor.Require(club.Coach); err != nil {
		return Outcome{}, err
	}
	s, err := lockSeries(ctx, ed.tx, ed.actor.Club.ID, eventID)
	if err != nil {
		return Outcome{}, err
	}
	if !MayManage(ed.actor, s.master.EventType, s.master.CoachID) {
		return Outcome{}, errOwnSlotsOnly
	}
	if s.master.DeletedAt != nil {
		s.master.DeletedAt = nil
		outcome, err := ed.saveSkipping(ctx, s, skipClashes)
		return outcome, explainUID(err)
	}
	row, exists := s.storedRows[occurrenceID]
	if !exists || !s.master.excludes(row.RecurrenceID) {
		return Outcome{}, errNotDeleted
	}
	s.master.Exdates = slices.DeleteFunc(s.master.Exdates, row.RecurrenceID.Equal)
	return ed.saveOneDate(ctx, s)
}
