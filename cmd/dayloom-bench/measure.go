package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"dayloom/internal/app"
)

const weekEntries = usualResources * seriesPerResource

type bench struct {
	options
	seeder      *app.App
	databaseURL string
	table       table

	servers []*server
	app     *server
	usual   seeded
	tokens  []string // of the usual club's members
	peak    float64  // the most memory, in MB, that an earlier app process took
}

func (b *bench) start(ctx context.Context, env []string, command ...string) (*server, error) {
	s, err := startServer(ctx, append(env, "DATABASE_URL="+b.databaseURL, "DAYLOOM_RATE_LIMITS=off"), command...)
	if err == nil {
		b.servers = append(b.servers, s)
	}
	return s, err
}

func (b *bench) startApp(ctx context.Context, env ...string) (*server, error) {
	return b.start(ctx, env, b.binary, "serve", "--addr")
}

// restart replaces the app with one that has these variables, and keeps the old one's peak of memory.
func (b *bench) restart(ctx context.Context, env ...string) error {
	peak, err := b.app.megabytes("VmHWM")
	if err != nil {
		return err
	}
	b.peak = max(b.peak, peak)
	b.stopServers()
	b.app, err = b.startApp(ctx, env...)
	return err
}

func (b *bench) stopServers() {
	for _, s := range b.servers {
		s.stop()
	}
	b.servers = nil
}

func (b *bench) exec(ctx context.Context, sql string) error {
	_, err := b.seeder.DB.Pool.Exec(ctx, sql)
	return err
}

// write changes the clubs, after which none of their pages may come from the cache.
func (b *bench) write(ctx context.Context) error {
	return b.exec(ctx, "UPDATE clubs SET name = name")
}

func inFirstWeek() string { return "?date=" + firstMonday().Format(time.DateOnly) }

func (b *bench) measure(ctx context.Context) error {
	fmt.Fprintln(os.Stderr, "seeding")
	if err := b.prepare(ctx); err != nil {
		return err
	}
	for _, step := range []struct {
		name string
		run  func(context.Context) error
	}{
		{"start", b.measureStart},
		{"weeks", b.measureWeeks},
		{"embed", b.measureEmbed},
		{"rush", b.measureRush},
		{"courts", b.measureCourts},
		{"pages", b.measurePages},
		{"bookings", b.measureBookings},
		{"announcement", b.measureAnnouncement},
		{"saving", b.measureSaving},
		{"memory", b.measurePeak},
		{"large", b.measureLargeClub},
	} {
		if b.quick && step.name == "large" || b.only != "" && !slices.Contains(strings.Split(b.only, ","), step.name) {
			continue
		}
		fmt.Fprintln(os.Stderr, "measuring:", step.name)
		if err := step.run(ctx); err != nil {
			return fmt.Errorf("%s: %w", step.name, err)
		}
	}
	return nil
}

func (b *bench) prepare(ctx context.Context) (err error) {
	if b.app, err = b.startApp(ctx); err != nil {
		return err
	}
	if b.usual, err = b.seed(ctx, "usual", 1); err != nil {
		return err
	}
	if err := b.issueTokens(ctx); err != nil {
		return err
	}
	if err := b.exec(ctx, floorTables); err != nil {
		return err
	}
	return b.exec(ctx, "VACUUM ANALYZE")
}

func (b *bench) measureStart(ctx context.Context) (err error) {
	b.stopServers()
	if b.app, err = b.startApp(ctx); err != nil {
		return err
	}
	b.table.under("Warm start to healthy", b.app.startedIn.Seconds()*1000, 2000, "ms")
	time.Sleep(2 * time.Second) // For the jobs that run at start.
	idle, err := b.app.megabytes("VmRSS")
	b.table.under("Memory, idle", idle, 60, "MB")
	return err
}

func (b *bench) measurePeak(context.Context) error {
	peak, err := b.app.megabytes("VmHWM")
	b.table.under("Memory, peak", max(peak, b.peak), 200, "MB")
	return err
}

var assetPath = regexp.MustCompile(`/static/[\w.-]+`)

// measureEmbed adds up the host page's script, the frame, and whatever they name in turn.
func (b *bench) measureEmbed(ctx context.Context) error {
	return errors.Join(
		b.measureFirstLoad(ctx, "First load of the embed", "/embed/usual"+inFirstWeek()),
		b.measureFirstLoad(ctx, "First load of the embedded court grid", "/embed/usual"+inFirstWeek()+"&view=courts"),
	)
}

func (b *bench) measureFirstLoad(ctx context.Context, work, frame string) error {
	c, total := newClient(), 0
	seen := map[string]bool{}
	for paths := []string{"/embed.js", frame}; len(paths) > 0; paths = paths[1:] {
		if seen[paths[0]] {
			continue
		}
		seen[paths[0]] = true
		if err := c.get(ctx, b.app.url+paths[0]); err != nil {
			return err
		}
		total += c.body.Len()
		paths = append(paths, assetPath.FindAllString(c.text(), -1)...)
	}
	b.table.under(work, float64(total)/1000, 60, "KB")
	return nil
}
