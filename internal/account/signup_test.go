package account_test

import (
	"strings"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/mailtest"
)

func byInvitation(t *testing.T) (*World, *mailtest.Server) {
	smtp := mailtest.Start(t)
	return New(t, Env("DAYLOOM_SIGNUP", "invited", "DAYLOOM_SMTP_URL", smtp.URL)), smtp
}

func TestNobodySignsUpWithoutAnInvitation(t *testing.T) {
	t.Parallel()
	w, smtp := byInvitation(t)
	c := w.Club("home")
	date := c.Event(Class("Yoga", w.Clock.Now().AddDate(0, 0, 1).Format(time.RFC3339))).Dates()[0]
	c.AddPerson(JSON{"name": "Walk-in", "email": "eve@example.org"})
	c.Owner.API("POST", "/api/v1/clubs/home/invitations", JSON{"email": "ana@example.org"}).Want(201)
	users := w.Count("SELECT count(*) FROM users")

	visitor := w.Visitor()
	for _, path := range []string{"/", "/signin", c.Path, c.Path + "/home", c.PageOf(date)} {
		Equal(t, "links to sign up on "+path, visitor.Open(path).Find(`a[href^="/signup"]`).Length(), 0)
	}
	visitor.Open("/signup").Shows("by invitation").Want(403)
	for _, email := range []string{"eve@example.org", "ana@example.org"} { // Knowing an invited address is not enough.
		form := Fields("name", "Eve", "email", email, "password", Password, "book", date.ID, "next", "/invitations/made.up")
		visitor.Request("POST", "/signup", form).Want(403)
		visitor.API("POST", "/auth/v1/signup", JSON{"email": email, "password": Password}).Want(403)
	}
	visitor.Open("/forgot").Submit("/forgot", Fields("email", "eve@example.org"))
	w.RunJobs()
	Equal(t, "reset links for somebody who is listed but not invited", len(smtp.To("eve@example.org")), 0)
	Equal(t, "users", w.Count("SELECT count(*) FROM users"), users)
}

func TestInvitationsStillLetPeopleSignUp(t *testing.T) {
	t.Parallel()
	w, smtp := byInvitation(t)
	c := w.Club("home")
	signUpBy := func(email string) {
		page := w.Visitor().Open(LastMail(w, smtp, email).Path()).Follow("Create an account")
		page = page.Submit("/signup", Fields("name", "New", "email", "other@example.org", "password", Password)).Shows("The invitation is for " + email)
		page.Submit("/signup", Fields("name", "New", "email", email, "password", Password)).Press("Accept", nil).Want(200)
	}
	c.Owner.Send("POST", "/api/v1/clubs/home/imports/members", "text/csv", []byte("Name,Email\nImo,imo@example.org\n")).Want(200)
	for _, email := range []string{"ana@example.org", "imo@example.org"} {
		c.Owner.API("POST", "/api/v1/clubs/home/invitations", JSON{"email": email}).Want(201)
		signUpBy(email)
	}
	Equal(t, "members with a sign-in", w.Count("SELECT count(*) FROM club_members JOIN passwords USING (user_id) WHERE role = 'member'"), 2)

	invitations := "/api/v1/me/dependants/" + c.Owner.AddDependant("Kid", "") + "/invitations"
	c.Owner.API("POST", invitations, JSON{"email": "dad@example.org"}).Want(201)
	signUpBy("dad@example.org")
	Equal(t, "guardians", w.Count("SELECT count(*) FROM guardianships"), 2)
	c.Owner.API("POST", invitations, JSON{"kind": "sign_in", "email": "kid@example.org"}).Want(201)
	w.Visitor().Open(LastMail(w, smtp, "kid@example.org").Path()).Press("Sign in", Fields("password", Password))
	PasswordGrant(w.Visitor(), "kid@example.org", Password).Want(200)

	c.Owner.API("POST", "/api/v1/clubs/home/invitations", JSON{"email": "app@example.org"}).Want(201)
	token := strings.TrimPrefix(LastMail(w, smtp, "app@example.org").Path(), "/invitations/")
	w.Visitor().API("POST", "/auth/v1/signup", JSON{"email": "app@example.org", "password": Password, "invitation": token}).Want(200)
}

func TestTheFirstSetUpNeedsNoInvitation(t *testing.T) {
	t.Parallel()
	w, _ := byInvitation(t)
	link, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)
	path := strings.TrimPrefix(link, w.BaseURL)
	w.Visitor().Open(path).Submit(path, Fields(
		"name", "Root", "email", "root@example.org", "password", Password, "club.name", "Home", "club.short_name", "home", "club.timezone", "UTC",
	))
	PasswordGrant(w.Visitor(), "root@example.org", Password).Want(200)
}
