package api

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/i18n"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

type planSummaryJSON struct {
	ID            uuid.UUID `json:"id"`
	Title         string    `json:"title"`
	PlanType      plan.Type `json:"plan_type"`
	IsActive      bool      `json:"is_active"`
	IsExpired     bool      `json:"is_expired"`
	CreatedAt     time.Time `json:"created_at"`
	ExpiresAt     time.Time `json:"expires_at"`
	DownloadCount int       `json:"download_count"`
}

func planSummaryOf(p *plan.Plan) planSummaryJSON {
	return planSummaryJSON{p.ID, p.Input.Title, p.PlanType, p.IsRunning(), p.IsExpired(), p.CreatedAt, p.ExpiresAt, p.DownloadCount}
}

type planJSON struct {
	planSummaryJSON
	PlanData         plan.Input            `json:"plan_data"`
	Sessions         []sessionJSON         `json:"sessions"`
	Unplaced         []placement.Shortfall `json:"unplaced"`
	UnplacedWorkouts int                   `json:"unplaced_workouts"`
	Progress         progressJSON          `json:"progress"`
}

func planOf(l *i18n.Locale, p *plan.Plan) planJSON {
	return planJSON{planSummaryOf(p), p.Input, sessionsOf(l, p), p.Unplaced(), p.UnplacedWorkouts(), progressOf(p.Progress())}
}

type sessionJSON struct {
	ID       uuid.UUID      `json:"id"`
	Goal     *int           `json:"goal"`
	Kind     placement.Kind `json:"kind"`
	Title    string         `json:"title"`
	Portion  string         `json:"portion"`
	Start    time.Time      `json:"start"`
	End      time.Time      `json:"end"`
	Status   plan.Status    `json:"status"`
	IsPinned bool           `json:"is_pinned"`
	IsMadeUp bool           `json:"is_made_up"`
	Clashes  bool           `json:"clashes"`
	Workout  []exerciseJSON `json:"workout,omitempty"`
}

func sessionOf(l *i18n.Locale, s plan.Session) sessionJSON {
	reply := sessionJSON{
		ID: s.ID, Goal: s.Goal(), Kind: s.Kind, Title: s.Name(l), Portion: s.Portion(l), Start: s.StartsAt, End: s.EndsAt,
		Status: s.Status, IsPinned: s.IsPinned, IsMadeUp: s.IsMadeUp, Clashes: s.Clashes,
	}
	reply.Workout = exercisesOf(l, s.Exercises())
	return reply
}

func sessionsOf(l *i18n.Locale, p *plan.Plan) []sessionJSON {
	return each(p.Sessions, func(s plan.Session) sessionJSON { return sessionOf(l, s) })
}

type sessionDetailJSON struct {
	sessionJSON
	PlanID          uuid.UUID   `json:"plan_id"`
	SuggestedStarts []time.Time `json:"suggested_starts,omitempty"`
}

func sessionDetailOf(l *i18n.Locale, d plan.Detail) sessionDetailJSON {
	return sessionDetailJSON{sessionOf(l, d.Session), d.PlanID, d.Suggestions}
}

type progressJSON struct {
	TotalWeeks     int        `json:"total_weeks"`
	CurrentWeek    int        `json:"current_week"`
	Weeks          []weekJSON `json:"weeks"`
	Planned        int        `json:"planned"`
	Completed      int        `json:"completed"`
	CurrentStreak  int        `json:"current_streak"`
	LongestStreak  int        `json:"longest_streak"`
	CompletionRate int        `json:"completion_rate"`
}

type weekJSON struct {
	Week      int       `json:"week"`
	StartsOn  span.Date `json:"starts_on"`
	Planned   int       `json:"planned"`
	Completed int       `json:"completed"`
}

func progressOf(p plan.Progress) progressJSON {
	weeks := each(p.Weeks, func(w plan.Week) weekJSON { return weekJSON{w.Number, w.First, w.Planned, w.Completed} })
	return progressJSON{len(weeks), p.CurrentWeek, weeks, p.Planned, p.Completed, p.CurrentStreak, p.LongestStreak, p.Rate()}
}

type trialJSON struct {
	Sessions         []sessionJSON `json:"sessions"`
	Unplaced         []adviceJSON  `json:"unplaced"`
	UnplacedWorkouts int           `json:"unplaced_workouts"`
}

type adviceJSON struct {
	placement.Shortfall
	Cures []cureJSON `json:"cures"`
}

type cureJSON struct {
	placement.Cure
	Text string `json:"text"`
}

func trialOf(l *i18n.Locale, t plan.Trial) trialJSON {
	advice := each(t.Advice, func(a placement.Advice) adviceJSON {
		return adviceJSON{a.Shortfall, each(a.Cures, func(cure placement.Cure) cureJSON { return cureJSON{cure, cure.Text(l)} })}
	})
	return trialJSON{sessionsOf(l, t.Plan), advice, t.UnplacedWorkouts()}
}

type allowanceJSON struct {
	CanCreate bool         `json:"can_create"`
	Reason    *plan.Reason `json:"reason"`
	PlanType  *plan.Type   `json:"plan_type"`
	ExpiresAt *time.Time   `json:"expires_at"`
}

func allowanceOf(a plan.Allowance) allowanceJSON {
	if a.Reason != "" {
		return allowanceJSON{Reason: &a.Reason}
	}
	return allowanceJSON{CanCreate: true, PlanType: &a.Type, ExpiresAt: &a.ExpiresAt}
}

type agendaItemJSON struct {
	Source    plan.Source `json:"source"`
	Title     string      `json:"title"`
	Detail    string      `json:"detail"`
	Start     time.Time   `json:"start"`
	End       time.Time   `json:"end"`
	AllDay    bool        `json:"all_day"`
	SessionID *uuid.UUID  `json:"session_id"`
}

func agendaItemOf(item plan.Item) agendaItemJSON {
	reply := agendaItemJSON{Source: item.Source, Title: item.Title, Detail: item.Place, Start: item.Start, End: item.End, AllDay: item.AllDay}
	if item.Session != nil {
		reply.SessionID = &item.Session.ID
	}
	return reply
}
