package exchange_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"dayloom/internal/club"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/testkit/apptest"
)

func TestAPIKeys(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	mia := w.User("Mia")
	withKey := func(key string) *apptest.Person {
		program := w.Visitor()
		program.Header.Set("Authorization", "Bearer "+key)
		return program
	}
	key := mia.Open("/account/keys").Press("Make a key", apptest.Fields("name", "Door")).Find("#new-key").AttrOr("value", "")
	w.Clock.Advance(400 * 24 * time.Hour)
	door := withKey(key)
	apptest.Equal(t, "whose key", door.API("GET", "/api/v1/me", nil).Want(http.StatusOK).ID(), mia.ID.String())
	door.API("POST", "/api/v1/me/api-keys", JSON{"name": "Heir"}).WantError(403, "SIGN_IN_NEEDED")
	withKey(key+"X").API("GET", "/api/v1/me", nil).Want(http.StatusUnauthorized)
	mia.Open("/account/keys").Shows("Door", "last used 8 Feb 2028").Hides(key).Press("Revoke", nil).Shows("You have no keys")
	door.API("GET", "/api/v1/me", nil).Want(http.StatusUnauthorized)

	key = apptest.As[struct{ Key string }](mia.API("POST", "/api/v1/me/api-keys", JSON{"name": "Till"}).Want(http.StatusCreated)).Key
	mia.Open("/account").Submit("/account/password", apptest.Fields("current_password", apptest.Password, "password", "another password"))
	withKey(key).API("GET", "/api/v1/me", nil).Want(http.StatusUnauthorized)
}

// cellsOf reads an export, as one text for each row.
func cellsOf(t *testing.T, reply *apptest.Reply) []string {
	t.Helper()
	file, err := sheet.Read(reply.Want(http.StatusOK).Body, "")
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for _, row := range file.Sheets[0].Rows {
		rows = append(rows, strings.Join(row.Cells, "|"))
	}
	return rows
}

func TestExportsOpenAsTheyWereMeant(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home", "Asia/Seoul")
	importMembers(c, c.Owner, "", "name,email\n=1+1,sum@example.org\n김민지,minji@example.org\n")
	date := c.Event(apptest.Class("@Class", "2027-01-04T09:30:00Z").With(JSON{"resource_ids": []string{c.Court("Court 1")}})).Dates()[0]
	c.Owner.API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"email": "minji@example.org", "walk_in": true}).Want(http.StatusCreated)

	plain := c.Owner.API("GET", c.API+"/exports/members", nil)
	if text := string(plain.Body); !strings.HasPrefix(text, "\ufeffName,Email,") || !strings.Contains(text, "\r\n'=1+1,sum@") {
		t.Errorf("the CSV lacks its byte-order mark, or has a live formula: %q", text)
	}
	for _, language := range []string{"ko", "es", "en"} {
		c.Owner.API("PATCH", "/api/v1/me", JSON{"language": language}).Want(http.StatusOK)
		for _, format := range []string{"csv", "csv_semicolon", "xlsx"} {
			file := c.Owner.Open(c.Path+"/imports").Submit(c.Path+"/export", apptest.Fields("format", format)).Want(http.StatusOK).Body
			apptest.Equal(t, "importing the "+language+" "+format, importMembers(c, c.Owner, "", string(file)).counts(), [4]int{0, 3, 3, 0})
		}
	}
	want := []string{"Start|End|Event|Place|Name|Email|Status|Attended|Booked on", "2027-01-04 18:30|2027-01-04 19:30|@Class|Court 1|김민지|minji@example.org|Booked|Yes|2027-01-04 18:00"}
	apptest.Equal(t, "rosters", cellsOf(t, c.Owner.API("GET", c.API+"/exports/rosters", nil)), want)
	apptest.Equal(t, "one roster", cellsOf(t, c.Owner.Open(c.PageOf(date)+"/roster/export?format=csv").Reply), want)
	apptest.Equal(t, "another period", cellsOf(t, c.Owner.API("GET", c.API+"/exports/rosters?first=2027-01-05&last=2027-01-06", nil)), want[:1])
	c.Owner.Open(c.Path+"/export?table=rosters&first=0000-01-01").Shows("Import and export", "Enter a date")
}

