package journey_test

import (
	"fmt"
	"strings"
	"testing"

	"dayloom/internal/testkit/browser"

	. "dayloom/internal/testkit/apptest"
)

// academy begins on Monday 4 January 2027, at 18:00 in Seoul.
type academy struct {
	*site
	parent *browser.Tab // of 김민아 and 김민준, on her phone
}

const parentsAddress = "parent1@example.org"

func TestAStudyAcademyInSeoul(t *testing.T) {
	a := &academy{site: setUp(t, setup{language: "ko", kind: "academy", name: "한빛학원", zone: "Asia/Seoul", currency: "krw"})}
	a.importsEightyStudents()
	a.startsACourse()
	a.tellsAParentWhoCame()
	a.givesAMakeUpForAnAbsence()
	a.aStudentsPlanStaysTrue()
	a.setsWorkThatIsKnownToFit()
	a.seesWhoIsBehind()
	a.findsAnHourForFour()
	a.refundsByThePostedScale()
	a.billsTuitionAndReminds()
	a.CheckInvariants()
}

func (a *academy) importsEightyStudents() {
	o := a.owner
	o.Go("매출·가격", "가격", "멤버십 추가")
	o.Fill("name", "정규반", "price_in_cents", "250,000")
	o.Click("회비 청구, 회계 연도, 일시 정지")
	o.Fill("bill_days_ahead", "7", "grace_days", "10")
	o.Go("저장")

	sheet := "이름,보호자 이메일,보호자 이름,회원권,만료일\n"
	for family := range 40 {
		surname, generation := []rune("김이박최정강조윤장임")[family%10], []rune("민서도하")[family/10]
		for _, child := range "준아" {
			sheet += fmt.Sprintf("%c%c%c,parent%d@example.org,%[1]c은주,정규반,2027-01-31\n", surname, generation, child, family+1)
		}
	}
	o.Go("구성원", "가져오기·내보내기")
	o.Attach(`form[action$="/members"] [name="file"]`, a.file("학생.csv", []byte(sheet)))
	o.GoOn(`form[action$="/members"] button`)
	o.Sees("80")
	o.Submit()
	o.Sees("80")
	o.Submit()
	a.parent = a.accept("김은주", parentsAddress)
	a.parent.Open(a.URL + "/family")
	a.parent.Sees("김민아", "김민준")
}

func (a *academy) startsACourse() {
	o := a.owner
	o.Go("설정", "예약 규칙")
	o.Click("자녀 출결과 보강")
	o.Tick("tells_arrivals", "true")
	o.Fill("missing_after_min", "10", "make_up_limit", "2")
	o.Go("저장", "공간", "공간 추가")
	o.Fill("title", "201호", "name", "강의실")
	o.Go("저장", "매출·가격", "가격", "가격 추가")
	o.Fill("name", "수학 특강", "price_in_cents", "300,000")
	o.Click("추가 조건")
	o.Fill("refund_scale[0].before", "1/3", "refund_scale[0].refund", "2/3", "refund_scale[1].before", "1/2", "refund_scale[1].refund", "1/2")
	o.Go("저장", "일정표", "새 일정")
	o.Fill("title", "수학 월요반", "date", "2027-01-04", "start", "19:00", "frequency", "weekly", "ends", "count", "count", "12", "registration_type", "PER_SERIES")
	o.Choose("product_id", "수학 특강")
	o.Choose("coach_id", "Olga")
	o.Tick("resource_ids", "201호")
	o.Go("저장하고 계속 추가")
	o.Fill("title", "수학 목요반", "date", "2027-01-07")
	o.Go("저장")

	a.open(a.parent, "04", "월요반")
	a.parent.Tick("user_ids", "김민아", "김민준")
	a.parent.Sees("600,000원")
	a.parent.Submit()
	a.findPerson("parent1@")
	o.Go("계좌 이체")
}

func (a *academy) open(tab *browser.Tab, day, class string) {
	tab.Open(a.club + "?view=day&date=2027-01-" + day)
	tab.Go(class)
}

func (a *academy) findPerson(name string) {
	a.owner.Go("오늘")
	a.owner.Fill("q", name)
	a.owner.GoOn(`[role="search"] button`)
	a.owner.GoOn("main .list-link")
}

