package account_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/account"
	. "dayloom/internal/testkit/apptest"
)

func grantWithCode(w *World, p *Person, code string) *Reply {
	return w.Visitor().API("POST", "/auth/v1/token?grant_type=password", JSON{"email": p.Email, "password": Password, "code": code})
}

type grantedTokens struct {
	Access  string `json:"access_token"`
	Refresh string `json:"refresh_token"`
}

func refreshWith(w *World, token string) *Reply {
	return w.Visitor().API("POST", "/auth/v1/token?grant_type=refresh_token", JSON{"refresh_token": token})
}

func makeKey(w *World, p *Person) *Person {
	return WithToken(w, As[struct{ Key string }](p.API("POST", "/api/v1/me/api-keys", JSON{"name": "Script"}).Want(201)).Key)
}

func wantSignedOut(t *testing.T, browser *Person) {
	t.Helper()
	Equal(t, "where the account page leads", browser.Request("GET", "/account", nil).Header.Get("Location"), "/signin?next=%2Faccount")
}

// givePassword is a new browser at the page that asks for the code.
func givePassword(w *World, p *Person, path string) (*Person, *Page) {
	browser := w.Visitor()
	return browser, browser.Open(path).Submit("/signin", Fields("email", p.Email, "password", Password))
}

func TestSettingUpASecondFactorOnThePages(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	page := ana.Open("/account").Follow("Two-step verification")
	page = page.Press("Set up two-step verification", Fields("password", "wrong")).Shows("not your current password")
	page = page.Press("Set up two-step verification", Fields("password", Password))
	app := w.Authenticator(page.Find("#secret").Text())
	Equal(t, "the secret on another device", ana.On(w).Open(account.SecondFactorPath).Find("#secret").Length(), 0)
	PasswordGrant(w.Visitor(), ana.Email, Password).Want(200)

	page = page.Press("Turn on", Fields("code", "12345")).Shows("That code is not right")
	codes := strings.Fields(page.Press("Turn on", Fields("code", app.NextCode())).Find("#codes").Text())
	Equal(t, "recovery codes", len(codes), 10)
	page = ana.Open(account.SecondFactorPath).Shows("10 recovery codes left")
	Equal(t, "the secret afterwards", page.Find("#secret").Length(), 0)

	page.Press("Make new recovery codes", Fields("password", Password, "code", codes[0])).Shows("not shown again")
	grantWithCode(w, ana, codes[1]).Want(400)
	page = ana.Open(account.SecondFactorPath).Press("Turn off", Fields("password", Password, "code", "12345")).Shows("That code is not right")
	page.Press("Turn off", Fields("password", Password, "code", app.NextCode())).Shows("was turned off")
	PasswordGrant(w.Visitor(), ana.Email, Password).Want(200)
	Equal(t, "notices", len(ana.Notices()), 3)
}

func TestTheSignInPageAsksForTheCodeAndGoesOn(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	app := ana.SetUpSecondFactor()
	browser, page := givePassword(w, ana, "/signin?next=/account/keys")
	wantSignedOut(t, browser)
	page = page.Press("Sign in", Fields("code", "12345")).Shows("That code is not right")
	wantSignedOut(t, browser)
	code := app.NextCode()
	page.Press("Sign in", Fields("code", code[:3]+" "+code[3:])).Shows("API keys")

	browser, page = givePassword(w, ana, "/signin")
	w.Clock.Advance(11 * time.Minute)
	page.Press("Sign in", Fields("code", app.NextCode())).Shows("Give your password again")
	wantSignedOut(t, browser)

	browser, page = givePassword(w, ana, "/signin")
	w.Must(w.Accounts.SetPassword(t.Context(), ana.Email, "another password"))
	page.Press("Sign in", Fields("code", app.NextCode())).Shows("Give your password again")
	wantSignedOut(t, browser)
}

func TestTheTokenRouteTakesEachCodeOnce(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	app := ana.SetUpSecondFactor()
	Equal(t, "without a code", As[map[string]any](PasswordGrant(w.Visitor(), ana.Email, Password).Want(400))["error_code"], "second_factor_needed")
	for table, code := range map[string]string{"second_factors": app.NextCode(), "recovery_codes": app.RecoveryCodes[0]} {
		signIn := func() *Reply { return grantWithCode(w, ana, code) }
		replies := w.InTurn("SELECT FROM "+table+" FOR UPDATE", signIn, signIn) // Both have read the code as unused.
		statuses := []int{replies[0].Status, replies[1].Status}
		slices.Sort(statuses)
		Equal(t, "sign-ins with "+code, statuses, []int{http.StatusOK, http.StatusBadRequest})
	}
	stale := app.NextCode()
	w.Clock.Advance(time.Minute)
	grantWithCode(w, ana, stale).Want(400)

	tokens := As[grantedTokens](grantWithCode(w, ana, app.NextCode()).Want(200))
	program := WithToken(w, As[grantedTokens](refreshWith(w, tokens.Refresh).Want(200)).Access)
	key := makeKey(w, program)
	key.API("GET", "/api/v1/me", nil).Want(200)
	key.API("DELETE", "/api/v1/me/second-factor", JSON{"password": Password, "code": app.NextCode()}).WantError(403, "SIGN_IN_NEEDED")
	program.API("POST", "/api/v1/me/second-factor", JSON{"password": Password}).WantError(409, "HAS_SECOND_FACTOR")
}

