package plan

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// A club can mark a class as training or as study. A booked one then takes over the session of a matching workout, which
// keeps that workout's Item and its exercises, so that cancelling can bring it back.

var ErrIsClass = fault.New(fault.Conflict, "SESSION_IS_CLASS", i18n.T("class_mark.cannot_move"))

// ClubClass is one date of a class that counts in plans.
type ClubClass sqlc.ClassMarkListBookedRow

func (c ClubClass) Span() span.Span { return span.Span{Start: c.StartsAt, End: c.EndsAt} }

func (c ClubClass) Path() string {
	return calendar.OccurrencePath(club.Club{ShortName: c.ClubShortName}, c.ID)
}

// ClassKind is what a series counts as, or "".
func (s *Service) ClassKind(ctx context.Context, rootID uuid.UUID) (workout.ClassKind, error) {
	kind, err := s.db.ClassMarkGet(ctx, rootID)
	if db.NoRows(err) {
		return "", nil
	}
	return kind, fault.During("read what the class counts as", err)
}

// loadClasses reaches a day beyond the plan on both sides, as recovery does.
func (p *Plan) loadClasses(ctx context.Context, tx *db.Tx) error {
	period := p.checked.period().Widen(24 * time.Hour)
	rows, err := tx.ClassMarkListBooked(ctx, sqlc.ClassMarkListBookedParams{UserID: p.UserID, RangeStart: period.Start, RangeEnd: period.End})
	p.classes = make([]ClubClass, len(rows))
	for i, row := range rows {
		p.classes[i] = ClubClass(row)
	}
	return fault.During("list the classes that count", err)
}

// StudyClassMinutes is the time of the booked classes that count as study, by date.
func (p *Plan) StudyClassMinutes() map[span.Date]int {
	byDate := map[span.Date]int{}
	for _, c := range p.classes {
		if c.Kind == workout.StudyClass && !c.WasMissed {
			byDate[p.DateOf(c.StartsAt)] += int(c.Span().Duration().Minutes())
		}
	}
	return byDate
}