func (a *academy) tellsAParentWhoCame() {
	a.wait("2027-01-04T09:55:00Z")
	a.owner.Go("오늘", "월요반")
	a.owner.Click("출석")
	a.owner.Until(`document.querySelector('[aria-pressed="true"]')`)
	a.wait("2027-01-04T10:12:00Z")
	a.inbox(a.parent, "김민아", "19:00", "18:55", "김민준")
}

func (a *academy) givesAMakeUpForAnAbsence() {
	a.open(a.parent, "11", "월요반")
	a.parent.GoOn(`form[action*="/absences/"] button`)
	a.open(a.parent, "14", "목요반")
	a.parent.GoOn(`form:has([name="make_up"]) button`)
	a.parent.Sees("예약이 확정되었습니다")
}

func (a *academy) aStudentsPlanStaysTrue() {
	p := a.parent
	p.Go("내 계획", "김민아", "계획 만들기")
	p.Fill("goals[0].title", "수학 교과서", "goals[0].unit", "pages", "goals[0].amount", "200", "goals[0].unit_min", "6")
	p.Click("시험, 날짜, 우선순위")
	p.Fill("goals[0].due", "2027-01-25")
	p.Go("다음")
	p.Fill("study_hours.start_time", "23:00", "study_hours.end_time", "01:00")
	p.Go("다음", "계획 저장")
	plan := p.URL()

	a.wait("2027-01-04T15:30:00Z")
	p.GoOn(`main a[href*="/plan-sessions/"]`)
	p.Fill("reached_unit", "6")
	p.GoOn(`form:has([name="reached_unit"]) button`)
	a.wait("2027-01-06T08:00:00Z")
	p.Open(plan)
	p.Go("밀린 공부 다시 배정")
	p.Sees("200", "1~6쪽", "7~")
}

func (a *academy) setsWorkThatIsKnownToFit() {
	p, o := a.parent, a.owner
	p.Go("내 과제")
	p.GoOn(`form[action^="/assignments/sharing"] button`)

	o.Go("구성원", "과제", "과제 내기")
	o.Fill("title", "워크북", "first_unit", "41", "units", "70", "unit_min", "20", "due", "2027-01-08")
	o.Choose("event_id", "월요반")
	o.Go("시간이 되는지 확인")
	o.Sees("김민아", "부족")
	o.Fill("unit_min", "4")
	o.GoOn(`[name="then"][value="save"]`)
}

func (a *academy) seesWhoIsBehind() {
	a.wait("2027-01-08T08:00:00Z")
	a.owner.Go("구성원", "과제")
	a.owner.Sees("김민아", "밀린 사람에게 메시지 쓰기")
	a.parent.Open(a.URL + "/family")
	a.parent.Go("우리 가족의 한 주")
	a.parent.Sees("워크북")
}

func (a *academy) findsAnHourForFour() {
	o := a.owner
	o.Go("시간 찾기")
	o.Tick("user_ids", "김민아", "김민준", "이민아", "이민준")
	o.Tick("resource_ids", "201호")
	o.Go("시간 찾기")
	o.ClickOn("main li summary")
	o.Fill("title", "보충 수업")
	o.Go("일정 만들고 가능한 사람 예약")
	o.Sees("보충 수업", "201호")
	a.inbox(a.parent, "보충 수업")
}

func (a *academy) refundsByThePostedScale() {
	a.wait("2027-01-13T03:00:00Z")
	a.open(a.parent, "18", "월요반")
	a.parent.Sees("200,000원")
	a.parent.Go("예약 취소", "오늘")
	a.parent.Sees("200,000원")
}

func (a *academy) billsTuitionAndReminds() {
	a.RunUpkeep("2027-01-26T03:00:00Z")
	bill := a.lastMail(parentsAddress)
	a.RunUpkeep("2027-02-03T03:00:00Z")
	reminder := a.lastMail(parentsAddress)
	for _, mail := range []string{bill.Parts["text/plain"], reminder.Parts["text/plain"]} {
		Equal(a.t, "the amount is in "+mail, strings.Contains(mail, "250,000원"), true)
	}
	Equal(a.t, "the reminder is another mail", reminder.Subject != bill.Subject, true)
}
