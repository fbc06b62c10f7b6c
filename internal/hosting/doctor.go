package hosting

import (
	"context"
	"slices"
	"sync"
	"time"

	"dayloom/internal/account"
	"dayloom/internal/i18n"
)

// answerTimeout is how long a check waits for another machine.
const answerTimeout = 8 * time.Second

// Verdict is how bad a finding is. What is merely not set up is Advice.
type Verdict string

const (
	Fine   Verdict = "fine"
	Advice Verdict = "advice"
	Broken Verdict = "broken"
)

// Subject is what a finding is about.
type Subject string

const (
	Database    Subject = "database"
	Disk        Subject = "disk"
	Address     Subject = "address"
	Certificate Subject = "certificate"
	Mail        Subject = "mail"
	Backups     Subject = "backups"
	Jobs        Subject = "jobs"
	Webhooks    Subject = "webhooks"
)

func (s Subject) Title(l *i18n.Locale) string { return l.T("doctor.subject_" + string(s)) }

// Finding says how one thing stands and, unless it is fine, what to do.
type Finding struct {
	Subject Subject
	Verdict Verdict
	Text    i18n.Text
}

type Findings []Finding

func (f Findings) HasBroken() bool {
	return slices.ContainsFunc(f, func(finding Finding) bool { return finding.Verdict == Broken })
}

func (s Subject) is(verdict Verdict, text i18n.Text) Findings { return Findings{{s, verdict, text}} }

// Failed is the finding of a check that could not be made.
func (s Subject) Failed(err error) Findings {
	return s.is(Broken, i18n.T("doctor.not_checked", "problem", err.Error()))
}

// Health is Examine for the admin page.
func (s *Service) Health(ctx context.Context, admin account.User) (Findings, error) {
	if err := account.RequireAdmin(admin); err != nil {
		return nil, err
	}
	return s.Examine(ctx), nil
}

// Examine makes every check, side by side since some wait for other machines.
func (s *Service) Examine(ctx context.Context) Findings {
	checks := []func(context.Context) Findings{
		s.checkDatabase, s.CheckDisks, s.checkAddress, s.checkMail, s.checkBackups, s.checkJobs, s.checkWebhooks,
	}
	results := make([]Findings, len(checks))
	var group sync.WaitGroup
	for i, check := range checks {
		group.Go(func() { results[i] = check(ctx) })
	}
	group.Wait()
	return slices.Concat(results...)
}
