package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"time"
)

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
