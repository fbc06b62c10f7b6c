package calendar

import (
	"context"
	"reflect"
	"slices"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Edit applies to the target whatever draft changes in the event that it is handed; see Service.Editable.
func (ed *Editor) Edit(ctx context.Context, target Target, draft Draft, skipClashes bool) (Outcome, error) {
	sel, err := ed.lockTarget(ctx, target)
	if err != nil {
		return Outcome{}, err
	}
	rev := revision{before: sel.current(), after: sel.current()}
	var check fault.Check
	draft(&rev.after, &check)
	if target.IsSparse {
		rev.ignoreEchoes(sel)
	}
	if !MayManage(ed.actor, rev.after.EventType, rev.after.CoachID) {
		return Outcome{}, errOwnSlotsOnly
	}
	rev.after.Check(&check, ed.Facilities, rev.before)
	ed.checkRevision(&check, sel, rev)
	if err := ed.checkPricing(ctx, &check, &rev.after, rev.before); err != nil {
		return Outcome{}, err
	}
	if err := check.Err(); err != nil {
		return Outcome{}, err
	}
	if target.IsSparse && sel.scope == All && sel.date != nil && sel.findOverride(sel.date.RecurrenceID) != nil {
		rev.countRepeats(sel.usualDate(sel.date.RecurrenceID), draft)
	}
	var outcome Outcome
	switch {
	case sel.scope == This:
		outcome, err = ed.editDate(ctx, sel, rev)
	case len(sel.others) > 0:
		outcome, err = ed.editParts(ctx, splitEdit{sel: sel, rev: rev, draft: draft, isSparse: target.IsSparse}, skipClashes)
	default:
		outcome, err = ed.editSeries(ctx, sel, rev, skipClashes)
	}
	outcome.Before, outcome.After = rev.before, rev.after
	if err != nil {
		return outcome, err
	}
	return outcome, ed.recordEventPrice(ctx, rev)
}

func (ed *Editor) checkRevision(check *fault.Check, sel selection, rev revision) {
	before, after := &rev.before, &rev.after
	if sel.scope == This {
		for path, changed := range map[string]bool{
			"rrule":             after.RRule != "" && after.RRule != sel.master.RRule,
			"exdates":           len(after.Exdates) > 0,
			"lesson_min":        after.LessonMin != nil && !same(after.LessonMin, sel.master.LessonMin),
			"event_type":        after.EventType != before.EventType,
			"registration_type": after.RegistrationType != before.RegistrationType,
		} {
			if changed {
				check.Fail(path, i18n.T("event.whole_series_only"))
			}
		}
	}
	date := sel.date
	if live := sel.liveRows(); sel.isOneDate() && len(live) == 1 {
		date = &live[0]
	}
	movesOneDate := (sel.scope == This || sel.isOneDate()) && date != nil && !after.StartsAt.Equal(before.StartsAt)
	if now := ed.tx.Now; movesOneDate && date.Taken > 0 && (!before.StartsAt.After(now) || !after.StartsAt.After(now)) {
		check.Fail("start", i18n.T("event.past_is_fixed"))
	}
}

func (ed *Editor) editDate(ctx context.Context, sel selection, rev revision) (Outcome, error) {
	if err := ed.makeRoomUntil(ctx, rev.after.EndsAt, []*series{sel.series}); err != nil {
		return Outcome{}, err
	}
	override := sel.override(sel.date.RecurrenceID)
	rev.applyDetails(override, rev.before)
	rev.applyArrangements(override, rev.before)
	copyTimes(override, &rev.after)
	outcome, err := ed.saveOneDate(ctx, sel.series)
	outcome.Event = *override
	return outcome, err
}

func (ed *Editor) editSeries(ctx context.Context, sel selection, rev revision, skipClashes bool) (Outcome, error) {
	if err := ed.changeKind(ctx, sel.series, rev); err != nil {
		return Outcome{}, err
	}
	move, err := ed.planMove(ctx, sel, rev)
	if err != nil {
		return Outcome{}, err
	}
	sel.revise(rev, move, ed.tx.Now)
	if !slices.Equal(rev.before.Exdates, rev.after.Exdates) {
		sel.master.Exdates = rev.after.Exdates
	}
	return ed.saveSkipping(ctx, sel.series, skipClashes)
}

// revise applies a revision, and its move if it has one, to the series and its overrides in memory.
func (sel selection) revise(rev revision, move *move, now time.Time) {
	old, fixed := sel.master.clone(), keySet{}
	if !sel.isOneDate() && (move != nil || rev.changesArrangements()) {
		fixed = sel.fixPast(now, move)
	}
	for i := range sel.overrides {
		override, inherited := &sel.overrides[i], old
		if sel.date != nil && override.RecurrenceID.Equal(sel.date.RecurrenceID) {
			inherited = rev.before
		}
		rev.applyDetails(override, inherited)
		if !fixed.has(*override.RecurrenceID) {
			rev.applyArrangements(override, inherited)
		}
	}
	rev.applyDetails(&sel.master, old)
	rev.applyArrangements(&sel.master, old)
	if move != nil {
		move.apply(sel, rev, fixed, now)
	}
}

// changeKind refuses to change how an event is booked under the people who have booked it.
func (ed *Editor) changeKind(ctx context.Context, s *series, rev revision) error {
	path := "event_type"
	switch {
	case rev.after.RegistrationType != rev.before.RegistrationType:
		path = "registration_type"
	case rev.after.EventType == rev.before.EventType:
		return nil
	}
	booked, err := ed.tx.RegistrationExistsToCome(ctx, s.master.RootID, ed.tx.Now)
	if err != nil {
		return err
	}
	if booked {
		return fault.New(fault.Conflict, "HAS_REGISTRATIONS", i18n.T("event.kind_is_fixed")).At(path)
	}
	// Every part of a split series must agree, since a league place covers them all.
	return ed.tx.EventSetRegistrationType(ctx, s.master.RootID, rev.after.RegistrationType)
}

// revision is an event as it was handed to a Draft, and as it came back.
type revision struct {
	before, after Event
}

// daysMoved is how far the revision moves the start on the calendar.
func (r revision) daysMoved() int {
	return span.DateOf(r.after.LocalStart).Sub(span.DateOf(r.before.LocalStart))
}

// keepsRule reports whether the rule is to move along with the times, and otherwise stay as it is.
func (r revision) keepsRule() bool {
	return r.after.RRule == r.before.RRule && (!r.after.ExactRule || r.daysMoved() == 0)
}

// ignoreEchoes is for a program that sends back the whole event that it has read. That event's rule and exdates cover
// only its own part of a split series, and must not cut off or bring back the dates of the others.
func (r *revision) ignoreEchoes(sel selection) {
	if len(sel.others) == 0 || sel.isCut {
		return
	}
	if r.after.RRule == sel.master.RRule {
		r.after.RRule = r.before.RRule
	}
	if slices.EqualFunc(r.after.Exdates, sel.master.Exdates, time.Time.Equal) {
		r.after.Exdates = r.before.Exdates
	}
}

// countRepeats makes a change of each value that draft asks for which the chosen date has already, but its series has not.
func (r *revision) countRepeats(usual Event, draft Draft) {
	asked := usual.clone()
	draft(&asked, &fault.Check{})
	back := revision{before: asked, after: usual}
	back.applyDetails(&r.before, r.after)
	back.applyArrangements(&r.before, r.after)
	if r.after.sameTimes(&r.before) && !asked.sameTimes(&usual) {
		copyTimes(&r.before, &usual)
	}
}

// follow sets a field that the revision changed, unless this date had been given a value of its own.
func follow[T any](field *T, inherited, before, after T) {
	if !reflect.DeepEqual(before, after) && reflect.DeepEqual(*field, inherited) {
		*field = after
	}
}

// applyDetails covers what past dates follow too.
func (r revision) applyDetails(e *Event, inherited Event) {
	before, after := &r.before, &r.after
	follow(&e.Title, inherited.Title, before.Title, after.Title)
	follow(&e.Description, inherited.Description, before.Description, after.Description)
	follow(&e.Color, inherited.Color, before.Color, after.Color)
	follow(&e.BackgroundColor, inherited.BackgroundColor, before.BackgroundColor, after.BackgroundColor)
	follow(&e.IsPublic, inherited.IsPublic, before.IsPublic, after.IsPublic)
	follow(&e.OpensBeforeMin, inherited.OpensBeforeMin, before.OpensBeforeMin, after.OpensBeforeMin)
	follow(&e.ClosesBeforeMin, inherited.ClosesBeforeMin, before.ClosesBeforeMin, after.ClosesBeforeMin)
	follow(&e.FreeCancelMin, inherited.FreeCancelMin, before.FreeCancelMin, after.FreeCancelMin)
	follow(&e.ProductID, inherited.ProductID, before.ProductID, after.ProductID)
	follow(&e.CreditCost, inherited.CreditCost, before.CreditCost, after.CreditCost)
	follow(&e.CreditPackID, inherited.CreditPackID, before.CreditPackID, after.CreditPackID)
	follow(&e.MembersOnly, inherited.MembersOnly, before.MembersOnly, after.MembersOnly)
	follow(&e.MinAge, inherited.MinAge, before.MinAge, after.MinAge)
	follow(&e.MaxAge, inherited.MaxAge, before.MaxAge, after.MaxAge)
	e.EventType, e.RegistrationType = after.EventType, after.RegistrationType
	if e.EventType == Block {
		e.IsPublic, e.ProductID = false, nil
	} else {
		e.IsClosure = false
	}
}

// applyArrangements covers what, like the times, only dates to come follow.
func (r revision) applyArrangements(e *Event, inherited Event) {
	before, after := &r.before, &r.after
	follow(&e.ResourceIDs, inherited.ResourceIDs, before.ResourceIDs, after.ResourceIDs)
	follow(&e.CoachID, inherited.CoachID, before.CoachID, after.CoachID)
	follow(&e.IsBlocking, inherited.IsBlocking, before.IsBlocking, after.IsBlocking)
	follow(&e.MaxParticipants, inherited.MaxParticipants, before.MaxParticipants, after.MaxParticipants)
}

func (r revision) changesArrangements() bool {
	changed := r.before.clone()
	r.applyArrangements(&changed, r.before)
	return !reflect.DeepEqual(changed, r.before)
}

func copyTimes(to, from *Event) {
	to.StartsAt, to.EndsAt, to.LocalStart, to.AllDay, to.Timezone = from.StartsAt, from.EndsAt, from.LocalStart, from.AllDay, from.Timezone
	to.LessonMin, to.GapMin = from.LessonMin, from.GapMin
}
