package web_test

import (
	"strings"
	"testing"
	"time"

	"dayloom/internal/testkit/mailtest"

	. "dayloom/internal/testkit/apptest"
)

func withMail(t *testing.T) (*World, *mailtest.Server) {
	smtp := mailtest.Start(t)
	return New(t, Env("DAYLOOM_SMTP_URL", smtp.URL, "DAYLOOM_MAIL_FROM", "Club <club@example.org>")), smtp
}

func lastMail(w *World, smtp *mailtest.Server, to string) mailtest.Message {
	w.T.Helper()
	w.RunJobs()
	messages := smtp.To(to)
	if len(messages) == 0 {
		w.T.Fatalf("no mail for %s", to)
	}
	return messages[len(messages)-1]
}

func isSignedIn(p *Person) bool { return p.Open("/account").URL == "/account" }

func TestSignUpAndVerifyInKorean(t *testing.T) {
	t.Parallel()
	w, smtp := withMail(t)
	p := w.Visitor()
	refused := p.Open("/signup?lang=ko").Press("회원가입", Fields("name", "하은", "email", "haeun@", "password", "short"))
	refused.Want(400)
	refused.Shows("8자 이상", "name@example.org")
	Equal(t, "kept input", refused.Value("name"), "하은")
	refused.Press("회원가입", Fields("email", "haeun@example.org", "password", Password)).Shows("하은 님")

	mail := lastMail(w, smtp, "haeun@example.org")
	Equal(t, "subject", mail.Subject, "Dayloom 이메일 인증")
	if !strings.Contains(mail.Parts["text/html"], w.URL+mail.Path()) {
		t.Errorf("the HTML part lacks the link: %s", mail.Parts["text/html"])
	}
	Equal(t, "links in stored jobs", w.Count("SELECT count(*) FROM river_job WHERE args::text LIKE '%/verify/%'"), 0)
	elsewhere := w.Visitor().Open(mail.Path()) // As far as a mail scanner goes.
	p.Open("/account").Shows("아직 이메일 인증 전")
	elsewhere.Press("Verify my address", nil).Shows("Your address is verified.")
	p.Open("/account").Hides("아직 이메일 인증 전")
}

func TestResetPassword(t *testing.T) {
	t.Parallel()
	w, smtp := withMail(t)
	ana := w.User("Ana")
	ana.Open("/")
	oldToken := ana.Token()
	ask := func(address string) {
		w.Visitor().Open("/forgot").Press("Send the link", Fields("email", address)).Shows("If that address has an account")
	}
	ask("nobody@example.org")
	ask(" ANA@example.org")
	link := lastMail(w, smtp, ana.Email).Path()
	Equal(t, "mail to a stranger", len(smtp.To("nobody@example.org")), 0)

	w.Visitor().Open(link).Press("Set password", Fields("password", "a new password")).Shows("Hello, Ana")
	w.Visitor().Open(link).Shows("expired or has already been used").Want(404)
	Equal(t, "the old cookie works", isSignedIn(ana), false)
	withToken(w, oldToken).API("GET", "/api/v1/me/registrations", nil).Want(401)
	passwordGrant(w.Visitor(), ana.Email, Password).Want(400)
	passwordGrant(w.Visitor(), ana.Email, "a new password").Want(200)

	ask(ana.Email)
	w.Clock.Advance(2 * time.Hour)
	w.Visitor().Open(lastMail(w, smtp, ana.Email).Path()).Want(404)
}

func TestWithoutMailAnAdminCopiesTheResetLink(t *testing.T) {
	t.Parallel()
	w := New(t)
	w.User("Ana")
	w.Visitor().Open("/forgot").Shows("Ask its administrator")
	link := w.Admin("Root").Open("/admin?q=ana").Press("Reset link", nil).Find("#reset-link").AttrOr("value", "")
	w.Visitor().Open(strings.TrimPrefix(link, w.URL)).Press("Set password", Fields("password", "a new password")).Shows("Hello, Ana")
	Equal(t, "mail jobs", w.Count("SELECT count(*) FROM river_job WHERE kind = 'send_mail'"), 0)
}

