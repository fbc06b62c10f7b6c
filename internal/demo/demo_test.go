package demo_test

import (
	"regexp"
	"testing"

	"dayloom/internal/club"

	. "dayloom/internal/testkit/apptest"
)

// A key that is put together at run time escapes the catalog's own test, and shows in brackets.
var missingMessage = regexp.MustCompile(`\[[a-z_]+\.[a-z_]+\]`)

func TestTheDemoFillsItsPages(t *testing.T) {
	t.Parallel()
	w := New(t)
	signIns, err := w.Demo.Load(t.Context())
	w.Must(err)
	for _, signIn := range signIns {
		person := w.Visitor()
		today := person.Open("/signin").Submit("/signin", Fields("email", signIn.Email, "password", signIn.Password)).Shows(signIn.Name)
		for _, link := range today.Find(".menu a").EachIter() {
			path := link.AttrOr("href", "")
			if key := missingMessage.FindString(person.Open(path).Find("body").Text()); key != "" {
				t.Errorf("%s shows %s to %s", path, key, signIn.Email)
			}
		}
		if signIn.Role == club.Staff {
			today.Follow("Reports").Hides("Nobody had to wait")
		}
	}
	w.CheckInvariants()
}
