package plan_test

import (
	"testing"

	"dayloom/internal/testkit/apptest"
)

func TestAnAllDayBookingKeepsItsOwnDateFreeOfSessions(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home", "Asia/Seoul")
	ana := c.Member("Ana")
	// In the plan's zone, Seoul's Wednesday begins on Tuesday afternoon and is over before Wednesday evening.
	camp := JSON{"title": "Camp", "all_day": true, "start": "2027-01-06", "end": "2027-01-07", "event_type": "BOOKABLE"}
	ana.Book(c.Event(camp).Dates()[0])

	sessionsOn := map[int]int{}
	for _, session := range ana.MakePlan(apptest.Evenings(13 * 180)).Sessions {
		sessionsOn[session.Start.Day()]++
	}
	apptest.Equal(t, "Tuesday has sessions", sessionsOn[5] > 0, true)
	apptest.Equal(t, "sessions on Wednesday", sessionsOn[6], 0)
}
