// Package trainingview has the page for logging a workout, and those that show the log.
package trainingview

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"dayloom/internal/i18n"
	"dayloom/internal/training"
	"dayloom/internal/workout"
)

// The page offers no more exercises or rows beyond these.
const (
	maxExercises = 30
	maxRows      = 30
	spareRows    = 2
)

// Form is the workout page's fields exactly as they were typed.
type Form struct {
	Unit      workout.Unit   `json:"unit"` // of its weights
	Date      string         `json:"date"`
	Effort    string         `json:"effort"`
	Note      string         `json:"note"`
	Exercises []ExerciseRows `json:"exercises"`
}

type ExerciseRows struct {
	ID      string   `json:"id"`
	IsAdded bool     `json:"added"` // by the person, so it stays though nothing of it is ticked
	Sets    []SetRow `json:"sets"`
}

// SetRow has in Amount its repetitions, its seconds or, for a steady effort, its minutes.
type SetRow struct {
	IsDone   bool   `json:"done"`
	IsSpare  bool   `json:"spare"`
	Amount   string `json:"amount"`
	Weight   string `json:"weight"`
	Distance string `json:"distance"` // kilometres
}

// counts takes a distance as a tick, since it is never filled in beforehand.
func (r SetRow) counts() bool { return r.IsDone || r.Distance != "" }

func exerciseName(i int) string { return fmt.Sprintf("exercises[%d]", i) }
func rowName(i, set int) string { return fmt.Sprintf("%s.sets[%d]", exerciseName(i), set) }

// NewForm is the workout as it is logged, or else as it is planned.
func NewForm(l *i18n.Locale, sheet training.Sheet) Form {
	f := Form{Unit: sheet.Unit, Date: sheet.Today.String()}
	if sheet.Planned != nil {
		steps := sheet.Planned.Workout.Steps
		for _, step := range steps {
			row := f.rowOf(l, step.Exercise, workout.Set{Reps: step.Reps, Seconds: step.Seconds, Weight: step.Weight})
			row.IsDone = len(steps) == 1 && step.Sets == 1 && sheet.Log == nil // There is nothing else that could have been done.
			f.Exercises = append(f.Exercises, ExerciseRows{ID: step.Exercise, Sets: slices.Repeat([]SetRow{row}, step.Sets)})
		}
	}
	if logged := sheet.Log; logged != nil {
		f.Date, f.Note = logged.Date.String(), logged.Note
		if logged.Effort > 0 {
			f.Effort = strconv.Itoa(logged.Effort)
		}
		for _, p := range logged.Exercises {
			rows := ExerciseRows{ID: p.Exercise}
			for _, set := range p.Sets {
				row := f.rowOf(l, p.Exercise, set)
				row.IsDone = true
				rows.Sets = append(rows.Sets, row)
			}
			f.put(rows)
		}
	}
	return f
}

func (f *Form) rowOf(l *i18n.Locale, exercise string, set workout.Set) SetRow {
	row := SetRow{Amount: strconv.Itoa(set.Reps + set.Seconds)}
	if workout.Find(exercise).IsSteady() {
		row.Amount = workout.Decimal(l, math.Round(float64(set.Seconds)/60*100)/100)
	}
	if set.Weight > 0 {
		row.Weight = workout.Decimal(l, set.Weight.In(f.Unit))
	}
	if set.Metres > 0 {
		row.Distance = workout.Decimal(l, float64(set.Metres)/1000)
	}
	return row
}

func (f *Form) index(exercise string) int {
	return slices.IndexFunc(f.Exercises, func(rows ExerciseRows) bool { return rows.ID == exercise })
}

// put replaces an exercise's rows, or adds them.
func (f *Form) put(rows ExerciseRows) {
	if i := f.index(rows.ID); i >= 0 {
		f.Exercises[i] = rows
	} else {
		f.Exercises = append(f.Exercises, rows)
	}
}

// Resumed is f with what was typed in a draft. The workout may have changed since, so an exercise that it has lost stays
// only if some of it was done.
func (f Form) Resumed(l *i18n.Locale, draft Form) Form {
	f.Effort, f.Note = draft.Effort, draft.Note
	if slices.ContainsFunc(draft.Exercises, ExerciseRows.isBegun) {
		f.Date = draft.Date
	}
	for _, rows := range draft.Exercises {
		if f.index(rows.ID) < 0 && !rows.IsAdded && !rows.isBegun() {
			continue
		}
		for i, row := range rows.Sets {
			if amount, err := l.ReadDecimal(row.Weight); err == nil && draft.Unit != f.Unit {
				rows.Sets[i].Weight = workout.Decimal(l, workout.WeightOf(amount, draft.Unit).In(f.Unit))
			}
		}
		f.put(rows)
	}
	return f
}

func (rows ExerciseRows) isBegun() bool { return slices.ContainsFunc(rows.Sets, SetRow.counts) }

// Tidied leaves out what no page of ours would send, and the spare rows that were not used.
func (f Form) Tidied() Form {
	given := f.Exercises[:min(len(f.Exercises), training.MaxSets)]
	f.Exercises = nil
	for _, rows := range given {
		rows.Sets = rows.Sets[:min(len(rows.Sets), training.MaxSets)]
		for len(rows.Sets) > 1 && rows.Sets[len(rows.Sets)-1].isUnusedSpare() {
			rows.Sets = rows.Sets[:len(rows.Sets)-1]
		}
		for i := range rows.Sets {
			rows.Sets[i].IsSpare = false
		}
		if workout.Exists(rows.ID) && len(rows.Sets) > 0 {
			f.put(rows)
		}
	}
	return f
}

func (r SetRow) isUnusedSpare() bool { return r.IsSpare && !r.counts() }

// Add appends an exercise, filled in from the last time.
func (f *Form) Add(l *i18n.Locale, sheet training.Sheet, exercise string) {
	if !workout.Exists(exercise) || f.index(exercise) >= 0 || len(f.Exercises) >= maxExercises {
		return
	}
	rows := ExerciseRows{ID: exercise, IsAdded: true}
	for _, set := range sheet.LastTime[exercise].Sets {
		set.Metres = 0
		rows.Sets = append(rows.Sets, f.rowOf(l, exercise, set))
	}
	if rows.Sets == nil && workout.Find(exercise).IsSteady() {
		rows.Sets = make([]SetRow, 1)
	} else if rows.Sets == nil {
		rows.Sets = make([]SetRow, 3)
	}
	f.Exercises = append(f.Exercises, rows)
}

// spares are further rows, like the last one, for sets beyond those planned.
func (rows ExerciseRows) spares() []SetRow {
	if workout.Find(rows.ID).IsSteady() || len(rows.Sets) >= maxRows {
		return nil
	}
	last := rows.Sets[len(rows.Sets)-1]
	return slices.Repeat([]SetRow{{IsSpare: true, Amount: last.Amount, Weight: last.Weight}}, spareRows)
}

func (f *Form) Remove(exercise string) {
	f.Exercises = slices.DeleteFunc(f.Exercises, func(rows ExerciseRows) bool { return rows.ID == exercise })
}
