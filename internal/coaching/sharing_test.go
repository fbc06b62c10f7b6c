package coaching_test

import (
	"testing"

	"github.com/google/uuid"

	. "dayloom/internal/testkit/apptest"
)

func TestOnlyThePersonOrAGuardianStartsSharing(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	parent := s.User("Pat")
	child := parent.AddDependant("Leo", "2015-05-01")
	parent.BookFor(child, s.course.Dates()[0])
	body := JSON{"shared": true, "for_user_id": child}
	s.club.Owner.API("PUT", s.club.API+"/me/plan-sharing", body).Want(404)
	parent.API("PUT", s.club.API+"/me/plan-sharing", body).Want(200)
	Equal(t, "progress", s.progress(s.set(s.workbook())), []string{"Leo not_planned 0/300"})
}

func TestACoachCannotNameSomebodyWhomTheyDoNotCoach(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	stranger := JSON{"user_ids": []uuid.UUID{s.club.Member("Zoe").ID}}
	s.coach.API("POST", s.club.API+"/assignments", stranger.With(JSON{"title": "A", "total_min": 60})).Want(404)
	s.coach.API("POST", s.club.API+"/find-time", stranger.With(JSON{"minutes": 60, "from": "2027-01-05", "to": "2027-01-06"})).Want(404)
}