func TestGuessingCodesIsLimited(t *testing.T) {
	t.Parallel()
	w := New(t, Env("DAYLOOM_RATE_LIMITS", "on"))
	ana := w.User("Ana")
	app := ana.SetUpSecondFactor()
	for range 10 {
		grantWithCode(w, ana, "12345").Want(400)
	}
	grantWithCode(w, ana, app.NextCode()).Want(429)
	w.Clock.Advance(15 * time.Minute)
	grantWithCode(w, ana, app.NextCode()).Want(200)
}

func TestWhatThePasswordAloneOpenedEnds(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	browser, key := ana.On(w), makeKey(w, ana)
	browser.Open("/account").Want(200)
	tokens := As[grantedTokens](PasswordGrant(w.Visitor(), ana.Email, Password).Want(200))
	ana.SetUpSecondFactor()

	wantSignedOut(t, browser)
	key.API("GET", "/api/v1/me", nil).Want(401)
	WithToken(w, tokens.Access).API("GET", "/api/v1/me", nil).Want(401)
	refreshWith(w, tokens.Refresh).Want(400)

	// These requests read the account just before the second factor was turned on.
	late, err := w.Accounts.IssueTokens(t.Context(), ana.User)
	w.Must(err)
	WithToken(w, late.Access).API("GET", "/api/v1/me", nil).Want(401)
	refreshWith(w, late.Refresh).Want(400)
	_, lateKey, err := w.Accounts.CreateAPIKey(t.Context(), account.Session{ID: uuid.New(), User: ana.User}, "Late")
	w.Must(err)
	WithToken(w, lateKey).API("GET", "/api/v1/me", nil).Want(401)
}

func TestEveryResetLinkNeedsTheCode(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	ana, admin := w.User("Ana"), w.Admin("Root")
	app := ana.SetUpSecondFactor()
	standInID := w.Club("home").AddPerson(JSON{"name": "Ana at the desk", "email": ana.Email})
	adminsLink := func(userID string) string {
		_, link, err := w.Accounts.ResetURL(t.Context(), admin.User, uuid.MustParse(userID))
		w.Must(err)
		return strings.TrimPrefix(link, w.BaseURL)
	}
	mailedLink := func() string {
		w.RunJobs()
		w.Visitor().Open("/forgot").Submit("/forgot", Fields("email", ana.Email))
		return LastMail(w, smtp, ana.Email).Path()
	}
	for _, link := range []func() string{mailedLink, func() string { return adminsLink(ana.ID.String()) }, func() string { return adminsLink(standInID) }} {
		w.Must(w.Accounts.SetPassword(t.Context(), ana.Email, Password))
		browser, path := w.Visitor(), link()
		page := browser.Open(path).Submit(path, Fields("password", "a new password")).Shows("also needs the code")
		page = page.Submit(path, Fields("password", "a new password", "code", "12345")).Shows("That code is not right")
		wantSignedOut(t, browser)
		grantWithCode(w, ana, app.NextCode()).Want(200)
		page.Submit(path, Fields("password", "a new password", "code", app.NextCode()))
		browser.Open("/account").Shows("Two-step verification is on")
	}
}

func TestVerificationAndInvitationLinksSignNobodyIn(t *testing.T) {
	t.Parallel()
	w, smtp := WithMail(t)
	ana, mother := w.User("Ana"), w.User("Mother")
	ana.SetUpSecondFactor()
	w.RunJobs()
	browser := w.Visitor()

	w.Must(w.Accounts.ResendVerification(t.Context(), ana.User))
	browser.Open(LastMail(w, smtp, ana.Email).Path())
	wantSignedOut(t, browser)

	w.Club("home").Owner.API("POST", "/api/v1/clubs/home/invitations", JSON{"email": ana.Email, "role": "staff"}).Want(201)
	browser.Request("POST", LastMail(w, smtp, ana.Email).Path(), nil)
	wantSignedOut(t, browser)

	invite := JSON{"kind": "sign_in", "email": ana.Email}
	mother.API("POST", "/api/v1/me/dependants/"+mother.AddDependant("Kid", "")+"/invitations", invite).Want(201)
	browser.Request("POST", LastMail(w, smtp, ana.Email).Path(), Fields("password", "a new password")).Want(409)
	wantSignedOut(t, browser)
}

func TestASquatterCannotLockAnAddressWithASecondFactor(t *testing.T) {
	t.Parallel()
	w, _ := WithMail(t)
	squatter := signUp(w, "ana@example.org")
	squatter.API("POST", "/api/v1/me/second-factor", JSON{"password": Password}).WantError(409, "NOT_VERIFIED")
}

func signUp(w *World, email string) *Person {
	reply := w.Visitor().API("POST", "/auth/v1/signup", JSON{"email": email, "password": Password}).Want(200)
	return WithToken(w, As[grantedTokens](reply).Access)
}

func TestTheOperatorRemovesALostSecondFactor(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	ana.SetUpSecondFactor()
	w.Must(w.Accounts.RemoveSecondFactor(t.Context(), " ANA@example.org"))
	ana.API("GET", "/api/v1/me", nil).Want(401)
	PasswordGrant(w.Visitor(), ana.Email, Password).Want(200)
	Equal(t, "recovery codes", w.Count("SELECT count(*) FROM recovery_codes"), 0)
}

func TestAfterTheSitesSecretChangesOnlyRecoveryCodesWork(t *testing.T) {
	t.Parallel()
	w := New(t)
	ana := w.User("Ana")
	app := ana.SetUpSecondFactor()
	changed := On(t, w.DatabaseURL, Env("DAYLOOM_SECRET", "another"))
	refusal := grantWithCode(changed, ana, app.NextCode()).Want(400)
	Equal(t, "the refusal names the way out", strings.Contains(string(refusal.Body), "Use a recovery code"), true)
	grantWithCode(changed, ana, app.RecoveryCodes[0]).Want(200)
}
