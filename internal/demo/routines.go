package demo

import (
	"github.com/google/uuid"

	"dayloom/internal/routine"
)

// routine gives someone a routine of one rule, under a new course if one is named.
func (st *stage) routine(mailbox, course, title, rrule, at string, minutes int) {
	st.do(func() error {
		user := st.cast[mailbox].User
		var courseID *uuid.UUID
		if course != "" {
			added, err := st.Routines.AddCourses(st.ctx, user.ID, routine.Course{Title: course})
			if err != nil {
				return err
			}
			courseID = &added[0].ID
		}
		_, err := st.Routines.Save(st.ctx, user.ID, routine.Input{
			Title: &title, Timezone: &user.Timezone, CourseID: routine.CourseRef{IsGiven: true, ID: courseID},
			Rules: []routine.RuleInput{{RRule: rrule, StartTime: at, Duration: &minutes, StartsOn: st.today.AddDays(-planAge).String()}},
		})
		return err
	})
}
