package coaching_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/coaching"
	. "dayloom/internal/testkit/apptest"
)

func TestTheBestTimeSuitsTheMostAndDisturbsTheFewest(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	room := s.club.Court("Room")
	piano := JSON{"day_of_week": 2, "start_time": "13:00", "end_time": "14:00", "travel_time_minutes": 60}
	ana := s.student("Ana", Evenings(60).With(JSON{"academy_schedules": []JSON{piano}}))
	ben := s.student("Ben", Evenings(42*60))
	cleo := s.student("Cleo", nil)
	ben.MakeAppointment("Dentist", At("2027-01-05T16:00:00Z"), 2*time.Hour)
	ben.MakeAppointment("Bank", At("2027-01-05T11:00:00Z"), time.Hour)
	cleo.MakeAppointment("Private", At("2027-01-05T11:00:00Z"), 10*time.Hour)
	s.club.Event(Class("Taken", "2027-01-05T18:00:00Z").With(OnCourts(room)))
	s.coach.MakeAppointment("Dinner", At("2027-01-05T20:00:00Z"), time.Hour)

	search := JSON{
		"user_ids": []uuid.UUID{ana.ID, ben.ID, cleo.ID}, "minutes": 60, "resource_ids": []string{room},
		"from": "2027-01-05T10:00:00Z", "to": "2027-01-05T21:00:00Z",
	}
	type slot struct {
		Start time.Time
		Free  []string `json:"free_user_ids"`
	}
	var found []string
	for _, item := range Items[slot](s.coach.API("POST", s.club.API+"/find-time", search).Want(200)) {
		found = append(found, fmt.Sprintf("%s %d", item.Start.Format("15:04"), len(item.Free)))
	}
	Equal(t, "times", found, []string{"15:00 3", "19:00 3", "11:00 2", "12:00 2", "13:00 2", "14:00 2", "16:00 2", "17:00 2"})
}

func TestOneMoreStepCreatesTheEventAndBooksThem(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana, ben := s.student("Ana", Evenings(60)), s.student("Ben", nil)
	query := url.Values{
		"user_ids": {ana.ID.String(), ben.ID.String()}, "resource_ids": {s.club.Court("Room")},
		"minutes": {"60"}, "from": {"2027-01-06"}, "to": {"2027-01-06"}, "start_time": {"15:00"}, "end_time": {"16:00"},
	}
	page := s.coach.Open(s.club.Path + "/find-time?" + query.Encode()).Shows("who do not share their plan: Ben")
	page.Press("Create it and book those who are free", Fields("title", "Extra lesson")).Shows("Extra lesson", "2 of 2 booked")
	ben.Open("/bookings").Shows("Extra lesson")
}

func TestAMeetingThatCannotBeBookedLeavesNoEvent(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	ana, ben := s.student("Ana", nil), s.student("Ben", nil)
	s.Exec("ALTER TABLE registrations ADD CHECK (user_id <> '" + ben.ID.String() + "') NOT VALID")
	actor, err := s.Clubs.Enter(t.Context(), "home", s.coach.User)
	s.Must(err)
	meeting := coaching.Meeting{Title: "Extra lesson", Start: "2027-01-06T15:00:00Z", Minutes: 60, UserIDs: []uuid.UUID{ana.ID, ben.ID}}
	if _, err := s.Coaching.Arrange(t.Context(), actor, meeting); err == nil {
		t.Fatal("the meeting was arranged")
	}
	Equal(t, "events", s.Count("SELECT count(*) FROM events WHERE title = 'Extra lesson'"), 0)
}

func TestASearchWithoutARangeSaysWhatItTakes(t *testing.T) {
	t.Parallel()
	s := newSchool(t)
	search := JSON{"user_ids": []uuid.UUID{s.student("Ana", nil).ID}, "minutes": 60, "to": "next Tuesday evening"}
	reply := s.coach.API("POST", s.club.API+"/find-time", search)
	Equal(t, "fields", reply.WantError(400, reply.Code()).Paths(), []string{"from", "to"})
	if !strings.Contains(string(reply.Body), "such as 2027-06-21T18:00:00Z, or a date") {
		t.Errorf("the message does not name both forms: %s", reply.Body)
	}
}
