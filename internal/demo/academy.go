package demo

import (
	"time"

	"dayloom/internal/billing"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/placement"
	"dayloom/internal/pricing"
	"dayloom/internal/workout"
)

var academy = script{
	settings: club.Settings{
		ShortName: "hanbit", Name: "한빛학원 (데모)", Timezone: "Asia/Seoul", Currency: "krw", FirstWeekday: time.Sunday, IsOpen: true,
		Uses: club.Uses{Kind: club.Academy, Features: club.Features},
		Face: club.Face{BrandColor: "#f5b301", Address: "예시시 예시로 1, 2층", Phone: "02-000-0000", About: "고등 수학·영어 **소수 정예** 수업과 개인별 학습 계획."},
	},
	language: "ko",
	cast: []role{
		{"owner", "김서연", club.Owner},
		{"teacher", "박준호", club.Coach},
		{"student", "이하은", club.Member},
		{"parent", "최은주", club.Member},
	},
	extras: []string{"강민준", "정서윤", "조도윤", "윤지우", "장시우", "임수아", "한예준", "오지민", "서하준", "신채원", "권도현", "황유나"},
	fill:   fillAcademy,
}

func fillAcademy(st *stage) {
	st.giveLogo(8)
	open := []calendar.HoursInput{hours(workdays, "14:00", "22:00"), hours("saturday", "09:00", "18:00")}
	rooms := st.resources(calendar.ResourceTypeInput{Name: "강의실", Colors: blue}, calendar.ResourceInput{BusinessHours: open}, "201호", "202호", "상담실")
	st.resources(calendar.ResourceTypeInput{Name: "스터디룸", Colors: amber}, calendar.ResourceInput{BusinessHours: open, IsHireable: true}, "스터디룸 A", "스터디룸 B")

	maths := st.add(weekly{
		title: "고1 수학 심화", days: "MO,WE", at: "18:00", minutes: 120, weeks: 12, on: rooms[:1], coach: "teacher", league: true, places: 12, price: st.tuition("수학 심화 12주", 480000),
		description: "12주 과정입니다. 한 번 등록하면 남은 수업에 모두 참여합니다.",
	})
	english := st.add(weekly{title: "영어 독해", days: "TU,TH", at: "19:00", minutes: 90, on: rooms[1:2], coach: "owner", places: 10, colors: rose})
	mock := st.add(weekly{title: "주말 모의고사", days: "SA", at: "09:30", minutes: 180, on: rooms[:2], places: 30, colors: violet, price: st.price("모의고사 응시료", 15000), credits: 1})
	st.add(weekly{title: "국어 문학 특강", days: "FR", at: "18:30", minutes: 90, on: rooms[:1], places: 15, colors: amber})
	clinic := st.add(weekly{title: "1:1 수학 클리닉", days: "TU,TH,FR", at: "17:00", minutes: 50, on: rooms[2:], coach: "teacher", kind: calendar.CoachingSlot, places: 1})
	st.add(weekly{title: "강사 회의", days: "MO", at: "15:00", minutes: 60, on: rooms[2:], kind: calendar.Block})

	regular := st.tier(membership.TierInput{
		Name: "정규반", BillingCycle: membership.Monthly, PriceInCents: 250000, CreditsPerMonth: 4,
		Dues: membership.Dues{BillDaysAhead: new(7), GraceDays: 5, RefundScale: pricing.Scale{{Before: "1/3", Refund: "2/3"}, {Before: "1/2", Refund: "1/2"}}},
	})
	st.books(billing.BookSettings{LegalName: "예시 학원", TaxID: "사업자등록번호 000-00-00000", BankDetails: "예시은행 000-0000-0000 (예시 학원)"})
	st.buy(billing.Purchase{TierID: regular}, st.cast["student"], st.extras[0], st.extras[1])
	st.timetable("student", "학교 시간표", "학교 수업", "08:30", "16:00")
	st.countAs(english, workout.StudyClass)
	st.held(english, 10)
	st.held(mock, 10)
	st.sought(english, 1)
	st.book(maths, 1, 7, "student")
	st.book(english, 2, 6, "student")
	st.book(mock, 1, 8)
	st.enrol(maths, "parent", st.child("parent", "송지호", 16), st.child("parent", "송지아", 15))
	st.askOnRoster("비상 연락처")
	st.setRules(func(rules *club.Rules) { rules.TellsArrivals, rules.MissingAfterMin, rules.MakeUpLimit = true, 10, 2 })
	st.book(clinic, 1, 1)
	st.routine("student", "영어", "영어 듣기", "FREQ=DAILY", "21:30", 25)
	st.routine("student", "국어", "독서 모임", "FREQ=WEEKLY;INTERVAL=2;BYDAY=SA", "15:00", 90)
	st.plan("student", studyPlan(st.today))
	st.appointment("student", "치과", 3, 17*60)
	st.stopHalfway("student")
	st.share(st.cast["student"].User)
	st.shareEvenings("parent", "23:00", "21:40")
	st.assign("teacher", maths, placement.GoalInput{Title: "수학 워크북", FirstUnit: 41, Units: 30, UnitMinutes: 8, Unit: placement.Pages}, 4)
	st.assign("teacher", maths, placement.GoalInput{Title: "오답 노트", TotalMinutes: 90}, 11)
	st.startAssignments("parent")
	st.takePayments()
	st.owesDues(regular, st.extras[2])
}
