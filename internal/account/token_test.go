package account_test

import (
	"net/http"
	"testing"
	"time"

	. "dayloom/internal/testkit/apptest"
)

type tokens struct {
	Access    string `json:"access_token"`
	Refresh   string `json:"refresh_token"`
	ExpiresIn int    `json:"expires_in"`
	User      struct{ ID, Email string }
}

func authCode(r *Reply) string {
	return As[struct {
		Code string `json:"error_code"`
	}](r).Code
}

func refreshGrant(w *World, token string) *Reply {
	return w.Visitor().API("POST", "/auth/v1/token?grant_type=refresh_token", JSON{"refresh_token": token})
}

func TestSignUpAndInByToken(t *testing.T) {
	t.Parallel()
	w := New(t)
	signUp := func(email, password string) *Reply {
		return w.Visitor().API("POST", "/auth/v1/signup", JSON{"email": email, "password": password})
	}
	first := As[tokens](signUp("  Ana@Example.ORG ", Password).Want(200))
	Equal(t, "address", first.User.Email, "ana@example.org")
	Equal(t, "life", first.ExpiresIn, 3600)
	Equal(t, "again", authCode(signUp("ANA@example.org", Password).Want(409)), "user_already_exists")
	Equal(t, "short password", authCode(signUp("bo@example.org", "short").Want(400)), "weak_password")
	for _, address := range []string{"", "nobody", "Bo <bo@example.org>", "bo@example.org\r\nBcc: x@example.org", "bo\x00@example.org"} {
		signUp(address, Password).Want(400)
		PasswordGrant(w.Visitor(), address, Password).Want(400)
	}
	Equal(t, "wrong password", authCode(PasswordGrant(w.Visitor(), "ana@example.org", "not the password").Want(400)), "invalid_credentials")
	second := As[tokens](PasswordGrant(w.Visitor(), " ANA@example.org", Password).Want(200))
	Equal(t, "user", WithToken(w, second.Access).API("GET", "/auth/v1/user", nil).Want(200).ID(), first.User.ID)
	Equal(t, "hashes", w.Count("SELECT count(*) FROM passwords WHERE hash LIKE '$argon2id$v=19$m=19456,%'"), 1)

	WithToken(w, second.Access).API("POST", "/auth/v1/logout?scope=local", nil).Want(204)
	WithToken(w, second.Access).API("GET", "/api/v1/me/registrations", nil).WantError(401, "UNAUTHORIZED")
	refreshGrant(w, second.Refresh).Want(400)
	WithToken(w, first.Access).API("GET", "/api/v1/me/registrations", nil).Want(200)

	WithToken(w, first.Access+"x").API("GET", "/api/v1/me/registrations", nil).Want(401)
	w.Clock.Advance(time.Hour)
	WithToken(w, first.Access).API("GET", "/api/v1/me/registrations", nil).Want(401)
}

func TestRefreshTokensRotate(t *testing.T) {
	t.Parallel()
	w := New(t)
	first := As[tokens](PasswordGrant(w.Visitor(), w.User("Ana").Email, Password))
	replies := AtOnce(8, func(int) *Reply { return refreshGrant(w, first.Refresh) })
	Equal(t, "one token, eight at once", Tally(replies), map[string]int{"200": 1, "400": 7})
	var second tokens
	for _, reply := range replies {
		if reply.Status == http.StatusOK {
			second = As[tokens](reply)
		}
	}
	third := As[tokens](refreshGrant(w, second.Refresh).Want(200))

	w.Clock.Advance(time.Minute)
	Equal(t, "a late reuse", authCode(refreshGrant(w, first.Refresh).Want(400)), "refresh_token_already_used")
	Equal(t, "after it", authCode(refreshGrant(w, third.Refresh).Want(400)), "refresh_token_not_found")
}

func TestRateLimitsBehindAProxy(t *testing.T) {
	t.Parallel()
	from := func(w *World, forwarded string) *Person {
		p := w.Visitor()
		p.Header.Set("X-Forwarded-For", forwarded)
		return p
	}
	guessTenTimes := func(w *World, ana *Person) {
		replies := AtOnce(14, func(int) *Reply { return PasswordGrant(from(w, "203.0.113.5"), ana.Email, "a wrong guess") })
		Equal(t, "guesses", Tally(replies), map[string]int{"400": 10, "429": 4})
	}

	w := New(t, Env("DAYLOOM_RATE_LIMITS", "on", "DAYLOOM_TRUSTED_PROXIES", "127.0.0.1"))
	ana := w.User("Ana")
	guessTenTimes(w, ana)
	blocked := PasswordGrant(from(w.SecondProcess(), "198.51.100.1, 203.0.113.5"), ana.Email, Password).Want(429)
	Equal(t, "Retry-After", blocked.Header.Get("Retry-After"), "900")
	PasswordGrant(from(w, "203.0.113.6"), ana.Email, Password).Want(200)
	w.Clock.Advance(15 * time.Minute)
	PasswordGrant(from(w, "203.0.113.5"), ana.Email, Password).Want(200)

	for i := range 31 {
		reply := from(w, "203.0.113.7").API("POST", "/auth/v1/signup", JSON{"email": "not an address"})
		Equal(t, "sign-up refused", reply.Status == 429, i == 30)
	}
	for i := range 6 {
		reply := from(w, "203.0.113.8").Request("POST", "/forgot", Fields("email", ana.Email))
		Equal(t, "reset refused", reply.Status == 429, i == 5)
	}

	direct := New(t, Env("DAYLOOM_RATE_LIMITS", "on"))
	ana = direct.User("Ana")
	guessTenTimes(direct, ana)
	PasswordGrant(from(direct, "203.0.113.6"), ana.Email, Password).Want(429)
}
