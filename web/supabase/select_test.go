package supabase

import (
	"encoding/json"
	"testing"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/routine"
)

// FuzzSelect checks that a select is either refused or can be answered.
func FuzzSelect(f *testing.F) {
	for _, seed := range []string{"*", "*,rules:study_plan_rules(*),course:courses(id, title)", "a:id,:title", "courses(courses(id))", "courses()", ")(", "x:*", ""} {
		f.Add(seed)
	}
	r := routine.Routine{Rules: make([]routine.Rule, 1)}
	r.CourseID = new(uuid.New())
	f.Fuzz(func(t *testing.T, text string) {
		chosen, err := parseSelect(text, routineTable)
		if err != nil {
			if fault.As(err) == nil {
				t.Fatalf("%q gave %v, which is no refusal", text, err)
			}
			return
		}
		if rows := chosen.routines(r); len(rows[0]) == 0 || !json.Valid(encode(rows)) {
			t.Fatalf("%q gave %v", text, rows)
		}
	})
}
