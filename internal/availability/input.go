// Package availability works out when a person is free to study, from their hours, classes, meals and days off.
package availability

// Limits on an Input.
const (
	MaxDays          = 731
	MaxAcademies     = 100
	MaxBlocks        = 50
	MaxTravelMinutes = 24 * 60
	maxNameLength    = 100
	maxNoteLength    = 500
)

// Input is a person's constraints as they were typed. Weekdays run from 0 (Sunday) to 6.
type Input struct {
	Timezone   string `json:"timezone,omitempty"` // "" is UTC
	Period     Period `json:"period"`
	StudyHours Hours  `json:"study_hours"`

	// StudyHoursByDay overrides StudyHours for the weekdays "0" to "6". Nil hours are a day off.
	StudyHoursByDay map[string]*Hours `json:"study_hours_by_day,omitempty"`

	SelfStudyHours SelfStudyHours `json:"self_study_hours,omitzero"`

	// SelfStudyHoursByDay overrides SelfStudyHours in the same way, and ReviewSelfStudy overrides both on review days.
	SelfStudyHoursByDay map[string]*Hours `json:"self_study_hours_by_day,omitempty"`
	ReviewSelfStudy     *Hours            `json:"self_study_hours_on_review_days,omitempty"`

	Exclusions []Exclusion `json:"exclusions,omitempty"`
	Academies  []Academy   `json:"academy_schedules,omitempty"`
	Blocks     []Block     `json:"non_study_time_blocks,omitempty"`
}

// Period includes both its dates.
type Period struct {
	Start string `json:"period_start"`
	End   string `json:"period_end"`
}

// Hours belong to the date on which they begin, also when they end after midnight.
type Hours struct {
	Start       string `json:"start_time"`
	End         string `json:"end_time"`
	EndsNextDay bool   `json:"ends_next_day,omitempty"`
}

// SelfStudyHours are shown on the calendar and never planned into.
type SelfStudyHours struct {
	Enabled bool `json:"enabled"`
	Hours
	AllowOnHoliday bool `json:"allow_on_holiday"`
}

// Exclusion is a date without study, or with Until a run of them.
type Exclusion struct {
	Date           string        `json:"date"`
	Until          string        `json:"until,omitempty"`
	Type           ExclusionType `json:"type"`
	Reason         string        `json:"reason,omitempty"`
	AllowSelfStudy *bool         `json:"allow_self_study,omitempty"` // on a holiday; nil follows AllowOnHoliday
}

// Academy is any fixed weekly commitment.
type Academy struct {
	Weekday *int `json:"day_of_week"` // required; a pointer so that a missing one is not taken for Sunday
	Hours
	TravelMinutes int    `json:"travel_time_minutes"` // each way
	Name          string `json:"academy_name,omitempty"`
	Subject       string `json:"subject,omitempty"`
	From          string `json:"from,omitempty"` // the first date of its term
	To            string `json:"to,omitempty"`   // the last
}

// Block is a meal or other pause within the study hours.
type Block struct {
	Type BlockType `json:"type"`
	Hours
	Weekdays       []int  `json:"days_of_week,omitempty"` // none means all
	ExceptWeekdays []int  `json:"exclude_days,omitempty"`
	Description    string `json:"description,omitempty"`

	// CanMove lets a meal go to the nearest gap on the days when a class takes its time.
	CanMove bool `json:"can_move,omitempty"`

	// Trim lets it reach outside the study hours, as a block that ends on the next day always may.
	Trim bool `json:"trim,omitempty"`
}
