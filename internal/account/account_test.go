package account_test

import (
	"strings"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

func isSignedIn(p *Person) bool { return p.Open("/account").URL == "/account" }

func TestSignUpAndVerifyInKorean(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	p := w.Visitor()
	refused := p.Open("/signup?lang=ko").Press("회원가입", Fields("name", "하은", "email", "haeun@", "password", "short"))
	refused.Want(400)
	refused.Shows("8자 이상", "name@example.org")
	Equal(t, "kept input", refused.Value("name"), "하은")
	refused.Press("회원가입", Fields("email", "haeun@example.org", "password", Password)).Shows("하은 님")

	mail := LastMail(w, smtp, "haeun@example.org")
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
	w, smtp := WithMail(t)
	ana := w.User("Ana")
	ana.Open("/")
	oldToken := ana.Token()
	ask := func(address string) {
		w.Visitor().Open("/forgot").Press("Send the link", Fields("email", address)).Shows("If that address has an account")
	}
	ask("nobody@example.org")
	ask(" ANA@example.org")
	link := LastMail(w, smtp, ana.Email).Path()
	Equal(t, "mail to a stranger", len(smtp.To("nobody@example.org")), 0)

	w.Visitor().Open(link).Press("Set password", Fields("password", "a new password")).Shows("Hello, Ana")
	w.Visitor().Open(link).Shows("expired or has already been used").Want(404)
	Equal(t, "the old cookie works", isSignedIn(ana), false)
	WithToken(w, oldToken).API("GET", "/api/v1/me/registrations", nil).Want(401)
	PasswordGrant(w.Visitor(), ana.Email, Password).Want(400)
	PasswordGrant(w.Visitor(), ana.Email, "a new password").Want(200)

	ask(ana.Email)
	w.Clock.Advance(2 * time.Hour)
	w.Visitor().Open(LastMail(w, smtp, ana.Email).Path()).Want(404)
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
