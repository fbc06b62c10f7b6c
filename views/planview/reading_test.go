package planview

import (
	"testing"

	"dayloom/internal/i18n"
)

func TestAGoalsAmountIsReadInTheReadersLanguage(t *testing.T) {
	for _, test := range []struct {
		in             *i18n.Locale
		typed, unit    string
		minutes, units int
	}{
		{i18n.English, "1,000", inHours, 60_000, 0},
		{i18n.Spanish, "1.000", inHours, 60_000, 0},
		{i18n.Spanish, "1,5", inHours, 90, 0},
		{i18n.English, "50,000", "words", 0, 50_000},
	} {
		answers := Answers{GoalAnswers: GoalAnswers{Goals: []goalRow{{Title: "Spanish", Amount: test.typed, Unit: test.unit}}}}
		reading := answers.Read(test.in)
		goal := reading.Input.Goals[0]
		if goal.TotalMinutes != test.minutes || goal.Units != test.units || reading.ProblemsUpTo(GoalStep, nil) != nil {
			t.Errorf("%s %s in %s: got %+v", test.typed, test.unit, test.in.Code, goal)
		}
	}
}
