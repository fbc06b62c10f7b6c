package routine

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Course is a heading that routines can be filed under.
type Course = sqlc.Course

var ErrCourseExists = fault.New(fault.Conflict, "COURSE_EXISTS", i18n.T("routine.course_exists"))

// Courses come by title.
func (s *Service) Courses(ctx context.Context, userID uuid.UUID) ([]Course, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]Course, error) { return tx.CourseList(ctx, userID) })
}

// AddCourses adds all or none. A course may bring its own id, and one that names another owner is forbidden.
func (s *Service) AddCourses(ctx context.Context, userID uuid.UUID, courses ...Course) ([]Course, error) {
	var check fault.Check
	if len(courses) > maxBatch {
		return nil, fault.BadField("courses", i18n.N("invalid.too_many", maxBatch))
	}
	added := make([]Course, len(courses))
	for i, course := range courses {
		if cmp.Or(course.UserID, userID) != userID {
			return nil, fault.ErrForbidden
		}
		added[i] = Course{ID: cmp.Or(course.ID, db.NewID()), UserID: userID, Title: check.Line("title", course.Title, maxTitleLength)}
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	err := s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		for _, course := range added {
			if err := tx.CourseInsert(ctx, sqlc.CourseInsertParams(course)); err != nil {
				return err
			}
		}
		return nil
	})
	if db.Violates(err, "courses_pkey") {
		return nil, ErrCourseExists
	}
	return added, err
}

func (s *Service) RenameCourse(ctx context.Context, userID, id uuid.UUID, title string) (Course, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Course, error) {
		var check fault.Check
		course, err := db.Found(tx.CourseRename(ctx, sqlc.CourseRenameParams{UserID: userID, ID: id, Title: check.Line("title", title, maxTitleLength)}))
		return course, cmp.Or(err, check.Err())
	})
}

// DeleteCourse leaves its routines without a course, and returns it as it was.
func (s *Service) DeleteCourse(ctx context.Context, userID, id uuid.UUID) (Course, error) {
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (Course, error) {
		if err := tx.PlanLockOwner(ctx, userID); err != nil {
			return Course{}, err
		}
		return db.Found(tx.CourseDelete(ctx, userID, id))
	})
}
