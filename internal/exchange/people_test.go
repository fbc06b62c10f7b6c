package exchange_test

import (
	"net/http"
	"strings"
	"testing"

	"dayloom/internal/club"
	"dayloom/internal/testkit/mailtest"

	"dayloom/internal/testkit/apptest"
)

func verify(w *apptest.World, mail *mailtest.Server, p *apptest.Person) {
	w.RunJobs()
	for _, message := range mail.To(p.Email) {
		if strings.HasPrefix(message.Path(), "/verify/") {
			p.Open(message.Path())
		}
	}
}

// joinUnverified signs somebody up, and has them join with 5 credits and a month's membership.
func joinUnverified(w *apptest.World, c *apptest.Club, email, tierID string) *apptest.Person {
	p := signUp(w, email)
	p.API("POST", c.API+"/join", nil).Want(http.StatusCreated)
	c.Owner.API("POST", c.API+"/credits", JSON{"user_id": p.ID, "amount": 5, "expires_at": "2030-01-01T00:00:00Z"}).Want(http.StatusCreated)
	c.Owner.API("POST", c.API+"/memberships", JSON{"user_id": p.ID, "tier_id": tierID}).Want(http.StatusCreated)
	return p
}

func tierWithoutCredits(c *apptest.Club) string {
	return c.Owner.API("POST", c.API+"/tiers", JSON{"name": "Gold", "billing_cycle": "monthly", "price_in_cents": 0}).Want(http.StatusCreated).ID()
}

func importOwnExport(c *apptest.Club) tally {
	return importMembers(c, c.Owner, "", string(c.Owner.API("GET", c.API+"/exports/members", nil).Body))
}

func setRole(c *apptest.Club, userID, role string) {
	c.Owner.API("PATCH", c.API+"/members/"+userID, JSON{"role": role}).Want(http.StatusOK)
}

func TestAnUnverifiedMemberIsListedOnce(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	ana := joinUnverified(w, c, "ana@example.org", tierWithoutCredits(c))
	apptest.Equal(t, "counts", importOwnExport(c).counts(), [4]int{0, 2, 2, 0})
	date := c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z")).Dates()[0]
	c.Owner.API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"name": "Ana", "email": ana.Email}).Want(http.StatusCreated)
	apptest.Equal(t, "entries in the list", len(membersNamed(c, "ana@")), 1)
	apptest.Equal(t, "her bookings", len(apptest.Items[apptest.Registration](ana.API("GET", "/api/v1/me/registrations", nil))), 1)
	verify(w, mail, ana)
	apptest.Equal(t, "once verified", holdingsOf(c, ana), "5 until 2027-02-04 09:00")
}

func TestAnAccountBesideItsStandInIsExportedOnce(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	tier := tierWithoutCredits(c)
	importMembers(c, c.Owner, "", holdingsHeader+"Zoe,ana@example.org,,,10")
	ana := joinUnverified(w, c, "ana@example.org", tier)
	apptest.Equal(t, "counts", importOwnExport(c).counts(), [4]int{0, 2, 2, 0})
	verify(w, mail, ana)
	apptest.Equal(t, "once verified", holdingsOf(c, ana), "15 until 2027-02-04 09:00")
}

func TestWhatAFileAddsWaitsForTheAddress(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	tier := tierWithoutCredits(c)
	ana, ben, cat := joinUnverified(w, c, "ana@example.org", tier), joinUnverified(w, c, "ben@example.org", tier), joinUnverified(w, c, "cat@example.org", tier)
	file := "name,email,role,tier,membership end,credits\n"
	for _, p := range []*apptest.Person{ana, ben, cat} {
		file += "Name," + p.Email + ",staff,Gold,2027-06-30,8\n"
	}
	importMembers(c, c.Owner, "", file).warns(t, "gets the role “Staff” once", "further credits or membership once")
	importMembers(c, c.Owner, "", file)
	standing := func(p *apptest.Person) string { return roleIn(c, p) + " " + holdingsOf(c, p) }
	apptest.Equal(t, "before", standing(ana), "member 5 until 2027-02-04 09:00")
	apptest.Equal(t, "people", len(membersNamed(c, "")), 4)

	verify(w, mail, ana)
	verify(w, mail, ana)
	importMembers(c, c.Owner, "", file)
	apptest.Equal(t, "verified", standing(ana), "staff 8 until 2027-07-01 00:00")

	setRole(c, ben.ID.String(), "coach")
	verify(w, mail, ben)
	apptest.Equal(t, "an owner's later decision", roleIn(c, ben), "coach")

	link := apptest.As[struct{ URL string }](c.Owner.API("POST", c.API+"/invitations", JSON{"email": cat.Email}).Want(http.StatusCreated)).URL
	cat.API("POST", "/api/v1"+strings.TrimPrefix(link, w.URL)+"/accept", nil).Want(http.StatusOK)
	apptest.Equal(t, "by a member's invitation", standing(cat), "member 8 until 2027-07-01 00:00")
	w.CheckInvariants()
}

