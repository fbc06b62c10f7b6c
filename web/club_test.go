package web_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

func TestCreateClub(t *testing.T) {
	t.Parallel()
	admin := New(t).Admin("Root")
	body := JSON{"short_name": "shuttle", "name": "Shuttle Club", "timezone": "Asia/Seoul", "currency": "KRW"}
	created := As[struct{ Currency, Role string }](admin.API("POST", "/api/v1/clubs", body).Want(201))
	Equal(t, "currency and role", created, struct{ Currency, Role string }{"krw", "owner"})
	admin.API("POST", "/api/v1/clubs", body.With(JSON{"short_name": "SHUTTLE", "name": "Other"})).WantError(409, "SHORT_NAME_TAKEN")
	admin.API("POST", "/api/v1/clubs", body.With(JSON{"short_name": "other", "name": " shuttle club"})).WantError(409, "NAME_TAKEN")
	refusal := admin.API("POST", "/api/v1/clubs", JSON{"short_name": "a/b", "timezone": "Local", "currency": "gold"}).WantError(400, "INVALID")
	Equal(t, "fields", refusal.Paths(), []string{"short_name", "name", "timezone", "currency"})
}

func TestTheLastOwnerStays(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	c.Owner.Open(c.Path+"/me").Press("Leave the club", nil).Shows("A club needs an owner")
	c.Owner.API("PATCH", c.API+"/members/"+c.Owner.ID.String(), JSON{"role": "staff"}).WantError(409, "LAST_OWNER")

	owners := []*Person{c.Owner}
	for _, name := range strings.Fields("B C D E F G H") {
		owners = append(owners, c.Add(club.Owner, name))
	}
	replies := AtOnce(len(owners), func(i int) *Reply { return owners[i].API("DELETE", c.API+"/members/"+owners[i].ID.String(), nil) })
	Equal(t, "all leaving at once", Tally(replies), map[string]int{"204": 7, "409 LAST_OWNER": 1})
}

func TestInvitations(t *testing.T) {
	t.Parallel()
	w, smtp := withMail(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API, JSON{"is_open": false}).Want(200)
	date := c.Event(Class("Class", "2027-01-05T18:00:00Z")).Dates()[0]
	stranger := w.User("Stranger")
	stranger.API("POST", c.API+"/join", nil).WantError(403, "INVITATION_ONLY")
	stranger.TryToBook(date).WantError(403, "INVITATION_ONLY")

	invite := func(by *Person, email, role string) *Page {
		return by.Open(c.Path+"/people").Press("Invite", Fields("email", email, "role", role))
	}
	invite(c.Add(club.Staff, "Sue"), "friend@example.org", "owner").Want(400)
	copied := invite(c.Owner, " Cal@Example.org", "coach").Find("input[readonly]").AttrOr("value", "")
	link := lastMail(w, smtp, "cal@example.org").Path()
	Equal(t, "the link to copy", copied, w.URL+link)
	stranger.Request("POST", link, nil).Want(403)

	cal := w.Visitor()
	page := cal.Open(link).Follow("Create an account").Press("Create an account", Fields("name", "Cal", "password", Password))
	cal.Request("POST", c.Path+"/join", nil)
	Equal(t, "joined with neither link nor verified address", w.Count("SELECT count(*) FROM club_members WHERE role = 'coach'"), 0)
	page.Press("Accept the invitation", nil).Shows("Welcome to the club.", "New coaching slot")
	cal.Open(link).Want(404)

	invite(c.Owner, stranger.Email, "member")
	stranger.Open("/").Press("Accept the invitation", nil).Shows("Welcome to the club.")
	stranger.Book(date)
}

func TestRemovingAPersonKeepsTheirEventsAndFreesTheirPlaces(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	sue := c.Add(club.Staff, "Sue")
	event := c.EventByID(sue.API("POST", c.API+"/events", Class("Class", "2027-01-05T18:00:00Z").With(JSON{"max_participants": 1})).Want(201).ID())
	sue.Book(event.Dates()[0])
	c.Owner.Open(c.Path+"/people").Follow("Sue").Press("Remove from the club", nil).Shows("Removed from the club.")
	w.RunJobs()
	Equal(t, "places left", *event.Dates()[0].PlacesLeft, 1)
	sue.API("PATCH", event.API, JSON{"title": "Mine"}).Want(403)
}

func TestResourceTypes(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, other := w.Club("home"), w.Club("away")
	add := func(in *Club, name string) *Reply {
		return in.Owner.API("POST", in.API+"/resource-types", JSON{"name": name})
	}
	kind := add(c, "Lane").Want(201).ID()
	add(c, " lane ").WantError(409, "NAME_TAKEN")
	add(other, "Lane").Want(201)
	add(c, strings.Repeat("한", 100)).Want(201)
	add(c, strings.Repeat("한", 101)).WantError(400, "INVALID")
	c.Owner.API("POST", c.API+"/resource-types", JSON{"name": "Room", "color": "red;background:url(x)"}).WantError(400, "INVALID")
	other.Owner.API("POST", other.API+"/resources", JSON{"resource_type_id": kind, "title": "Lane 1"}).WantError(400, "INVALID")
	other.Owner.API("DELETE", other.API+"/resource-types/"+kind, nil).Want(404)

	lane := c.Owner.API("POST", c.API+"/resources", JSON{"resource_type_id": kind, "title": "Lane 1"}).Want(201).ID()
	c.Owner.Open(c.Path+"/resource-types/"+kind).Press("Delete this type", nil).Shows("This type is in use")
	c.Owner.API("DELETE", c.API+"/resources/"+lane, nil).Want(204)
	c.Owner.API("DELETE", c.API+"/resource-types/"+kind, nil).Want(204)
}

