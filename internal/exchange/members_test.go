package exchange_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"dayloom/internal/club"
	"dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/mailtest"
)

func withMail(t *testing.T) (*apptest.World, *mailtest.Server) {
	mail := mailtest.Start(t)
	return apptest.New(t, apptest.Env("DAYLOOM_SMTP_URL", mail.URL)), mail
}

// signUp makes an account whose address is not verified.
func signUp(w *apptest.World, email string) *apptest.Person {
	w.T.Helper()
	p := w.Visitor()
	p.API("POST", "/auth/v1/signup", JSON{"email": email, "password": apptest.Password}).Want(http.StatusOK)
	user, err := w.DB.UserGetByEmail(w.T.Context(), email)
	w.Must(err)
	p.User = user
	return p
}

func roleIn(c *apptest.Club, p *apptest.Person) string {
	return apptest.As[struct{ Role string }](p.API("GET", c.API, nil).Want(http.StatusOK)).Role
}

type member struct {
	UserID            string `json:"user_id"`
	Name, Email, Role string
}

func membersNamed(c *apptest.Club, search string) []member {
	return apptest.Items[member](c.Owner.API("GET", c.API+"/members?q="+search, nil))
}

func TestImportingMembers(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	known, staff := w.User("Known Person"), c.Add(club.Staff, "Sue")
	const file = "Socios 2027\n\nNombre;Correo;Rol\n Ana Núñez ;ANA@example.org;\nOther Name;known.person@example.org;\nNo Address;;\n" +
		"Boss;boss@example.org;propietario\nSue;sue@example.org;socio\n"

	preview := importMembers(c, staff, "?dry_run=true", file)
	apptest.Equal(t, "members after a dry run", len(membersNamed(c, "")), 2)
	first := importMembers(c, staff, "", file)
	apptest.Equal(t, "the dry run's answer", preview, first)
	apptest.Equal(t, "counts", first.counts(), [4]int{3, 1, 1, 1})
	apptest.Equal(t, "first member", first.Members[0].Name+" "+first.Members[0].Email, "Ana Núñez ana@example.org")
	first.warns(t, "Line 6: The email address is missing.", "Line 7: Only an owner")
	apptest.Equal(t, "again, by the owner", importMembers(c, c.Owner, "", file).counts(), [4]int{0, 4, 3, 1})
	apptest.Equal(t, "members", len(membersNamed(c, "")), 5)
	apptest.Equal(t, "a stranger's name", membersNamed(c, "known")[0].Name, "Other Name")
	apptest.Equal(t, "roles", []string{roleIn(c, known), roleIn(c, staff)}, []string{"", "staff"})
	known.Open("/account").Shows("Known Person")

	// An owner who cannot sign in is no successor.
	c.Owner.API("DELETE", c.API+"/members/"+c.Owner.ID.String(), nil).WantError(409, "LAST_OWNER")

	date := c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z")).Dates()[0]
	staff.API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"email": "ana@example.org"}).Want(http.StatusCreated)
	w.RunJobs()
	apptest.Equal(t, "mail before the invitations", len(mail.To("ana@example.org"))+len(mail.To(known.Email)), 0)
	staff.Open(c.Path+"/imports").Press("Send invitations", nil).Shows("2 people were invited.")
	staff.Open(c.Path + "/imports").Hides("Send invitations")
	w.RunJobs()
	apptest.Equal(t, "invitations", []int{len(mail.To("ana@example.org")), len(mail.To("boss@example.org"))}, []int{1, 0})

	ana := signUp(w, "ana@example.org")
	ana.Open(mail.To(ana.Email)[0].Path()).Submit("/invitations/", nil)
	apptest.Equal(t, "her bookings", len(apptest.Items[apptest.Registration](ana.API("GET", "/api/v1/me/registrations", nil))), 1)
	apptest.Equal(t, "once she has an account", importMembers(c, c.Owner, "", file).counts(), [4]int{0, 4, 4, 1})
}

