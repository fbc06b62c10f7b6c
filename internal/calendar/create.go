package calendar

import (
	"context"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Draft fills in or changes an event. It adds what it cannot read to check, so that all problems come back together.
type Draft func(event *Event, check *fault.Check)

// Create adds an event, starting from NewEvent. With skipClashes it leaves out the dates that are taken.
func (ed *Editor) Create(ctx context.Context, draft Draft, skipClashes bool) (Outcome, error) {
	if err := ed.actor.Require(club.Coach); err != nil {
		return Outcome{}, err
	}
	var check fault.Check
	event := NewEvent(ed.actor.Club)
	draft(&event, &check)
	if event.EventType == CoachingSlot && event.CoachID == nil {
		event.CoachID = new(ed.actor.User.ID)
	}
	if !MayManage(ed.actor, event.EventType, event.CoachID) {
		return Outcome{}, errOwnSlotsOnly
	}
	event.Check(&check, ed.Facilities, Event{})
	if err := ed.checkPricing(ctx, &check, &event, Event{}); err != nil {
		return Outcome{}, err
	}
	if err := check.Err(); err != nil {
		return Outcome{}, err
	}
	return ed.insert(ctx, event, skipClashes)
}

var errOwnSlotsOnly = fault.New(fault.Forbidden, "FORBIDDEN", i18n.T("event.own_slots_only"))

// insert stores a checked event.
func (ed *Editor) insert(ctx context.Context, event Event, skipClashes bool) (Outcome, error) {
	if err := event.checkDates(ed.actor.Club.Horizon); err != nil {
		return Outcome{}, err
	}
	if err := ed.makeRoomUntil(ctx, event.lastEnd(ed.tx.Now), nil); err != nil {
		return Outcome{}, err
	}
	event.ID, event.ClubID = db.NewID(), ed.actor.Club.ID
	event.RootID, event.CreatedBy, event.CreatedAt = event.ID, new(ed.actor.User.ID), ed.tx.Now
	if event.UID == "" {
		event.UID = newUID()
	}
	outcome, err := ed.saveSkipping(ctx, &series{master: event}, skipClashes)
	return outcome, explainUID(err)
}

func newUID() string { return db.NewID().String() + "@dayloom" }

func explainUID(err error) error {
	if db.Violates(err, "events_uid_key") {
		return fault.New(fault.Conflict, "UID_TAKEN", i18n.T("event.uid_taken"))
	}
	return err
}
