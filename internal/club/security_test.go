package club_test

import (
	"testing"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/club"
	. "dayloom/internal/testkit/apptest"
)

func requireSecondFactor(c *Club) {
	c.Owner.SetUpSecondFactor()
	c.Owner.API("PATCH", "/api/v1/clubs/home/security", JSON{"requires_second_factor": true}).Want(200)
}

func TestAClubWithholdsRolesUntilASecondFactorIsSetUp(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	sue, mia, cal := c.Add(club.Staff, "Sue"), c.Member("Mia"), c.Add(club.Coach, "Cal")
	date := c.Event(Class("Yoga", w.Clock.Now().Add(time.Hour).Format(time.RFC3339))).Dates()[0]
	booked := mia.Book(date)
	key := WithToken(w, As[struct{ Key string }](sue.API("POST", "/api/v1/me/api-keys", JSON{"name": "Script"})).Key)
	roster := "/api/v1/occurrences/" + date.ID + "/roster"
	key.API("GET", roster, nil).Want(200)
	sue.Open("/").Shows("Yoga")
	c.Owner.API("PATCH", "/api/v1/clubs/home/security", JSON{"requires_second_factor": true}).WantError(409, "NO_SECOND_FACTOR")
	requireSecondFactor(c)

	Equal(t, "Sue's notices", sue.Notices(), []string{"Your work at " + c.Name + " needs two-step verification."})
	Equal(t, "a coach's notices", len(cal.Notices()), 0)
	for _, caller := range []*Person{sue, key} {
		caller.API("GET", "/api/v1/clubs/home/members", nil).WantError(403, "SECOND_FACTOR_REQUIRED")
		caller.API("GET", roster, nil).Want(403)
		caller.API("GET", booked.API(), nil).Want(404)
	}
	sue.Open("/").Shows("needs two-step verification").Hides("Yoga")
	sue.Book(date)

	page := sue.Open(c.Path+"/people").Press("Set up two-step verification", Fields("password", Password))
	app := w.Authenticator(page.Find("#secret").Text())
	page = page.Press("Turn on", Fields("code", app.NextCode())).Hides("needs two-step verification")
	page.Follow("I have saved them").Shows("Mia")

	sue.Open(account.SecondFactorPath).Press("Turn off", Fields("password", Password, "code", app.NextCode()))
	sue.Open(c.Path + "/people").Hides("Mia")
}

func TestNoWayOfGainingARoleGetsRoundTheRequirement(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	requireSecondFactor(c)
	invite := func(p *Person, role string) {
		c.Owner.API("POST", "/api/v1/clubs/home/invitations", JSON{"email": p.Email, "role": role}).Want(201)
		p.API("POST", "/api/v1/clubs/home/join", nil)
	}
	invited, listed, heir, owner := w.User("Invited"), w.User("Listed"), c.Member("Heir"), c.Add(club.Owner, "Other Owner")
	invite(invited, "staff")
	invite(owner, "coach") // It must not lower the role that is withheld.
	c.AddPerson(JSON{"name": "Listed", "email": listed.Email, "role": "staff"})
	listed.API("POST", "/api/v1/clubs/home/join", nil).Want(201)
	duplicate := c.Add(club.Staff, "Duplicate")
	duplicate.SetUpSecondFactor()
	c.Owner.API("POST", "/api/v1/clubs/home/members/"+duplicate.ID.String()+"/merge", JSON{"into": heir.ID}).Want(200)

	for p, role := range map[*Person]string{invited: "staff", listed: "staff", heir: "staff", owner: "owner"} {
		p.API("GET", "/api/v1/clubs/home/members", nil).WantError(403, "SECOND_FACTOR_REQUIRED")
		Equal(t, p.Name+"'s withheld role", As[JSON](p.API("GET", "/api/v1/clubs/home", nil))["withheld_role"], any(role))
	}
	owner.API("PATCH", "/api/v1/clubs/home/security", JSON{"requires_second_factor": false}).WantError(403, "SECOND_FACTOR_REQUIRED")
}

func TestAnAdminWhoseRoleIsWithheldIsLedToTheSetUpToo(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	admin := c.Add(club.Staff, "Root")
	w.Exec("UPDATE users SET is_admin = true WHERE id = $1", admin.ID)
	admin.Request("GET", "/admin", nil).Want(200)
	requireSecondFactor(c)
	Equal(t, "where the admin page leads", admin.Request("GET", "/admin", nil).Header.Get("Location"), account.SecondFactorPath+"?next=%2Fadmin")
}
