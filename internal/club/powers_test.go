package club_test

import (
	"net/http"
	"strings"
	"testing"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"

	. "dayloom/internal/testkit/apptest"
)

// invitation returns a function that tries the link.
func invitation(w *World, c *Club, by, to *Person, role string) (accept func() int) {
	made := by.API("POST", c.API+"/invitations", JSON{"email": to.Email, "role": role}).Want(http.StatusCreated)
	path := "/api/v1" + strings.TrimPrefix(As[struct{ URL string }](made).URL, w.URL) + "/accept"
	return func() int { return to.API("POST", path, nil).Status }
}

func TestInvitationsEndWithTheRoleThatMadeThem(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		end              func(c *Club, p *Person) *Reply
		memberInvitation int
	}{
		"removed": {func(c *Club, p *Person) *Reply { return c.Owner.API("DELETE", c.API+"/members/"+p.ID.String(), nil) }, 404},
		"left":    {func(c *Club, p *Person) *Reply { return p.API("DELETE", c.API+"/members/"+p.ID.String(), nil) }, 404},
		"deleted": {func(_ *Club, p *Person) *Reply { return p.API("DELETE", "/api/v1/me", JSON{"password": Password}) }, 404},
		"made staff": {func(c *Club, p *Person) *Reply {
			return c.Owner.API("PATCH", c.API+"/members/"+p.ID.String(), JSON{"role": "staff"})
		}, 200},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := New(t)
			c, other := w.Club("home"), w.Club("away")
			leaver := c.Add(club.Owner, "Leaver")
			w.Exec("INSERT INTO club_members VALUES ($1, $2, 'owner', now())", other.ID, leaver.ID)
			asOwner, asMember := invitation(w, c, leaver, w.User("Ana"), "owner"), invitation(w, c, leaver, w.User("Ben"), "member")
			byAnother, elsewhere := invitation(w, c, c.Owner, w.User("Cat"), "owner"), invitation(w, other, leaver, w.User("Dan"), "owner")
			test.end(c, leaver)
			Equal(t, "statuses", []int{asOwner(), asMember(), byAnother()}, []int{404, test.memberInvitation, 200})
			if name != "deleted" {
				Equal(t, "in another club", elsewhere(), 200)
				Equal(t, "the other owner's notices", c.Owner.Notices(), []string{"Invitations from Leaver were withdrawn"})
			}
		})
	}
}

func TestAnOwnerWhoIsBeingRemovedCannotInvite(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	leaver := c.Add(club.Owner, "Leaver")
	replies := w.InTurn("SELECT FROM clubs FOR NO KEY UPDATE",
		func() *Reply { return c.Owner.API("DELETE", c.API+"/members/"+leaver.ID.String(), nil) },
		func() *Reply {
			return leaver.API("POST", c.API+"/invitations", JSON{"email": "x@example.org", "role": "owner"})
		})
	Equal(t, "statuses", []int{replies[0].Status, replies[1].Status}, []int{204, 403})
}

func TestStaffCannotUndoAnOwnersInvitation(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	staff, ana := c.Add(club.Staff, "Sue"), w.User("Ana")
	accept := invitation(w, c, c.Owner, ana, "coach")
	id := Items[struct{ ID string }](c.Owner.API("GET", c.API+"/invitations", nil))[0].ID
	staff.API("POST", c.API+"/invitations", JSON{"email": ana.Email}).WantError(403, "FORBIDDEN")
	staff.API("DELETE", c.API+"/invitations/"+id, nil).Want(http.StatusNotFound)
	staff.Open(c.Path+"/people").Press("Invite", Fields("email", ana.Email)).Shows("An owner has already invited this address")
	Equal(t, "the owner's link", accept(), 200)
}

func TestWhatARoleLetSomeoneSeeEndsWithIt(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	sue := c.Add(club.Staff, "Sue")
	key := WithToken(w, As[struct{ Key string }](sue.API("POST", "/api/v1/me/api-keys", JSON{"name": "Script"}).Want(http.StatusCreated)).Key)
	c.Event(Class("Coached class", "2027-01-05T10:00:00Z").With(JSON{"coach_id": sue.ID}))
	feed := strings.TrimPrefix(As[struct{ URL string }](sue.API("GET", "/api/v1/me/feed", nil)).URL, w.URL)
	w.Exec("DELETE FROM notices")
	w.Must(w.DB.InTx(t.Context(), func(tx *db.Tx) error {
		about := func(path string) notify.Notice {
			text := func(*i18n.Locale) string { return path }
			return notify.Notice{UserID: sue.ID, Topic: notify.TopicClub, Subject: text, Body: text, Path: path}
		}
		return w.Notices.Send(t.Context(), tx, about("/c/home?view=day"), about("/c/home-two"))
	}))
	key.API("GET", c.API+"/members", nil).Want(http.StatusOK)
	w.Visitor().Open(feed).Shows("Coached class")

	c.Owner.API("PATCH", c.API+"/members/"+sue.ID.String(), JSON{"role": "member"}).Want(http.StatusOK)
	key.API("GET", c.API+"/members", nil).Want(http.StatusForbidden)
	w.Visitor().Open(feed).Hides("Coached class")
	Equal(t, "her notices as staff", w.Count("SELECT count(*) FROM notices WHERE user_id = $1 AND subject LIKE '/c/%'", sue.ID), 1)
	Equal(t, "the one that stays", sue.Notices()[0], "/c/home-two")
}
