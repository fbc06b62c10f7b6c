package plan

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/placement"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// RecentWorkouts is how much of the log is read to work out doses. It covers the longest programme.
const RecentWorkouts = 400

// training is what a layout knows of its owner's training, beyond the plan.
type training struct {
	programme workout.Programme  // with the owner's swaps and bans
	log       []sqlc.TrainingLog // oldest first

	// written is each workout as it was stored, by its index. A session that is placed again takes its swaps from there,
	// and one from before the log keeps its exercises.
	written map[int]*workout.Workout
}

// TrainingPreferences are the defaults for someone who has set none.
func TrainingPreferences(ctx context.Context, tx *db.Tx, userID uuid.UUID) (workout.Preferences, error) {
	row, err := tx.TrainingPreferencesGet(ctx, userID)
	if db.NoRows(err) {
		return workout.Preferences{Unit: workout.Kilograms}, nil
	}
	return workout.Preferences{Unit: row.Unit, Swaps: row.Swaps, Bans: row.Bans}, fault.During("reading training preferences", err)
}

func (l *layout) loadTraining(ctx context.Context, tx *db.Tx) error {
	if l.Input.Training == nil {
		return nil
	}
	preferences, err := TrainingPreferences(ctx, tx, l.UserID)
	if err != nil {
		return err
	}
	t := &l.training
	t.log, err = tx.TrainingLogList(ctx, sqlc.TrainingLogListParams{UserID: l.UserID, PageLimit: RecentWorkouts})
	if err != nil {
		return fault.During("reading the training log", err)
	}
	slices.Reverse(t.log)
	t.written = map[int]*workout.Workout{}
	for _, s := range l.Sessions {
		if s.Kind == placement.Training && s.Item != removed && (s.counts() || t.written[s.Item] == nil) {
			t.written[s.Item] = s.written()
		}
	}
	t.programme, err = workout.New(*l.Input.Training, workout.Options{
		FirstDay: l.schedule.First.Weekday(), Preferences: preferences, CardioMinutes: l.loggedCardioMinutes(),
	})
	return err
}

// loggedCardioMinutes is the longest steady effort in the four weeks before the plan was made that was not too hard. For
// a running plan only runs count, and walks never do.
func (l *layout) loggedCardioMinutes() (longest int) {
	made := l.Now
	if !l.CreatedAt.IsZero() {
		made = l.CreatedAt
	}
	for _, logged := range l.training.log {
		if logged.CreatedAt.After(made) || l.DateOf(made).Sub(logged.Date) > 28 || logged.Effort >= workout.TooHard {
			continue
		}
		longest = max(longest, logged.Exercises.SteadyMinutes(l.Input.Training.Goal))
	}
	return longest
}

// course is what has become of the programme.
func (l *layout) course() workout.Course {
	course := workout.Course{First: l.schedule.First, Today: l.Today(), Sessions: map[int]workout.Session{}}
	logged := map[uuid.UUID]*workout.Entry{}
	for _, row := range l.training.log {
		entry := workout.Entry{Date: row.Date, Effort: row.Effort, Exercises: row.Exercises}
		if row.SessionID != nil {
			// A workout that was done early is no reason to see a break before the next.
			if s := l.find(*row.SessionID); s != nil {
				entry.Date = max(entry.Date, l.DateOf(s.StartsAt))
			}
			logged[*row.SessionID] = &entry
		}
		course.Log = append(course.Log, entry)
	}
	slices.SortStableFunc(course.Log, func(a, b workout.Entry) int { return a.Date.Sub(b.Date) })
	for _, s := range l.Sessions {
		if s.Kind != placement.Training || !s.counts() {
			continue
		}
		session := workout.Session{Date: l.DateOf(s.StartsAt), Entry: logged[s.ID]}
		switch {
		case session.Entry != nil:
			session.Outcome = workout.Logged
		case s.Status == Done:
			session.Outcome = workout.Ticked
		case s.Status == Skipped || s.IsMissed(l.Now):
			session.Outcome = workout.Missed
		}
		session.Asked = l.training.written[s.Item]
		if session.Asked == nil { // The programme has just been replaced.
			session.Asked = s.written()
		}
		course.Sessions[s.Item] = session
	}
	course.Stored = l.training.written
	return course
}

