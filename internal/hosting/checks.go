package hosting

import (
	"context"
	"errors"
	"os"
	"strconv"
	"time"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"dayloom/db/backup"
	"dayloom/db/sqlc"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

const (
	diskNearlyFull = 100 << 20
	diskLow        = 1 << 30
	// One missed night is forgiven, as after a machine was off.
	backupOverdue = 50 * time.Hour
)

func (s *Service) checkDatabase(ctx context.Context) Findings {
	database, err := s.DB.SiteDescribeDatabase(ctx)
	switch {
	case err != nil:
		return Database.Failed(err)
	case database.IsReadOnly:
		return Database.is(Broken, i18n.T("doctor.database_read_only"))
	}
	return Database.is(Fine, func(l *i18n.Locale) string {
		return l.T("doctor.database_fine", "version", strconv.Itoa(database.Major), "size", Size(l, database.Bytes))
	})
}

// CheckDisks needs no database, so it can tell why one does not start.
func (s *Service) CheckDisks(context.Context) (findings Findings) {
	var dirs []string
	if s.DataDir != "" {
		dirs = append(dirs, s.DataDir)
	}
	if s.Backups != nil {
		dirs = append(dirs, s.Backups.Dir)
	}
	if len(dirs) == 0 {
		return Disk.is(Fine, i18n.T("doctor.disk_unused"))
	}
	var lastID string
	for _, dir := range dirs {
		disk, err := backup.DiskOf(dir)
		if err != nil {
			findings = append(findings, Disk.Failed(err)...)
		} else if disk.ID != lastID {
			findings = append(findings, judgeDisk(dir, disk.Free)...)
		}
		lastID = disk.ID
	}
	return findings
}

func judgeDisk(dir string, free int64) Findings {
	verdict, key := Fine, "doctor.disk_fine"
	switch {
	case free < diskNearlyFull:
		verdict, key = Broken, "doctor.disk_low"
	case free < diskLow:
		verdict, key = Advice, "doctor.disk_low"
	}
	return Disk.is(verdict, func(l *i18n.Locale) string { return l.T(key, "folder", dir, "size", Size(l, free)) })
}

func (s *Service) checkMail(ctx context.Context) Findings {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	host, err := s.Notices.GreetMailServer(ctx)
	switch {
	case errors.Is(err, notify.ErrMailServerSealed):
		return Mail.is(Broken, i18n.T("doctor.mail_sealed"))
	case err != nil:
		return Mail.is(Broken, explainMail(err))
	case host == "":
		return Mail.is(Advice, i18n.T("doctor.mail_off"))
	}
	return Mail.is(Fine, i18n.T("doctor.mail_fine", "host", host))
}

func (s *Service) checkBackups(ctx context.Context) Findings {
	state, err := s.backupState(ctx)
	if err != nil {
		return Backups.Failed(err)
	}
	if state.Folder == nil {
		return Backups.is(Advice, i18n.T("doctor.backups_off"))
	}
	if err := state.Folder.Prepare(); err != nil {
		state.Problem = err.Error()
	}
	if state.Problem != "" {
		return Backups.is(Broken, i18n.T("doctor.backup_failed", "problem", state.Problem))
	}
	if len(state.Files) == 0 {
		return Backups.is(Advice, i18n.T("doctor.backups_none"))
	}
	latest := state.Files[0]
	if err := readBack(latest); err != nil {
		return Backups.is(Broken, i18n.T("doctor.backup_damaged", "file", latest.Path, "problem", err.Error()))
	}
	verdict, key := Fine, "doctor.backups_fine"
	if s.DB.Now().Sub(latest.Made) > backupOverdue {
		verdict, key = Broken, "doctor.backup_overdue"
	}
	return Backups.is(verdict, func(l *i18n.Locale) string { return l.T(key, "when", l.DateTime(latest.Made, time.UTC)) })
}

func readBack(stored backup.File) error {
	file, err := os.Open(stored.Path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = backup.Check(file)
	return err
}

// checkJobs takes a job that was refused for good as advice, since most are mail to a mistyped address.
func (s *Service) checkJobs(ctx context.Context) Findings {
	failed, err := s.DB.FailedJobs(ctx)
	if err != nil {
		return Jobs.Failed(err)
	}
	if len(failed) == 0 {
		return Jobs.is(Fine, i18n.T("doctor.jobs_fine"))
	}
	verdict := Advice
	for _, job := range failed {
		if job.RanOut {
			verdict = Broken
		}
	}
	return Jobs.is(verdict, i18n.N("doctor.jobs_failed", len(failed)))
}

func (s *Service) checkWebhooks(ctx context.Context) (findings Findings) {
	connections, err := s.Billing.Connections(ctx)
	if err != nil {
		return Webhooks.Failed(err)
	}
	if len(connections) == 0 {
		return Webhooks.is(Advice, i18n.T("doctor.webhooks_off"))
	}
	for _, connection := range connections {
		verdict, key := Fine, "doctor.webhooks_fine"
		switch {
		case !connection.KeysOpen:
			verdict, key = Broken, "doctor.webhooks_sealed"
		case connection.LastWebhook == sqlc.WebhookOutcomeRefused:
			verdict, key = Broken, "doctor.webhooks_refused"
		case connection.LastWebhook == sqlc.WebhookOutcomeNone:
			verdict, key = Advice, "doctor.webhooks_none"
		}
		provider := cases.Title(language.English).String(string(connection.Provider))
		findings = append(findings, Finding{Webhooks, verdict, i18n.T(key, "club", connection.Club, "provider", provider)})
	}
	return findings
}
