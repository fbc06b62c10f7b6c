package calendar

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Hire is a resource, wanted for a time.
type Hire struct {
	ClubID     uuid.UUID
	ResourceID uuid.UUID
	Start      time.Time
	Minutes    int
}

func (h Hire) Span() span.Span {
	return span.Span{Start: h.Start, End: h.Start.Add(time.Duration(h.Minutes) * time.Minute)}
}

var errNotHireable = fault.BadField("resource_id", i18n.T("hire.not_hireable"))

// hireEvent is the event of one place that a hire is stored as.
func hireEvent(actor club.Actor, hirerID uuid.UUID, resource Resource, when span.Span) Event {
	event := NewEvent(actor.Club)
	event.ClubID = actor.Club.ID
	event.Title = club.Wording(actor.Club, i18n.For(actor.User.Language)).T("hire.event_title")
	event.EventType = Bookable
	event.IsHire = true
	event.HiredBy = &hirerID
	event.MaxParticipants = new(1)
	event.ResourceIDs = []uuid.UUID{resource.ID}
	event.Exdates = []time.Time{}
	event.ProductID = resource.HireProductID
	event.SetTimes(when)
	return event
}

// DraftHire is the date that Reserve would add, for a quote or a preview. It does not ask whether the time is free.
func (s *Service) DraftHire(ctx context.Context, actor club.Actor, hire Hire) (Detail, Resource, error) {
	resource, err := s.Resource(ctx, actor, hire.ResourceID)
	if err != nil {
		return Detail{}, resource, err
	}
	if !resource.IsActive || !resource.IsHireable {
		return Detail{}, resource, fault.ErrNotFound
	}
	var check fault.Check
	checkHireLength(&check, actor.Club, hire.Minutes)
	event := hireEvent(actor, actor.User.ID, resource, hire.Span())
	occurrence := date{span: hire.Span(), source: &event}.fill(Occurrence{ClubID: actor.Club.ID}, uuid.Nil)
	return detailOf(actor, occurrence, event.Event), resource, check.Err()
}

// Reserve blocks a resource for a hirer, as an event of one place that the caller then books. It shares the club's lock
// with other hires and locks only its own resource, so hires of different courts do not wait for each other.
func (s *Service) Reserve(ctx context.Context, tx *db.Tx, actor club.Actor, hirerID uuid.UUID, hire Hire) (_ Detail, err error) {
	lockClub := tx.ClubLockShared
	if needsRoom(actor.Club, hire.Span().End, tx.Now) {
		lockClub = tx.ClubLock
	}
	if actor.Club, err = lockClub(ctx, hire.ClubID); err != nil {
		return Detail{}, fault.During("lock the club", err)
	}
	resource, err := lockHireable(ctx, tx, hire)
	if err != nil {
		return Detail{}, err
	}
	day := span.DateOf(hire.Start.In(actor.Zone()))
	if err := checkHire(actor.Club, day, hire.Minutes, tx.Now); err != nil {
		return Detail{}, err
	}
	if !slices.ContainsFunc(openStarts(actor.Club, resource, day, hire.Minutes, tx.Now), hire.Start.Equal) {
		return Detail{}, ErrNotFree
	}
	editor := Editor{tx: tx, actor: actor, Facilities: Facilities{Resources: []Resource{resource}}, service: s}
	outcome, err := editor.insert(ctx, hireEvent(actor, hirerID, resource, hire.Span()), false)
	if _, clashed := errors.AsType[*ClashError](err); clashed {
		return Detail{}, ErrNotFree
	}
	if err != nil {
		return Detail{}, fault.During("store the hire", err)
	}
	detail := detailOf(actor, outcome.Added[0], outcome.Event.Event)
	detail.HiredResource = resource.Title
	return detail, nil
}

var ErrNotFree = fault.New(fault.Conflict, "CONFLICT", i18n.T("hire.not_free"))

func lockHireable(ctx context.Context, tx *db.Tx, hire Hire) (Resource, error) {
	row, err := tx.ResourceLock(ctx, hire.ClubID, hire.ResourceID)
	switch {
	case err != nil && !db.NoRows(err):
		return Resource{}, fault.During("lock the resource", err)
	case !row.IsActive || !row.IsHireable:
		return Resource{}, errNotHireable
	}
	shifts, err := tx.BusinessHoursListOfResource(ctx, hire.ClubID, hire.ResourceID)
	resource := Resource{Resource: row}
	for _, shift := range shifts {
		resource.Hours = append(resource.Hours, shiftOf(shift))
	}
	return resource, fault.During("read the opening hours", err)
}

// SetHireHeld frees the resource of a hire that its hirer no longer has, or takes it again. The caller answers for who
// may do it.
func (ed *Editor) SetHireHeld(ctx context.Context, hire Occurrence, held bool) error {
	_, err := ed.setHireHeld(ctx, hire, held)
	return err
}

func (ed *Editor) setHireHeld(ctx context.Context, hire Occurrence, held bool) (Outcome, error) {
	s, err := lockSeries(ctx, ed.tx, hire.ClubID, hire.EventID)
	if err != nil {
		return Outcome{}, err
	}
	s.master.DeletedAt = &ed.tx.Now
	if held {
		s.master.DeletedAt = nil
	}
	return ed.save(ctx, s)
}
