package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"dayloom/db"
	"dayloom/internal/span"
	"dayloom/web/api"

	. "dayloom/internal/testkit/apptest"
)

var record = flag.Bool("record", false, "add this version to testdata/releases")

// To record a release, store a backup of its demo as testdata/demo-SCHEMA.backup, and then run:
//
//	go test ./cmd/dayloom -run TestRecordARelease -record
func TestRecordARelease(t *testing.T) {
	if !*record {
		t.Skip("runs only with -record")
	}
	r := release(fmt.Sprintf("%05d", db.NewestSchema()))
	w := openBackup(t, r.backup())
	description, err := api.Description()
	w.Must(err)
	files := map[string][]string{
		openAPIFile:   {strings.TrimSpace(string(description))},
		addressesFile: addresses(w),
		commandsFile:  commandLines(helpTexts(t)),
		variablesFile: variables(t),
		answersFile:   recordAnswers(w),
	}
	w.Must(os.Mkdir(r.path(""), 0o755)) // This fails for a release that is already recorded.
	for file, lines := range files {
		w.Must(os.WriteFile(r.path(file), []byte(strings.Join(lines, "\n")+"\n"), 0o644))
	}
}

// recorder asks the API as one person, and keeps each answer as a line of JSON.
type recorder struct {
	w      *World
	person *Person
	lines  []string
}

// listed holds the fields of a list's item that lead to more questions.
type listed struct {
	ID        string `json:"id"`
	UserID    string `json:"user_id"`
	ShortName string `json:"short_name"`
	Role      string `json:"role"`
}

// get records every page of a path, and returns the items if it is a list.
func (r *recorder) get(path string) []listed {
	var items []listed
	address, err := url.Parse(path)
	r.w.Must(err)
	for {
		body := ask(r.w, r.person, address.String())
		line, err := json.Marshal(answer{UserID: r.person.ID, Path: address.String(), Body: body})
		r.w.Must(err)
		r.lines = append(r.lines, string(line))

		var page struct {
			Items []listed
			Next  string
		}
		r.w.Must(json.Unmarshal(body, &page))
		items = append(items, page.Items...)
		if page.Next == "" {
			return items
		}
		query := address.Query()
		query.Set("cursor", page.Next)
		address.RawQuery = query.Encode()
	}
}

func recordAnswers(w *World) []string {
	rows, _ := w.DB.Pool.Query(w.T.Context(), "SELECT id FROM users WHERE stand_in_for IS NULL ORDER BY email")
	userIDs, err := pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
	w.Must(err)
	today := span.DateOf(w.Clock.Now())
	fortnight := "?from=" + today.AddDays(-7).String() + "&to=" + today.AddDays(7).String()

	r := recorder{w: w}
	for _, id := range userIDs {
		r.person = personWithID(w, id)
		for _, path := range []string{"/me", "/me/feed", "/me/orders", "/me/registrations", "/me/timetables", "/routines", "/courses"} {
			r.get(path)
		}
		for _, plan := range r.get("/plans") {
			r.get("/plans/" + plan.ID)
			r.get("/me/agenda" + fortnight)
		}
		for _, club := range r.get("/me/clubs") {
			path := "/clubs/" + club.ShortName
			for _, holding := range []string{"/me/credits", "/me/credit-history", "/me/memberships"} {
				r.get(path + holding)
			}
			if club.Role == "owner" {
				r.getClub(path, fortnight)
			}
		}
	}
	return r.lines
}

func (r *recorder) getClub(path, fortnight string) {
	for _, part := range []string{"", "/members", "/resource-types", "/resources", "/events", "/products", "/tiers", "/orders"} {
		r.get(path + part)
	}
	for _, date := range r.get(path + "/occurrences" + fortnight) {
		r.get("/occurrences/" + date.ID + "/roster")
	}
}
