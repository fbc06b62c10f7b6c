// Package sentform remembers the forms that have been sent, so that a double click, a reload or a repeat on a bad
// connection has one effect.
package sentform

import (
	"context"
	"time"

	"dayloom/db"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const (
	rememberedDays = 7
	longestWait    = 20 * time.Second
	pause          = 50 * time.Millisecond
)

// ErrStillRunning answers a repeat whose first sending is taking long, or was cut off before its end was recorded.
var ErrStillRunning = fault.New(fault.Conflict, "ALREADY_SENT", i18n.T("sentform.still_running"))

type Service struct {
	db *db.DB
}

func New(database *db.DB) *Service { return &Service{database} }

// Once calls handle unless this form has had its effect already. It then returns the address that the first sending led
// to. A repeat that arrives while the first is being handled waits for it.
//
// Handle returns where its answer leads, or nothing if the form had no effect and may be sent again. It runs to its end
// even if the browser gives up, because a double click does just that to the first request.
func (s *Service) Once(ctx context.Context, fingerprint []byte, handle func(context.Context) string) (earlier string, err error) {
	for waited := time.Duration(0); waited < longestWait; waited += pause {
		isFirst, earlier, err := s.claim(ctx, fingerprint)
		switch {
		case err != nil || earlier != "":
			return earlier, fault.During("look up the form", err)
		case isFirst:
			return "", s.run(context.WithoutCancel(ctx), fingerprint, handle)
		}
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case <-time.After(pause):
		}
	}
	return "", ErrStillRunning
}

func (s *Service) claim(ctx context.Context, fingerprint []byte) (isFirst bool, earlier string, err error) {
	ctx, release := s.db.WhileUp(context.WithoutCancel(ctx)) // A claim that nobody knows of would block the form.
	defer release()
	claimed, err := s.db.SentFormClaim(ctx, fingerprint, s.db.Now())
	if err != nil || claimed > 0 {
		return claimed > 0, "", err
	}
	ledTo, err := s.db.SentFormLedTo(ctx, fingerprint)
	switch {
	case db.NoRows(err): // The first sending has just been refused.
		return false, "", nil
	case err != nil || ledTo == nil:
		return false, "", err
	}
	return false, *ledTo, nil
}

func (s *Service) run(ctx context.Context, fingerprint []byte, handle func(context.Context) string) error {
	ctx, release := s.db.WhileUp(ctx)
	defer release()
	ledTo := handle(ctx)
	if ledTo == "" {
		return fault.During("release the form", s.db.SentFormRelease(ctx, fingerprint))
	}
	return fault.During("record the form", s.db.SentFormFinish(ctx, ledTo, fingerprint))
}

// Tidy forgets the forms that are too old to be sent again by accident.
func (s *Service) Tidy(ctx context.Context) error {
	return s.db.SentFormDeleteOld(ctx, s.db.Now().AddDate(0, 0, -rememberedDays))
}