// workoutsToPlace have the lengths that they will have if they all find a place.
func (l *layout) workoutsToPlace() []placement.Workout {
	if l.Input.Training == nil {
		return nil
	}
	course := l.course()
	course.IsBeingPlaced = true
	workouts := placement.WorkoutsOf(*l.Input.Training, l.training.programme.Follow(course), l.schedule.First)
	for _, s := range l.stored {
		if stored := l.training.written[s.Item]; s.Kind == placement.Training && s.Class == nil && stored != nil && !stored.FollowsLog {
			workouts[s.Item].Minutes = s.Minutes()
		}
	}
	for _, s := range l.Sessions {
		if s.Kind == placement.Training && s.IsMadeUp && s.Item != removed {
			workouts[s.Item].RestDays = [7]bool{} // Catching up is what a rest day is good for.
		}
		if s.Class != nil && s.counts() {
			workouts[s.Item].Demand = s.Class.Kind.Demand()
		}
	}
	return workouts
}

// describeWorkouts gives each workout that is still to come its dose from the log, and its block the same length.
func (l *layout) describeWorkouts() {
	if l.Input.Training == nil {
		return
	}
	course := l.course()
	workouts := l.training.programme.Follow(course)
	for i := range l.Sessions {
		s := &l.Sessions[i]
		if s.Kind != placement.Training || !s.counts() {
			continue
		}
		if s.Workout == nil || course.Sessions[s.Item].Outcome == workout.Ahead {
			l.setWorkout(s, workouts[s.Item])
		}
	}
}

func (l *layout) setWorkout(s *Session, w workout.Workout) {
	isAhead := s.Status == Planned && s.EndsAt.After(l.Now)
	if isAhead && w.FollowsLog && s.Class == nil {
		l.resize(s, w.Minutes())
		w = w.Within(s.Minutes())
	}
	w.IsAhead = isAhead && (w.IsDosed() || s.Class != nil)
	if !reflect.DeepEqual(s.written(), &w) {
		s.Workout, _ = json.Marshal(w) // Numbers and names cannot fail.
	}
}

// resize gives a block a new length, and disturbs no other. A longer one starts earlier if it must. If it has no room
// either way, it stays as it is.
func (l *layout) resize(s *Session, length int) {
	wanted := span.Span{Start: s.StartsAt, End: s.StartsAt.Add(minutes(length))}
	if !wanted.End.After(s.EndsAt) {
		if wanted.End.After(l.Now) {
			s.EndsAt = wanted.End
		}
		return
	}
	if l.pacing.MaxDaily > 0 && l.minutesOn(l.DateOf(s.StartsAt))-s.Minutes()+length > l.pacing.MaxDaily {
		return
	}
	for _, room := range l.afterMeals(*s, l.roomFor(*s, minutes(l.pacing.Break))) {
		if !room.Overlaps(s.Span()) {
			continue
		}
		start := s.StartsAt
		if latest := room.End.Add(-minutes(length)); latest.Before(start) && s.mayMove(l.Now) && !latest.Before(l.Now) {
			start = latest.UTC()
		}
		if end := start.Add(minutes(length)); !start.Before(room.Start) && !end.After(room.End) {
			s.StartsAt, s.EndsAt = start, end
		}
	}
}

func (l *layout) minutesOn(date span.Date) (total int) {
	for _, s := range l.Sessions {
		if !s.IsMadeUp && l.DateOf(s.StartsAt) == date {
			total += s.Minutes()
		}
	}
	return total
}

// FollowMissedWorkouts has the doses worked out again for everyone who has let a workout pass. That is the one change
// to a course of training that nobody makes.
func (s *Service) FollowMissedWorkouts(ctx context.Context) error {
	const batch = 1000
	return s.db.AcrossUsers(ctx, func(tx *db.Tx) error {
		owners, err := tx.PlanWorkoutTakeMissed(ctx, tx.Now, batch)
		if err != nil {
			return fault.During("finding missed workouts", err)
		}
		return calendar.BusyTimeChanged(ctx, tx, owners...)
	})
}
