package calendar

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/span"
)

// zoneChange moves a club's whole days from one zone's midnights to another's. No date changes and no booking is
// cancelled, so attendees are told nothing. Days that are over stay as they were.
type zoneChange struct {
	*Editor
	from, to *time.Location
	closures []*refit
	overlaps []Overlap
}

// refit is a closure that is to be cut around whatever lies on its days in the new zone.
type refit struct {
	block Event       // for all its days and resources, in the new zone
	spare []uuid.UUID // the events that have held it so far, which are deleted until they are used again
}

func (z *zoneChange) moveWholeDays(ctx context.Context) error {
	ids, err := z.tx.EventListWithWholeDays(ctx, sqlc.EventListWithWholeDaysParams{
		ClubID: z.actor.Club.ID, Timezone: z.from.String(), EndsAfter: z.tx.Now.Add(-span.MaxZoneGap),
	})
	if err != nil {
		return err
	}
	var all []*series
	for _, id := range ids {
		s, err := lockSeries(ctx, z.tx, z.actor.Club.ID, id)
		if err != nil {
			return err
		}
		isChanged, err := z.moveSeries(s)
		if err != nil {
			return err
		}
		if isChanged {
			all = append(all, s)
		}
	}
	if len(all) == 0 {
		return nil
	}
	if err := z.saveGivingWay(ctx, all); err != nil {
		return err
	}
	for _, closure := range z.closures {
		if err := z.fitClosure(ctx, closure); err != nil {
			return err
		}
	}
	return nil
}

// isToMove reports whether an event is whole days of the old zone that are not over in both zones.
func (z *zoneChange) isToMove(e Event) bool {
	if !e.AllDay || e.Timezone != z.from.String() {
		return false
	}
	return e.EndsAt.After(z.tx.Now) || e.Span().SameDaysIn(z.from, z.to).End.After(z.tx.Now)
}

func (z *zoneChange) move(e *Event) {
	length := e.length()
	e.Timezone = z.to.String()
	e.moveTo(span.DateOf(e.LocalStart).UTC(), length)
}

// moveSeries moves the series' whole days in memory, and reports whether it had any.
func (z *zoneChange) moveSeries(s *series) (bool, error) {
	if !s.master.ClosedFrom.IsZero() {
		return z.takeUpPiece(s), nil
	}
	isChanged := false
	for i := range s.overrides {
		if z.isToMove(s.overrides[i]) {
			z.move(&s.overrides[i])
			isChanged = true
		}
	}
	final := s.master.clone()
	if final.RRule != "" {
		final.EndsAt = farthest(z.tx.Now)
		if !isEndless(final) {
			final.EndsAt = s.master.lastEnd(z.tx.Now)
		}
	}
	if !z.isToMove(final) {
		return isChanged, nil
	}
	return true, z.moveRule(s)
}

// moveRule moves the master, and with it the keys of its exdates, overrides and rows.
func (z *zoneChange) moveRule(s *series) error {
	for _, row := range s.liveRows() {
		if !row.EndsAt.After(z.tx.Now) && !z.isToMove(s.usualDate(row.RecurrenceID)) {
			s.override(row.RecurrenceID) // It keeps the times that it had.
		}
	}
	old := s.master.clone()
	z.move(&s.master)
	newKey := func(key time.Time) time.Time { return span.Resolve(old.wallOf(key), z.to) }
	recurrence, _ := old.Recurrence()
	if _, hasEndDate := recurrence.Rule.Until(z.from); hasEndDate {
		dates, err := old.allInstances()
		if err != nil {
			return err
		}
		if len(dates) > 0 {
			s.master.RRule = recurrence.Rule.WithUntil(newKey(dates[len(dates)-1].At)).String()
		}
	}
	for i, exdate := range s.master.Exdates {
		s.master.Exdates[i] = newKey(exdate)
	}
	for i := range s.overrides {
		s.overrides[i].RecurrenceID = new(newKey(*s.overrides[i].RecurrenceID))
	}
	for i := range s.rows {
		s.rows[i].RecurrenceID = newKey(s.rows[i].RecurrenceID)
	}
	return nil
}

// takeUpPiece withdraws a block that was cut from a closure, so that the closure can be cut anew.
func (z *zoneChange) takeUpPiece(s *series) bool {
	if s.master.DeletedAt != nil || !s.master.EndsAt.After(z.tx.Now) || !isClosure(s.master) {
		return false
	}
	z.refitLater(s.master, span.WholeDays(s.master.ClosedFrom, s.master.ClosedTo, z.to), s)
	return true
}

// isClosure reports whether the event only keeps resources from being booked, so that it can be cut into pieces.
func isClosure(e Event) bool { return e.EventType == Block && e.CoachID == nil && e.IsBlocking }

