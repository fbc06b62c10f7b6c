package demo_test

import (
	"testing"

	"dayloom/internal/club"
	"dayloom/internal/i18n"

	. "dayloom/internal/testkit/apptest"
)

func TestTheDemoFillsItsPages(t *testing.T) {
	t.Parallel()
	w := New(t)
	signIns, err := w.Demo.Load(t.Context())
	w.Must(err)
	for _, signIn := range signIns {
		person := w.Visitor()
		today := person.Open("/signin").Submit("/signin", Fields("email", signIn.Email, "password", signIn.Password)).Shows(signIn.Name)
		for _, entry := range today.Find(".menu a").EachIter() {
			for _, link := range person.Open(entry.AttrOr("href", "")).Find(".menu [aria-current], .page-tabs a").EachIter() {
				// A key that is put together at run time escapes the catalog's own test.
				person.Open(link.AttrOr("href", "")).Hides(i18n.MissingMark).Want(200)
			}
		}
		if signIn.Role == club.Staff {
			person.Open("/c/riverside/reports").Shows("Waitlist demand").Hides("Nobody had to wait")
		}
	}
	w.CheckInvariants()
}
