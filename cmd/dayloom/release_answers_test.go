package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/google/uuid"

	"dayloom/db/backup"
	"dayloom/internal/app"
	"dayloom/internal/calendar"
	"dayloom/internal/testkit/pgtest"
	"dayloom/web/api"

	. "dayloom/internal/testkit/apptest"
)

// answer is what a release's API gave one person, on the release's backup and at the time when that was made.
type answer struct {
	UserID uuid.UUID       `json:"user_id"`
	Path   string          `json:"path"`
	Body   json.RawMessage `json:"body"`
}

// openBackup restores and migrates a stored backup, and sets the clock to the time when it was made.
func openBackup(t *testing.T, path string) *World {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	header, err := backup.Check(file)
	if err != nil {
		t.Fatal(err)
	}
	database := pgtest.Empty(t)
	if _, err := app.Restore(t.Context(), app.Config{DatabaseURL: database}, file); err != nil {
		t.Fatal(err)
	}
	w := Attach(t, database)
	w.Clock.Set(header.Made)
	return w
}

func personWithID(w *World, id uuid.UUID) *Person {
	w.T.Helper()
	user, err := w.DB.UserGet(w.T.Context(), id)
	w.Must(err)
	person := w.Visitor()
	person.User = user
	return person
}

// ask leaves the test server's own address out of the reply, because its port is new each time.
func ask(w *World, person *Person, path string) json.RawMessage {
	w.T.Helper()
	reply := person.API("GET", api.Prefix+path, nil).Want(http.StatusOK)
	return bytes.ReplaceAll(reply.Body, []byte(w.URL), nil)
}

// compareJSON allows an object to have gained fields, and no other difference.
func (b *breaks) compareJSON(where string, was, now json.RawMessage) {
	var oldFields, newFields map[string]json.RawMessage
	var oldItems, newItems []json.RawMessage
	switch {
	case was[0] == '{' && now[0] == '{':
		_, _ = json.Unmarshal(was, &oldFields), json.Unmarshal(now, &newFields) // What is malformed has no fields.
		for name, value := range oldFields {
			if newFields[name] == nil {
				b.add(where+"."+name, "the field is gone")
				continue
			}
			b.compareJSON(where+"."+name, value, newFields[name])
		}
	case was[0] == '[' && now[0] == '[':
		_, _ = json.Unmarshal(was, &oldItems), json.Unmarshal(now, &newItems)
		if len(oldItems) != len(newItems) {
			b.add(where, "had %d items and has %d", len(oldItems), len(newItems))
			return
		}
		for i := range oldItems {
			b.compareJSON(fmt.Sprintf("%s[%d]", where, i), oldItems[i], newItems[i])
		}
	case !bytes.Equal(was, now):
		b.add(where, "was %.200s and is %.200s", was, now)
	}
}

func changedAnswers(t *testing.T, w *World, r release) breaks {
	t.Helper()
	var found breaks
	people := map[uuid.UUID]*Person{}
	for _, line := range r.lines(t, answersFile) {
		var released answer
		w.Must(json.Unmarshal([]byte(line), &released))
		if people[released.UserID] == nil {
			people[released.UserID] = personWithID(w, released.UserID)
		}
		person := people[released.UserID]
		found.compareJSON(person.Email+" GET "+released.Path+" ", released.Body, ask(w, person, released.Path))
	}
	return found
}

func TestAStoredBackupGivesTheAnswersThatItsReleaseGave(t *testing.T) {
	t.Parallel()
	forEachRelease(t, func(t *testing.T, r release) {
		for _, found := range changedAnswers(t, openBackup(t, r.backup()), r) {
			t.Error(found)
		}
	})
}

// Each statement stands for a migration that damages one kind of data.
func TestDamageToStoredDataIsCaught(t *testing.T) {
	t.Parallel()
	r := release("00009")
	w := openBackup(t, r.backup())
	damage := map[string]string{
		`.currency: was "gbp" and is "eur"`:           "UPDATE orders SET currency = 'eur'",
		`.expires_at: was `:                           "UPDATE credit_batches SET expires_at = expires_at + interval '1 day'",
		`.status: was "WAITLISTED" and is "CANCELLED`: "UPDATE registrations SET status = 'CANCELLED', cancelled_at = created_at WHERE status = 'WAITLISTED'",
		`.rules: had `:                                "DELETE FROM study_plan_rules",
		`.status: was "planned" and is "skipped"`:     "UPDATE plan_sessions SET status = 'skipped'",
	}
	for _, statement := range damage {
		w.Exec(statement)
	}
	found := strings.Join(changedAnswers(t, w, r), "\n")
	for caught, statement := range damage {
		if !strings.Contains(found, caught) {
			t.Errorf("%s passed", statement)
		}
	}
}

func TestAnAnswerMayOnlyGainFields(t *testing.T) {
	t.Parallel()
	const released = `{"items":[{"id":1,"note":null},{"id":2,"note":""}]}`
	for today, want := range map[string]breaks{
		`{"items":[{"id":1,"note":null,"new":1},{"note":"","id":2}],"new":1}`: nil,
		`{"items":[{"id":1},{"id":2,"note":""}]}`:                             {".items[0].note: the field is gone"},
		`{"items":[{"id":"1","note":null},{"id":2,"note":""}]}`:               {`.items[0].id: was 1 and is "1"`},
		`{"items":[{"id":1,"note":null},{"id":2,"note":null}]}`:               {`.items[1].note: was "" and is null`},
		`{"items":[{"id":1,"note":null}]}`:                                    {".items: had 2 items and has 1"},
	} {
		var found breaks
		found.compareJSON("", []byte(released), []byte(today))
		Equal(t, today, found, want)
	}
}

// The release worked out each session's pages from its place in the order. Now a session stores its own.
func TestAStoredPlanIsTheSameAfterPlanningAgain(t *testing.T) {
	t.Parallel()
	w := openBackup(t, release("00009").backup())
	var owners []uuid.UUID
	w.Must(w.DB.Pool.QueryRow(t.Context(), "SELECT array_agg(id) FROM users WHERE active_plan_id IS NOT NULL").Scan(&owners))
	Equal(t, "there are plans", len(owners) > 0, true)
	for _, id := range owners {
		person := personWithID(w, id)
		before := person.ActivePlan()
		w.Must(w.Plans.Replan(t.Context(), calendar.BusyTimeChangedJob{UserID: id}))
		Equal(t, "sessions", person.ActivePlan().Sessions, before.Sessions)
	}
}
