package training

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/i18n"
	"dayloom/internal/workout"
)

// csvColumns are the same in every language, and named as in the API, so that a program can read any person's file.
var csvColumns = []string{
	"date", "workout", "exercise", "name", "set", "reps", "weight_kg", "weight_lb", "seconds", "distance_m", "effort", "note",
}

// CSV is the whole log, oldest first, with a row for each set.
func (s *Service) CSV(ctx context.Context, userID uuid.UUID, l *i18n.Locale) ([]byte, error) {
	logs, err := db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]Log, error) { return latest(ctx, tx, userID, MaxWorkouts) })
	if err != nil {
		return nil, err
	}
	table := sheet.Table{Headers: csvColumns}
	for _, logged := range slices.Backward(logs) {
		note := logged.Note
		for _, p := range logged.Exercises {
			e := workout.Find(p.Exercise)
			for i, set := range p.Sets {
				reps := sheet.Int(set.Reps)
				if e.Timed {
					reps = sheet.Value{}
				}
				table.Rows = append(table.Rows, []sheet.Value{
					sheet.Date(logged.Date), sheet.Text(logged.Title(l)), sheet.Text(e.ID), sheet.Text(e.Name.In(l)), sheet.Int(i + 1), reps,
					weightCell(set.Weight, workout.Kilograms), weightCell(set.Weight, workout.Pounds),
					countCell(set.Seconds), countCell(set.Metres), countCell(logged.Effort), sheet.Text(note),
				})
				note = "" // It is the workout's, so it stands in the first row only.
			}
		}
	}
	var file bytes.Buffer
	err = table.WriteCSV(&file, sheet.Commas)
	return file.Bytes(), err
}

func countCell(n int) sheet.Value {
	if n == 0 {
		return sheet.Value{}
	}
	return sheet.Int(n)
}

func weightCell(weight workout.Weight, unit workout.Unit) sheet.Value {
	if weight == 0 {
		return sheet.Value{}
	}
	return sheet.Money(int64(math.Round(weight.In(unit)*100)), 2)
}
