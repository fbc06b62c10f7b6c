package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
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
}

func (b *bench) start(ctx context.Context, command ...string) (*server, error) {
	s, err := startServer(ctx, []string{"DATABASE_URL=" + b.databaseURL, "DAYLOOM_RATE_LIMITS=off"}, command...)
	if err == nil {
		b.servers = append(b.servers, s)
	}
	return s, err
}

func (b *bench) startApp(ctx context.Context) (*server, error) {
	return b.start(ctx, b.binary, "serve", "--addr")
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

// write commits something, after which no page may come from the cache.
func (b *bench) write(ctx context.Context) error {
	return b.exec(ctx, "UPDATE floor.counter SET taken = 0")
}

func inFirstWeek() string { return "?date=" + firstMonday().Format(time.DateOnly) }

func (b *bench) measure(ctx context.Context) error {
	steps := []func(context.Context) error{b.prepare, b.measureStart, b.measureWeeks, b.measureEmbed, b.measureRegistrations, b.measurePages, b.measureSaving, b.measurePeak}
	if !b.quick {
		steps = append(steps, b.measureLargeClub)
	}
	for i, step := range steps {
		fmt.Fprintf(os.Stderr, "step %d of %d\n", i+1, len(steps))
		if err := step(ctx); err != nil {
			return err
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
	b.table.under("Memory, peak", peak, 200, "MB")
	return err
}

func newClients() []*client {
	all := make([]*client, clients)
	for i := range all {
		all[i] = newClient()
	}
	return all
}

// weekRate shares the clients out over the addresses.
func (b *bench) weekRate(ctx context.Context, readers []*client, marked int, addresses ...string) (float64, error) {
	return rate(b.duration, math.MaxInt, func(i, _ int) error {
		return readers[i].expectWeek(ctx, addresses[i%len(addresses)]+inFirstWeek(), weekEntries, marked)
	})
}

func (b *bench) measureWeeks(ctx context.Context) error {
	bare, err := b.start(ctx, os.Args[0], "--serve-floor")
	if err != nil {
		return err
	}
	second, err := b.startApp(ctx)
	if err != nil {
		return err
	}
	floor, err := b.weekRate(ctx, newClients(), 0, bare.url+"/week")
	if err != nil {
		return err
	}
	b.table.note("Read floor", fmt.Sprintf("%.0f/s", floor))
	members := newClients()
	for i, member := range members {
		if err := member.signIn(ctx, b.app.url, b.usual.email(i)); err != nil {
			return err
		}
	}
	page, embed := b.app.url+"/c/usual", b.app.url+"/embed/usual"
	for _, week := range []struct {
		work      string
		share     float64
		readers   []*client
		marked    int
		addresses []string
	}{
		{"Public week", 1, newClients(), 0, []string{page}},
		{"Embedded week", 1, newClients(), 0, []string{embed}},
		{"Embedded week, two processes", 1, newClients(), 0, []string{embed, second.url + "/embed/usual"}},
		{"Signed-in week", 0.4, members, 1, []string{page}},
	} {
		measured, err := b.weekRate(ctx, week.readers, week.marked, week.addresses...)
		if err != nil {
			return err
		}
		b.table.atLeast(week.work, measured, floor, week.share)
	}
	bare.stop()
	second.stop()
	visitors := newClients()
	uncached, err := rate(b.duration, math.MaxInt, func(i, turn int) error {
		return visitors[i].expectWeek(ctx, fmt.Sprint(page, inFirstWeek(), "&turn=", turn), weekEntries, 0)
	})
	b.table.note("Public week, never from the cache", perSecond(uncached, floor))
	return err
}

var assetPath = regexp.MustCompile(`/static/[\w.-]+`)

// measureEmbed adds up the host page's script, the frame, and whatever they name in turn.
func (b *bench) measureEmbed(ctx context.Context) error {
	c, total := newClient(), 0
	seen := map[string]bool{}
	for paths := []string{"/embed.js", "/embed/usual" + inFirstWeek()}; len(paths) > 0; paths = paths[1:] {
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
	b.table.under("First load of the embed", float64(total)/1000, 60, "KB")
	return nil
}

func (b *bench) token(ctx context.Context, member int) (string, error) {
	user, err := b.seeder.DB.UserGetByEmail(ctx, b.usual.email(member))
	if err != nil {
		return "", err
	}
	tokens, err := b.seeder.Accounts.IssueTokens(ctx, user)
	return tokens.Access, err
}

func (b *bench) measureRegistrations(ctx context.Context) error {
	pool := b.seeder.DB.Pool
	floor, err := rate(b.duration, math.MaxInt, func(_, turn int) error { return writeFloor(ctx, pool, turn) })
	if err != nil {
		return err
	}
	b.table.note("Write floor", fmt.Sprintf("%.0f/s", floor))

	post, err := b.asOwner(ctx, b.usual)
	if err != nil {
		return err
	}
	start := firstMonday().AddDate(0, 0, 14)
	event, err := post("/events", fmt.Sprintf(`{"title": "Open day", "start": %q, "end": %q, "event_type": "BOOKABLE", "max_participants": %d}`,
		start.Format(time.RFC3339), start.Add(time.Hour).Format(time.RFC3339), usualMembers))
	if err != nil {
		return err
	}
	var date string
	if err := pool.QueryRow(ctx, "SELECT id::text FROM occurrences WHERE event_id = $1", event.ID).Scan(&date); err != nil {
		return err
	}
	tokens := make([]string, usualMembers)
	for i := range tokens {
		if tokens[i], err = b.token(ctx, i); err != nil {
			return err
		}
	}
	members := newClients()
	measured, err := rate(time.Hour, usualMembers, func(i, turn int) error {
		place, err := members[i].post(ctx, tokens[turn], b.app.url+"/api/v1/occurrences/"+date+"/registrations", "{}")
		if err == nil && place.Status != "CONFIRMED" {
			return fmt.Errorf("a registration is %s", place.Status)
		}
		return err
	})
	if err != nil {
		return err
	}
	b.table.atLeast("Registrations on one class", measured, floor, 0.3)
	var taken int
	if err := pool.QueryRow(ctx, "SELECT taken FROM occurrences WHERE id = $1", date).Scan(&taken); err != nil || taken == usualMembers {
		return err
	}
	return fmt.Errorf("%d registrations took %d places", usualMembers, taken)
}

// p99 times work with nothing cached.
func (b *bench) p99(ctx context.Context, name string, work func(turn int) error) error {
	took, err := timeEach(func() error { return b.write(ctx) }, work)
	if err == nil {
		b.table.under(name+", p99", took.percentile(99), 50, "ms")
	}
	return err
}

func (b *bench) measurePages(ctx context.Context) error {
	member := newClient()
	if err := member.signIn(ctx, b.app.url, b.usual.email(0)); err != nil {
		return err
	}
	for _, page := range []struct{ name, path, want string }{
		{"Dashboard", "/", "Class 0"},
		{"Month view", "/c/usual?view=month&date=" + firstMonday().AddDate(0, 2, 0).Format(time.DateOnly), "Class 0"},
		{"Free-court search", "/c/usual/hire" + inFirstWeek(), "/hire/confirm"},
	} {
		if err := b.p99(ctx, page.name, func(int) error { return member.expect(ctx, b.app.url+page.path, page.want) }); err != nil {
			return err
		}
	}
	token, err := b.token(ctx, 0)
	if err != nil {
		return err
	}
	goals := strings.Repeat(`,{"title": "Subject", "total_min": 4000}`, 5)[1:]
	plan := fmt.Sprintf(`{"title": "Exams", "timezone": "UTC", "goals": [%s], "period": {"period_start": %q, "period_end": %q},
		"study_hours": {"start_time": "16:00", "end_time": "21:00"}}`, goals, firstMonday().Format(time.DateOnly), firstMonday().AddDate(0, 0, 26*7).Format(time.DateOnly))
	return b.p99(ctx, "Plan preview", func(int) error {
		_, err := member.post(ctx, token, b.app.url+"/api/v1/plans/preview", plan)
		return err
	})
}

func (b *bench) measureSaving(ctx context.Context) error {
	post, err := b.asOwner(ctx, b.usual)
	if err != nil {
		return err
	}
	rooms, err := addResources(post, "Room", samples/seriesPerResource)
	if err != nil {
		return err
	}
	return b.p99(ctx, "Saving a 104-week series", func(turn int) error {
		_, err := post("/events", seriesBody(rooms[turn/seriesPerResource], turn%seriesPerResource))
		return err
	})
}

// resourceWeek is the median time of one resource's week, with nothing cached.
func (b *bench) resourceWeek(ctx context.Context, s seeded) (float64, error) {
	visitor, address := newClient(), b.app.url+"/c/"+s.ShortName+inFirstWeek()+"&resource="+s.resources[0]
	took, err := timeEach(func() error { return b.write(ctx) }, func(int) error { return visitor.expectWeek(ctx, address, seriesPerResource, 0) })
	if err != nil {
		return 0, err
	}
	return took.percentile(50), nil
}

func (b *bench) measureLargeClub(ctx context.Context) error {
	usual, err := b.resourceWeek(ctx, b.usual)
	if err != nil {
		return err
	}
	largeClub, err := b.seed(ctx, "large", 10)
	if err != nil {
		return err
	}
	if err := b.exec(ctx, "VACUUM ANALYZE"); err != nil {
		return err
	}
	large, err := b.resourceWeek(ctx, largeClub)
	if err == nil {
		b.table.judge("One resource's week, large club", fmt.Sprintf("%.1f ms against %.1f, %.2f ×", large, usual, large/usual), "at most 1.5 ×", large <= 1.5*usual)
	}
	return err
}
