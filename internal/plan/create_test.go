package plan_test

import (
	"bytes"
	"net/http"
	"os/exec"
	"strings"
	"testing"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/testkit/apptest"
)

var january = JSON{
	"timezone": "Asia/Seoul", "period": JSON{"period_start": "2025-01-01", "period_end": "2025-01-31"},
	"study_hours":           JSON{"start_time": "10:00", "end_time": "19:00"},
	"self_study_hours":      JSON{"enabled": true, "start_time": "19:00", "end_time": "22:00"},
	"exclusions":            []JSON{{"date": "2025-01-15", "type": "휴가"}},
	"academy_schedules":     []JSON{{"day_of_week": 3, "start_time": "14:00", "end_time": "17:00", "travel_time_minutes": 60}},
	"non_study_time_blocks": []JSON{{"type": "lunch", "start_time": "12:00", "end_time": "13:00"}},
}

func TestJanuaryIsReportedButNeverPlannedInto(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	report := apptest.As[struct {
		Days []struct {
			Minutes int `json:"study_minutes"`
		}
		Total int `json:"total_study_minutes"`
	}](ana.API("POST", "/api/v1/availability", january).Want(http.StatusOK))
	apptest.Equal(t, "minutes", []int{len(report.Days), report.Days[0].Minutes, report.Days[14].Minutes, report.Total}, []int{31, 180, 0, 13200})

	past := ana.MakePlan(january.With(JSON{"goals": []JSON{{"title": "Maths", "total_min": 600}}}))
	apptest.Equal(t, "sessions", past.Sessions, nil)
	apptest.Equal(t, "unplaced", past.Unplaced, []apptest.Shortfall{{Goal: 0, Minutes: 600}})
	ana.Open("/plans").Shows("There is no room for 10 h.").Follow("What would help").Want(http.StatusOK)
}

func TestUrgentWorkComesFirst(t *testing.T) {
	t.Parallel()
	p := apptest.New(t).User("Ana").MakePlan(apptest.Evenings().With(JSON{
		"study_hours": JSON{"start_time": "18:00", "end_time": "20:15"},
		"pacing":      JSON{"min_block_min": 60, "max_block_min": 60, "break_min": 15},
		"goals":       []JSON{{"title": "X", "total_min": 120, "due": "2027-01-04"}, {"title": "Y", "units": 60, "unit_min": 3, "due": "2027-01-17"}},
	}))
	var got []string
	for _, s := range p.Sessions {
		got = append(got, s.Title+" "+s.Portion)
	}
	apptest.Equal(t, "sessions", got, []string{"X ", "X ", "Y pp. 1-20", "Y pp. 21-40", "Y pp. 41-60"})
	apptest.Equal(t, "X", []time.Time{p.Sessions[0].Start, p.Sessions[1].Start}, []time.Time{apptest.At("2027-01-04T18:00:00Z"), apptest.At("2027-01-04T19:15:00Z")})
}

func TestBadInputComesBackTogetherAndUsesNothingUp(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	refusal := ana.API("POST", "/api/v1/plans", apptest.Evenings().With(JSON{
		"title": "a\x00b", "timezone": "Mars/Base", "period": JSON{"period_start": "0000-01-01", "period_end": "9999-12-31"},
		"goals": []JSON{{"title": "", "total_min": 1 << 60}}, "travel_buffer_min": -1, "remind_before_min": 121, "training": JSON{"weeks": 1 << 40},
	})).WantError(http.StatusBadRequest, "INVALID")
	apptest.Equal(t, "fields", refusal.Paths(), []string{
		"timezone", "period.period_start", "period.period_end", "goals[0].title", "goals[0].total_min", "title", "travel_buffer_min", "remind_before_min", "training.weeks",
	})
	apptest.Equal(t, "no work", ana.API("POST", "/api/v1/plans", apptest.Evenings()).WantError(http.StatusBadRequest, "INVALID").Paths(), []string{"goals"})

	// Fields that do not apply are not checked, so they must not be stored.
	ana.MakePlan(apptest.Evenings().With(JSON{
		"self_study_hours": JSON{"start_time": "\x00"}, "goals": []JSON{{"title": "<b>A</b>", "total_min": 60, "unit": "\x00"}},
	}))
	ana.Open("/plans").Shows("<b>A</b>")
}

func TestPreviewOffersCuresThatWork(t *testing.T) {
	t.Parallel()
	ana := apptest.New(t).User("Ana")
	tight := apptest.Evenings().With(JSON{"goals": []JSON{{"title": "A", "total_min": 300, "due": "2027-01-04"}}})
	unplaced := apptest.As[struct {
		Unplaced []struct {
			Minutes int
			Cures   []struct{ Kind, Date string }
		}
	}](ana.API("POST", "/api/v1/plans/preview", tight).Want(http.StatusOK)).Unplaced
	apptest.Equal(t, "missing", unplaced[0].Minutes, 120)
	apptest.Equal(t, "cure", unplaced[0].Cures[0].Kind, "later_due")

	p := ana.MakePlan(tight)
	ana.Open("/plans").Follow("What would help").Shows("Move its due date to Tue 5 Jan 2027.")
	ana.API("PATCH", p.API(), JSON{"goals": []JSON{{"title": "A", "total_min": 300, "due": unplaced[0].Cures[0].Date}}}).Want(http.StatusOK)
	apptest.Equal(t, "unplaced", ana.ActivePlan().Unplaced, nil)
}

func TestPDFKeepsKoreanAndSpanish(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	ana := w.User("Ana")
	_, err := w.Accounts.UpdateProfile(t.Context(), ana.ID, account.Profile{Name: "Ana", Language: "es"})
	w.Must(err)
	p := ana.MakePlan(apptest.Evenings().With(JSON{
		"title": "기말고사 📚", "training": JSON{},
		"goals": []JSON{{"title": "¿Añejo? 수학의 정석", "total_min": 120}, {"title": strings.Repeat("긴", 200), "total_min": 60}},
	}))
	reply := ana.API("GET", p.API()+"/pdf", nil).Want(http.StatusOK)
	apptest.Equal(t, "type", reply.Header.Get("Content-Type"), "application/pdf")
	apptest.Equal(t, "a free plan's downloads", ana.ActivePlan().DownloadCount, 0)
	w.Must(w.Plans.Upgrade(t.Context(), ana.ID))
	ana.Open("/plans").Follow("PDF").Want(http.StatusOK)
	apptest.Equal(t, "a paid plan's downloads", ana.ActivePlan().DownloadCount, 1)

	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("reading the text back needs pdftotext, from Poppler")
	}
	read := exec.CommandContext(t.Context(), "pdftotext", "-", "-")
	read.Stdin = bytes.NewReader(reply.Body)
	text, err := read.Output()
	w.Must(err)
	for _, want := range []string{"기말고사", "¿Añejo? 수학의 정석", "Semana 2", "Cómo hacer los ejercicios"} {
		if !bytes.Contains(text, []byte(want)) {
			t.Errorf("the PDF lacks %q: %s", want, text)
		}
	}
}