// attendedClasses leaves out those that the person has missed, or has said that they will skip.
func (p *Plan) attendedClasses() (attended []ClubClass) {
	if len(p.classes) == 0 {
		return nil
	}
	isSkipped := map[uuid.UUID]bool{}
	for i := range p.Sessions {
		if s := &p.Sessions[i]; s.Class != nil && s.Status == Skipped {
			isSkipped[s.Class.OccurrenceID] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(p.classes), func(c ClubClass) bool { return c.WasMissed || isSkipped[c.ID] })
}

func (c ClubClass) forEngine() placement.Class { return placement.Class{Span: c.Span(), Kind: c.Kind} }

func (p *Plan) bookedClass(occurrenceID uuid.UUID) (ClubClass, bool) {
	i := slices.IndexFunc(p.classes, func(c ClubClass) bool { return c.ID == occurrenceID })
	if i < 0 {
		return ClubClass{}, false
	}
	return p.classes[i], true
}

// followClasses brings the sessions in line with the booked classes. It takes the sessions that are waiting for a place,
// and returns those that are waiting afterwards. Running it again changes nothing.
func (l *layout) followClasses(displaced []Session) []Session {
	displaced = append(displaced, l.releaseWorkouts()...)
	if len(l.classes) == 0 {
		return displaced
	}
	for _, c := range l.classes {
		displaced = l.standIn(c, displaced)
	}
	l.sort()
	return slices.Concat(displaced, l.takeUnrecovered(), l.takeOverLimit())
}

// releaseWorkouts updates the sessions that classes have taken over, and returns the workouts that are wanted again.
func (l *layout) releaseWorkouts() (released []Session) {
	for i := range l.Sessions {
		s := &l.Sessions[i]
		if s.Class == nil || s.Class.IsSettled || !s.counts() {
			continue
		}
		c, isBooked := l.bookedClass(s.Class.OccurrenceID)
		switch {
		case isBooked && l.mayStandIn(c, s.Item):
			s.takeOver(c, s.Class.Instead)
			l.settle(s, c)
		case s.Status != Done:
			released = append(released, l.asWorkout(*s))
		}
	}
	if len(released) == 0 {
		return nil
	}
	l.take(func(s Session) bool {
		return slices.ContainsFunc(released, func(r Session) bool { return r.ID == s.ID })
	})
	// The workouts that made way for the class can go back to their own days.
	for _, s := range l.takeWeeksOf(released) {
		if !l.Input.Training.TrainsOn(l.DateOf(s.StartsAt).Weekday()) {
			s.moveTo(l.workouts[s.Item].Best.At(span.TimeOfDayOf(s.StartsAt.In(l.Zone())), l.Zone()))
		}
		released = append(released, s)
	}
	return released
}

// asWorkout is a class's session at the time that its workout had.
func (l *layout) asWorkout(s Session) Session {
	s.moveTo(s.Class.Instead)
	s.Class, s.Title, s.Status = nil, "", Planned
	return s
}

func (s *Session) moveTo(start time.Time) {
	s.StartsAt, s.EndsAt = start.UTC(), start.Add(s.Span().Duration()).UTC()
}

func (s *Session) takeOver(c ClubClass, instead time.Time) {
	s.Class = &workout.Class{OccurrenceID: c.ID, Kind: c.Kind, Path: c.Path(), Instead: instead.UTC()}
	s.Title, s.StartsAt, s.EndsAt, s.IsMoved = c.Title, c.StartsAt, c.EndsAt, false
}

// settle marks a class that is over as done, unless the club says that the person did not come. It does so once, and
// then the mark is the person's to change.
func (l *layout) settle(s *Session, c ClubClass) {
	if c.EndsAt.After(l.Now) {
		return
	}
	s.Class.IsSettled = true
	if s.Status == Planned && !c.WasMissed {
		s.Status = Done
	}
}

func (l *layout) mayStandIn(c ClubClass, item int) bool {
	date, w := l.DateOf(c.StartsAt), l.workouts[item]
	return w.First <= date && date <= min(w.Last, l.schedule.Last) && c.Kind.Replaces(l.training.programme.Workouts[item].Focus)
}

// standIn gives a class to come the session of a workout, if its week has one that matches and could still move.
func (l *layout) standIn(c ClubClass, displaced []Session) []Session {
	if c.Kind == workout.StudyClass || !c.EndsAt.After(l.Now) || l.hasStandIn(c) {
		return displaced
	}
	best, found := l.workoutFor(c, displaced)
	if !found {
		return displaced
	}
	isReplaced := func(s Session) bool { return s.ID == best.ID }
	l.take(isReplaced)
	best.takeOver(c, best.StartsAt)
	l.Sessions = append(l.Sessions, best)
	return slices.DeleteFunc(displaced, isReplaced)
}

// hasStandIn reports whether the class has a session already, or its day has a workout that will not give way.
func (l *layout) hasStandIn(c ClubClass) bool {
	date := l.DateOf(c.StartsAt)
	return slices.ContainsFunc(l.Sessions, func(s Session) bool {
		if s.Class != nil && s.Class.OccurrenceID == c.ID {
			return true
		}
		return s.Kind == placement.Training && s.takesPlace(l.Now) && !s.mayMove(l.Now) && l.DateOf(s.StartsAt) == date
	})
}

// workoutFor prefers the workout that the class is most like, and then the nearest.
func (l *layout) workoutFor(c ClubClass, displaced []Session) (best Session, found bool) {
	var candidates []Session
	for item, w := range l.workouts {
		if !l.mayStandIn(c, item) {
			continue
		}
		isIts := func(s Session) bool { return s.Kind == placement.Training && s.Item == item && s.counts() }
		placed, waiting := slices.IndexFunc(l.Sessions, isIts), slices.IndexFunc(displaced, isIts)
		switch {
		case waiting >= 0:
			candidates = append(candidates, displaced[waiting])
		case placed < 0:
			start := w.Best.At(w.Near, l.Zone())
			block := placement.Session{Span: span.Span{Start: start, End: start.Add(minutes(w.Minutes))}, Kind: placement.Training, Index: item}
			candidates = append(candidates, l.newSession(block))
		case l.Sessions[placed].mayMove(l.Now):
			candidates = append(candidates, l.Sessions[placed])
		}
	}
	if len(candidates) == 0 {
		return best, false
	}
	distance := func(s Session) int {
		const longerThanAWeek = 7
		days := l.DateOf(s.StartsAt).Sub(l.DateOf(c.StartsAt))
		if c.Kind.IsLike(l.training.programme.Workouts[s.Item].Focus) {
			return max(days, -days)
		}
		return max(days, -days) + longerThanAWeek
	}
	return slices.MinFunc(candidates, func(a, b Session) int { return distance(a) - distance(b) }), true
}

// classTooClose finds a class that leaves no time to recover for a workout on this date.
func (l *layout) classTooClose(classes []ClubClass, demand workout.Demand, date span.Date) (ClubClass, bool) {
	for _, c := range classes {
		if !c.forEngine().Allows(demand, date.Sub(l.DateOf(c.StartsAt))) {
			return c, true
		}
	}
	return ClubClass{}, false
}

// takeUnrecovered removes the workouts that lie too close to a class. The others of their weeks go too, since they may
// have to shift by a day; those that need not will find their old time again.
func (l *layout) takeUnrecovered() []Session {
	classes, hasClass := l.attendedClasses(), map[span.Date]bool{}
	for _, s := range l.Sessions {
		if s.Class != nil && s.takesPlace(l.Now) {
			hasClass[l.DateOf(s.StartsAt)] = true
		}
	}
	tooClose := l.take(func(s Session) bool {
		if s.Kind != placement.Training || !s.counts() || !s.mayMove(l.Now) {
			return false
		}
		date := l.DateOf(s.StartsAt)
		_, isTooClose := l.classTooClose(classes, l.demandOf(s), date)
		return isTooClose || hasClass[date]
	})
	return append(tooClose, l.takeWeeksOf(tooClose)...)
}

// demandOf also knows a session whose exercises have not been written yet.
func (l *layout) demandOf(s Session) workout.Demand {
	if s.Class != nil {
		return s.Class.Kind.Demand()
	}
	if w := s.Exercises(); w != nil {
		return w.Demand()
	}
	return l.workouts[s.Item].Demand
}

// takeWeeksOf removes the loose workouts that share a week with any of these.
func (l *layout) takeWeeksOf(workouts []Session) []Session {
	weeks := map[span.Date]bool{}
	for _, s := range workouts {
		weeks[l.workouts[s.Item].First] = true
	}
	return l.take(func(s Session) bool {
		return s.Kind == placement.Training && s.counts() && s.isLoose(l.Now) && weeks[l.workouts[s.Item].First]
	})
}

// takeOverLimit removes a day's last sessions of study, for as long as a class that counts as study takes the day over
// the daily limit.
func (l *layout) takeOverLimit() []Session {
	if l.pacing.MaxDaily == 0 {
		return nil
	}
	load, isOver := l.StudyClassMinutes(), map[uuid.UUID]bool{}
	for date := range load {
		load[date] += l.minutesOn(date)
	}
	for _, s := range slices.Backward(l.Sessions) {
		date := l.DateOf(s.StartsAt)
		if load[date] > l.pacing.MaxDaily && s.isStudy() && s.isLoose(l.Now) {
			isOver[s.ID] = true
			load[date] -= s.Minutes()
		}
	}
	return l.take(func(s Session) bool { return isOver[s.ID] })
}

// restoreWorkouts finishes an undo. A workout that comes back from a class is pinned, or the class would only take it
// again, and a class that is no longer booked leaves its time to the workout.
func (l *layout) restoreWorkouts() {
	hasChanged := false
	for i := range l.Sessions {
		s := &l.Sessions[i]
		switch {
		case s.Class == nil:
			s.IsPinned = s.IsPinned || l.stored[s.ID].Class != nil
		case s.Status == Planned && !s.Class.IsSettled:
			if _, isBooked := l.bookedClass(s.Class.OccurrenceID); !isBooked {
				s.Class, s.Title, hasChanged = nil, "", true
			}
		}
	}
	if hasChanged {
		l.describeWorkouts()
	}
}