// refitLater notes that a block is to hold these days, together with any of the same title and days. The block's own
// series, if one is given, is withdrawn meanwhile.
func (z *zoneChange) refitLater(block Event, days span.Span, own *series) {
	at := slices.IndexFunc(z.closures, func(c *refit) bool { return c.block.Title == block.Title && c.block.Span().Equal(days) })
	if at < 0 {
		whole := block.clone()
		whole.UID, whole.ParentEventID, whole.RecurrenceID, whole.Version = "", nil, nil, 0
		whole.Timezone, whole.AllDay, whole.ClosedFrom, whole.ClosedTo = z.to.String(), true, 0, 0
		whole.SetTimes(days)
		at, z.closures = len(z.closures), append(z.closures, &refit{block: whole})
	}
	closure := z.closures[at]
	closure.block.ResourceIDs = sortedIDs(append(closure.block.ResourceIDs, block.ResourceIDs...))
	if own != nil {
		own.master.DeletedAt = &z.tx.Now
		closure.spare = append(closure.spare, own.master.ID)
	}
}

// saveGivingWay saves all the series together, since whole days that are back to back can only move together. A day that
// would run into something gives way: a closure is cut around it later, and any other stays where it was.
func (z *zoneChange) saveGivingWay(ctx context.Context, all []*series) error {
	for {
		_, err := z.save(ctx, all...)
		clash, clashed := errors.AsType[*ClashError](err)
		if !clashed {
			return err
		}
		settled := map[uuid.UUID]keySet{}
		for _, conflict := range clash.Conflicts {
			if settled[conflict.eventID] == nil {
				settled[conflict.eventID] = keySet{}
			}
			if settled[conflict.eventID].add(conflict.key) {
				z.giveWay(findPart(all, conflict.eventID), conflict)
			}
		}
	}
}

func (z *zoneChange) giveWay(s *series, conflict Conflict) {
	date := s.dateAsEvent(conflict.key)
	at := slices.IndexFunc(s.rows, func(o Occurrence) bool { return o.CancelledAt == nil && o.RecurrenceID.Equal(conflict.key) })
	switch {
	case isClosure(date) && s.isSingle():
		z.refitLater(s.master, date.Span(), s)
	case isClosure(date):
		z.refitLater(date, date.Span(), nil)
		s.exclude(conflict.key)
	case at < 0: // The move has only now brought it inside the horizon.
		s.exclude(conflict.key)
	default:
		stays := &s.master
		if !s.isSingle() {
			stays = s.override(conflict.key)
		}
		stays.Timezone = z.from.String()
		stays.SetTimes(SpanOf(s.rows[at]))
		if s.isSingle() {
			s.rows[at].RecurrenceID = stays.StartsAt
		}
		// A coach's date in another club has no title here, so it goes by the coach's name.
		z.noteOverlap(Overlap{Title: cmp.Or(conflict.InTheWay, conflict.Holder), Date: conflict.other, WholeDay: date.Title})
	}
}

// fitClosure blocks what is free of a closure's days.
func (z *zoneChange) fitClosure(ctx context.Context, closure *refit) error {
	whole := closure.block
	var wanted wants
	wanted.add(Occurrence{ResourceIDs: whole.ResourceIDs, StartsAt: whole.StartsAt, EndsAt: whole.EndsAt})
	inTheWay, err := wanted.clashes(ctx, z.tx.Queries)
	if err != nil {
		return err
	}
	for _, other := range inTheWay {
		if !SpanOf(other.Occurrence).Overlaps(whole.Span().SameDaysIn(z.to, z.from)) {
			z.noteOverlap(Overlap{Title: other.Title, Date: other.Occurrence, WholeDay: whole.Title, IsCut: true})
		}
	}
	pieces, err := z.fitAroundWhatStays(ctx, whole)
	if err != nil {
		return err
	}
	for i, piece := range pieces {
		if i < len(closure.spare) {
			err = z.reuse(ctx, closure.spare[i], piece)
		} else {
			_, err = z.insert(ctx, piece, false)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// reuse makes a withdrawn block this piece, so that links to it and its history last.
func (z *zoneChange) reuse(ctx context.Context, eventID uuid.UUID, piece Event) error {
	s, err := lockSeries(ctx, z.tx, z.actor.Club.ID, eventID)
	if err != nil {
		return err
	}
	for i := range s.rows {
		s.rows[i].RecurrenceID = piece.StartsAt
	}
	copyTimes(&s.master, &piece)
	s.master.ResourceIDs, s.master.DeletedAt = piece.ResourceIDs, nil
	s.master.ClosedFrom, s.master.ClosedTo = piece.ClosedFrom, piece.ClosedTo
	_, err = z.save(ctx, s)
	return err
}

func (z *zoneChange) noteOverlap(overlap Overlap) {
	isKnown := slices.ContainsFunc(z.overlaps, func(o Overlap) bool { return o.Date.ID == overlap.Date.ID })
	if !isKnown && overlap.Date.EndsAt.After(z.tx.Now) {
		z.overlaps = append(z.overlaps, overlap)
	}
}
