package announcement_test

import (
	"crypto/ecdh"
	"crypto/rand"
	"encoding/base64"
	"net/url"
	"strings"
	"testing"

	"dayloom/internal/notify"

	. "dayloom/internal/testkit/apptest"
)

func announce(c *Club, subject string, audience JSON) int {
	body := JSON{"subject": subject, "body": "See you there."}.With(audience)
	return As[struct{ Recipients int }](c.Owner.API("POST", c.API+"/announcements", body).Want(201)).Recipients
}

func TestAnAnnouncementGoesToItsAudience(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, away := w.Club("home"), w.Club("away")
	monthly, yearly := AddTier(c, "monthly", 0), AddTier(c, "yearly", 0)
	ana, bo, cy := c.Member("Ana"), c.Member("Bo"), c.Member("Cy")
	GrantMembership(c, ana, monthly, nil)
	GrantMembership(c, bo, yearly, nil)
	class := c.Event(WeeklyClass("Yoga", "2027-01-05T18:00:00Z", 2))
	dates := class.Dates()
	ana.Cancel(ana.Book(dates[0]))
	bo.Book(dates[1])
	cy.Book(dates[0])
	cy.Book(dates[1])

	for subject, test := range map[string]struct {
		audience JSON
		want     int
	}{
		"To all": {nil, 4}, "To members": {JSON{"members_only": true}, 2}, "To monthly": {JSON{"tier_ids": []string{monthly}}, 1},
		"To the class": {JSON{"event_id": class.ID}, 2}, "To its members": {JSON{"event_id": class.ID, "members_only": true}, 1},
	} {
		Equal(t, subject, announce(c, subject, test.audience), test.want)
	}
	ana.Open("/inbox").Shows("To all", "To members", "To monthly").Hides("To the class", "To its members")
	bo.Open("/inbox").Shows("To all", "To members", "To the class", "To its members").Hides("To monthly")
	cy.Open("/inbox").Shows("To all", "To the class").Hides("To members", "To its members")
	Equal(t, "another club's", len(away.Owner.Notices()), 0)

	foreign := away.Event(Class("Judo", "2027-01-05T18:00:00Z")).ID
	for _, bad := range []JSON{{"subject": " "}, {"body": ""}, {"body": strings.Repeat("x", 10_001)}, {"event_id": foreign}, {"tier_ids": []string{foreign}}} {
		c.Owner.API("POST", c.API+"/announcements", JSON{"subject": "Hello", "body": "All"}.With(bad)).WantError(400, "INVALID")
	}
	c.Owner.API("POST", c.API+"/announcements", JSON{"subject": "Hello", "body": "All", "dry_run": true}).Want(200)
	Equal(t, "what was sent", len(Items[struct{}](c.Owner.API("GET", c.API+"/announcements", nil))), 5)
}

func TestAFamilyGetsOneMailAndCanUnsubscribeFromAnnouncementsAlone(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	ana, bo := c.Member("Ana"), c.Member("Bo Other")
	dates := c.Event(WeeklyClass("Yoga", "2027-01-05T18:00:00Z", 2)).Dates()
	ana.BookGroup(dates[0], ana.AddDependant("Leo", "2018-01-01"), ana.AddDependant("Mia", "2019-01-01"))
	w.RunJobs()
	earlier := len(smtp.To(ana.Email))
	device, err := ecdh.P256().GenerateKey(rand.Reader)
	w.Must(err)
	w.Must(w.Notices.AddDevice(t.Context(), ana.User, notify.Subscription{
		Endpoint: "https://push.example/ana", P256dh: base64.RawURLEncoding.EncodeToString(device.PublicKey().Bytes()), Auth: strings.Repeat("A", 22),
	}))
	// The pushes are counted and dropped, since there is nobody to deliver them to.
	takePushes := func() int {
		return w.Count("WITH gone AS (DELETE FROM river_job WHERE kind = 'send_push' RETURNING id) SELECT count(*) FROM gone")
	}

	takePushes() // A new device gets one as a trial.

	announce(c, "Party <b>tonight</b>", nil)
	Equal(t, "pushes", takePushes(), 1)
	Equal(t, "mail ahead of a confirmation", w.Count("SELECT count(*) FROM river_job WHERE queue = 'mail' AND state = 'available'"), 0)
	w.RunJobs()
	mails := smtp.To(ana.Email)[earlier:]
	Equal(t, "her mails", len(mails), 1)
	Equal(t, "in her inbox", strings.Count(strings.Join(ana.Notices(), " "), "Party"), 1)
	for _, hidden := range []string{"Leo", "Other", bo.Email, "<b>tonight"} {
		Equal(t, "whether it has "+hidden, strings.Contains(mails[0].Parts["text/html"]+mails[0].Header.Get("To"), hidden), false)
	}

	link, err := url.Parse(strings.Trim(mails[0].Header.Get("List-Unsubscribe"), "<>"))
	w.Must(err)
	w.Visitor().Open(link.Path).Shows("Announcements").Press("Stop mail like this", nil)
	announce(c, "Another party", nil)
	Equal(t, "pushes since", takePushes(), 0)
	ana.Book(dates[1])
	w.RunJobs()
	mails = smtp.To(ana.Email)[earlier+1:]
	Equal(t, "her mails since", []string{mails[0].Subject, mails[len(mails)-1].Subject}, []string{"Booked: Yoga", "Booked: Yoga"})
	Equal(t, "his mails", len(smtp.To(bo.Email)), 2)
	ana.Open("/inbox").Shows("Another party")
}

func TestAnAddressThatTwoRecordsShareGetsOneMail(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	w.Exec("UPDATE users SET email = $1, stand_in_for = $2 WHERE id = $3", ana.Email, c.ID, c.AddPerson(JSON{"name": "Ana at the desk"}))
	announce(c, "Hello", nil)
	w.RunJobs()
	Equal(t, "mails", len(smtp.To(ana.Email)), 1)
}

func TestStaffSeeAnAnnouncementAndItsCountBeforeItGoes(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	ana := c.Member("Ana")
	GrantMembership(c, ana, AddTier(c, "monthly", 0), nil)
	AddTier(c, "yearly", 0)
	form := c.Owner.Open(c.Path + "/announcements").Follow("New announcement")
	refused := form.Press("Preview", Fields("audience", "tiers", "subject", "Dues", "body", "They are due.")).Shows("Choose among")
	preview := refused.Press("Preview", Fields("audience", "members")).Shows("They are due.", "Members · 1 person")
	Equal(t, "kept for a change", preview.Press("Edit", nil).Value("subject"), "Dues")
	ana.Open("/inbox").Hides("Dues")
	preview.Press("Send to 1 person", nil).Shows("Sent to 1 person.", "Dues")
	preview.Press("Send to 1 person", nil)
	Equal(t, "after a second press", strings.Count(strings.Join(ana.Notices(), " "), "Dues"), 1)
}

func TestAProgramThatSetsMailTopicsLeavesAnnouncementsAlone(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	c := w.Club("home")
	ana := c.Member("Ana")
	for _, change := range []JSON{{"mail_topics": []string{"reminder"}}, {"wants_announcements": false}, {"mail_topics": []string{"moved"}}} {
		ana.API("PATCH", "/api/v1/me", change).Want(200)
		announce(c, "Hello", nil)
		w.RunJobs()
		Equal(t, "mails so far", len(smtp.To(ana.Email)), 1)
	}
}
