package coaching

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// WeekPath is the page on which a guardian sees each child's week.
const WeekPath = "/family/week"

const (
	weeklyMailTime    span.TimeOfDay = 18 * 60 // on Sundays
	weeklyMailsAtOnce                = 200
)

// FamilyWeek is the last seven days of a guardian's dependants, and what the family owes.
type FamilyWeek struct {
	First, Last span.Date
	Children    []ChildWeek
	Debts       []Debt
	GetsMail    bool
}

// ChildWeek counts dates and plan sessions up to now.
type ChildWeek struct {
	Child            account.User
	Attended, Missed int
	Sessions         plan.Tally
	MinutesDone      int
	Assignments      []Own
	Goals            []plan.GoalProgress // their own that are short of room, or nearly
}

// Debt is what one of the family owes one club.
type Debt struct {
	Club string
	billing.Balance
}

func (s *Service) FamilyWeek(ctx context.Context, guardian account.User) (week FamilyWeek, err error) {
	zone, err := s.plans.Zone(ctx, guardian)
	if err != nil {
		return week, err
	}
	week.Last = s.today(zone)
	week.First = week.Last.AddDays(-6)
	children, err := account.ListInOrder(ctx, s.db.Queries, guardian.DependantIDs)
	if err != nil {
		return week, fault.During("list the dependants", err)
	}
	for _, child := range children {
		childWeek, err := s.childWeek(ctx, child, span.WholeDays(week.First, week.Last, zone))
		if err != nil {
			return week, err
		}
		week.Children = append(week.Children, childWeek)
	}
	if week.Debts, err = s.debts(ctx, guardian); err != nil {
		return week, err
	}
	week.GetsMail, err = s.db.WeeklyMailExists(ctx, guardian.ID)
	return week, fault.During("ask about the weekly mail", err)
}

func (s *Service) childWeek(ctx context.Context, child account.User, days span.Span) (ChildWeek, error) {
	marks, err := s.db.WeeklyMailCountAttendance(ctx, sqlc.WeeklyMailCountAttendanceParams{UserID: child.ID, RangeStart: days.Start, RangeEnd: days.End})
	week := ChildWeek{Child: child, Attended: marks.Attended, Missed: marks.Missed}
	if err != nil {
		return week, fault.During("count the attendance", err)
	}
	if week.Assignments, _, err = s.OwnAssignments(ctx, child.ID); err != nil {
		return week, err
	}
	week.Assignments = slices.DeleteFunc(week.Assignments, func(own Own) bool { return own.IsOver })
	current, err := s.plans.Current(ctx, child.ID)
	if err != nil || current == nil || !current.IsRunning() {
		return week, err
	}
	for _, session := range current.Sessions {
		switch {
		case !session.Span().Overlaps(days):
		case session.Status == plan.Done:
			week.Sessions.Planned++
			week.Sessions.Completed++
			week.MinutesDone += session.Minutes()
		case !session.EndsAt.After(current.Now):
			week.Sessions.Planned++
		}
	}
	for i, goal := range current.GoalProgress() {
		if current.Input.Goals[i].SetBy == nil && (goal.IsTight || goal.Placed < goal.Minutes) {
			week.Goals = append(week.Goals, goal)
		}
	}
	return week, nil
}

// debts are those of the guardian and of each dependant as payers, in every club that any of them is in.
func (s *Service) debts(ctx context.Context, guardian account.User) (debts []Debt, err error) {
	family := append([]uuid.UUID{guardian.ID}, guardian.DependantIDs...)
	clubs := map[uuid.UUID]club.Club{}
	for _, id := range family {
		sharings, err := s.Sharings(ctx, id)
		if err != nil {
			return nil, err
		}
		for _, sharing := range sharings {
			clubs[sharing.Club.ID] = sharing.Club
		}
	}
	for _, c := range clubs {
		for _, id := range family {
			balances, err := s.billing.Balances(ctx, club.Actor{Club: c, User: guardian}, id)
			if err != nil {
				return nil, err
			}
			for _, balance := range balances {
				if balance.Owed > 0 {
					debts = append(debts, Debt{c.Name, balance})
				}
			}
		}
	}
	slices.SortStableFunc(debts, func(a, b Debt) int { return strings.Compare(a.Club, b.Club) })
	return debts, nil
}

// Lines sum a child's week up, without the assignments.
func (w ChildWeek) Lines(l *i18n.Locale) []string {
	lines := []string{l.T("family_week.attendance", "attended", l.Number(w.Attended), "missed", l.Number(w.Missed))}
	if w.Sessions.Planned > 0 {
		done, planned := l.Number(w.Sessions.Completed), l.Number(w.Sessions.Planned)
		lines = append(lines, l.T("family_week.work", "done", done, "planned", planned, "time", l.Duration(minutes(w.MinutesDone))))
	}
	for _, goal := range w.Goals {
		lines = append(lines, l.T("family_week.at_risk", "title", goal.Title, "progress", goal.Text(l)))
	}
	return lines
}

func (d Debt) Text(l *i18n.Locale) string {
	return l.T("family_week.owed", "amount", l.Money(d.Owed, d.Currency), "club", d.Club)
}

// summary says in one line what the week's page shows of an assignment.
func (o Own) summary(l *i18n.Locale) string {
	status := o.Progress.Status.Text(l)
	if o.AwaitsAdding() {
		status = l.T("assignment.not_in_plan")
	}
	parts := []string{o.Task.Title + ": " + status, o.Task.Text(l)}
	if o.Progress.Done > 0 {
		parts = append(parts, l.T("plan.part_of", "part", l.Duration(minutes(o.Progress.Done)), "whole", l.Duration(minutes(o.Progress.Total))))
	}
	return strings.Join(parts, " · ")
}

// Text is the body of the weekly mail.
func (w FamilyWeek) Text(l *i18n.Locale) string {
	lines := []string{l.DateRange(w.First, w.Last), ""}
	for _, child := range w.Children {
		lines = append(append(lines, child.Child.Name), child.Lines(l)...)
		for _, own := range child.Assignments {
			lines = append(lines, own.summary(l))
		}
		lines = append(lines, "")
	}
	for _, debt := range w.Debts {
		lines = append(lines, debt.Text(l))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
