package workout

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/i18n"
)

// ClassKind is what a club's class counts as in a plan.
type ClassKind string

const (
	StrengthClass  ClassKind = "strength"
	UpperClass     ClassKind = "upper"
	LowerClass     ClassKind = "lower"
	CardioClass    ClassKind = "cardio"
	IntervalsClass ClassKind = "intervals"
	MobilityClass  ClassKind = "mobility"
	StudyClass     ClassKind = "study"
)

// ClassKinds are in the order that a form offers them.
var ClassKinds = []ClassKind{StrengthClass, UpperClass, LowerClass, CardioClass, IntervalsClass, MobilityClass, StudyClass}

// replaced lists the workouts that each kind can stand in for. The first is the one that it is most like.
var replaced = map[ClassKind][]Focus{
	StrengthClass:  {FullBody, Upper, Lower, Push, Pull},
	UpperClass:     {Upper, Push, Pull},
	LowerClass:     {Lower},
	CardioClass:    {Cardio, EasyRun, RunWalk, LongRun},
	IntervalsClass: {Intervals, Cardio, EasyRun, RunWalk},
	MobilityClass:  {Mobility},
}

func (k ClassKind) Name(l *i18n.Locale) string { return l.T("class_mark.kind_" + string(k)) }

// Replaces reports whether a class of this kind can stand in for a workout.
func (k ClassKind) Replaces(f Focus) bool { return slices.Contains(replaced[k], f) }

// IsLike reports whether a workout is the kind's best match.
func (k ClassKind) IsLike(f Focus) bool { return slices.Index(replaced[k], f) == 0 }

// Demand is what the class asks of the days around it. It is zero for stretching and for study.
func (k ClassKind) Demand() Demand {
	if foci := replaced[k]; len(foci) > 0 {
		return foci[0].demand()
	}
	return Demand{}
}

// Class is a booked date that stands in for a workout.
type Class struct {
	OccurrenceID uuid.UUID `json:"occurrence_id"`
	Kind         ClassKind `json:"kind"`
	Path         string    `json:"path"`
	Instead      time.Time `json:"instead"`           // when the workout was to start
	IsSettled    bool      `json:"settled,omitempty"` // It is over, and its session has been marked.
}
