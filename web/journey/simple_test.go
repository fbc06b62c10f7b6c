package journey_test

import (
	"testing"

	"dayloom/internal/testkit/browser"

	. "dayloom/internal/testkit/apptest"
)

// The set-up form and the event form are all that it takes.
func TestAClubWithOneWeeklyClassAndOnePrice(t *testing.T) {
	s := setUp(t, setup{language: "en", kind: "general", name: "Tuesday Tango", zone: "Europe/London", currency: "gbp"})
	s.owner.Go("Put a class on the calendar")
	s.owner.Fill("title", "Tango", "date", "2027-01-05", "frequency", "weekly", "typed_price", "8")
	const fields = `[...new Set([...document.querySelectorAll("main :is(input, select, textarea)")].filter((e) => e.checkVisibility()).map((e) => e.name))].join(" ")`
	Equal(t, "the fields in sight", browser.Eval[string](s.owner, fields),
		"title event_type date start end frequency interval weekdays ends coach_id max_participants typed_price credit_cost registration_type is_public")
	s.owner.Go("Save")

	vera := s.phone()
	vera.GoOn("main .list-link")
	vera.Go("Sign up to book")
	signUp(vera, "Vera", "vera@example.org")
	vera.Go("Book my place · £8.00")
	vera.Sees("You have a place")
}
