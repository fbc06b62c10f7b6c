package main

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestTheHostHelpsSomebodyWhoHasLostTheirPhoneAndTheirMail(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	ana.SetUpSecondFactor()
	run := onDatabase(w.DatabaseURL)
	mustContain(t, run.Run(t, 1, "user", "remove-second-factor", "--email", "nobody@example.org"), "no account has the address")
	run.Run(t, 0, "user", "remove-second-factor", "--email", ana.Email)
	run.Run(t, 0, "user", "change-email", "--email", ana.Email, "--to", "new@example.org")
	PasswordGrant(w.Visitor(), "new@example.org", Password).Want(200)
}
