package plan

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/placement"
)

const maxListedChanges = 10

// Replan moves the sessions that the person's commitments now lie on, uses any time that has come free for work that
// had no place, and tells the person.
func (s *Service) Replan(ctx context.Context, job calendar.BusyTimeChangedJob) error {
	err := s.db.AsUser(ctx, job.UserID, func(tx *db.Tx) error {
		if err := tx.PlanLockOwner(ctx, job.UserID); err != nil {
			return err
		}
		p, err := loadCurrent(ctx, tx, job.UserID)
		if err != nil || p == nil || !p.IsRunning() {
			return err
		}
		l, err := layoutOf(ctx, tx, p)
		if err != nil {
			return err
		}
		changes := l.changes(l.placeDisplaced())
		if err := l.save(ctx, tx); err != nil || len(changes) == 0 {
			return err
		}
		return s.notices.Send(ctx, tx, l.notice(changes))
	})
	if fault.As(err) != nil { // Trying again would be refused again.
		return river.JobCancel(err)
	}
	return err
}

// changes words how the sessions differ from those stored.
func (l *layout) changes(displaced []Session) []i18n.Text {
	var changes []i18n.Text
	say := func(key string, was, is Session) {
		changes = append(changes, func(loc *i18n.Locale) string {
			return loc.T(key, "title", is.Name(loc), "was", loc.When(was.Span(), false, l.Zone()), "when", loc.When(is.Span(), false, l.Zone()))
		})
	}
	for _, was := range displaced {
		if i := slices.IndexFunc(l.Sessions, func(s Session) bool { return s.ID == was.ID }); i >= 0 {
			say("plan.change_moved", was, l.Sessions[i])
		} else {
			say("plan.change_removed", was, was)
		}
	}
	for _, is := range l.Sessions {
		if was, existed := l.stored[is.ID]; !existed {
			say("plan.change_added", is, is)
		} else if is.Clashes && !was.Clashes {
			say("plan.change_clashes", is, is)
		}
	}
	return changes
}

func (l *layout) notice(changes []i18n.Text) notify.Notice {
	body := func(loc *i18n.Locale) string {
		var lines []string
		for _, change := range changes[:min(len(changes), maxListedChanges)] {
			lines = append(lines, change(loc))
		}
		if more := len(changes) - maxListedChanges; more > 0 {
			lines = append(lines, loc.N("plan.more_changes", more))
		}
		if missing := l.missingMinutes(); missing > 0 {
			lines = append(lines, loc.T("plan.no_room_for", "time", loc.Duration(minutes(missing))))
		}
		return strings.Join(lines, "\n")
	}
	return notify.Notice{UserID: l.UserID, Topic: notify.TopicMoved, Subject: i18n.T("plan.changed_subject"), Body: body, Path: l.Path()}
}

func (p *Plan) missingMinutes() (total int) {
	for _, shortfall := range p.Unplaced() {
		total += shortfall.Minutes
	}
	return total
}

// OwedMinutes is the work that CatchUp would look for room for: missed study, and this week's missed workouts.
func (p *Plan) OwedMinutes() (total int) {
	for _, s := range p.Sessions {
		if s.isOwed(p.Now) && p.mayMakeUp(s) {
			total += s.Minutes()
		}
	}
	return total
}

// mayMakeUp leaves out reviews, whose day has gone, and workouts whose week has.
func (p *Plan) mayMakeUp(s Session) bool {
	return s.Kind == placement.Study || s.Kind == placement.Training && p.WeekOf(p.DateOf(s.StartsAt)) >= p.WeekOf(p.Today())
}

// CatchUp spreads missed and skipped work over the days left. The sessions to come stay where they are, unless more
// fits when they are laid out again too.
func (s *Service) CatchUp(ctx context.Context, userID, id uuid.UUID) (*Plan, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (*Plan, error) {
		p, err := loadToChange(ctx, tx, userID, id)
		if err != nil {
			return nil, err
		}
		l, err := layoutOf(ctx, tx, p)
		if err != nil {
			return nil, err
		}
		l.catchUp()
		return p, l.save(ctx, tx)
	})
}

func (l *layout) catchUp() {
	l.makeUp(l.mayMakeUp)
	l.placeDisplaced()
	if gentle, missing := slices.Clone(l.Sessions), l.missingMinutes(); missing > 0 {
		if l.placeAfresh(); l.missingMinutes() >= missing {
			l.Sessions = gentle
		}
	}
	// A workout that found no other day is simply one that was missed.
	for i, s := range l.Sessions {
		isStandIn := func(other Session) bool { return other.Kind == s.Kind && other.Item == s.Item && other.counts() }
		if s.Kind == placement.Training && s.IsMadeUp && !slices.ContainsFunc(l.Sessions, isStandIn) {
			l.Sessions[i].IsMadeUp = false
		}
	}
}