func TestAStrangerIsAStandInUntilTheyAccept(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	c.Owner.API("PATCH", c.API, JSON{"is_open": false}).Want(http.StatusOK)
	ana, ben := w.User("Ana Secret"), w.User("Ben Secret")
	file := "name,email,role,credits\nFirst," + ana.Email + ",coach,3\nSecond," + ben.Email + ",,4\n"
	importMembers(c, c.Owner, "", file)
	c.Owner.Open(c.Path+"/people").Shows("First", "Second").Hides("Secret")

	w.Visitor().Open("/forgot").Submit("/forgot", apptest.Fields("email", ana.Email))
	w.Visitor().Open(apptest.LastMail(w, mail, ana.Email).Path()).Submit("/reset/", apptest.Fields("password", apptest.Password))
	ana = ana.On(w)
	apptest.Equal(t, "roles before, and after a new password", []string{roleIn(c, ana), roleIn(c, ben)}, []string{"", ""})

	c.Owner.Open(c.Path+"/imports").Press("Send invitations", nil)
	ana.Open(apptest.LastMail(w, mail, ana.Email).Path()).Submit("/invitations/", nil)
	w.Exec("DELETE FROM invitations")
	ben.Book(c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z")).Dates()[0])
	apptest.Equal(t, "importing again", importMembers(c, c.Owner, "", file).counts(), [4]int{0, 2, 2, 0})
	apptest.Equal(t, "after", []string{roleIn(c, ana), holdingsOf(c, ana), roleIn(c, ben), holdingsOf(c, ben)}, []string{"coach", "3", "member", "4"})
	apptest.Equal(t, "people", len(membersNamed(c, "")), 3)
}

func TestAnUnchangedRowChangesNothing(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	ana, ben, staff := c.Member("Ana"), c.Member("Ben"), c.Add(club.Staff, "Sue")
	const file = "name,email,role,credits\nAna,ana@example.org,staff,1\nBen,ben@example.org,staff,1\nCy,cy@example.org,staff,1\nDi,di@example.org,staff,1\n"
	importMembers(c, c.Owner, "", file)
	setRole(c, ana.ID.String(), "member")
	setRole(c, membersNamed(c, "cy@")[0].UserID, "coach")
	for _, id := range []string{ben.ID.String(), membersNamed(c, "di@")[0].UserID} {
		c.Owner.API("DELETE", c.API+"/members/"+id, nil).Want(http.StatusNoContent)
	}
	before := importedPeople(t, c)
	again := importMembers(c, c.Owner, "", file)
	again.warns(t, "Line 2: Ana was imported before", "Line 3: Ben has left the club")
	apptest.Equal(t, "counts", again.counts(), [4]int{0, 2, 2, 2})
	apptest.Equal(t, "people", importedPeople(t, c), before)

	// A new balance is no new role, and staff cannot undo a removal.
	newer := strings.ReplaceAll(file, ",1", ",2")
	apptest.Equal(t, "counts for staff", importMembers(c, staff, "", newer).counts(), [4]int{0, 2, 0, 2})
	importMembers(c, c.Owner, "", strings.Replace(newer, "staff", "coach", 1))
	apptest.Equal(t, "people after an owner's newer file", importedPeople(t, c), []string{
		"Ana|ana@example.org|Coach|||2", "Ben|ben@example.org|Member|||1", "Cy|cy@example.org|Coach|||2", "Di|di@example.org|Member|||2",
		"Sue|sue@example.org|Staff|||0",
	})
	ben.API("POST", c.API+"/join", nil).Want(http.StatusCreated)
	apptest.Equal(t, "with the credit that he had before", holdingsOf(c, ben), "2")
}

func TestARoleFromBeforeRolesWereRecordedIsNotGivenAgain(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	w.Exec("INSERT INTO imported_members (club_id, user_id, credits) VALUES ($1, $2, 0)", c.ID, ana.ID)
	importMembers(c, c.Owner, "", "name,email,role\nAna,ana@example.org,staff").warns(t, "imported before")
	apptest.Equal(t, "role", roleIn(c, ana), "member")
}

func TestThePageAsksBeforeRaisingARole(t *testing.T) {
	t.Parallel()
	c := apptest.New(t).Club("home")
	ana := c.Member("Ana")
	preview := func() *apptest.Page {
		page := c.Owner.Open(c.Path+"/imports").Upload("/members", "list.csv", []byte("name,email,role\nAna,ana@example.org,owner"))
		return page.Shows("This file gives 1 person a higher role", "Owner: Ana")
	}
	preview().Press("Import", nil)
	apptest.Equal(t, "unasked", roleIn(c, ana), "member")
	preview().Press("Import", apptest.Fields("give_roles", "true"))
	apptest.Equal(t, "agreed", roleIn(c, ana), "owner")
}

func TestRolesFromAFileEndWithTheirGiversRole(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	leaver, ana := c.Add(club.Owner, "Leaver"), joinUnverified(w, c, "ana@example.org", tierWithoutCredits(c))
	c.Member("Bo")
	importMembers(c, leaver, "", "name,email,role\nAna,ana@example.org,owner\nBo,bo@example.org,staff\nCy,cy@example.org,owner\nDi,di@example.org,staff")
	importMembers(c, c.Owner, "", "name,email,role\nEd,ed@example.org,staff")
	c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z").With(JSON{"coach_id": membersNamed(c, "di@")[0].UserID}))
	leaver.Open(c.Path+"/imports").Upload("/members", "list.csv", []byte("name,email\nFi,fi@example.org"))

	setRole(c, leaver.ID.String(), "member")
	verify(w, mail, ana)
	var roles []string
	for _, name := range []string{"ana@", "bo@", "cy@", "di@", "ed@"} {
		roles = append(roles, membersNamed(c, name)[0].Role)
	}
	apptest.Equal(t, "roles", roles, []string{"member", "staff", "member", "coach", "staff"})
	apptest.Equal(t, "uploads", w.Count("SELECT count(*) FROM uploads"), 0)
}
