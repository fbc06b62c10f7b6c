package ical

import (
	"context"
	"errors"
	"time"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const readTimeout = 30 * time.Second

var errTooSlow = fault.New(fault.TooLarge, "TOO_COMPLEX", i18n.T("ical.too_slow"))

// ReadInTime is Read for a file from outside: one that takes too long is refused.
func ReadInTime(ctx context.Context, data []byte, options Options) (File, error) {
	limited, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	file, err := Read(limited, data, options)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return File{}, errTooSlow
	}
	return file, err
}
