package coaching

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

const (
	maxSearchDays = 92
	maxSlots      = 20
	shortestSlot  = 5
	longestSlot   = 12 * 60
	searchStep    = 15 * time.Minute

	// Among times that suit as many people, those within these hours come first.
	morning span.TimeOfDay = 8 * 60
	night   span.TimeOfDay = 22 * 60
)

// Search asks for times that suit some people and the actor, who is the teacher.
type Search struct {
	UserIDs     []uuid.UUID `json:"user_ids"`
	Minutes     int         `json:"minutes"`
	From        string      `json:"from"`
	To          string      `json:"to"`
	ResourceIDs []uuid.UUID `json:"resource_ids"` // Any one of them will do. None means that no room is needed.
	StartTime   string      `json:"start_time"`   // With EndTime, the hours of each day to look in.
	EndTime     string      `json:"end_time"`
}

// Slot is a time at which the teacher and a room are free.
type Slot struct {
	span.Span
	Room      *calendar.Resource
	Free      []uuid.UUID
	Disturbed int // plan sessions that would have to move

	isAtNight bool
}

// Slots are the best times, the best first. No two of them overlap.
type Slots struct {
	Items    []Slot
	Students []Student
}

// search is a checked Search.
type search struct {
	window        span.Span
	length        time.Duration
	opens, closes span.TimeOfDay
	zone          *time.Location
}

// A time that begins sooner would have passed before anybody was booked and told.
const shortestNotice = 10 * time.Minute

func (in Search) check(zone *time.Location, now time.Time) (search, error) {
	var check fault.Check
	q := search{zone: zone, closes: span.EndOfDay}
	q.length = minutes(check.Between("minutes", in.Minutes, shortestSlot, longestSlot))
	q.window = span.Span{Start: check.InstantOrDay("from", in.From, zone, 0), End: check.InstantOrDay("to", in.To, zone, 1)}
	if check.Err() == nil && (q.window.IsEmpty() || q.window.End.After(q.window.Start.AddDate(0, 0, maxSearchDays))) {
		check.Fail("to", i18n.N("find_time.bad_range", maxSearchDays))
	}
	if in.StartTime != "" {
		q.opens = check.TimeOfDay("start_time", in.StartTime)
	}
	if in.EndTime != "" {
		q.closes = check.TimeOfDay("end_time", in.EndTime)
	}
	if q.closes <= q.opens {
		check.Fail("end_time", i18n.T("find_time.bad_hours"))
	}
	if soonest := now.Add(shortestNotice); q.window.Start.Before(soonest) {
		q.window.Start = soonest
	}
	return q, check.Err()
}

// FindTime ranks times by how many people are free, and then by how few plan sessions would move. Of somebody who does
// not share, it knows only what they have on in this club.
func (s *Service) FindTime(ctx context.Context, actor club.Actor, in Search) (found Slots, err error) {
	if found.Students, err = s.namedStudents(ctx, actor, in.UserIDs); err != nil {
		return found, err
	}
	q, err := in.check(actor.Zone(), s.db.Now())
	if err != nil || q.window.IsEmpty() {
		return found, err
	}
	rooms, err := s.rooms(ctx, actor, in.ResourceIDs)
	if err != nil {
		return found, err
	}
	vacant, err := calendar.VacantTimes(ctx, s.db.Queries, actor.Club, rooms, q.window)
	if err != nil {
		return found, fault.During("read when the rooms are free", err)
	}
	ids := idsOf(found.Students)
	taken, err := s.takenTimes(ctx, actor, append(ids, actor.User.ID), q.window)
	if err != nil {
		return found, err
	}
	slots := q.candidates(taken[actor.User.ID], rooms, vacant)
	for i := range slots {
		slots[i].count(ids, taken)
	}
	found.Items = best(slots)
	return found, nil
}

func (s *Service) rooms(ctx context.Context, actor club.Actor, ids []uuid.UUID) ([]calendar.Resource, error) {
	all, err := s.calendar.Resources(ctx, actor)
	if err != nil {
		return nil, err
	}
	for _, id := range ids {
		if !slices.ContainsFunc(all, func(r calendar.Resource) bool { return r.ID == id && r.IsActive }) {
			return nil, fault.BadField("resource_ids", i18n.T("find_time.unknown_room"))
		}
	}
	return slices.DeleteFunc(all, func(r calendar.Resource) bool { return !slices.Contains(ids, r.ID) }), nil
}