func TestInactiveAndDeletedResources(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	first, second := c.Court("Court One"), c.Court("Court Two")
	event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(JSON{"resource_ids": []string{first, second}, "rrule": "FREQ=WEEKLY;COUNT=2"}))

	c.Owner.API("PATCH", c.API+"/resources/"+first, JSON{"is_active": false}).Want(200)
	c.Member("Mia").Open(c.Path+"?view=day&date=2027-01-05").Shows("Class", "Court Two").Hides("Court One")
	c.Owner.API("POST", c.API+"/events", Class("New", "2027-01-06T18:00:00Z").With(JSON{"resource_ids": []string{first}})).WantError(400, "INVALID")
	c.Owner.API("PATCH", event.API, JSON{"title": "Renamed"}).Want(200)
	Equal(t, "resources while inactive", len(event.Dates()[0].ResourceIDs), 2)

	c.Owner.API("DELETE", c.API+"/resources/"+first, nil).Want(204)
	c.Owner.API("DELETE", c.API+"/resources/"+second, nil).Want(204)
	c.Owner.API("PATCH", event.API, JSON{"title": "Still here"}).Want(200)
	dates := event.Dates()
	Equal(t, "dates and resources", []int{len(dates), len(dates[1].ResourceIDs)}, []int{2, 0})
}

func TestBusinessHours(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "Europe/Madrid")
	shift := func(day, from, to string) JSON {
		return JSON{"days_of_week": []string{day}, "start_time": from, "end_time": to}
	}
	court := c.Court("Court", JSON{"business_hours": []JSON{shift("monday", "09:15", "13:00"), shift("monday", "17:00", "24:00"), shift("tuesday", "00:00", "01:00")}})
	refusal := c.Owner.API("PATCH", c.API+"/resources/"+court, JSON{"business_hours": []JSON{shift("monday", "10:00", "10:00"), shift("someday", "10:00", "24:01")}}).WantError(400, "INVALID")
	Equal(t, "fields", refusal.Paths(), []string{"business_hours[0].end_time", "business_hours[1].days_of_week", "business_hours[1].end_time"})

	for start, warnings := range map[string]int{"09:14": 1, "09:15": 0, "12:00": 0, "12:30": 1, "17:00": 0, "23:30": 0} {
		body := Class("Class", "2027-01-11T"+start+":00+01:00").With(JSON{"resource_ids": []string{court}, "is_blocking": false})
		saved := As[struct{ Warnings []struct{ Code string } }](c.Owner.API("POST", c.API+"/events", body).Want(201))
		Equal(t, "warnings at "+start, len(saved.Warnings), warnings)
	}

	form := c.Owner.Open(c.Path+"/events/new?date=2027-01-11&start_time=14:00&resource="+court).Press("Save", Fields("title", "Siesta"))
	form.Shows("outside opening hours", "Mon 11 Jan 2027, 14:00–15:00, Court")
	Equal(t, "saved before the warning was seen", w.Count("SELECT count(*) FROM events WHERE title = 'Siesta'"), 0)
	form.Press("Go ahead and save", nil).Shows("Saved.", "Siesta")

	edit := c.Owner.Open(c.Path + "/resources/" + court)
	edit.Press("Save", map[string][]string{"business_hours[0].days_of_week": nil}).Shows("Mon 17:00–24:00 · Tue 00:00–01:00").Hides("09:15")
}

func TestSetUpSuggestsTheCurrencyOfTheBrowsersCountry(t *testing.T) {
	t.Parallel()
	w := New(t)
	setupURL, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)
	for languages, want := range map[string]string{"es-MX,es;q=0.9": "mxn", "ko": "krw", "en-GB": "gbp", "*": "usd", "": "usd"} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, setupURL, nil)
		w.Must(err)
		request.Header.Set("Accept-Language", languages)
		reply, err := http.DefaultClient.Do(request)
		w.Must(err)
		page, err := goquery.NewDocumentFromReader(reply.Body)
		w.Must(errors.Join(err, reply.Body.Close()))
		Equal(t, "for "+languages, FormValues(page.Find("main form")).Get("club.currency"), want)
	}
}

func TestAnAdminSeesEveryClub(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.Club("home").Member("Mia")
	w.Club("away")
	w.Admin("Root").Open("/admin").Follow("Clubs").Shows("Club away", "1 person", "owner.of.home@example.org", "2 people")
}

func TestWithoutScriptsTheServerAsksBeforeDeleting(t *testing.T) {
	t.Parallel()
	ana := New(t).User("Ana")
	question := ana.Open("/routines/"+ana.MakeRoutine("Maths").ID).PressOnly("Delete", nil).Shows("Are you sure?")
	Equal(t, "routines before the answer", len(ana.Routines()), 1)
	question.Press("Yes", nil)
	Equal(t, "routines after it", len(ana.Routines()), 0)
}
