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
		return s.replan(ctx, tx, job.UserID)
	})
	if fault.As(err) != nil { // Trying again would be refused again.
		return river.JobCancel(err)
	}
	return err
}

// replan needs the owner's lock.
func (s *Service) replan(ctx context.Context, tx *db.Tx, userID uuid.UUID) error {
	p, err := loadCurrent(ctx, tx, userID)
	if err != nil || p == nil || !p.IsRunning() {
		return err
	}
	l, err := layoutOf(ctx, tx, p)
	if err != nil {
		return err
	}
	before, _, err := p.loadFollowed(ctx, tx)
	if err != nil {
		return err
	}
	l.cause = BusyChanged
	l.placeDisplaced()
	if err := l.save(ctx, tx); err != nil {
		return err
	}
	if clashes := l.newClashes(before); len(clashes) > 0 {
		if err := s.notices.Send(ctx, tx, p.clashNotice(clashes)); err != nil {
			return err
		}
	}
	summary, _ := l.compare()
	var clashing []Session
	for _, session := range l.Sessions {
		if session.Clashes && !l.stored[session.ID].Clashes {
			clashing = append(clashing, session)
		}
	}
	if summary.Count()+len(clashing) == 0 {
		return nil
	}
	l.lookAhead()
	return s.notices.Send(ctx, tx, p.notice(summary, clashing))
}

func (p *Plan) clashNotice(clashes []ClassClash) notify.Notice {
	body := func(l *i18n.Locale) string {
		var lines []string
		for _, clash := range clashes[:min(len(clashes), maxListedChanges)] {
			lines = append(lines, clash.Text(l, p.Zone()))
		}
		return strings.Join(lines, "\n")
	}
	subject := i18n.T("plan.class_clash_subject", "title", clashes[0].Title)
	return notify.Notice{UserID: p.UserID, Topic: notify.TopicMoved, Subject: subject, Body: body, Path: p.Path()}
}

func (p *Plan) notice(summary Summary, clashing []Session) notify.Notice {
	body := func(l *i18n.Locale) string {
		var lines []string
		for _, s := range clashing {
			lines = append(lines, l.T("plan.change_clashes", "title", s.Name(l), "when", l.When(s.Span(), false, p.Zone())))
		}
		for _, difference := range summary.Differences {
			lines = append(lines, difference.Text(l, p.Zone()))
		}
		if more := len(clashing) + summary.Count() - maxListedChanges; more > 0 {
			lines = append(lines[:maxListedChanges], l.N("plan.more_changes", more))
		}
		if missing := p.missingMinutes(); missing > 0 {
			lines = append(lines, l.T("plan.no_room_for", "time", l.Duration(minutes(missing))))
		}
		for _, goal := range p.GoalProgress() {
			if goal.IsTight {
				lines = append(lines, goal.Warning(l))
			}
		}
		return strings.Join(lines, "\n")
	}
	return notify.Notice{UserID: p.UserID, Topic: notify.TopicMoved, Subject: i18n.T("plan.changed_subject"), Body: body, Path: p.Path()}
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

// mayMakeUp leaves out reviews, whose day has gone, like that of a habit without an amount, and workouts whose
// week has.
func (p *Plan) mayMakeUp(s Session) bool {
	if s.Kind == placement.Study {
		return !p.checked.goals[s.Item].IsEndless()
	}
	return s.Kind == placement.Training && p.WeekOf(p.DateOf(s.StartsAt)) >= p.WeekOf(p.Today())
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
		l.lookAhead()
		return p, l.save(ctx, tx)
	})
}

func (l *layout) catchUp() {
	l.cause = CaughtUp
	for i := range l.Sessions {
		l.Sessions[i].MayResume = false
	}
	l.makeUp(func(Session) bool { return true })
	l.dropUnfoundedReviews()
	l.mend(l.takeDisplaced())
	l.placeAfreshIfMoreFits()
	// A workout that found no other day is simply one that was missed.
	for i, s := range l.Sessions {
		isStandIn := func(other Session) bool { return other.Kind == s.Kind && other.Item == s.Item && other.counts() }
		if s.Kind == placement.Training && s.IsMadeUp && !slices.ContainsFunc(l.Sessions, isStandIn) {
			l.Sessions[i].IsMadeUp = false
		}
	}
}
