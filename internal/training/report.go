package training

import (
	"maps"

	"github.com/google/uuid"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
	"dayloom/internal/workout"
)

// Report is a logged workout in the terms of an Input, for the API and for the download of a person's data.
type Report struct {
	ID        uuid.UUID   `json:"id"`
	SessionID *uuid.UUID  `json:"session_id"`
	Title     string      `json:"title"`
	Date      span.Date   `json:"date"`
	Effort    *int        `json:"effort"`
	Note      string      `json:"note"`
	Sets      []SetReport `json:"sets"`
}

// SetReport has null for what does not apply.
type SetReport struct {
	Exercise  string   `json:"exercise"`
	Reps      *int     `json:"reps"`
	WeightKg  *float64 `json:"weight_kg"`
	Seconds   *int     `json:"seconds"`
	DistanceM *int     `json:"distance_m"`
}

func (g Log) Report(l *i18n.Locale) Report {
	report := Report{ID: g.ID, SessionID: g.SessionID, Title: g.Title(l), Date: g.Date, Effort: ifGiven(g.Effort), Note: g.Note}
	for _, p := range g.Exercises {
		report.Sets = append(report.Sets, SetReports(p.Exercise, p.Sets)...)
	}
	return report
}

func SetReports(exercise string, sets []workout.Set) []SetReport {
	reports := make([]SetReport, len(sets))
	for i, set := range sets {
		reports[i] = SetReport{
			Exercise: exercise, WeightKg: set.Weight.Kilograms(), Seconds: ifGiven(set.Seconds), DistanceM: ifGiven(set.Metres),
		}
		if set.Seconds == 0 {
			reports[i].Reps = &set.Reps
		}
	}
	return reports
}

func ifGiven(n int) *int {
	if n == 0 {
		return nil
	}
	return &n
}

// PreferencesReport is never null in any part.
type PreferencesReport struct {
	Unit  workout.Unit      `json:"unit"`
	Swaps map[string]string `json:"swaps"`
	Bans  []string          `json:"bans"`
}

func ReportPreferences(p workout.Preferences) PreferencesReport {
	report := PreferencesReport{Unit: p.Unit, Swaps: map[string]string{}, Bans: append([]string{}, p.Bans...)}
	maps.Copy(report.Swaps, p.Swaps)
	return report
}
