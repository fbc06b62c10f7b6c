package club_test

import (
	"strings"
	"testing"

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
	w, smtp := WithMail(t)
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
	link := LastMail(w, smtp, "cal@example.org").Path()
	Equal(t, "the link to copy", copied, w.URL+link)
	stranger.Request("POST", link, nil).Want(403)

	cal := w.Visitor()
	page := cal.Open(link).Follow("Create an account").Press("Create an account", Fields("name", "Cal", "password", Password))
	cal.Request("POST", c.Path+"/join", nil)
	Equal(t, "joined with neither link nor verified address", w.Count("SELECT count(*) FROM club_members JOIN users ON users.id = user_id WHERE role = 'coach' AND users.name = 'Cal'"), 0)
	page.Press("Accept the invitation", nil).Shows("Welcome to the club.", "Offer lessons")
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
