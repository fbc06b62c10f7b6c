package apptest

import (
	"net/http"
	"time"
)

// Evenings is the body for a plan of two weeks from Start, free from 18:00 to 21:00 UTC, in blocks of an hour. Its goals,
// "A", "B" and so on, take these minutes.
func Evenings(minutes ...int) JSON {
	goals := make([]JSON, len(minutes))
	for i, total := range minutes {
		goals[i] = JSON{"title": string(rune('A' + i)), "total_min": total}
	}
	return JSON{
		"title": "Exams", "timezone": "UTC", "goals": goals,
		"period":      JSON{"period_start": "2027-01-04", "period_end": "2027-01-17"},
		"study_hours": JSON{"start_time": "18:00", "end_time": "21:00"},
		"pacing":      JSON{"min_block_min": 60, "max_block_min": 60, "break_min": 0},
	}
}

type Plan struct {
	ID, Title        string
	PlanType         string    `json:"plan_type"`
	IsActive         bool      `json:"is_active"`
	ExpiresAt        time.Time `json:"expires_at"`
	DownloadCount    int       `json:"download_count"`
	Sessions         []PlanSession
	Unplaced         []Shortfall
	UnplacedWorkouts int `json:"unplaced_workouts"`
	Goals            []struct {
		Text     string
		RealPace int `json:"real_unit_sec"`
	}
	Progress struct {
		Planned, Completed int
		TotalWeeks         int `json:"total_weeks"`
		CurrentWeek        int `json:"current_week"`
		CurrentStreak      int `json:"current_streak"`
		LongestStreak      int `json:"longest_streak"`
		CompletionRate     int `json:"completion_rate"`
	}
}

type Shortfall struct{ Goal, Minutes int }

type PlanSession struct {
	ID, Kind, Title, Portion, Status string
	Goal                             *int
	Start, End                       time.Time
	IsPinned                         bool `json:"is_pinned"`
	IsMadeUp                         bool `json:"is_made_up"`
	Clashes                          bool
	FirstUnit                        int    `json:"first_unit"`
	LastUnit                         int    `json:"last_unit"`
	IsMoved                          bool   `json:"is_moved"`
	OccurrenceID                     string `json:"occurrence_id"`
	Workout                          []WorkoutItem
}

func (p Plan) API() string        { return "/api/v1/plans/" + p.ID }
func (s PlanSession) API() string { return "/api/v1/plan-sessions/" + s.ID }

// Session is the one with this id, or zero.
func (p Plan) Session(id string) PlanSession {
	for _, s := range p.Sessions {
		if s.ID == id {
			return s
		}
	}
	return PlanSession{}
}

func (p *Person) MakePlan(body JSON) Plan {
	p.w.T.Helper()
	return As[Plan](p.API("POST", "/api/v1/plans", body).Want(http.StatusCreated))
}

func (p *Person) ActivePlan() Plan {
	p.w.T.Helper()
	return As[Plan](p.API("GET", "/api/v1/plans/active", nil).Want(http.StatusOK))
}

// Change marks, pins or moves a plan session.
func (p *Person) Change(s PlanSession, change JSON) {
	p.w.T.Helper()
	p.API("PATCH", s.API(), change).Want(http.StatusOK)
}

// MakeAppointment returns its id.
func (p *Person) MakeAppointment(title string, start time.Time, length time.Duration) string {
	p.w.T.Helper()
	body := JSON{"title": title, "start": start, "end": start.Add(length)}
	return As[struct{ ID string }](p.API("POST", "/api/v1/me/appointments", body).Want(http.StatusCreated)).ID
}
