package booking

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// Every change to the calendar goes through this file, so that the change and what it means for the people who have
// booked are one transaction.

// SaveOptions say what a change does about clashes, and whether it is saved at once.
type SaveOptions struct {
	// SkipClashes leaves out the dates that clash, instead of refusing the change.
	SkipClashes bool
	// With Review, a change that affects people or lies outside business hours is saved only if Reviewed is the
	// Fingerprint of the Result that an earlier attempt gave.
	Review   bool
	Reviewed string
	DryRun   bool
	// Reason is told to those whose dates the change cancels.
	Reason string
}

// Result is what a change did or, if it is not Saved, would do.
type Result struct {
	Saved        bool
	Event        calendar.Event
	Skipped      []span.Span
	OutsideHours []calendar.Unopened
	Cancelled    []CancelledDate
	Affected     []Affected
}

// CancelledDate is a date that a change takes off the calendar.
type CancelledDate struct {
	Title      string
	Occurrence calendar.Occurrence
}

// Fingerprint changes when there is something new to review, such as a person who has booked since.
func (r Result) Fingerprint() string {
	hash := sha256.New()
	fmt.Fprint(hash, len(r.OutsideHours), len(r.Cancelled))
	for _, person := range r.Affected {
		fmt.Fprint(hash, person.UserID, len(person.Moved), len(person.Cancelled), len(person.NewCoach), person.PriceChange)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

var errHeldBack = errors.New("held back for review")

// calendarChange is the work of one operation, and what the history calls it.
type calendarChange struct {
	action       Action
	target       calendar.Target
	alwaysReview bool
	reason       string
	apply        func(*calendar.Editor) ([]calendar.Outcome, error)
}

func one(outcome calendar.Outcome, err error) ([]calendar.Outcome, error) {
	return []calendar.Outcome{outcome}, err
}

func (s *Service) CreateEvent(ctx context.Context, actor club.Actor, draft calendar.Draft, opts SaveOptions) (Result, error) {
	return s.change(ctx, actor, opts, calendarChange{action: Created, apply: func(ed *calendar.Editor) ([]calendar.Outcome, error) {
		return one(ed.Create(ctx, draft, opts.SkipClashes))
	}})
}

// EditEvent moves people with their dates, and cancels and tells those whose dates vanish.
func (s *Service) EditEvent(ctx context.Context, actor club.Actor, target calendar.Target, draft calendar.Draft, opts SaveOptions) (Result, error) {
	return s.change(ctx, actor, opts, calendarChange{action: Edited, target: target, apply: func(ed *calendar.Editor) ([]calendar.Outcome, error) {
		return one(ed.Edit(ctx, target, draft, opts.SkipClashes))
	}})
}

func (s *Service) DeleteEvent(ctx context.Context, actor club.Actor, target calendar.Target, opts SaveOptions) (Result, error) {
	return s.change(ctx, actor, opts, calendarChange{action: Deleted, target: target, apply: func(ed *calendar.Editor) ([]calendar.Outcome, error) {
		return one(ed.Delete(ctx, target))
	}})
}

// RestoreEvent undoes DeleteEvent, and gives people their places back.
func (s *Service) RestoreEvent(ctx context.Context, actor club.Actor, eventID, occurrenceID uuid.UUID, opts SaveOptions) (Result, error) {
	return s.change(ctx, actor, opts, calendarChange{action: Restored, apply: func(ed *calendar.Editor) ([]calendar.Outcome, error) {
		return one(ed.Restore(ctx, eventID, occurrenceID, opts.SkipClashes))
	}})
}

func (s *Service) Close(ctx context.Context, actor club.Actor, closure calendar.Closure, opts SaveOptions) (Result, error) {
	return s.change(ctx, actor, opts, calendarChange{action: Closed, alwaysReview: true, apply: func(ed *calendar.Editor) ([]calendar.Outcome, error) {
		return ed.Close(ctx, closure)
	}})
}

func (s *Service) change(ctx context.Context, actor club.Actor, opts SaveOptions, change calendarChange) (Result, error) {
	if err := actor.Require(club.Coach); err != nil { // Before the club's lock, which others must not be able to hold.
		return Result{}, err
	}
	change.reason = opts.Reason
	result, err := db.Get(ctx, s.db, func(tx *db.Tx) (Result, error) {
		var result Result
		err := s.notices.Together(ctx, tx, func(ctx context.Context) (err error) {
			result, err = s.applyChange(ctx, tx, actor, change)
			return err
		})
		if err != nil {
			return Result{}, err
		}
		dropsDates := change.action == Edited && len(result.Cancelled) > len(result.Skipped)
		matters := change.alwaysReview || dropsDates || len(result.Affected) > 0 || len(result.OutsideHours) > 0
		if opts.DryRun || opts.Review && matters && opts.Reviewed != result.Fingerprint() {
			return result, errHeldBack
		}
		return result, nil
	})
	if errors.Is(err, errHeldBack) {
		return result, nil
	}
	result.Saved = err == nil
	return result, err
}

func (s *Service) applyChange(ctx context.Context, tx *db.Tx, actor club.Actor, change calendarChange) (Result, error) {
	editor, err := s.calendar.Editor(ctx, tx, actor)
	if err != nil {
		return Result{}, fault.During("lock the calendar", err)
	}
	if err := editor.GiveReason(change.reason); err != nil {
		return Result{}, err
	}
	outcomes, err := change.apply(editor)
	if err != nil {
		return Result{}, fault.During("change the calendar", err)
	}
	var result Result
	people := &affectedPeople{facilities: editor.Facilities, byID: map[uuid.UUID]*Affected{}}
	affected := affectedBookings{service: s, tx: tx, actor: actor, people: people}
	for _, outcome := range outcomes {
		result.Event = outcome.Event
		result.Skipped = append(result.Skipped, outcome.Skipped...)
		result.OutsideHours = append(result.OutsideHours, outcome.OutsideHours...)
		for _, part := range outcome.ByInventory() {
			result.Cancelled = append(result.Cancelled, cancelledBy(part)...)
			if err := affected.follow(ctx, part); err != nil {
				return Result{}, fault.During("bring the bookings in line", err)
			}
		}
		if err := recordChange(ctx, tx, actor, editor.Facilities, change, outcome); err != nil {
			return Result{}, fault.During("write the history", err)
		}
	}
	slices.SortStableFunc(result.Cancelled, func(a, b CancelledDate) int { return a.Occurrence.StartsAt.Compare(b.Occurrence.StartsAt) })
	result.Affected, err = affected.tell(ctx)
	return result, err
}

func cancelledBy(outcome calendar.Outcome) []CancelledDate {
	var dates []CancelledDate
	for _, c := range outcome.Changes {
		if c.Cancelled() {
			dates = append(dates, CancelledDate{outcome.Event.Title, c.After})
		}
	}
	return dates
}
