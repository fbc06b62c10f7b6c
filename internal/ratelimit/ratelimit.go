// Package ratelimit counts attempts in PostgreSQL, so that every app process shares the counts.
package ratelimit

import (
	"context"
	"math"
	"net/netip"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/secret"
)

// Rule allows so many attempts in a window that opens with the first of them.
type Rule struct {
	Name     string
	Attempts int
	Window   time.Duration
}

// Counter is a rule applied to one subject, such as a client or an address.
type Counter struct {
	rule    Rule
	keyHash []byte
}

func (r Rule) For(subject string) Counter { return Counter{r, secret.Hash(r.Name + " " + subject)} }

// Client is the subject for a network address. An IPv6 customer has a whole /64 to pick addresses from.
func Client(addr netip.Addr) string {
	if addr = addr.Unmap(); addr.Is6() {
		return netip.PrefixFrom(addr, 64).Masked().String()
	}
	return addr.String()
}

type Limiter struct {
	db      *db.DB
	enabled bool
}

func New(database *db.DB, enabled bool) *Limiter { return &Limiter{database, enabled} }

// Take counts an attempt on each counter, and refuses at the first that is over its limit.
func (l *Limiter) Take(ctx context.Context, counters ...Counter) error {
	if !l.enabled {
		return nil
	}
	now := l.db.Now()
	for _, c := range counters {
		count, err := l.db.RateLimitCount(ctx, sqlc.RateLimitCountParams{KeyHash: c.keyHash, Now: now, ExpiresAt: now.Add(c.rule.Window)})
		if err != nil {
			return err
		}
		if count.Attempts > c.rule.Attempts {
			wait := count.ExpiresAt.Sub(now)
			refusal := fault.New(fault.TooMany, "RATE_LIMITED", i18n.N("error.rate_limited", int(math.Ceil(wait.Minutes()))))
			refusal.RetryAfter = wait
			return refusal
		}
	}
	return nil
}

// GiveBack undoes Take. Counting first and giving back on success keeps parallel guesses within the limit.
func (l *Limiter) GiveBack(ctx context.Context, counters ...Counter) error {
	if !l.enabled {
		return nil
	}
	for _, c := range counters {
		if err := l.db.RateLimitUncount(ctx, c.keyHash); err != nil {
			return err
		}
	}
	return nil
}
