package calendar

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

// MaxYearsAhead is how far the horizon moves on demand.
const MaxYearsAhead = 5

// onDemandMonths is added to each move on demand, so that paging through a far year does not move it every time.
const onDemandMonths = 3

func farthest(now time.Time) time.Time { return now.AddDate(MaxYearsAhead, 0, 0) }

// MoveHorizons keeps every club's dates laid out club.HorizonMonths ahead. A club that fails does not stop the rest.
func (s *Service) MoveHorizons(ctx context.Context) error {
	clubs, err := s.db.ClubList(ctx)
	for _, c := range clubs {
		until := span.DateOf(s.db.Now()).AddMonths(club.HorizonMonths).AddDays(1).UTC()
		if !c.Horizon.Before(until) {
			continue
		}
		if clubErr := s.asClub(ctx, c, func(ed *Editor) error { return ed.moveHorizon(ctx, until, nil) }); clubErr != nil {
			err = errors.Join(err, fmt.Errorf("club %s: %w", c.ID, clubErr))
		}
	}
	return err
}

// Reach lays out the club's dates up to until, or as far as MaxYearsAhead allows.
func (s *Service) Reach(ctx context.Context, c club.Club, until time.Time) error {
	if !needsRoom(c, until, s.db.Now()) {
		return nil
	}
	return s.asClub(ctx, c, func(ed *Editor) error { return ed.makeRoomUntil(ctx, until, nil) })
}

// asClub edits on nobody's behalf.
func (s *Service) asClub(ctx context.Context, c club.Club, work func(*Editor) error) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		ed, err := s.Editor(ctx, tx, club.Actor{Club: c})
		if err != nil {
			return err
		}
		return work(ed)
	})
}

func needsRoom(c club.Club, until, now time.Time) bool {
	return until.After(c.Horizon) && farthest(now).After(c.Horizon)
}

// makeRoomUntil moves the horizon, so that what is about to be saved meets every other series' dates. The series being
// edited are left out; saving them lays out their dates.
func (ed *Editor) makeRoomUntil(ctx context.Context, until time.Time, editing []*series) error {
	if !needsRoom(ed.actor.Club, until, ed.tx.Now) {
		return nil
	}
	if limit := farthest(ed.tx.Now); until.After(limit) {
		until = limit
	}
	return ed.moveHorizon(ctx, until.AddDate(0, onDemandMonths, 0), editing)
}

// lastEnd is when the event's last date within MaxYearsAhead ends; for an endless series, its first.
func (e *Event) lastEnd(now time.Time) time.Time {
	if recurrence, recurs := e.Recurrence(); recurs && !recurrence.Rule.IsEndless() {
		if dates, err := e.instances(farthest(now), maxDerivedDates); err == nil && len(dates) > 0 {
			return dates[len(dates)-1].At.Add(e.length())
		}
	}
	return e.EndsAt
}

func (ed *Editor) moveHorizon(ctx context.Context, until time.Time, except []*series) error {
	from := ed.actor.Club.Horizon
	if !until.After(from) {
		return nil
	}
	ed.actor.Club.Horizon = until
	oldestFirst, err := ed.tx.EventListRecurring(ctx, ed.actor.Club.ID)
	if err != nil {
		return err
	}
	for _, row := range oldestFirst {
		recurrence, _ := (&Event{Event: row}).Recurrence()
		next := recurrence.Next(from, 1)
		if len(next) == 0 || !next[0].At.Before(until) || findPart(except, row.ID) != nil {
			continue
		}
		if err := ed.extend(ctx, row.ID); err != nil {
			return fmt.Errorf("event %s: %w", row.ID, err)
		}
	}
	return ed.tx.ClubSetHorizon(ctx, ed.actor.Club.ID, until)
}

// extend lays out a series' new dates. Nobody is there to ask about a clash, so the newer event's date goes ahead
// without what it clashes on, and staff are told.
func (ed *Editor) extend(ctx context.Context, eventID uuid.UUID) error {
	s, err := lockSeries(ctx, ed.tx, ed.actor.Club.ID, eventID)
	if err != nil {
		return err
	}
	s.onlyGrows = true
	var lost []Conflict
	for {
		_, err := ed.save(ctx, s)
		clash, clashed := errors.AsType[*ClashError](err)
		if !clashed {
			return errors.Join(err, ed.tellStaff(ctx, s.master, lost))
		}
		for _, conflict := range clash.Conflicts {
			if conflict.other.ClubID == s.master.ClubID && conflict.otherCreated.After(s.master.CreatedAt) {
				if err := ed.takeFromOther(ctx, conflict); err != nil {
					return err
				}
				continue
			}
			s.release(conflict.key, conflict.holderID)
			lost = append(lost, conflict)
		}
	}
}

func (ed *Editor) takeFromOther(ctx context.Context, conflict Conflict) error {
	other, err := lockSeries(ctx, ed.tx, ed.actor.Club.ID, conflict.other.EventID)
	if err != nil {
		return err
	}
	other.release(conflict.other.RecurrenceID, conflict.holderID)
	// Its own new dates, if it has any, wait for their turn.
	atItsHorizon := *ed
	atItsHorizon.actor.Club.Horizon = time.Time{}
	if _, err := atItsHorizon.save(ctx, other); err != nil {
		return err
	}
	conflict.Span = conflict.OtherSpan
	return ed.tellStaff(ctx, other.master, []Conflict{conflict})
}

// release takes a resource, or the coach, off one date.
func (s *series) release(key time.Time, holderID uuid.UUID) {
	event := &s.master
	if !s.isSingle() {
		event = s.override(key)
	}
	event.ResourceIDs = slices.DeleteFunc(slices.Clone(event.ResourceIDs), func(id uuid.UUID) bool { return id == holderID })
	if same(event.CoachID, &holderID) {
		event.CoachID = nil
	}
	s.onlyGrows = false
}

func (ed *Editor) tellStaff(ctx context.Context, event Event, lost []Conflict) error {
	if len(lost) == 0 {
		return nil
	}
	first, zone := lost[0], ed.actor.Zone()
	return ed.service.notices.Send(ctx, ed.tx, club.StaffNotices(ed.Facilities.Coaches, notify.Notice{
		Path:    club.Path(ed.actor.Club) + "?view=day&date=" + span.DateOf(first.Span.Start.In(zone)).String(),
		Subject: i18n.T("notice.lost_holder_subject", "title", event.Title, "name", first.Holder),
		Body: func(l *i18n.Locale) string {
			return l.N("notice.lost_holder_body", len(lost), "title", event.Title, "name", first.Holder, "when", l.When(first.Span, false, zone))
		},
	})...)
}
