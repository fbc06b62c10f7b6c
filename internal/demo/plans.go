package demo

import (
	"dayloom/internal/availability"
	"dayloom/internal/placement"
	"dayloom/internal/plan"
	"dayloom/internal/span"
)

// planAge is how many days ago the demo's plans were made, so that they have progress to show.
const planAge = 9

// plan gives someone a plan, of which they have done all that is past but for one session.
func (st *stage) plan(mailbox string, in plan.Input) {
	st.do(func() error {
		user, now := st.cast[mailbox].User, st.DB.Now()
		made, err := st.Plans.At(st.today.AddDays(-planAge).At(0, st.owner.Zone())).Create(st.ctx, user, in)
		if err != nil {
			return err
		}
		for i, session := range made.Sessions {
			if session.EndsAt.Before(now) && i != 2 && err == nil {
				_, err = st.Plans.ChangeSession(st.ctx, user.ID, session.ID, plan.Change{Status: new(plan.Done)})
			}
		}
		return err
	})
}

func fiveWeeks(today span.Date) availability.Period {
	return availability.Period{Start: today.AddDays(-planAge).String(), End: today.AddDays(34 - planAge).String()}
}

func between(start, end string) availability.Hours { return availability.Hours{Start: start, End: end} }

func studyPlan(today span.Date) plan.Input {
	return plan.Input{
		Title: "기말고사 대비", TravelBuffer: 15,
		Input: availability.Input{
			Period: fiveWeeks(today), StudyHours: between("16:30", "22:00"),
			StudyHoursByDay: map[string]*availability.Hours{"0": new(between("13:00", "19:00")), "6": new(between("13:00", "19:00"))},
			SelfStudyHours:  availability.SelfStudyHours{Enabled: true, Hours: between("22:00", "23:00")},
			Academies:       []availability.Academy{{Weekday: new(5), Hours: between("19:30", "20:30"), TravelMinutes: 20, Name: "피아노"}},
			Blocks:          []availability.Block{{Type: availability.Dinner, Hours: between("17:30", "18:00")}},
			Exclusions:      []availability.Exclusion{{Date: today.AddDays(5).String(), Type: availability.Personal, Reason: "가족 모임"}},
		},
		Goals: []plan.Goal{
			{GoalInput: placement.GoalInput{Title: "수학의 정석", Units: 240, UnitMinutes: 5, Unit: placement.Pages, Priority: 1}},
			{GoalInput: placement.GoalInput{Title: "영어 단어", Units: 600, UnitMinutes: 1, Unit: placement.Words}},
			{GoalInput: placement.GoalInput{Title: "한국사 인강", Units: 16, UnitMinutes: 40, Unit: placement.Lessons, Due: today.AddDays(14).String()}},
			{GoalInput: placement.GoalInput{Title: "통합과학", TotalMinutes: 12 * 60}},
		},
		Pacing: placement.PacingInput{ReviewEvery: 6},
	}
}
