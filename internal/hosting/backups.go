package hosting

import (
	"context"
	"errors"
	"io"
	"net/netip"
	"os"

	"dayloom/db/backup"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

var errNoBackup = fault.New(fault.Conflict, "NO_BACKUP", i18n.T("backups.none"))

// BackUp adds a backup to the folder, if there is one, and records how that went.
func (s *Service) BackUp(ctx context.Context) error {
	if s.Backups == nil {
		return nil
	}
	_, err := s.Backups.Add(s.DB.Now(), 0, func(out io.Writer) error { return backup.Write(ctx, s.DB, s.KeyCheck, out) })
	if ctx.Err() != nil {
		return err
	}
	var problem string
	if err != nil {
		problem = err.Error()
	}
	return errors.Join(err, s.DB.SiteSetBackupProblem(ctx, problem))
}

// BackUpNow is BackUp at an admin's wish.
func (s *Service) BackUpNow(ctx context.Context, admin account.User) error {
	if err := account.RequireAdmin(admin); err != nil {
		return err
	}
	if s.Backups == nil {
		return fault.New(fault.Conflict, "NO_BACKUP", i18n.T("doctor.backups_off"))
	}
	if err := s.BackUp(ctx); err != nil {
		return fault.New(fault.Conflict, "BACKUP_FAILED", i18n.T("doctor.backup_failed", "problem", err.Error()))
	}
	return nil
}

// BackupState is what an admin sees of the backups.
type BackupState struct {
	Folder  *backup.Folder // nil if none are taken
	Files   []backup.File  // the newest first
	Problem string         // why the last one failed, if it did
}

func (s *Service) BackupState(ctx context.Context, admin account.User) (BackupState, error) {
	if err := account.RequireAdmin(admin); err != nil {
		return BackupState{}, err
	}
	return s.backupState(ctx)
}

func (s *Service) backupState(ctx context.Context) (BackupState, error) {
	if s.Backups == nil {
		return BackupState{}, nil
	}
	site, err := s.DB.SiteGet(ctx)
	if err != nil {
		return BackupState{}, fault.During("read how the last backup went", err)
	}
	state := BackupState{Folder: s.Backups, Problem: site.BackupProblem}
	if state.Files, err = s.Backups.List(); err != nil {
		state.Problem = err.Error()
	}
	return state, nil
}

// OpenLatestBackup asks for the password again, because the file holds everybody's data and the site's key.
func (s *Service) OpenLatestBackup(ctx context.Context, admin account.User, password string, client netip.Addr) (*os.File, error) {
	state, err := s.BackupState(ctx, admin)
	if err != nil {
		return nil, err
	}
	_, err = s.Accounts.Authenticate(ctx, admin.Email, password, client)
	switch {
	case account.ErrWrongPassword.Is(err):
		return nil, fault.BadField("password", i18n.T("account.wrong_password"))
	case err != nil:
		return nil, err
	case len(state.Files) == 0:
		return nil, errNoBackup
	}
	return os.Open(state.Files[0].Path)
}

// Size words a number of bytes.
func Size(l *i18n.Locale, bytes int64) string {
	switch {
	case bytes >= 10<<30:
		return l.Number(int(bytes>>30)) + "\u00a0GB"
	case bytes >= 10<<20:
		return l.Number(int(bytes>>20)) + "\u00a0MB"
	default:
		return l.Number(int(bytes>>10)) + "\u00a0kB"
	}
}