func (s *Service) takenTimes(ctx context.Context, actor club.Actor, ids []uuid.UUID, window span.Span) (map[uuid.UUID]plan.TakenTime, error) {
	taken := make(map[uuid.UUID]plan.TakenTime, len(ids))
	err := s.db.AsCoach(ctx, actor.User.ID, func(tx *db.Tx) error {
		for _, id := range ids {
			isOpen, err := openPlan(ctx, tx, actor.Club.ID, id)
			if err != nil {
				return err
			}
			if isOpen {
				taken[id], err = plan.TakenTimeOf(ctx, tx, id, window, actor.Zone())
			} else {
				taken[id], err = takenInClub(ctx, tx, actor.Club, id, window)
			}
			if err != nil {
				return fault.During("read when somebody is busy", err)
			}
		}
		return nil
	})
	return taken, err
}

// takenInClub is what somebody has booked or coaches in one club.
func takenInClub(ctx context.Context, tx *db.Tx, c club.Club, userID uuid.UUID, window span.Span) (plan.TakenTime, error) {
	booked, err := booking.DatesOf(ctx, tx.Queries, userID, window, tx.Now)
	if err != nil {
		return plan.TakenTime{}, err
	}
	var busy []span.Span
	for i := range booked {
		if booked[i].Occurrence.ClubID == c.ID {
			busy = append(busy, booked[i].Span())
		}
	}
	coached, err := tx.CoachingListDates(ctx, sqlc.CoachingListDatesParams{CoachID: userID, RangeStart: window.Start, RangeEnd: window.End})
	for _, date := range coached {
		if date.ClubShortName == c.ShortName {
			busy = append(busy, span.Span{Start: date.StartsAt, End: date.EndsAt})
		}
	}
	return plan.TakenTime{Fixed: span.Merge(busy)}, err
}

// candidates lists by start the times at which the teacher is free, each with the first room that is vacant.
func (q search) candidates(teacher plan.TakenTime, rooms []calendar.Resource, vacant [][]span.Span) []Slot {
	unusable := make([][]span.Span, len(rooms))
	for i := range rooms {
		unusable[i] = span.Subtract([]span.Span{q.window}, vacant[i])
	}
	var slots []Slot
	first := q.window.Start.Add(searchStep - 1).Truncate(searchStep).UTC()
	for start := first; !start.Add(q.length).After(q.window.End); start = start.Add(searchStep) {
		slot := Slot{Span: span.Span{Start: start, End: start.Add(q.length)}}
		begins := span.TimeOfDayOf(start.In(q.zone))
		ends := begins + span.TimeOfDay(q.length.Minutes())
		if begins < q.opens || ends > q.closes && q.closes != span.EndOfDay || span.OverlapsAny(teacher.Fixed, slot.Span) {
			continue
		}
		if room := slices.IndexFunc(unusable, func(spans []span.Span) bool { return !span.OverlapsAny(spans, slot.Span) }); room >= 0 {
			slot.Room = &rooms[room]
		} else if len(rooms) > 0 {
			continue
		}
		slot.isAtNight = begins < morning || ends > night
		slots = append(slots, slot)
	}
	return slots
}

func (slot *Slot) count(ids []uuid.UUID, taken map[uuid.UUID]plan.TakenTime) {
	slot.Free = make([]uuid.UUID, 0, len(ids))
	for _, id := range ids {
		person := taken[id]
		if span.OverlapsAny(person.Fixed, slot.Span) {
			continue
		}
		slot.Free = append(slot.Free, id)
		sessions := person.Movable
		at := sort.Search(len(sessions), func(i int) bool { return sessions[i].End.After(slot.Start) })
		for ; at < len(sessions) && sessions[at].Start.Before(slot.End); at++ {
			slot.Disturbed++
		}
	}
}

func best(slots []Slot) []Slot {
	inconvenience := func(slot Slot) int {
		if slot.isAtNight {
			return slot.Disturbed + math.MaxInt16
		}
		return slot.Disturbed
	}
	slices.SortStableFunc(slots, func(a, b Slot) int { return cmp.Or(len(b.Free)-len(a.Free), inconvenience(a)-inconvenience(b)) })
	var chosen []Slot
	for _, slot := range slots {
		if len(chosen) == maxSlots || len(slot.Free) == 0 {
			break
		}
		if !slices.ContainsFunc(chosen, func(other Slot) bool { return other.Overlaps(slot.Span) }) {
			chosen = append(chosen, slot)
		}
	}
	return chosen
}
