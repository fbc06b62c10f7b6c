package hosting_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"dayloom/internal/hosting"
	"dayloom/internal/testkit/mailtest"

	. "dayloom/internal/testkit/apptest"
)

func with(form url.Values, name, value string) url.Values {
	form.Set(name, value)
	return form
}

func TestMailIsSetUpFromThePage(t *testing.T) {
	t.Parallel()
	w, smtp, other := New(t), mailtest.Start(t), mailtest.Start(t)
	admin := w.Admin("Ada")
	page := admin.Open("/admin").Follow("Mail")
	page.Press("Test and save", with(smtp.Form(), "host", "smtp://mail")).Shows("Enter only the server’s name")
	page.Press("Test and save", with(smtp.Form(), "port", "70000")).Shows("from 1 to")
	page.Press("Test and save", with(smtp.Form(), "from", "club")).Shows("Enter an address")
	page.Press("Test and save", with(smtp.Form(), "password", "wrong")).Shows("refused the user name or the password")
	Equal(t, "mail is on after refusals", w.Notices.SendsMail(), false)

	page = page.Press("Test and save", smtp.Form()).Shows("Mail is set up.", "It comes from club@example.org.")
	Equal(t, "the trial", LastMail(w, smtp, admin.Email).Subject, "Mail from Dayloom works")
	Equal(t, "the page has the password", strings.Contains(string(page.Body), "p@ss"), false)
	Equal(t, "it is stored readably", w.Count("SELECT position('p@ss' IN sealed_mail_server) FROM instance"), 0)
	wantFinding(w, hosting.Mail, hosting.Fine, "127.0.0.1")

	page.Press("Test and save", with(other.Form(), "password", "")).Want(http.StatusBadRequest)
	page = page.Press("Test and save", Fields("from", "desk@example.org")).Shows("It comes from desk@example.org.")
	w.Visitor().Open("/forgot").Submit("/forgot", Fields("email", admin.Email))
	Equal(t, "real mail", LastMail(w, smtp, admin.Email).Subject, "Reset your Dayloom password")
	smtp.Denies.Store(true)
	page.Press("Send a test", nil).Shows("The mail server refused.")

	wantFinding(On(t, w.DatabaseURL, Env("DAYLOOM_SECRET", "another")), hosting.Mail, hosting.Broken, "another DAYLOOM_SECRET")
	page.Press("Turn mail off", nil).Shows("Mail is off.")
	Equal(t, "mail is on", w.Notices.SendsMail(), false)
}

func TestTheVariablesWin(t *testing.T) {
	t.Parallel()
	w, stored, fixed := New(t), mailtest.Start(t), mailtest.Start(t)
	admin := w.Admin("Ada")
	admin.Open("/admin/mail").Press("Test and save", stored.Form())

	admin = admin.On(On(t, w.DatabaseURL, Env("DAYLOOM_SMTP_URL", fixed.URL)))
	admin.Open("/admin/mail").Shows("DAYLOOM_SMTP_URL sets").Hides("Test and save").Press("Send a test", nil).Shows("The server took the message.")
	admin.Request("POST", "/admin/mail", with(stored.Form(), "to", admin.Email)).Want(http.StatusConflict)
	Equal(t, "mails", []int{len(stored.To(admin.Email)), len(fixed.To(admin.Email))}, []int{1, 1})

	wrong := strings.Replace(fixed.URL, "//", "//club:wrong@", 1)
	wantFinding(On(t, w.DatabaseURL, Env("DAYLOOM_SMTP_URL", wrong)), hosting.Mail, hosting.Broken, "the password")
}
