package account_test

import (
	"strings"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/mailtest"
)

// askForEmail returns the path of the link that went to the new address.
func askForEmail(w *World, smtp *mailtest.Server, p *Person, email string) string {
	w.RunJobs()
	p.API("POST", "/api/v1/me/email", JSON{"email": email, "password": Password}).Want(204)
	return LastMail(w, smtp, email).Path()
}

func confirmEmail(p *Person, link string) *Reply {
	return p.API("POST", "/api/v1/me"+strings.TrimPrefix(link, "/account"), nil)
}

func TestANewAddressIsVerifiedAndTheOldOneTold(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	ana, ben := w.User("Ana"), w.User("Ben")
	w.Visitor().Open("/forgot").Submit("/forgot", Fields("email", ana.Email))
	oldLink := LastMail(w, smtp, ana.Email).Path()

	page := ana.Open("/account").Follow("Change email")
	page = page.Submit("/account/email", Fields("email", "new@example.org", "password", "wrong")).Shows("not your current password")
	page = page.Submit("/account/email", Fields("email", ben.Email, "password", Password)).Shows("Another account has this address")
	page.Submit("/account/email", Fields("email", "New@example.org", "password", Password)).Shows("We have sent a link to new@example.org")
	Equal(t, "the warning", LastMail(w, smtp, ana.Email).Subject, "Your address is about to change")
	link := LastMail(w, smtp, "new@example.org").Path()
	ben.Request("POST", link, nil)
	w.Visitor().Request("POST", link, nil)
	PasswordGrant(w.Visitor(), "new@example.org", Password).Want(400)

	ana.Open(link).Press("Use this address", nil).Shows("new@example.org")
	Equal(t, "the farewell", LastMail(w, smtp, ana.Email).Subject, "Your address has been changed")
	PasswordGrant(w.Visitor(), "new@example.org", Password).Want(200)
	PasswordGrant(w.Visitor(), ana.Email, Password).Want(400)
	w.Visitor().Open(oldLink).Want(404)
	ana.Open(link).Want(404)
}

func TestARequestForAnotherAddressCanEnd(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	ana := w.User("Ana")
	for name, end := range map[string]func(){
		"replaced":  func() { askForEmail(w, smtp, ana, "other@example.org") },
		"withdrawn": func() { ana.API("DELETE", "/api/v1/me/email", nil).Want(204) },
		"expired":   func() { w.Clock.Advance(25 * time.Hour) },
		"password": func() {
			w.Must(w.Accounts.SetPassword(t.Context(), ana.Email, Password))
			ana = ana.On(w)
		},
	} {
		link := askForEmail(w, smtp, ana, name+"@example.org")
		end()
		confirmEmail(ana, link).WantError(404, "LINK_EXPIRED")
	}
	link := askForEmail(w, smtp, ana, "ben@example.org")
	w.User("Ben")
	confirmEmail(ana, link).WantError(409, "EMAIL_TAKEN")
}

func TestWhatWaitsForEitherAddressFollowsItsOwner(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	home, listing := w.Club("home"), w.Club("listing")
	ana := home.Member("Ana")
	listing.AddPerson(JSON{"name": "Ana at work", "email": "new@example.org", "role": "staff"})
	w.Club("first").Owner.API("POST", "/api/v1/clubs/first/invitations", JSON{"email": ana.Email}).Want(201)
	w.Club("second").Owner.API("POST", "/api/v1/clubs/second/invitations", JSON{"email": "new@example.org"}).Want(201)

	confirmEmail(ana, askForEmail(w, smtp, ana, "new@example.org")).Want(200)
	ana.API("GET", "/api/v1/clubs/listing/members", nil).Want(200)
	Equal(t, "invitations", len(Items[JSON](ana.API("GET", "/api/v1/me/invitations", nil))), 2)
	home.Owner.Send("POST", "/api/v1/clubs/home/imports/members", "text/csv", []byte("Name,Email\nAna,"+ana.Email+"\n")).Want(200)
	Equal(t, "people after importing the old address", home.Names("Ana"), []string{"Ana"})
}

func TestVerifyingAnotherAddressReleasesNothingMeantForTheFirst(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	squatter := signUp(w, "ana@example.org")
	squatter.API("POST", "/api/v1/clubs/home/join", nil).Want(201)
	file := "Name,Email,Role,Credits,Guardian email\nAna,ana@example.org,staff,5,\nKid,,,,ana@example.org\n"
	c.Owner.Send("POST", "/api/v1/clubs/home/imports/members?give_roles=true", "text/csv", []byte(file)).Want(200)
	Equal(t, "roles that wait", w.Count("SELECT count(waiting_role) FROM club_members"), 1)
	Equal(t, "children who wait", w.Count("SELECT count(*) FROM guardianships"), 1)

	confirmEmail(squatter, askForEmail(w, smtp, squatter, "eve@example.org")).Want(200)
	squatter.API("GET", "/api/v1/clubs/home/members", nil).Want(403)
	Equal(t, "dependants", len(squatter.Dependants()), 0)
	Equal(t, "credits", w.Count("SELECT count(*) FROM credit_batches"), 0)
}

func TestWithoutMailTheOperatorChangesAnAddress(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	ana.API("POST", "/api/v1/me/email", JSON{"email": "new@example.org", "password": Password}).WantError(409, "NO_MAIL")
	w.Must(w.Accounts.SetEmail(t.Context(), ana.Email, "new@example.org"))
	PasswordGrant(w.Visitor(), "new@example.org", Password).Want(200)
}
