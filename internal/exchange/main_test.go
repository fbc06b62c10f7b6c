package exchange_test

import (
	"encoding/json"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/node"
	"dayloom/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type JSON = apptest.JSON

type tally struct {
	Created, Updated, Unchanged, Skipped int
	Warnings                             []string
	Members                              []struct{ Name, Email string }
}

// counts are created, updated, unchanged and skipped.
func (t tally) counts() [4]int { return [4]int{t.Created, t.Updated, t.Unchanged, t.Skipped} }

func (t tally) warns(test *testing.T, texts ...string) {
	test.Helper()
	for _, text := range texts {
		if !slices.ContainsFunc(t.Warnings, func(warning string) bool { return strings.Contains(warning, text) }) {
			test.Errorf("no warning has %q: %q", text, t.Warnings)
		}
	}
}

func importCalendar(c *apptest.Club, query string, file []byte) tally {
	return apptest.As[tally](c.Owner.Send("POST", c.API+"/imports/ics"+query, "text/calendar", file).Want(http.StatusOK))
}

func importMembers(c *apptest.Club, by *apptest.Person, query, file string) tally {
	return apptest.As[tally](by.Send("POST", c.API+"/imports/members"+query, "text/csv", []byte(file)).Want(http.StatusOK))
}

func fetch(w *apptest.World, address string) *apptest.Reply {
	w.T.Helper()
	return w.Visitor().Send("GET", strings.TrimPrefix(address, w.URL), "", nil)
}

func feedURL(p *apptest.Person) string {
	return apptest.As[struct{ URL string }](p.API("GET", "/api/v1/me/feed", nil).Want(http.StatusOK)).URL
}

// readBack is a calendar as ical.js reads it.
type readBack struct {
	Method string
	Events []struct {
		UID, Title, Status string
		Sequence           int
		Starts             []string // the first few, as "01-04 18:00" in UTC
	}
}

func (r readBack) starts() []string {
	var all []string
	for _, event := range r.Events {
		all = append(all, event.Starts...)
	}
	slices.Sort(all)
	return all
}

const readScript = `
import ICAL from "ical.js";
import { readFileSync } from "node:fs";
console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map((text) => {
  const calendar = new ICAL.Component(ICAL.parse(text)), all = calendar.getAllSubcomponents("vevent");
  const events = all.filter((c) => !c.hasProperty("recurrence-id")).map((c) => {
    const uid = c.getFirstPropertyValue("uid"), starts = [];
    const event = new ICAL.Event(c, { exceptions: all.filter((o) => o.hasProperty("recurrence-id") && o.getFirstPropertyValue("uid") === uid) });
    for (let dates = event.iterator(), next; starts.length < 12 && (next = dates.next()); ) {
      starts.push(event.getOccurrenceDetails(next).startDate.toJSDate().toISOString().slice(5, 16).replace("T", " "));
    }
    return { uid, title: event.summary, status: c.getFirstPropertyValue("status"), sequence: event.sequence, starts };
  });
  return { method: calendar.getFirstPropertyValue("method"), events };
})));`

func readWithICalJS(t *testing.T, files ...string) (read []readBack) {
	t.Helper()
	input, _ := json.Marshal(files)
	if err := json.Unmarshal(node.Run(t, readScript, input), &read); err != nil {
		t.Fatal(err)
	}
	return read
}
