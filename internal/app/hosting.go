package app

import (
	"cmp"
	"context"
	"errors"

	"dayloom/db"
	"dayloom/internal/certificate"
	"dayloom/internal/hosting"
	"dayloom/internal/i18n"
	"dayloom/internal/secret"
)

func (a *App) wireHosting(cfg Config) {
	a.Hosting = &hosting.Service{
		DB: a.DB, Accounts: a.Accounts, Notices: a.Notices, Billing: a.Billing, Certificates: certificate.NewStorage(a.DB, a.Keys),
		BaseURL: a.BaseURL, Domain: cfg.Domain, DataDir: a.dataDir, Backups: a.backupFolder(cfg), KeyCheck: keyCheck(a.Keys),
	}
}

// Doctor examines the site, also one that cannot start. It migrates nothing.
func Doctor(ctx context.Context, cfg Config) (findings hosting.Findings, err error) {
	a := newApp(cfg)
	defer func() { err = errors.Join(err, a.Close()) }()
	without := func(verdict hosting.Verdict, text i18n.Text) hosting.Findings {
		disks := (&hosting.Service{DataDir: a.dataDir, Backups: a.backupFolder(cfg)}).CheckDisks(ctx)
		return append(hosting.Findings{{Subject: hosting.Database, Verdict: verdict, Text: text}}, disks...)
	}
	var versions db.Versions
	problem := a.connect(ctx, cfg)
	if problem == nil {
		versions, problem = a.DB.VersionsInUse(ctx)
	}
	switch {
	case problem != nil:
		return without(hosting.Broken, i18n.T("doctor.database_away", "problem", problem.Error())), nil
	case versions.Schema > db.NewestSchema():
		return without(hosting.Broken, i18n.T("doctor.database_newer")), nil
	case versions.Schema < db.NewestSchema():
		return without(hosting.Advice, i18n.T("doctor.database_behind")), nil
	}
	if err := a.wireAsLastServed(ctx, cfg); err != nil {
		return nil, err
	}
	return a.Hosting.Examine(ctx), nil
}

// wireAsLastServed takes the address from the last server, whose flags a command that is run beside it does not have.
func (a *App) wireAsLastServed(ctx context.Context, cfg Config) error {
	stored, err := a.DB.InstanceSecret(ctx)
	if err != nil {
		return err
	}
	site, err := a.DB.SiteGet(ctx)
	if err != nil {
		return err
	}
	a.Keys, a.BaseURL = secret.NewKeys(stored, cfg.Secret), cmp.Or(cfg.BaseURL, site.BaseURL, a.BaseURL)
	if a.BaseURL == site.BaseURL {
		cfg.Domain = site.Domain
	}
	a.wire(cfg)
	return a.Notices.ReadMailServer(ctx)
}
