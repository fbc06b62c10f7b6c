package demo

import (
	"slices"
	"time"

	"github.com/google/uuid"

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

// stopHalfway shows a plan that has followed what was really done: the last session with pages fell short, and slowly.
func (st *stage) stopHalfway(mailbox string) {
	st.do(func() error {
		userID := st.cast[mailbox].User.ID
		current, err := st.Plans.Current(st.ctx, userID)
		if err != nil {
			return err
		}
		for _, s := range slices.Backward(current.Sessions) {
			if s.Kind == placement.Study && s.Status == plan.Done && s.Unit == placement.Pages {
				change := plan.Change{ReachedUnit: new((s.FirstUnit + s.LastUnit) / 2), MinutesSpent: new(s.Minutes()), WasHard: new(true)}
				_, err = st.Plans.ChangeSession(st.ctx, userID, s.ID, change)
				break
			}
		}
		return err
	})
}

func (st *stage) appointment(mailbox, title string, day int, at span.TimeOfDay) {
	st.do(func() error {
		start := st.today.AddDays(day).At(at, st.owner.Zone())
		in := plan.Appointment{Title: title, StartsAt: start, EndsAt: start.Add(time.Hour)}.Input()
		_, err := st.Plans.SaveAppointment(st.ctx, st.cast[mailbox].User.ID, uuid.Nil, in)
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
			Period: fiveWeeks(today), StudyHours: availability.Hours{Start: "16:30", End: "00:30", EndsNextDay: true},
			StudyHoursByDay: map[string]*availability.Hours{"0": new(between("13:00", "19:00")), "6": new(between("13:00", "19:00"))},
			SelfStudyHours:  availability.SelfStudyHours{Enabled: true, Hours: between("22:00", "23:00")},
			Academies:       []availability.Academy{{Weekday: new(5), Hours: between("19:30", "20:30"), TravelMinutes: 20, Name: "피아노"}},
			Blocks:          []availability.Block{{Type: availability.Dinner, Hours: between("17:30", "18:00"), CanMove: true}},
			Exclusions:      []availability.Exclusion{{Date: today.AddDays(5).String(), Type: availability.Personal, Reason: "가족 모임"}},
		},
		Goals: []plan.Goal{
			{GoalInput: placement.GoalInput{
				Title: "수학의 정석", Units: 240, UnitMinutes: 5, Unit: placement.Pages, Priority: 1, BufferDays: new(3), SpacedReview: true,
			}},
			{GoalInput: placement.GoalInput{Title: "영어 단어", Units: 600, UnitSeconds: 40, Unit: placement.Words, DailyMinutes: 20}},
			{GoalInput: placement.GoalInput{Title: "한국사 인강", Units: 16, UnitMinutes: 40, Unit: placement.Lessons, Due: today.AddDays(14).String()}},
			{GoalInput: placement.GoalInput{Title: "통합과학", TotalMinutes: 12 * 60}},
		},
		Pacing: placement.PacingInput{ReviewWeekday: new(0), Spread: placement.ByFreeTime},
	}
}
