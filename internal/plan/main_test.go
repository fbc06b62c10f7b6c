package plan_test

import (
	"os"
	"testing"
	"time"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type JSON = apptest.JSON

const day = 24 * time.Hour

func unlimited() apptest.Setting { return apptest.Env("DAYLOOM_PLAN_LIMITS", "off") }

// classOver is a class of an hour that starts when the session does.
func classOver(s apptest.PlanSession) JSON {
	return apptest.Class("Yoga", s.Start.Format(time.RFC3339))
}

// moved lists the ids of the sessions that are no longer where they were.
func moved(before, after apptest.Plan) (ids []string) {
	for _, s := range before.Sessions {
		if !after.Session(s.ID).Start.Equal(s.Start) {
			ids = append(ids, s.ID)
		}
	}
	return ids
}

func wantClear(t *testing.T, p apptest.Plan, start, end time.Time) {
	t.Helper()
	for _, s := range p.Sessions {
		if s.Start.Before(end) && start.Before(s.End) {
			t.Errorf("the session at %s lies on %s–%s", s.Start, start, end)
		}
	}
}

// studyMinutes adds up, by goal, the sessions that still stand for work.
func studyMinutes(p apptest.Plan) map[int]int {
	total := map[int]int{}
	for _, s := range p.Sessions {
		if s.Kind == "study" && !s.IsMadeUp && s.Goal != nil {
			total[*s.Goal] += int(s.End.Sub(s.Start).Minutes())
		}
	}
	return total
}