func TestSessionsEndOnTheServer(t *testing.T) {
	t.Parallel()
	w := New(t)
	phone := w.User("Ana")
	laptop, tablet := phone.On(w), phone.On(w)
	laptop.Open("/")
	w.Exec("INSERT INTO push_subscriptions VALUES ($1, $1, 'https://push.example/1', '', '', now())", phone.ID)
	phone.Open("/account").Press("Sign out everywhere", nil).Shows("You are signed out.")
	Equal(t, "devices that still get pushes", w.Count("SELECT count(*) FROM push_subscriptions"), 0)
	Equal(t, "phone and laptop signed in", []bool{isSignedIn(phone), isSignedIn(laptop)}, []bool{false, false})

	desk := phone.On(w)
	desk.Open("/")
	page := tablet.Open("/account").Press("Change password", Fields("current_password", "not the password", "password", "a new password"))
	page.Shows("That is not your current password.").Press("Change password", Fields("current_password", Password, "password", "a new password"))
	Equal(t, "tablet and desk signed in", []bool{isSignedIn(tablet), isSignedIn(desk)}, []bool{true, false})
}

func TestProfile(t *testing.T) {
	t.Parallel()
	ana := New(t).User("Ana")
	page := ana.Open("/account").Submit("/account", Fields("name", "Ana María", "language", "es", "timezone", "Mars/Olympus"))
	page.Shows("Choose a time zone").Submit("/account", Fields("timezone", "Europe/Madrid")).Shows("Guardado.", "Tu cuenta", "Ana María")
}

func TestFormsNeedTheirTokenAndOurOrigin(t *testing.T) {
	t.Parallel()
	ana := New(t).User("Ana")
	change := Fields("name", "Mallory", "language", "en")
	ana.Open("/account").Submit("/account", Fields("name", "Mallory", "csrf_token", "")).Want(403)
	ana.Open("/account").Submit("/account", Fields("name", "Mallory", "csrf_token", "guessed")).Want(403)
	ana.Header.Set("Origin", "https://other.example")
	ana.Request("POST", "/account", change).Want(403)
	ana.Header.Del("Origin")
	ana.Open("/").Shows("Hello, Ana")
	ana.Request("POST", "/account", change).Want(303)
}

func TestSigningInLeadsOnlyToThisSite(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	for next, want := range map[string]string{"/inbox?page=2": "/inbox?page=2", "//other.example": "/", `/\other.example`: "/", "/\t/other.example": "/", "https://other.example": "/"} {
		reply := w.Visitor().Request("POST", "/signin", Fields("email", ana.Email, "password", Password, "next", next))
		Equal(t, next, reply.Header.Get("Location"), want)
	}
}

func TestSetUpWorksOnce(t *testing.T) {
	t.Parallel()
	w := New(t)
	link, err := w.Clubs.SetupURL(t.Context())
	w.Must(err)
	link = strings.TrimPrefix(link, w.URL)
	fields := Fields("name", "Olive", "email", "olive@example.org", "password", Password, "club.name", "Shuttle", "club.short_name", "no spaces", "club.timezone", "UTC")
	w.Visitor().Open(link).Press("Create my club", fields).Shows("lower-case letters").Want(400)
	Equal(t, "accounts after a refusal", w.Count("SELECT count(*) FROM users"), 0)

	pages := []*Page{w.Visitor().Open(link), w.Visitor().Open(link)}
	AtOnce(2, func(i int) *Page {
		name := []string{"first", "second"}[i]
		return pages[i].Press("Create my club", Fields("name", name, "email", name+"@example.org", "password", Password, "club.name", name, "club.short_name", name, "club.timezone", "UTC"))
	})
	Equal(t, "admins", w.Count("SELECT count(*) FROM users"), 1)
	w.Visitor().Open(link).Want(404)
}

func TestDemoLoadsOnAnyDayAndOnlyOnce(t *testing.T) {
	t.Parallel()
	for _, now := range []string{"2027-03-27T23:30:00Z", "2027-10-27T17:45:00Z"} {
		w := New(t)
		w.Clock.Set(At(now))
		link, err := w.Clubs.SetupURL(t.Context())
		w.Must(err)
		setup := w.Visitor().Open(strings.TrimPrefix(link, w.URL))
		setup.Press("Load the demo", nil).Want(200)
		events := w.Count("SELECT count(*) FROM events")
		setup.Press("Load the demo", nil).Press("Sign in", nil).Shows("Olivia Hart").Follow("Riverside").Shows("Club night")
		Equal(t, "events after loading again", w.Count("SELECT count(*) FROM events"), events)
	}
}
