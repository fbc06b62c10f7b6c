package exchange_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"dayloom/internal/testkit/apptest"
)

// longCalendar has few events, and is long by their descriptions.
func longCalendar() []byte {
	events := make([]string, 60)
	for i := range events {
		events[i] = fmt.Sprintf("UID:%d|SUMMARY:Drills|DTSTART:20270301T10%02d00Z|DURATION:PT1H|DESCRIPTION:%s", i, i, strings.Repeat("x", 1800))
	}
	return apptest.CalendarFile(events...)
}

func TestALongImportShowsItsProgressAndNeedsNoPage(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	file := "name,email,credits\n"
	for i := range 600 {
		file += fmt.Sprintf("%s %d,p%d@example.org,2\n", strings.Repeat("Name", 20), i, i) + strings.Repeat(" ", 80) + "\n"
	}
	preview := c.Owner.Open(c.Path+"/imports").Upload("/members", "list.csv", []byte(file))
	preview.Press("Import", nil).Shows("list.csv", "0% done", "You can close this page")
	preview.Press("Import", apptest.Fields("credit_months", "3")).Shows("0% done")
	apptest.Equal(t, "jobs", w.Count("SELECT count(*) FROM river_job WHERE kind = 'import_file'"), 1)

	// The import's last stage waits for this lock, so its progress can be seen from another process.
	lock, err := w.DB.Pool.Begin(t.Context())
	w.Must(err)
	defer func() { _ = lock.Rollback(t.Context()) }()
	_, err = lock.Exec(t.Context(), "LOCK credit_batches IN SHARE MODE")
	w.Must(err)
	stop := w.SecondProcess().StartJobs()
	defer func() { _ = lock.Rollback(t.Context()); stop() }()
	apptest.Eventually(t, "progress", func() bool { return w.Count("SELECT percent FROM uploads") >= 50 })
	c.Owner.Open(preview.URL).Shows("% done").Hides(" 0% done", "is imported")
	w.Must(lock.Commit(t.Context()))

	apptest.Eventually(t, "the end", func() bool { return w.Count("SELECT count(*) FROM uploads WHERE state = 'done' AND content = ''") == 1 })
	c.Owner.Open(c.Path+"/imports/progress").Shows("list.csv is imported", "New: 600.", "600 imported members have not been invited")
	apptest.Equal(t, "notices", c.Owner.Notices(), []string{"list.csv is imported"})
	c.Owner.Open(preview.URL).Want(http.StatusNotFound)
}

func TestALongImportThatIsRefusedCanBeCorrected(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	c.Owner.Open(c.Path+"/imports").Upload("/ics", "club.ics", longCalendar()).Press("Import", apptest.Fields("max_participants", "0"))
	w.RunJobs()
	c.Owner.Open(c.Path+"/imports").Shows("Nothing from club.ics was imported", "from 1 to").
		Follow("Back to the preview").Press("Import", apptest.Fields("max_participants", "7"))
	w.RunJobs()
	c.Owner.Open(c.Path + "/imports").Shows("New: 60.")
	apptest.Equal(t, "events", w.Count("SELECT count(*) FROM events WHERE max_participants = 7"), 60)
}

func TestAWaitingImportEndsWithItsUploadersRole(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	c.Owner.Open(c.Path+"/imports").Upload("/ics", "club.ics", longCalendar()).Press("Import", nil)
	w.Exec("UPDATE club_members SET role = 'member'")
	w.RunJobs()
	apptest.Equal(t, "events", w.Count("SELECT count(*) FROM events"), 0)
	apptest.Equal(t, "notices", c.Owner.Notices(), []string{"Nothing from club.ics was imported"})
}