func TestOnlyAVerifiedAddressTakesOverAnImportedMember(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	c := w.Club("home")
	early := signUp(w, "early@example.org")
	importMembers(c, c.Owner, "", "name,email,role\nCal,cal@example.org,staff\nEarly,early@example.org,staff\n")
	standIn := membersNamed(c, "cal@")[0].UserID
	dates := c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z").With(JSON{"rrule": "FREQ=DAILY;COUNT=2", "max_participants": 5})).Dates()
	coached := c.Event(apptest.Class("Coached", "2027-01-09T10:00:00Z").With(JSON{"coach_id": standIn}))
	for _, date := range dates {
		c.Owner.API("POST", "/api/v1/occurrences/"+date.ID+"/roster", JSON{"user_id": standIn}).Want(http.StatusCreated)
	}

	cal := signUp(w, "cal@example.org")
	cal.Book(dates[0])
	cal.API("POST", "/api/v1/plans", biologyPlan).Want(http.StatusCreated)
	bookings := func() int {
		return len(apptest.Items[apptest.Registration](cal.API("GET", "/api/v1/me/registrations", nil)))
	}
	apptest.Equal(t, "roles before", []string{roleIn(c, cal), roleIn(c, early)}, []string{"member", ""})
	apptest.Equal(t, "bookings before", bookings(), 1)

	// Staff can make and copy a member's invitation, so it must not open more than that.
	link := apptest.As[struct{ URL string }](c.Owner.API("POST", c.API+"/invitations", JSON{"email": early.Email}).Want(http.StatusCreated)).URL
	early.API("POST", "/api/v1"+strings.TrimPrefix(link, w.URL)+"/accept", nil).Want(http.StatusOK)
	apptest.Equal(t, "role by a lesser invitation", roleIn(c, early), "member")

	w.RunJobs()
	for _, message := range mail.To(cal.Email) {
		if strings.HasPrefix(message.Path(), "/verify/") {
			cal.Open(message.Path())
		}
	}
	apptest.Equal(t, "role after", roleIn(c, cal), "staff")
	apptest.Equal(t, "bookings after", bookings(), 2)
	apptest.Equal(t, "entries in the list", len(membersNamed(c, "cal@")), 1)
	w.RunJobs()
	apptest.Equal(t, "places on the date that both had booked", *c.Dates(cal)[0].PlacesLeft, 4)
	apptest.Equal(t, "coach", apptest.As[struct {
		Coach string `json:"coach_id"`
	}](c.Owner.API("GET", coached.API, nil)).Coach, cal.ID.String())
	c.Owner.API("POST", c.API+"/events", apptest.Class("Clash", "2027-01-09T10:00:00Z").With(JSON{"coach_id": cal.ID})).WantError(409, "CONFLICT")
	cal.Open("/account/data/download").Shows(`"plan_type": "free"`)
	w.CheckInvariants()
	apptest.Equal(t, "stand-ins left", w.Count("SELECT count(*) FROM users WHERE id = $1", standIn), 0)
}

func TestAResetLinkTakesOverInEveryClub(t *testing.T) {
	t.Parallel()
	w, mail := withMail(t)
	home, away := w.Club("home"), w.Club("away")
	importMembers(home, home.Owner, "", "name,email\nAna,ana@example.org\n")
	importMembers(away, away.Owner, "", "name,email\nMs Ruiz,ana@example.org\n")
	apptest.Equal(t, "each club's own name for her", membersNamed(home, "ana@")[0].Name+membersNamed(away, "ana@")[0].Name, "AnaMs Ruiz")
	ana := w.Visitor()
	ana.Open("/forgot").Submit("/forgot", apptest.Fields("email", "ana@example.org"))
	w.RunJobs()
	ana.Open(mail.To("ana@example.org")[0].Path()).Submit("/reset/", apptest.Fields("password", apptest.Password)).Shows("Club home", "Club away")
}

func TestCorrectingTheGuessesInThePreview(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	c := w.Club("home")
	const file = "Who,Parent,Own,Membership end\nAna,mum@example.org,ana@example.org,\nBen,dad@example.org,ben@example.org,03/04/2027\n"
	c.Owner.Send("POST", c.API+"/imports/members", "text/csv", []byte(file)).WantError(400, "COLUMNS_UNKNOWN")
	c.Owner.Send("POST", c.API+"/imports/members?columns=name,,email,membership_end", "text/csv", []byte(file)).WantError(400, "AMBIGUOUS_DATES")
	for _, query := range []string{"?header_line=99999999999", "?date_order=x", "?credit_months=-1", "?columns=shoe_size", "?sheet=x"} {
		c.Owner.Send("POST", c.API+"/imports/members"+query, "text/csv", []byte(file)).Want(http.StatusBadRequest)
	}

	page := c.Owner.Open(c.Path+"/imports").Upload("/members", "list.csv", []byte(file)).Shows("Choose the columns", "mum@example.org")
	page = page.Press("Update the preview", apptest.Fields("columns", "name", "columns", "", "columns", "email", "columns", "membership_end")).Shows("Line 3", "could be")
	page = page.Press("Update the preview", apptest.Fields("date_order", "dmy")).Shows("3 Apr 2027")
	page = page.Press("Update the preview", apptest.Fields("columns", "name", "columns", "", "columns", "email", "columns", ""))
	page.Press("Import", nil).Shows("New: 2.", "2 imported members have not been invited yet.")
	c.Owner.Open(c.Path+"/people").Shows("ben@example.org", "No account yet").Hides("dad@")
}

func TestAStrangerWhoSignedUpFirstKeepsNothingAfterAReset(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	stranger := signUp(w, "ana@example.org")
	feed := feedURL(stranger)
	_, link, err := w.Accounts.ResetURL(t.Context(), w.Admin("Ada").User, stranger.ID)
	w.Must(err)
	w.Visitor().Open(strings.TrimPrefix(link, w.URL)).Submit("/reset/", apptest.Fields("password", "her own password"))
	fetch(w, feed).Want(http.StatusNotFound)
}

func TestManyInvitationsAreFoundBySearching(t *testing.T) {
	t.Parallel()
	c := apptest.New(t).Club("home")
	file := "name,email\n"
	for i := range 13 {
		file += fmt.Sprintf("Player,p%02d@example.org\n", i)
	}
	importMembers(c, c.Owner, "", file)
	page := c.Owner.Open(c.Path+"/imports").Press("Send invitations", nil).Shows("13 people were invited.", "And 3 more.")
	apptest.Equal(t, "links", page.Press("Search", apptest.Fields("q", "P12@")).Find("input[id^=link-]").Length(), 1)
}
