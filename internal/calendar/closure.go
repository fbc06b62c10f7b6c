package calendar

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Closure shuts resources for whole days, of which both dates count, or else between two instants.
type Closure struct {
	Title       string      `json:"title"` // the reason
	From        string      `json:"from"`
	To          string      `json:"to"`
	Start       string      `json:"start"`
	End         string      `json:"end"`
	ResourceIDs []uuid.UUID `json:"resource_ids"` // none closes all
}

// Close cancels what was to come on the resources, and blocks them so that nothing new is booked.
func (ed *Editor) Close(ctx context.Context, closure Closure) ([]Outcome, error) {
	if err := ed.actor.Require(club.Staff); err != nil {
		return nil, err
	}
	block, err := ed.closureBlock(closure)
	if err != nil {
		return nil, err
	}
	if err := ed.makeRoomUntil(ctx, block.EndsAt, nil); err != nil {
		return nil, err
	}
	ed.reason = block.Title
	outcomes, err := ed.clear(ctx, block)
	if err != nil {
		return nil, err
	}
	blocks, err := ed.fitAroundWhatStays(ctx, block)
	if err != nil {
		return nil, err
	}
	for _, block := range blocks {
		outcome, err := ed.insert(ctx, block, false)
		if err != nil {
			return nil, err
		}
		outcome.OutsideHours = nil
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
}

func (ed *Editor) closureBlock(closure Closure) (Event, error) {
	var check fault.Check
	block := NewEvent(ed.actor.Club)
	block.Title, block.IsClosure, block.ResourceIDs = closure.Title, true, closure.ResourceIDs
	if len(block.ResourceIDs) == 0 {
		for _, resource := range ed.Facilities.Active() {
			block.ResourceIDs = append(block.ResourceIDs, resource.ID)
		}
	}
	if len(block.ResourceIDs) == 0 {
		check.Fail("resource_ids", i18n.T("closure.no_resources"))
	}
	var hasTimes bool
	if closure.Start == "" && closure.End == "" {
		hasTimes = closure.setDays(&block, &check, ed.tx.Now)
	} else {
		hasTimes = closure.setHours(&block, &check, ed.tx.Now)
	}
	if hasTimes {
		block.Check(&check, ed.Facilities, Event{})
	}
	return block, check.Err()
}

func (c Closure) setDays(block *Event, check *fault.Check, now time.Time) bool {
	from, to := check.Date("from", c.From), check.Date("to", c.To)
	block.AllDay = true
	block.SetWallTimes(from.UTC(), (to + 1).UTC())
	switch {
	case check.Failed("from") || check.Failed("to"):
	case to < from:
		check.Fail("to", i18n.T("event.ends_before_start"))
	case to.Sub(from) >= maxEventDays:
		check.Fail("to", i18n.N("event.too_long", maxEventDays))
	case !block.EndsAt.After(now):
		check.Fail("to", i18n.T("closure.in_the_past"))
	default:
		return true
	}
	return false
}

func (c Closure) setHours(block *Event, check *fault.Check, now time.Time) bool {
	block.SetTimes(span.Span{Start: check.Instant("start", c.Start), End: check.Instant("end", c.End)})
	switch {
	case c.From != "" || c.To != "":
		check.Fail("from", i18n.T("closure.days_or_hours"))
	case check.Failed("start") || check.Failed("end"):
	case !block.Span().IsEmpty() && !block.EndsAt.After(now):
		check.Fail("end", i18n.T("closure.in_the_past"))
	default:
		return true
	}
	return false
}

// spares reports whether a date stays because it has begun. A closure that is entered a few minutes after its start
// still cancels what was to begin with it.
func spares(closure Event, date Occurrence, now time.Time) bool {
	isClosedThroughout := !closure.AllDay && !date.StartsAt.Before(closure.StartsAt) && date.EndsAt.After(now)
	return !date.StartsAt.After(now) && !isClosedThroughout
}

// clear cancels the dates in a closure's way, except those that it spares. A block that holds more time or more
// resources than the closure will also stays.
func (ed *Editor) clear(ctx context.Context, closure Event) ([]Outcome, error) {
	rows, err := ed.tx.OccurrenceListOfHolders(ctx, sqlc.OccurrenceListOfHoldersParams{
		ClubID: ed.actor.Club.ID, HolderIds: closure.ResourceIDs, RangeStart: closure.StartsAt, RangeEnd: closure.EndsAt,
	})
	if err != nil {
		return nil, err
	}
	isOpen := func(id uuid.UUID) bool { return !slices.Contains(closure.ResourceIDs, id) }
	var eventIDs []uuid.UUID
	keys := map[uuid.UUID][]time.Time{}
	for _, row := range rows {
		o := row.Occurrence
		reachesFurther := !SpanOf(o).Clip(closure.Span()).Equal(SpanOf(o)) || slices.ContainsFunc(o.ResourceIDs, isOpen)
		if spares(closure, o, ed.tx.Now) || row.EventType == Block && (reachesFurther || !o.IsBlocking) {
			continue
		}
		if keys[o.EventID] == nil {
			eventIDs = append(eventIDs, o.EventID)
		}
		keys[o.EventID] = append(keys[o.EventID], o.RecurrenceID)
	}
	outcomes := make([]Outcome, len(eventIDs))
	for i, id := range eventIDs {
		s, err := lockSeries(ctx, ed.tx, ed.actor.Club.ID, id)
		if err != nil {
			return nil, err
		}
		if s.isSingle() {
			s.master.DeletedAt = &ed.tx.Now
		} else {
			s.exclude(keys[id]...)
		}
		if outcomes[i], err = ed.save(ctx, s); err != nil {
			return nil, err
		}
	}
	return outcomes, nil
}

// fitAroundWhatStays returns one block for each stretch that is free, shared by the resources that have it free.
func (ed *Editor) fitAroundWhatStays(ctx context.Context, closure Event) ([]Event, error) {
	taken, err := takenTimes(ctx, ed.tx.Queries, closure.ResourceIDs, closure.Span())
	var blocks []Event
	for _, id := range closure.ResourceIDs {
		for _, free := range span.Subtract([]span.Span{closure.Span()}, taken[id]) {
			if !free.End.After(ed.tx.Now) {
				continue
			}
			at := slices.IndexFunc(blocks, func(b Event) bool { return b.Span().Equal(free) })
			if at < 0 {
				block := closure.clone()
				block.AllDay, block.ResourceIDs = closure.AllDay && free.Equal(closure.Span()), nil
				if closure.AllDay && !block.AllDay {
					block.ClosedFrom, block.ClosedTo = closure.Span().Days(closure.Zone())
				}
				block.SetTimes(free)
				at, blocks = len(blocks), append(blocks, block)
			}
			blocks[at].ResourceIDs = append(blocks[at].ResourceIDs, id)
		}
	}
	return blocks, err
}
