package apptest

import "net/http"

type Routine struct {
	ID, Title    string
	CourseID     *string  `json:"course_id"`
	SkippedDates []string `json:"skipped_dates"`
	Rules        []RoutineRule
}

type RoutineRule struct {
	ID, RRule    string
	StartTime    string `json:"start_time_local"`
	StartsOn     string `json:"starts_on"`
	Duration     int    `json:"duration_min"`
	RemindBefore int    `json:"remind_before_min"`
}

func (r Routine) API() string { return "/api/v1/routines/" + r.ID }

// Daily is a routine's rule for every day at this time.
func Daily(at string) JSON { return JSON{"rrule": "FREQ=DAILY", "start_time_local": at} }

// MakeRoutine makes one in UTC.
func (p *Person) MakeRoutine(title string, rules ...JSON) Routine {
	p.w.T.Helper()
	return As[Routine](p.API("POST", "/api/v1/routines", JSON{"title": title, "timezone": "UTC", "rules": rules}).Want(http.StatusCreated))
}

func (p *Person) Routines() []Routine {
	p.w.T.Helper()
	return Items[Routine](p.API("GET", "/api/v1/routines", nil))
}
