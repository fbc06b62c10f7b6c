package placement_test

import (
	"slices"
	"strings"
	"testing"

	"dayloom/internal/availability"
	"dayloom/internal/i18n"
	"dayloom/internal/placement"
)

func TestAdvice(t *testing.T) {
	with := func(r placement.Request, pacing placement.Pacing) placement.Request {
		r.Pacing = pacing
		return r
	}
	past := daily(7, "18:00", "19:00", placement.Goal{Minutes: 60, Due: day(0)})
	past.Now = at(2, "12:00")
	for want, r := range map[string]placement.Request{
		"Finish it only 1 day early. Let the plan and this goal run until Fri 5 Mar 2027. Free up another 1 h 10 min for it by Tue 2 Mar 2027.": daily(
			4, "18:00", "19:00", placement.Goal{Minutes: 180, Buffer: 2}),
		"Set the longest block to 1 h, so that each unit is done in parts. Free up another 2 h 10 min for it by Sun 7 Mar 2027.": daily(
			7, "18:00", "19:00", placement.Goal{Minutes: 120, Unit: placement.Chapters, UnitSeconds: 7200}),
		"Move its due date to Wed 3 Mar 2027.": past,
		"Move its due date to Tue 2 Mar 2027. Shorten the breaks to 0 min. Free up another 20 min for it by Mon 1 Mar 2027.": daily(
			7, "18:00", "21:00", placement.Goal{Minutes: 180, Due: day(0)}),
		"Let the plan and this goal run until Thu 4 Mar 2027. Raise the daily limit to 2 h. " +
			"Raise the daily limit, and free up as much as 2 h more for it by Tue 2 Mar 2027.": with(
			daily(2, "18:00", "21:00", placement.Goal{Minutes: 240}), placement.Pacing{MinBlock: 25, MaxBlock: 90, MaxDaily: 60}),
		"Allow blocks as short as 20 min. Free up another 1 h 10 min for it by Sun 7 Mar 2027.": daily(
			7, "18:00", "18:20", placement.Goal{Minutes: 60}),
		"Let the plan and this goal run until Wed 3 Mar 2027. Turn off review days. Free up another 1 h for it by Tue 2 Mar 2027.": with(
			daily(2, "18:00", "19:00", placement.Goal{Minutes: 120}), placement.Pacing{MinBlock: 25, MaxBlock: 90, Reviews: availability.ReviewDays{Every: 1}}),
	} {
		var got []string
		for _, cure := range placement.Advise(r, place(t, r))[0].Cures {
			got = append(got, cure.Text(i18n.English))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCuresWork(t *testing.T) {
	t.Parallel()
	for seed := range 4 * *rounds {
		r := newGenerator(seed).anyRequest(1)
		for _, advice := range placement.Advise(r, place(t, r)) {
			for _, cure := range advice.Cures {
				cured, isSetting := applyCure(r, advice.Goal, cure)
				if isSetting && slices.ContainsFunc(place(t, cured).Unplaced, func(s placement.Shortfall) bool { return s.Goal == advice.Goal }) {
					t.Errorf("seed %d: %+v does not cure goal %d", seed, cure, advice.Goal)
				}
			}
		}
	}
}

func applyCure(r placement.Request, goal int, cure placement.Cure) (cured placement.Request, isSetting bool) {
	r.Goals = slices.Clone(r.Goals)
	switch cure.Kind {
	case placement.LongerPeriod:
		r.Schedule = mustSchedule(dailyInput(cure.Date.Sub(firstDay)+1, "00:00", "24:00"))
		r.Goals[goal].Due = max(r.Goals[goal].Due, cure.Date)
	case placement.LaterDue:
		r.Goals[goal].Due = cure.Date
	case placement.HigherCap:
		r.Pacing.MaxDaily = cure.Minutes
	case placement.ShorterBlocks:
		r.Pacing.MinBlock = cure.Minutes
	case placement.ShorterBreaks:
		r.Pacing.Break = cure.Minutes
	default:
		return r, false
	}
	return r, true
}