func TestDownloadingDataAndDeletingTheAccount(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	zoe, ben := c.Add(club.Coach, "Zoe Leaver"), c.Member("Ben")
	dates := c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z").With(JSON{"rrule": "FREQ=WEEKLY;COUNT=2", "max_participants": 1})).Dates()
	coached := c.Event(apptest.Class("Coached", "2027-01-20T10:00:00Z"))
	c.Owner.API("PATCH", coached.API, JSON{"coach_id": zoe.ID}).Want(http.StatusOK)
	past := zoe.Book(dates[0])
	zoe.Book(dates[1])
	waiting := ben.Book(dates[1])
	zoe.Send("POST", "/api/v1/me/timetables/imports", "text/calendar", apptest.LessonsFile(1)).Want(http.StatusCreated)
	w.Clock.Set(dates[0].End)
	c.Owner.API("PUT", "/api/v1/occurrences/"+dates[0].ID+"/roster/"+past.ID+"/attendance", JSON{"attended": true}).Want(http.StatusOK)

	zoe.Open("/account/data").Follow("Download").Shows(zoe.Email, `"role": "coach"`, `"attended": true`, `"title": "Coached"`, `"title": "Maths"`).Hides("Ben", "argon2")
	figures := func() string { return string(c.Owner.API("GET", c.API+"/reports", nil).Want(http.StatusOK).Body) }
	before, feed := figures(), feedURL(zoe)

	c.Owner.API("DELETE", "/api/v1/me", JSON{"password": apptest.Password}).WantError(409, "LAST_OWNER")
	w.Admin("Ada").API("DELETE", "/api/v1/me", JSON{"password": apptest.Password}).WantError(409, "LAST_ADMIN")
	zoe.Open("/account/data").Press("Delete my account", apptest.Fields("password", "wrong")).
		Press("Delete my account", apptest.Fields("password", apptest.Password)).Shows("Your account has been deleted.")
	zoe.API("GET", "/api/v1/me", nil).Want(http.StatusUnauthorized)
	fetch(w, feed).Want(http.StatusNotFound)
	w.RunJobs()

	apptest.Equal(t, "the club's figures", figures(), before)
	apptest.Equal(t, "the next in line", ben.Reload(waiting).Status, "OFFERED")
	c.Owner.Open(c.PageOf(dates[0]) + "/roster").Want(http.StatusOK)
	apptest.Equal(t, "tables that still name her", tablesHolding(w, "zoe.leaver", "Zoe Leaver", zoe.ID.String()), nil)
	signUp(w, zoe.Email)
}

// tablesHolding searches every table of ours.
func tablesHolding(w *apptest.World, texts ...string) (tables []string) {
	w.T.Helper()
	w.Must(w.DB.Pool.QueryRow(w.T.Context(), `
		SELECT array_agg(tablename::text) FROM pg_tables
		WHERE schemaname = 'public' AND tablename NOT LIKE 'river%' AND table_to_xml(tablename::regclass, false, false, '')::text ~ $1`,
		strings.Join(texts, "|")).Scan(&tables))
	return tables
}

// A new table that refers to users must be given a place in StandInHandOver, or be one that a stand-in never has rows in.
func TestEveryClubRecordOfAPersonIsHandedOver(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	var columns []string
	w.Must(w.DB.Pool.QueryRow(t.Context(), `
		SELECT array_agg(conrelid::regclass || '.' || a.attname ORDER BY conrelid::regclass::text, a.attname)
		FROM pg_constraint JOIN pg_attribute a ON a.attrelid = conrelid AND a.attnum = conkey[1]
		WHERE confrelid = 'users'::regclass AND a.attname NOT IN ('created_by', 'actor_id', 'invited_by', 'role_given_by')
		  AND EXISTS (SELECT FROM pg_attribute c WHERE c.attrelid = conrelid AND c.attname = 'club_id')`).Scan(&columns))
	apptest.Equal(t, "columns", columns, []string{
		"acceptances.user_id", "answers.user_id", "audit_entries.person_id", "club_members.user_id", "credit_batches.user_id",
		"events.coach_id", "events.hired_by",
		"import_keys.user_id", "imported_members.user_id", "memberships.payer_id",
		"memberships.user_id", "occurrences.coach_id", "orders.for_user_id", "orders.user_id", "registrations.user_id",
		"uploads.user_id", // Only someone who has signed in has these.
	})
}
