package apptest

import (
	"testing"

	"dayloom/internal/testkit/mailtest"
)

func WithMail(t *testing.T) (*World, *mailtest.Server) {
	smtp := mailtest.Start(t)
	return New(t, Env("DAYLOOM_SMTP_URL", smtp.URL, "DAYLOOM_MAIL_FROM", "Club <club@example.org>")), smtp
}

func LastMail(w *World, smtp *mailtest.Server, to string) mailtest.Message {
	w.T.Helper()
	w.RunJobs()
	messages := smtp.To(to)
	if len(messages) == 0 {
		w.T.Fatalf("no mail for %s", to)
	}
	return messages[len(messages)-1]
}

func WithToken(w *World, token string) *Person {
	p := w.Visitor()
	p.Header.Set("Authorization", "Bearer "+token)
	return p
}

func PasswordGrant(p *Person, email, password string) *Reply {
	return p.API("POST", "/auth/v1/token?grant_type=password", JSON{"email": email, "password": password})
}
