package routine

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/recur"
	"dayloom/internal/span"
)

const (
	DefaultZone         = "America/Toronto"
	DefaultDuration     = 45
	DefaultRemindBefore = 10
	MaxRules            = 100

	minDuration     = 5
	maxDuration     = 600
	maxRemindBefore = 120
	maxTitleLength  = 200
	maxRuleLength   = 2000
)

// Input makes a routine or, with an ID, changes one. What is left out keeps its value. Rules replace all earlier ones.
type Input struct {
	ID         uuid.UUID   `json:"id"`
	CourseID   CourseRef   `json:"course_id"`
	Title      *string     `json:"title"`
	Timezone   *string     `json:"timezone"`
	IsEnabled  *bool       `json:"is_enabled"`
	IsArchived *bool       `json:"is_archived"`
	Rules      []RuleInput `json:"rules"`
}

// CourseRef tells a course that is left out from one that is null.
type CourseRef struct {
	IsGiven bool
	ID      *uuid.UUID
}

func (c *CourseRef) UnmarshalJSON(text []byte) error {
	c.IsGiven = true
	return json.Unmarshal(text, &c.ID)
}

type RuleInput struct {
	RRule        string `json:"rrule"`
	StartTime    string `json:"start_time_local"`
	Duration     *int   `json:"duration_min"`
	RemindBefore *int   `json:"remind_before_min"`
	StartsOn     string `json:"starts_on"`
}

// Input is the rule as it would be sent again.
func (r Rule) Input() RuleInput {
	return RuleInput{r.RRule, r.StartTime(), &r.DurationMin, &r.RemindBeforeMin, r.StartsOn.String()}
}

// apply checks in and makes it the routine's.
func (r *Routine) apply(in Input, now time.Time) error {
	var check fault.Check
	if in.Timezone != nil {
		r.Timezone = check.Zone("timezone", *in.Timezone).String()
	}
	r.Title = check.Line("title", *cmp.Or(in.Title, &r.Title), maxTitleLength)
	r.IsEnabled, r.IsArchived = *cmp.Or(in.IsEnabled, &r.IsEnabled), *cmp.Or(in.IsArchived, &r.IsArchived)
	if in.CourseID.IsGiven {
		r.CourseID = in.CourseID.ID
	}
	if len(in.Rules) > MaxRules {
		check.Fail("rules", i18n.N("invalid.too_many", MaxRules))
	} else if in.Rules != nil {
		r.replaceRules(&check, in.Rules, now)
	}
	return check.Err()
}

func (r *Routine) replaceRules(check *fault.Check, inputs []RuleInput, now time.Time) {
	rules := make([]Rule, len(inputs))
	for i, in := range inputs {
		rules[i] = Rule{ID: db.NewID(), UserID: r.UserID, StudyPlanID: r.ID, CreatedAt: now}
		rules[i].read(check, rulePath(i), in)
	}
	inheritStarts(rules, r.Rules)
	for i := range rules {
		rules[i].StartsOn = cmp.Or(rules[i].StartsOn, span.DateOf(now.In(r.Zone())))
		rules[i].checkHasDate(check, rulePath(i))
	}
	r.Rules = rules
}

func rulePath(i int) string { return fmt.Sprintf("rules[%d].", i) }

// read leaves StartsOn zero unless it is given.
func (r *Rule) read(check *fault.Check, prefix string, in RuleInput) {
	r.RRule = check.Line(prefix+"rrule", in.RRule, maxRuleLength)
	if _, err := recur.Parse(r.RRule); err != nil {
		check.Include(prefix+"rrule", fault.As(err))
	}
	clock, isTime := ParseClock(in.StartTime)
	if !isTime {
		check.Fail(prefix+"start_time_local", i18n.T("routine.bad_time"))
	}
	r.StartTimeLocal = pgtype.Time{Microseconds: clock.Microseconds(), Valid: true}
	r.DurationMin = check.Between(prefix+"duration_min", *cmp.Or(in.Duration, new(DefaultDuration)), minDuration, maxDuration)
	r.RemindBeforeMin = check.Between(prefix+"remind_before_min", *cmp.Or(in.RemindBefore, new(DefaultRemindBefore)), 0, maxRemindBefore)
	if r.StartsOn = 0; in.StartsOn != "" {
		r.StartsOn = check.Date(prefix+"starts_on", in.StartsOn)
	}
}

// ParseClock reads exactly HH:MM or HH:MM:SS, as the time since midnight.
func ParseClock(text string) (time.Duration, bool) {
	if text = strings.TrimSpace(text); len(text) == len("15:04") {
		text += ":00"
	}
	t, err := time.Parse(time.TimeOnly, text)
	return t.Sub(t.Truncate(24 * time.Hour)), err == nil && len(text) == len(time.TimeOnly)
}

// checkHasDate lets a rule that has run out pass, since apps send all of a routine's rules back with every change.
func (r *Rule) checkHasDate(check *fault.Check, prefix string) {
	if check.Failed(prefix+"rrule") || check.Failed(prefix+"starts_on") {
		return
	}
	series := r.Series(time.UTC)
	series.Rule = series.Rule.WithoutEnd()
	if err := series.Validate(); err != nil {
		check.Include(prefix+"rrule", fault.As(err))
	}
}

// inheritStarts gives a rule that comes again the first day that it had, so that "every other week" does not shift and
// a COUNT does not restart. Its length and its reminder may have changed, but an exact match goes first.
func inheritStarts(rules, earlier []Rule) {
	patterns := map[uuid.UUID]string{}
	for _, rule := range slices.Concat(rules, earlier) {
		patterns[rule.ID] = rule.Series(time.UTC).Rule.String() + " " + rule.StartTime()
	}
	earlier = slices.Clone(earlier)
	for _, isExact := range []bool{true, false} {
		for i, rule := range rules {
			match := slices.IndexFunc(earlier, func(old Rule) bool {
				return patterns[old.ID] == patterns[rule.ID] && (!isExact || old.DurationMin == rule.DurationMin && old.RemindBeforeMin == rule.RemindBeforeMin)
			})
			if match >= 0 && rule.StartsOn.IsZero() {
				rules[i].StartsOn = earlier[match].StartsOn
				earlier = slices.Delete(earlier, match, match+1)
			}
		}
	}
}
