// Package hosting is what whoever runs the site looks after: its backups, its mail server and its health.
package hosting

import (
	"net/http"

	"dayloom/db"
	"dayloom/db/backup"
	"dayloom/internal/account"
	"dayloom/internal/billing"
	"dayloom/internal/certificate"
	"dayloom/internal/notify"
)

type Service struct {
	DB           *db.DB
	Accounts     *account.Service
	Notices      *notify.Service
	Billing      *billing.Service
	Certificates *certificate.Storage

	BaseURL string
	Domain  string // empty unless Dayloom gets the certificate itself
	DataDir string // empty unless the database is the private one

	Backups  *backup.Folder // nil if none are taken
	KeyCheck string

	// Transport is for asking the base address. It is http.DefaultTransport when nil.
	Transport http.RoundTripper
}
