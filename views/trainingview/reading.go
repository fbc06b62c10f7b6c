package trainingview

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/training"
	"dayloom/internal/workout"
)

// Reading is a Form's ticked sets as an input. It remembers which row each came from.
type Reading struct {
	Input training.Input

	locale *i18n.Locale
	check  fault.Check
	fields map[string]string // from the input's paths to the form's
}

// Read fails for what is not a number.
func (f Form) Read(l *i18n.Locale) (*Reading, error) {
	r := &Reading{Input: training.Input{Date: f.Date, Note: f.Note}, locale: l, fields: map[string]string{}}
	if f.Effort != "" {
		r.Input.Effort = r.check.Int("effort", f.Effort)
	}
	for i, rows := range f.Exercises {
		for set, row := range rows.Sets {
			if row.counts() {
				r.addSet(rowName(i, set), workout.Find(rows.ID), row, f.Unit)
			}
		}
	}
	return r, r.check.Err()
}

func (r *Reading) addSet(name string, e *workout.Exercise, row SetRow, unit workout.Unit) {
	path := fmt.Sprintf("sets[%d]", len(r.Input.Sets))
	r.fields[path+".reps"], r.fields[path+".seconds"] = name+".amount", name+".amount"
	r.fields[path+".weight_kg"], r.fields[path+".distance_m"] = name+".weight", name+".distance"
	set := training.SetInput{Exercise: e.ID}
	switch {
	case fault.IsBlank(row.Amount):
	case e.IsSteady():
		set.Seconds = new(r.seconds(name+".amount", row.Amount))
	case e.Timed:
		set.Seconds = new(r.check.WholeNumber(name+".amount", row.Amount, r.locale))
	default:
		set.Reps = new(r.check.WholeNumber(name+".amount", row.Amount, r.locale))
	}
	if !fault.IsBlank(row.Weight) {
		set.WeightKg = workout.WeightOf(r.decimal(name+".weight", row.Weight), unit).Kilograms()
	}
	if !fault.IsBlank(row.Distance) {
		set.DistanceM = new(int(math.Round(r.decimal(name+".distance", row.Distance) * 1000)))
	}
	r.Input.Sets = append(r.Input.Sets, set)
}

// decimal keeps a huge number just large enough to be refused, so that it cannot overflow.
func (r *Reading) decimal(name, text string) float64 {
	const beyondBelief = 1e6
	value, err := r.locale.ReadDecimal(text)
	if err != nil {
		r.check.Fail(name, i18n.T("gym.not_a_number"))
	}
	return min(max(value, -beyondBelief), beyondBelief)
}

// seconds reads minutes, or a time as a watch shows it: "28:30" or "1:02:15".
func (r *Reading) seconds(name, text string) int {
	parts := strings.SplitN(text, ":", 3)
	if len(parts) == 1 {
		parts = append(parts, "0")
	}
	total := 0.0
	for _, part := range parts {
		total = total*60 + r.decimal(name, part)
	}
	return int(math.Round(total))
}

// AtFields moves the messages of a refusal of the input to the fields that they are about.
func (r *Reading) AtFields(err error) error {
	refusal := fault.As(err)
	if refusal == nil || len(refusal.Fields) == 0 {
		return err
	}
	var check fault.Check
	for _, field := range refusal.Fields {
		check.Fail(cmp.Or(r.fields[field.Path], field.Path), field.Text)
	}
	return check.Err()
}
