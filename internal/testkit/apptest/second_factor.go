package apptest

import (
	"net/http"
	"time"

	"github.com/pquerna/otp/totp"

	"dayloom/internal/account"
)

// Authenticator is the app on somebody's phone, with the recovery codes that they wrote down.
type Authenticator struct {
	Secret        string
	RecoveryCodes []string `json:"recovery_codes"`

	w *World
}

func (w *World) Authenticator(secret string) *Authenticator {
	return &Authenticator{Secret: secret, w: w}
}

// NextCode moves the clock on to a code that has not been used.
func (a *Authenticator) NextCode() string {
	a.w.Clock.Advance(30 * time.Second)
	code, err := totp.GenerateCode(a.Secret, a.w.Clock.Now())
	a.w.Must(err)
	return code
}

// SetUpSecondFactor does so through the API. Only the person's present token stays signed in.
func (p *Person) SetUpSecondFactor() *Authenticator {
	p.w.T.Helper()
	pairing := As[account.Pairing](p.API("POST", "/api/v1/me/second-factor", JSON{"password": Password}).Want(http.StatusCreated))
	app := p.w.Authenticator(pairing.Secret)
	confirmed := p.API("POST", "/api/v1/me/second-factor/confirm", JSON{"code": app.NextCode()}).Want(http.StatusOK)
	app.RecoveryCodes = As[Authenticator](confirmed).RecoveryCodes
	return app
}
