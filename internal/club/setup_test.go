package club_test

import (
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestSetUpWorksOnce(t *testing.T) {
	t.Parallel()
	w := New(t)
	link, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)
	link = strings.TrimPrefix(link, w.URL)
	fields := Fields("name", "Olive", "email", "olive@example.org", "password", Password, "club.name", "Shuttle", "club.short_name", "no spaces", "club.timezone", "UTC")
	w.Visitor().Open(link).Press("Create my club", fields).Shows("lower-case letters").Want(400)
	Equal(t, "accounts after a refusal", w.Count("SELECT count(*) FROM users"), 0)

	pages := []*Page{w.Visitor().Open(link), w.Visitor().Open(link)}
	AtOnce(2, func(i int) *Page {
		name := []string{"first", "second"}[i]
		return pages[i].Press("Create my club", Fields("name", name, "email", name+"@example.org", "password", Password, "club.name", name, "club.short_name", name, "club.timezone", "UTC"))
	})
	Equal(t, "admins", w.Count("SELECT count(*) FROM users"), 1)
	w.Visitor().Open(link).Want(404)
}
