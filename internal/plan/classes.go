package plan

import (
	"context"
	"slices"
	"sort"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/availability"
	"dayloom/internal/i18n"
	"dayloom/internal/routine"
	"dayloom/internal/span"
)

// ClassClash is something that a person has on during one of their own weekly classes. It is only a warning, since
// Dayloom cannot tell which of the two they mean to miss.
type ClassClash struct {
	Commitment // the first date that clashes
	Class      availability.Fixture
	Count      int
}

func (c ClassClash) Text(l *i18n.Locale, zone *time.Location) string {
	return l.N("plan.class_clash", c.Count, "title", c.Title, "class", c.Class.Name(l), "when", l.When(c.Span, false, zone))
}

// classClashes has one entry for each title and class. Timetables are left out: they often are those very classes.
func classClashes(schedule *availability.Schedule, commitments []Commitment, now time.Time) (clashes []ClassClash) {
	if len(commitments) == 0 {
		return nil
	}
	classes := schedule.Classes(schedule.DateOf(now), schedule.Last)
	for _, c := range commitments {
		if c.Source == FromTimetable || !c.End.After(now) {
			continue
		}
		next := sort.Search(len(classes), func(i int) bool { return classes[i].End.After(c.Start) })
		for ; next < len(classes) && classes[next].Start.Before(c.End); next++ {
			class := classes[next]
			i := slices.IndexFunc(clashes, func(known ClassClash) bool { return known.Title == c.Title && known.Class.Label == class.Label })
			if i < 0 {
				i, clashes = len(clashes), append(clashes, ClassClash{Commitment: c, Class: class})
			}
			clashes[i].Count++
		}
	}
	return clashes
}

// duringClasses picks out the commitments that classClashes would warn of.
func duringClasses(schedule *availability.Schedule, commitments []Commitment, now time.Time) (during []Commitment) {
	if len(commitments) == 0 {
		return nil
	}
	var classes []span.Span
	for _, class := range schedule.Classes(schedule.DateOf(now), schedule.Last) {
		classes = append(classes, class.Span)
	}
	classes = span.Merge(classes)
	for _, c := range commitments {
		if c.Source != FromTimetable && c.End.After(now) && span.OverlapsAny(classes, c.Span) {
			during = append(during, c)
		}
	}
	return during
}

// newClashes are those of the commitments that the plan has not followed yet. Routines warn on their own page.
func (l *layout) newClashes(before followed) []ClassClash {
	isKnown := func(c Commitment) bool {
		isSame := func(old Commitment) bool { return old.Path == c.Path && old.Equal(c.Span) }
		return c.Source == FromRoutine || slices.ContainsFunc(before.clashing, isSame)
	}
	return classClashes(l.schedule, slices.DeleteFunc(duringClasses(l.schedule, l.commitments, l.Now), isKnown), l.Now)
}

// ClassesDuring lists the classes in a person's running plan that these times overlap.
func (s *Service) ClassesDuring(ctx context.Context, userID uuid.UUID, times []span.Span) ([]ClassClash, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]ClassClash, error) { return classesDuring(ctx, tx, userID, times) })
}

func classesDuring(ctx context.Context, tx *db.Tx, userID uuid.UUID, times []span.Span) ([]ClassClash, error) {
	p, err := runningOutline(ctx, tx, userID)
	if err != nil || p == nil {
		return nil, err
	}
	commitments := make([]Commitment, len(times))
	for i, at := range times {
		commitments[i] = Commitment{Span: at}
	}
	return classClashes(p.Schedule(), commitments, tx.Now), nil
}

// RoutineOverlaps is a routine's overlaps, with the person's own classes that it runs into.
func (s *Service) RoutineOverlaps(ctx context.Context, r routine.Routine, l *i18n.Locale) ([]routine.Overlap, error) {
	return db.GetAs(ctx, s.db, r.UserID, func(tx *db.Tx) ([]routine.Overlap, error) {
		dates, err := routine.DatesOf(ctx, tx, r.UserID, routine.OverlapWindow(tx.Now))
		if err != nil {
			return nil, err
		}
		overlaps, err := r.Overlaps(ctx, tx, dates)
		if err != nil {
			return nil, err
		}
		clashes, err := classesDuring(ctx, tx, r.UserID, r.Among(dates))
		for _, clash := range clashes {
			overlaps = append(overlaps, routine.Overlap{Title: clash.Class.Name(l), Path: "/plans", First: clash.Class.Span, Count: clash.Count})
		}
		return overlaps, err
	})
}
