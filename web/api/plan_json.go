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
	Goals            []goalProgressJSON    `json:"goals"`
	ClassClashes     []classClashJSON      `json:"class_clashes"`
	DaysRemaining    int                   `json:"days_remaining"`
}

func planOf(l *i18n.Locale, p *plan.Plan) planJSON {
	return planJSON{
		planSummaryJSON: planSummaryOf(p), PlanData: p.Input, Sessions: sessionsOf(l, p), DaysRemaining: p.DaysRemaining(),
		Unplaced: p.Unplaced(), UnplacedWorkouts: p.UnplacedWorkouts(), Progress: progressOf(p.Progress()),
		Goals: goalsOf(l, p), ClassClashes: classClashesOf(l, p),
	}
}

type goalProgressJSON struct {
	Title        string `json:"title"`
	TotalMinutes int    `json:"total_min"`
	DoneMinutes  int    `json:"done_min"`
	Units        *int   `json:"units"`
	UnitsDone    *int   `json:"units_done"`
	SpareMinutes *int   `json:"spare_min"`
	IsTight      bool   `json:"is_tight"`
	RealPace     *int   `json:"real_unit_sec"`
	Text         string `json:"text"`
}

func goalsOf(l *i18n.Locale, p *plan.Plan) []goalProgressJSON {
	return each(p.GoalProgress(), func(g plan.GoalProgress) goalProgressJSON {
		reply := goalProgressJSON{Title: g.Title, TotalMinutes: g.Minutes, DoneMinutes: g.Done, SpareMinutes: g.Spare, IsTight: g.IsTight, Text: g.Text(l)}
		if g.HasUnits() {
			reply.Units, reply.UnitsDone = &g.Units, &g.UnitsDone
		}
		if g.RealUnitSeconds > 0 {
			reply.RealPace = &g.RealUnitSeconds
		}
		return reply
	})
}

type classClashJSON struct {
	Source plan.Source `json:"source"`
	Title  string      `json:"title"`
	Class  string      `json:"class"`
	Start  time.Time   `json:"start"`
	End    time.Time   `json:"end"`
	Count  int         `json:"count"`
}

func classClashesOf(l *i18n.Locale, p *plan.Plan) []classClashJSON {
	return each(p.Outlook.ClassClashes, func(c plan.ClassClash) classClashJSON {
		return classClashJSON{c.Source, c.Title, c.Class.Name(l), c.Start, c.End, c.Count}
	})
}

type replanningJSON struct {
	ID        uuid.UUID        `json:"id"`
	Cause     plan.Cause       `json:"cause"`
	CreatedAt time.Time        `json:"created_at"`
	CanUndo   bool             `json:"can_undo"`
	Moved     int              `json:"moved"`
	Resized   int              `json:"resized"`
	Added     int              `json:"added"`
	Removed   int              `json:"removed"`
	Sessions  []differenceJSON `json:"sessions"`
}

type differenceJSON struct {
	Before *sessionJSON `json:"before"`
	After  *sessionJSON `json:"after"`
}

func replanningOf(l *i18n.Locale, r plan.Replanning) replanningJSON {
	optional := func(s *plan.Session) *sessionJSON {
		if s == nil {
			return nil
		}
		return new(sessionOf(l, *s))
	}
	sessions := each(r.Differences, func(d plan.Difference) differenceJSON { return differenceJSON{optional(d.Was), optional(d.Is)} })
	return replanningJSON{r.ID, r.Cause, r.At, r.CanUndo, r.Moved, r.Resized, r.Added, r.Removed, sessions}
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

	FirstUnit      *int       `json:"first_unit"`
	LastUnit       *int       `json:"last_unit"`
	MinutesSpent   *int       `json:"minutes_spent"`
	TimerStartedAt *time.Time `json:"timer_started_at"`
	IsMoved        bool       `json:"is_moved"`
	WasHard        bool       `json:"was_hard"`
	IsAfterExpiry  bool       `json:"is_after_expiry"`

	AssignmentID *uuid.UUID `json:"assignment_id"`
	SetBy        string     `json:"set_by,omitempty"`
	OccurrenceID *uuid.UUID `json:"occurrence_id"` // of a class that stands in for a workout

	Workout []exerciseJSON `json:"workout,omitempty"`
}

func sessionOf(l *i18n.Locale, s plan.Session) sessionJSON {
	reply := sessionJSON{
		ID: s.ID, Goal: s.Goal(), Kind: s.Kind, Title: s.Name(l), Portion: s.Portion(l), Start: s.StartsAt, End: s.EndsAt,
		Status: s.Status, IsPinned: s.IsPinned, IsMadeUp: s.IsMadeUp, Clashes: s.Clashes,
		MinutesSpent: s.MinutesSpent, TimerStartedAt: s.TimerStartedAt, IsMoved: s.IsMoved, WasHard: s.WasHard, AssignmentID: s.AssignmentID,
	}
	if s.Class != nil {
		reply.OccurrenceID = &s.Class.OccurrenceID
	}
	if s.Unit != "" {
		reply.FirstUnit, reply.LastUnit = &s.FirstUnit, &s.LastUnit
	}
	reply.Workout = exercisesOf(l, s.Exercises())
	return reply
}

func sessionsOf(l *i18n.Locale, p *plan.Plan) []sessionJSON {
	return each(p.Sessions, func(s plan.Session) sessionJSON { return sessionIn(l, p, s) })
}

// sessionIn is sessionOf with what depends on the plan.
func sessionIn(l *i18n.Locale, p *plan.Plan, s plan.Session) sessionJSON {
	reply := sessionOf(l, s)
	reply.IsAfterExpiry = p.IsAfterExpiry(s)
	if origin := p.OriginOf(s); origin != nil {
		reply.SetBy = origin.Name
	}
	return reply
}

type sessionDetailJSON struct {
	sessionJSON
	PlanID           uuid.UUID       `json:"plan_id"`
	SuggestedStarts  []time.Time     `json:"suggested_starts,omitempty"`
	SuggestedClasses []clubClassJSON `json:"suggested_classes,omitempty"`
}

type clubClassJSON struct {
	OccurrenceID uuid.UUID `json:"occurrence_id"`
	Club         string    `json:"club"`
	Title        string    `json:"title"`
	Start        time.Time `json:"start"`
	End          time.Time `json:"end"`
}

func sessionDetailOf(l *i18n.Locale, d plan.Detail) sessionDetailJSON {
	classes := each(d.Classes, func(c plan.ClubClass) clubClassJSON {
		return clubClassJSON{c.ID, c.ClubShortName, c.Title, c.StartsAt, c.EndsAt}
	})
	return sessionDetailJSON{sessionIn(l, d.Plan, d.Session), d.PlanID, d.Suggestions, classes}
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
	Sessions            []sessionJSON      `json:"sessions"`
	Unplaced            []adviceJSON       `json:"unplaced"`
	UnplacedWorkouts    int                `json:"unplaced_workouts"`
	Goals               []goalProgressJSON `json:"goals"`
	ClassClashes        []classClashJSON   `json:"class_clashes"`
	ExpiresAt           time.Time          `json:"expires_at"`
	SessionsAfterExpiry int                `json:"sessions_after_expiry"`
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
	return trialJSON{
		Sessions: sessionsOf(l, t.Plan), Unplaced: advice, UnplacedWorkouts: t.UnplacedWorkouts(), Goals: goalsOf(l, t.Plan),
		ClassClashes: classClashesOf(l, t.Plan), ExpiresAt: t.ExpiresAt, SessionsAfterExpiry: t.SessionsAfterExpiry(),
	}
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
